"""Hands arrays to the runtime, and gives results the shape and the labels of their inputs."""

import datetime
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import call, keyword_texts

Doubles = NDArray[np.float64]
Duration = float | datetime.timedelta | np.timedelta64


def run(
    operation: str,
    function: str,
    name: str,
    values: ArrayLike,
    keywords: Mapping[str, object],
    out: Doubles | None,
    axis: int | None = None,
) -> Any:
    """Run a function that gives one value for each value of the argument `name`. Series lie along `axis`, if any."""
    source = _as_doubles(name, values)
    if axis is not None and source.ndim not in (1, 2):
        raise ValueError(f"{name} has {source.ndim} dimensions; it must be one series or a 2-D batch.")
    if out is not None:
        _check_out(out, name, source.shape)

    inputs = np.require(_time_last(source, axis), requirements=["C", "A"])
    target = None if out is None else _time_last(out, axis)
    if target is not None and target.flags.carray and not np.may_share_memory(target, inputs):
        outputs = target
    else:
        outputs = np.empty(inputs.shape)

    call(
        {
            "operation": operation,
            "function": function,
            "name": name,
            "keywords": keyword_texts(keywords),
            "input": inputs.ctypes.data,
            "output": outputs.ctypes.data,
            "count": inputs.size,
            "length": inputs.shape[-1] if inputs.ndim > 0 else 1,
        }
    )

    if target is None:
        return _labelled_like(values, _time_last(outputs, axis))
    if outputs is not target:
        target[...] = outputs
    return out


def time_axis(values: ArrayLike, axis: int | None) -> int:
    """Time runs down a DataFrame, and along the rows of an array."""
    if axis is not None:
        return axis
    return 0 if _is_pandas(values) else -1


def step_seconds(name: str, values: Any, step: Duration | None, axis: int) -> object:
    """The step that was given, or else that of an index of times. The two must agree."""
    labels = values.axes[axis] if _is_pandas(values) and -values.ndim <= axis < values.ndim else None
    if labels is None or labels.dtype.kind not in "mM" or len(labels) < 2:
        return seconds(step)

    spacings = np.diff(labels.values) / np.timedelta64(1, "s")
    uneven = np.flatnonzero((spacings != spacings[0]) | ~(spacings > 0))
    if uneven.size > 0:
        raise ValueError(
            f"The index of {name} does not rise in even steps at {labels[uneven[0] + 1]}. "
            "Sort it and fill its gaps, or use soilheat.process, which does both."
        )
    if step is not None and seconds(step) != spacings[0]:
        raise ValueError(f"step is {step!r}, but the index of {name} has steps of {spacings[0]:g} s. Leave step out.")
    return spacings[0]


def seconds(span: Duration | None) -> object:
    if isinstance(span, datetime.timedelta):
        return span.total_seconds()
    if isinstance(span, np.timedelta64):
        return span / np.timedelta64(1, "s")
    return span


def _is_pandas(values: object) -> bool:
    # Whoever has a Series has imported pandas, and the others need not.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(values, (pandas.Series, pandas.DataFrame))


def _as_doubles(name: str, values: Any) -> Doubles:
    """A view if the values are doubles already. Whatever is marked as missing becomes NaN."""
    array = np.asarray(values)
    if array.dtype.kind not in "fiuO":
        raise TypeError(f"{name} holds {array.dtype}; it must hold real numbers.")
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(values.mask, np.nan, array)
    if array.dtype.kind == "O" and _is_pandas(values):
        array = np.where(values.isna(), np.nan, array)
    try:
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as failure:
        raise TypeError(f"{name} must hold real numbers: {failure}") from None


def _check_out(out: object, name: str, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray) or isinstance(out, np.ma.MaskedArray) or out.dtype != np.float64:
        raise TypeError("out must be a NumPy array of float64.")
    if out.shape != shape:
        raise ValueError(f"out has the shape {out.shape}; it must have that of {name}, {shape}.")
    if not out.flags.writeable:
        raise ValueError("out is read-only.")


def _time_last(array: Doubles, axis: int | None) -> Doubles:
    """A view with each series in a row. It is its own inverse."""
    return array if axis is None else array.swapaxes(axis, -1)


def _labelled_like(values: Any, result: Doubles) -> Any:
    if not _is_pandas(values):
        return result[()] if result.ndim == 0 else result
    pandas = sys.modules["pandas"]
    if result.ndim == 1:
        return pandas.Series(result, index=values.index, copy=False)
    return pandas.DataFrame(result, index=values.index, columns=values.columns, copy=False)
