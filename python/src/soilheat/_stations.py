"""The tool's commands, from a DataFrame or files to a DataFrame."""

from __future__ import annotations

import importlib
import os
import warnings
from collections.abc import Callable, Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

from ._calls import Json, call, exception_of, keyword_texts
from ._progress import ProgressLine

if TYPE_CHECKING:
    import pandas

    from ._results import Result

Path = str | os.PathLike[str]
Progress = bool | Callable[[float], object]


class SoilHeatWarning(UserWarning):
    """A result may be wrong unless you act, or one of several sites failed. The text begins with the site."""


def process(source: pandas.DataFrame | Path | Iterable[Path], *, progress: Progress = True, **settings: Any) -> Result:
    """Compute the surface flux G0, W/m², positive downward, with screening, gap filling and flags.

    Parameters
    ----------
    source : DataFrame, path or list of paths
        A station's table, with columns named as in a file, and either stamps such as TIMESTAMP_START or a
        DatetimeIndex. Or files, folders and globs, of any format that the tool reads.
    progress : bool or callable
        True shows the progress of a long call on stderr. A function is called with the share done, from 0 to 1.
    **settings
        The options of `soilheat process`, with underscores: ``plate_depth=0.08`` (m), ``diffusivity=4e-7`` (m²/s),
        ``method=["wbz12", "tdec"]``, ``soil_temperature={"TS_1_1_1": 0.02}``, ``stamp="end"``, ``config=path``,
        ``backend="cuda"``. `soilheat.settings` lists them all.

    Returns
    -------
    Result
        A DataFrame with the tool's columns, such as G0_WBZ12 and G0_WBZ12_QC, and NaN where there is no value.
        For a DataFrame it has the same rows and index. For files, or after averaging with ``step``, it has a row per
        step, indexed by the step's start, and also by the site if there are several.

    Raises
    ------
    ValueError, OSError
        A setting is wrong, or no site could be processed. If only some fail, each gives a SoilHeatWarning.
    """
    return _run("process", source, progress, settings)


def sweep(source: pandas.DataFrame | Path | Iterable[Path], *, progress: Progress = True, **settings: Any) -> Result:
    """Score one method for many parameter sets.

    Parameters
    ----------
    source, progress
        As for `process`.
    **settings
        The options of `soilheat sweep`. A list or an array of values sweeps a setting, and several give every
        combination. ``against`` names a column in W/m², or is "closure". With ``samples=N``, values are drawn from
        ranges ``(from, to)`` or ``(from, to, "log")``.

    Returns
    -------
    Result
        A DataFrame with a row per site and set. Its `summary` has each site's best set, and after draws its `indices`
        and `band` have the Sobol indices and the quantiles of G0, W/m².
    """
    return _run("sweep", source, progress, settings)


def inspect(source: pandas.DataFrame | Path | Iterable[Path], *, progress: Progress = True, **settings: Any) -> Result:
    """Show what was understood of a DataFrame or of files, with the arguments of `process`.

    Returns
    -------
    Result
        A DataFrame with a row per site and column: what it was read as, its unit, gaps and range. Its `summary` has
        each site's span, step and usable methods.
    """
    return _run("inspect", source, progress, settings)


def devices() -> pandas.DataFrame:
    """A row for every backend and device, with its memory in bytes, and why it is unusable if it is."""
    return _import_pandas().DataFrame(call({"operation": "devices"})["devices"]).convert_dtypes()


def settings(command: str = "process") -> dict[str, str]:
    """Each keyword that "process", "sweep" or "inspect" takes, with its meaning, unit and default."""
    described: dict[str, str] = call({"operation": "settings", "function": command})["settings"]
    return described


def _import_pandas() -> Any:
    try:
        return importlib.import_module("pandas")
    except ImportError as absent:
        raise ImportError("This function returns a DataFrame, so it needs pandas: pip install pandas") from absent


def _run(command: str, source: Any, progress: Progress, keywords: dict[str, Any]) -> Result:
    is_frame = isinstance(source, _import_pandas().DataFrame)
    from . import _frames, _results

    request: Json = {"operation": command, "keywords": keyword_texts(keywords)}
    if is_frame:
        frame = _frames.LentFrame(source)
        request["frame"] = frame.description
    else:
        request["paths"] = _paths_of(source)

    if callable(progress):
        reply = call(request, progress)
        progress(1.0)
    else:
        with closing(ProgressLine(command)) as line:
            reply = call(request, line if progress else None)

    if all("error" in site for site in reply["sites"]):
        raise _failure_of_all(reply["sites"])
    result = _results.assemble(reply, source.index if is_frame else None)
    for note in result.notes.itertuples():
        if note.severity != "note":
            warnings.warn(f"{note.site}: {note.text}" if note.site else note.text, SoilHeatWarning, stacklevel=3)
    return result


def _paths_of(source: Any) -> list[str]:
    paths = list(source) if isinstance(source, Iterable) and not isinstance(source, (str, bytes)) else [source]
    if isinstance(source, dict) or not all(isinstance(path, (str, bytes, os.PathLike)) for path in paths):
        raise TypeError(f"source is a {type(source).__name__}; it must be a DataFrame, a path or a list of paths.")
    if not paths:
        raise ValueError("source is empty. Give at least one file.")
    names = [os.fsdecode(path) for path in paths]
    if any("\0" in name for name in names):
        raise ValueError("A path in source holds a null character.")
    return [os.path.expanduser(name) for name in names]


def _failure_of_all(sites: list[Json]) -> Exception:
    error = sites[0]["error"]
    if len(sites) > 1:
        error["message"] = f"All {len(sites)} sites failed. {sites[0]['site']}: {error['message']}"
    return exception_of(error)
