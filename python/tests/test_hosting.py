"""The runtime as a guest in Python's process: threads, signals, forks, memory and the command."""

import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import soilheat
from conftest import KERNEL, MOIST, TOOL, assert_near, run_python, run_tool
from soilheat import _progress

# On the reference backend these would take hours.
ENDLESS_KERNEL = "soilheat.surface_flux(np.ones(5_000_000), backend='scalar', **KERNEL)"
ENDLESS_SWEEP = "soilheat.sweep(MOIST, plate_depth=0.08, diffusivity='2e-7:6e-7:500000', backend='scalar')"


def test_threads_get_their_own_results(station, plate, backend):
    def job(number):
        soil = {"plate_depth": 0.08, "diffusivity": (2 + number % 5) * 1e-7, "backend": backend}
        if number % 2 == 0:
            return soilheat.surface_flux(number * plate, step=1800, **soil)
        return soilheat.process(station[:300 + number], **soil)["G0_WBZ12"]

    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(job, range(24)))
    for number, result in enumerate(together):
        assert_near(result, job(number), 0)


def test_the_first_calls_may_race():
    run_python("""
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(8) as pool:
            results = set(pool.map(lambda _: soilheat.surface_flux([1, 2], **KERNEL)[1], range(8)))
        assert len(results) == 1
        assert "DOTNET_EnableDiagnostics" not in os.environ
    """)


@pytest.mark.parametrize("endless", [ENDLESS_KERNEL, ENDLESS_SWEEP])
def test_ctrl_c_stops_the_work_and_leaves_the_package_usable(endless):
    run_python(f"""
        import pandas, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        before = soilheat.process(MOIST, **SOIL)
        threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {endless}
        except KeyboardInterrupt:
            assert soilheat.process(MOIST, **SOIL).equals(before)
        else:
            sys.exit("It was not interrupted.")
    """)


def test_progress_rises_to_one():
    shares = []
    soilheat.sweep(MOIST, plate_depth=0.08, diffusivity="2e-7:6e-7:8", backend="scalar", progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert shares.count(1) == 1


def test_an_exception_in_the_progress_function_stops_the_sweep():
    def stop_once_begun(share):
        if share > 0:
            raise StopIteration(share)

    sets = {"plate_depth": 0.08, "diffusivity": "2e-7:6e-7:5000"}
    with pytest.raises(StopIteration) as stopped:
        soilheat.sweep(MOIST, **sets, backend="scalar", progress=stop_once_begun)
    assert stopped.value.value < 0.5


def test_a_log_gets_a_line_for_each_tenth_once_the_call_is_long(monkeypatch):
    clock = iter([0, 1, 10, 11, 30])
    monkeypatch.setattr(_progress.time, "monotonic", lambda: next(clock, 30))
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    line = _progress.ProgressLine("sweep")
    for share in 0.2, 0.25, 0.3, 0.75:
        line(share)
    assert sys.stderr.getvalue() == "sweep: 25%, about 30 s left\nsweep: 75%, about 10 s left\n"


def test_a_fork_works_before_the_first_call_and_is_refused_after_it():
    printed = run_python("""
        import functools, multiprocessing
        job = functools.partial(soilheat.surface_flux, **KERNEL)
        def in_child(method):
            with multiprocessing.get_context(method).Pool(1) as pool:
                return pool.apply(job, [[1, 2]])[1]
        assert in_child("fork") == job([1, 2])[1] == in_child("spawn")
        try:
            in_child("fork")
        except RuntimeError as refusal:
            print(refusal)

        # A child that leaves in the ordinary way runs the runtime's exit handlers.
        if os.fork() == 0:
            sys.exit(7)
        assert os.waitstatus_to_exitcode(os.wait()[1]) == 7
        assert job([1, 2]).size == 2
    """).stdout
    assert 'get_context("spawn")' in printed


def test_terminating_a_forked_child_spares_its_parent():
    run_python("""
        import multiprocessing, signal
        soilheat.process(MOIST, **SOIL)
        child = multiprocessing.get_context("fork").Process(target=time.sleep, args=[60])
        child.start()
        child.terminate()
        child.join()
        assert child.exitcode == -signal.SIGTERM
    """)


def test_signals_and_children_stay_pythons():
    run_python("""
        import signal, subprocess
        heard = []
        signal.signal(signal.SIGTERM, lambda *_: heard.append(1))
        soilheat.process(MOIST, **SOIL)
        os.kill(os.getpid(), signal.SIGTERM)
        assert subprocess.call([sys.executable, "-c", "exit(3)"]) == 3
        assert heard == [1]
    """)


def test_the_interpreter_exits_while_a_daemon_thread_computes():
    run_python(f"""
        import threading
        soilheat.surface_flux([1], **KERNEL)
        threading.Thread(target=lambda: {ENDLESS_KERNEL}, daemon=True).start()
        time.sleep(0.3)
    """)


def test_arrays_need_no_pandas():
    printed = run_python("""
        assert "pandas" not in sys.modules
        sys.modules["pandas"] = None
        assert soilheat.surface_flux([1, 2], **KERNEL).size == 2
        try:
            soilheat.process(MOIST, **SOIL)
        except ImportError as absent:
            print(absent)
    """).stdout
    assert "pip install pandas" in printed


def resident_bytes(setup, call, count):
    """The size of a process at 25 times, while it repeats a call with n counting up."""
    if sys.platform != "linux":
        pytest.skip("It reads /proc.")
    printed = run_python(f"""
        {setup}
        for n in range(1, {count} + 1):
            try:
                {call}
            except ValueError as refusal:
                assert "NaN" in str(refusal)
            if n % {count // 25} == 0:
                print(int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE"))
    """).stdout
    return np.array(printed.split(), float)


@pytest.mark.parametrize(
    "call",
    [
        "soilheat.surface_flux(plate, plate_depth=0.08, diffusivity=4e-7 + 1e-12 * n, step=1800)",
        "soilheat.surface_flux(plate[:10], backend='scalar', **KERNEL)",
        "soilheat.surface_flux([np.nan], **KERNEL)",
    ],
)
def test_ten_thousand_calls_leak_no_memory(call, monkeypatch):
    # Compiling hot methods again takes some 5 MB, once, at a time that depends on the machine's load.
    monkeypatch.setenv("DOTNET_TieredCompilation", "0")
    sizes = resident_bytes("plate = np.ones(2000)", call, 25_000)

    # The two medians are 10,000 calls apart. The collector's heap swings by 2 MB.
    assert np.median(sizes[-7:]) - np.median(sizes[-17:-10]) < 3e6


def test_the_tables_of_a_result_are_freed():
    setup = "import pandas; station = pandas.read_csv(MOIST, usecols=range(3))"
    sizes = resident_bytes(setup, "soilheat.process(station, **SOIL)", 1500)

    # The collector's heap swings by a few MB. Tables that stayed pinned would add 92 MB in these 1,000 calls.
    assert np.median(sizes[-5:]) - np.median(sizes[3:8]) < 15e6


def test_the_command_and_the_module_are_the_tool():
    assert run_tool("--version").startswith(soilheat.__version__)
    assert subprocess.run([TOOL, "process"], capture_output=True).returncode == 2
    module = subprocess.run([sys.executable, "-m", "soilheat", "--version"], capture_output=True, text=True)
    assert module.stdout == run_tool("--version")


def test_a_large_batch_runs_on_a_thread_of_its_own_with_the_same_result(plate):
    batch = np.tile(plate, (34_000, 1))
    assert_near(soilheat.surface_flux(batch, **KERNEL)[-1], soilheat.surface_flux(plate, **KERNEL), 1e-9)
