"""Describes a DataFrame to the runtime, which reads it by the rules for files."""

from typing import Any

import numpy as np
import pandas

from ._calls import Json


class LentFrame:
    """A DataFrame's columns, by address where they hold numbers or times. Keep it until the call has ended."""

    def __init__(self, frame: pandas.DataFrame) -> None:
        self._arrays: list[Any] = []
        columns = [self._describe(str(name), values) for name, values in frame.items()]
        time_index = -1
        for labels in _levels_of(frame.index):
            is_time = isinstance(labels, pandas.DatetimeIndex)
            if is_time:
                time_index = len(columns)
            if is_time or (labels.name is not None and labels.name not in frame.columns):
                columns.append(self._describe("index" if labels.name is None else str(labels.name), labels))
        self.description: Json = {"rows": len(frame), "columns": columns, "time_index": time_index}

    def _describe(self, name: str, values: Any) -> Json:
        if values.dtype.kind in "fiub":
            return {"name": name, "numbers": self._lend(values.to_numpy(np.float64, na_value=np.nan))}
        if values.dtype.kind == "M":
            return {"name": name, **self._describe_times(pandas.DatetimeIndex(values))}
        texts = [None if is_missing else str(value) for value, is_missing in zip(values, values.isna())]
        return {"name": name, "texts": texts}

    def _describe_times(self, times: pandas.DatetimeIndex) -> Json:
        if times.tz is None or times.isna().all():
            return {"microseconds": self._lend(times.values.astype("datetime64[us]"))}

        # A station's clock has no summer time, which is ahead of the standard in January or in July.
        year = times.min().year
        offset = min(pandas.Timestamp(year, month, 15, 12).tz_localize(times.tz).utcoffset() for month in (1, 7))
        on_clock = self._describe_times(times.tz_convert(None) + offset)
        return {**on_clock, "utc_offset_seconds": offset.total_seconds()}

    def _lend(self, values: Any) -> int:
        array = np.require(values, requirements=["C", "A"])
        self._arrays.append(array)
        return int(array.ctypes.data)


def _levels_of(index: pandas.Index) -> list[pandas.Index]:
    if isinstance(index, pandas.PeriodIndex):
        return [index.to_timestamp().rename("TIMESTAMP_START")]
    return [index.get_level_values(level) for level in range(index.nlevels)]
