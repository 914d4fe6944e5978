"""Takes a DataFrame, a Series or an array to Java, and gives results back in the same form."""

import warnings
from typing import Any

import jpype
import jpype.nio
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._jvm import java, translated

# A DataFrame, a Series, or an array with a row for each step.
Data = Any


def bridge(name: str = "Bulk") -> Any:
    return java("fastlssm.data.internal.bridge." + name)


def cells(source: Any, name: str, steps: Any, columns: int, level: float = 0) -> NDArray[Any]:
    """Returns one of the tables of a Java result, at some steps."""
    values = np.empty((columns, len(steps)))
    with translated():
        bridge().copy(bridge().cells(source, name, float(level)), _ints(steps), _shared(values))
    return values.T


def _ints(values: Any) -> Any:
    return jpype.JArray(jpype.JInt)(np.ascontiguousarray(values, dtype=np.int32))


def _shared(values: NDArray[Any]) -> Any:
    return jpype.nio.convertToDirectBuffer(values.reshape(-1).view(np.uint8))


class Table:
    """The caller's data as a Java panel, and the labels that results must get back."""

    def __init__(self, data: Data, names: list[str] | None = None, timeline: Any = None) -> None:
        """An array takes the given names and timeline, if it has as many columns."""
        self.labelled = isinstance(data, (pd.DataFrame, pd.Series))
        if not self.labelled:
            data = np.ma.filled(np.ma.asarray(data, dtype=float), np.nan)
            if data.ndim not in (1, 2):
                raise ValueError(f"an array must be steps × series, not of shape {data.shape}")
        self.flat = data.ndim == 1
        self.name = getattr(data, "name", None) if self.flat else None
        frame = pd.DataFrame(data)
        if frame.empty:
            raise ValueError(f"the data need at least one step and one series, not {frame.shape}")
        self.index, self.columns = frame.index, frame.columns
        count = len(self.columns)
        if not self.labelled and names and len(names) != count:
            raise ValueError(f"the array has {count} columns, but {len(names)} are needed")
        default = names or [f"y{m + 1}" for m in range(count)]
        self.names = [str(column) for column in self.columns] if self.labelled else default
        with translated():
            grid = self._grid(timeline)
            self.steps = np.array(grid.steps())
            self.panel = bridge().panel(grid, self.names, _shared(_numbers(frame)))
        for text in grid.warnings():
            warnings.warn(str(text), stacklevel=3)

    def _grid(self, timeline: Any) -> Any:
        index, grids = self.index, bridge("RowGrid")
        if isinstance(index, pd.PeriodIndex):
            index = index.to_timestamp()
        elif index.inferred_type in ("date", "datetime"):
            index = pd.DatetimeIndex(index)
        if not isinstance(index, pd.MultiIndex) and index.hasnans:
            raise ValueError(f"row {np.argmax(index.isna())} has no time in the index")
        if isinstance(index, pd.DatetimeIndex):
            local = index.tz_localize(None).to_numpy().astype("datetime64[us]").astype(np.int64)
            utc = index.values.astype("datetime64[us]").astype(np.int64)
            offsets = [] if index.tz is None else (local - utc) // 1_000_000
            return grids.ofTimes(jpype.JArray(jpype.JLong)(local), _ints(offsets))
        if not self.labelled:
            steps = java("fastlssm.Timeline").STEPS
            return grids.of(steps if timeline is None else timeline, len(index))
        if pd.api.types.is_numeric_dtype(index):
            return grids.ofNumbers(jpype.JArray(jpype.JDouble)(np.array(index, dtype=float)))
        raise ValueError(
            f"the index must hold times or numbers, not {index.inferred_type} values;"
            " convert it with pandas.to_datetime, or pass frame.to_numpy()"
        )

    def results(self, source: Any, name: str, level: float = 0) -> Data:
        """Returns a table of results for the caller's rows and columns."""
        values = cells(source, name, self.steps, len(self.columns), level)
        return self.shaped(values, self.index, self.columns)

    def shaped(self, values: NDArray[Any], index: Any, columns: Any) -> Data:
        if not self.labelled:
            return values[:, 0] if self.flat else values
        if self.flat:
            return pd.Series(values[:, 0], index=index, name=self.name)
        return pd.DataFrame(values, index=index, columns=columns)

    def later(self, timeline: Any, steps: int) -> Any:
        """Returns the index of a forecast, of the same kind as the caller's."""
        index = times(timeline, steps).rename(self.index.name)
        if isinstance(self.index, pd.PeriodIndex):
            return index.to_period(self.index.freq)
        zone = getattr(self.index, "tz", None)
        if zone is None:
            return index
        # Rows that keep to the local calendar have local times, and others have UTC.
        first = pd.Timestamp(str(self.panel.timeline().label(int(self.steps[0]))))
        local = first == self.index[0].tz_localize(None) and self.panel.localClock().isEmpty()
        if local:
            return index.tz_localize(zone, ambiguous=True, nonexistent="shift_forward")
        return index.tz_localize("UTC").tz_convert(zone)


def times(timeline: Any, steps: int) -> Any:
    labels = [str(timeline.label(step)) for step in range(steps)]
    if isinstance(timeline, java("fastlssm.Timeline$Numbers")):
        return pd.Index(pd.to_numeric(labels))
    return pd.DatetimeIndex([pd.Timestamp(label) for label in labels])


def _numbers(frame: Any) -> NDArray[Any]:
    """Returns a copy, series by series."""
    values = np.empty(frame.shape[::-1])
    for m, name in enumerate(frame.columns):
        column = frame.iloc[:, m]
        try:
            if column.dtype.kind in "mMc":
                raise TypeError(f"it holds {column.dtype}")
            values[m] = column.to_numpy(dtype=float, na_value=np.nan)
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"column {name!r} is not a series of numbers ({error});"
                " drop it, or make it the index if it is the time"
            ) from None
    return values
