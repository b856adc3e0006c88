"""Starts the .NET runtime inside this process, on first use."""

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from _soilheat_runtime import FOLDER

_ASSEMBLY = "SoilHeat.Hpc.Python"
_GET_FUNCTION_POINTER = 6
_UNMANAGED_CALLERS_ONLY = ctypes.c_void_p(-1)

# Room for a struct sigaction on any system.
_SIGACTION_BYTES = 512


class CallState(ctypes.Structure):
    """The struct of the same name in EntryPoints.cs."""

    _fields_ = [("handle", ctypes.c_void_p), ("progress", ctypes.c_double), ("reply", ctypes.c_char_p)]


class EntryPoints:
    """The functions of EntryPoints.cs. Each releases the interpreter's lock while it runs."""

    def __init__(self) -> None:
        self._find = _start_runtime()
        state = ctypes.POINTER(CallState)
        self.start = self._function("Start", state, ctypes.c_char_p, ctypes.c_int64)
        self.wait = self._function("Wait", state, ctypes.c_int32)
        self.close = self._function("Close", state)

    def _function(self, name: str, *parameters: Any) -> Any:
        address = ctypes.c_void_p()
        owner = _native_text(f"{_ASSEMBLY}.Entry.EntryPoints, {_ASSEMBLY}")
        _check(self._find(owner, _native_text(name), _UNMANAGED_CALLERS_ONLY, None, None, ctypes.byref(address)))
        return ctypes.cast(address, ctypes.CFUNCTYPE(None, *parameters))


_starting = threading.Lock()
_entry_points: EntryPoints | None = None
_context = ctypes.c_void_p()
_owner: int | None = None


def entry_points() -> EntryPoints:
    """The runtime's entry points. It is started by the first call, and lives as long as the process."""
    global _entry_points, _owner

    # This comes before the lock, which a fork may have copied while it was held.
    if _owner not in (None, os.getpid()):
        raise RuntimeError(
            "soilheat cannot run in a process that was forked after its first call, since its runtime does not "
            'survive a fork. Use multiprocessing.get_context("spawn"), or threads, which run in parallel here.'
        )
    _owner = os.getpid()
    with _starting:
        if _entry_points is None:
            with _without_diagnostics(), _keeping_signals():
                _entry_points = EntryPoints()
        return _entry_points


@contextmanager
def _without_diagnostics() -> Iterator[None]:
    """The runtime's debugging pipes would stay in the temporary folder after each worker that a pool terminates."""
    name = "DOTNET_EnableDiagnostics"
    was_set = name in os.environ
    os.environ.setdefault(name, "0")
    try:
        yield
    finally:
        if not was_set:
            del os.environ[name]


@contextmanager
def _keeping_signals() -> Iterator[None]:
    """The runtime's handlers pass these signals to the process that started it, so ending a forked child would end
    its parent. Python's own `signal` works only on the main thread."""
    if sys.platform == "win32":
        yield
        return

    sigaction = ctypes.CDLL(None).sigaction
    signals = [signal.SIGTERM, signal.SIGINT, signal.SIGQUIT]
    actions = {int(kept): ctypes.create_string_buffer(_SIGACTION_BYTES) for kept in signals}
    for number, action in actions.items():
        sigaction(number, None, action)
    try:
        yield
    finally:
        for number, action in actions.items():
            sigaction(number, action, None)


def _start_runtime() -> Any:
    """Returns hostfxr's get_function_pointer."""
    library = {"win32": "hostfxr.dll", "darwin": "libhostfxr.dylib"}.get(sys.platform, "libhostfxr.so")
    path = os.path.join(FOLDER, library)
    if not os.path.exists(path):
        raise OSError(f"soilheat's runtime is missing: there is no {path}. Install the package again with pip.")
    hostfxr = ctypes.CDLL(path)

    # A process can make only one context, so a start that Ctrl-C cut short goes on with the same one.
    if not _context:
        application = _native_text(os.path.join(FOLDER, _ASSEMBLY + ".dll"))
        arguments = ctypes.pointer(application)
        _check(hostfxr.hostfxr_initialize_for_dotnet_command_line(1, arguments, None, ctypes.byref(_context)))
    address = ctypes.c_void_p()
    _check(hostfxr.hostfxr_get_runtime_delegate(_context, _GET_FUNCTION_POINTER, ctypes.byref(address)))
    return ctypes.cast(address, ctypes.CFUNCTYPE(ctypes.c_int32, *6 * [ctypes.c_void_p]))


def _native_text(text: str) -> Any:
    return ctypes.c_wchar_p(text) if sys.platform == "win32" else ctypes.c_char_p(os.fsencode(text))


def _check(status: int) -> None:
    if status < 0:
        raise OSError(
            f"soilheat's .NET runtime in {FOLDER} did not start (code {status & 0xFFFFFFFF:#x}). Check that "
            "`ulimit -v` leaves it room, and that no other .NET runtime, such as pythonnet's, is in this process."
        )
