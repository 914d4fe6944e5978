"""The variational model: fits, fills, forecasts and saved models."""

import os
import warnings
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from . import _options
from ._jvm import interruptibly, java, path, translated
from ._table import Data, Table, bridge, cells, times


class _Forecasts:
    """What a model and a result share."""

    def __init__(self, source: Any, model: Any, table: Table | None) -> None:
        self._source, self._model, self._table = source, model, table

    def forecast(self, steps: int, inputs: Data = None) -> Data:
        """Returns the expected readings at the next steps, given any inputs' future values."""
        return self._ahead(steps, inputs, "mean")

    def forecast_sd(self, steps: int, inputs: Data = None) -> Data:
        """Returns the standard deviations of those readings."""
        return self._ahead(steps, inputs, "sd")

    def forecast_interval(
        self, steps: int, probability: float = 0.95, inputs: Data = None
    ) -> tuple[Data, Data]:
        """Returns the lower and the upper end of the central interval of each."""
        lower, upper = (self._ahead(steps, inputs, end, probability) for end in ("lower", "upper"))
        return lower, upper

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes the model as model.json, which the command line reads too."""
        with translated():
            self._model.write(path(file))

    def _ahead(self, steps: int, inputs: Data, name: str, level: float = 0) -> Data:
        needed = [str(column) for column in self._model.inputs()]
        known = [] if inputs is None else [Table(inputs, needed).panel]
        with translated():
            forecast = self._source.forecast(steps, *known)
        names = [str(column) for column in forecast.names()]
        values = cells(forecast, name, np.arange(steps), len(names), level)
        table = self._table
        if table is None:
            return pd.DataFrame(values, index=times(forecast.timeline(), steps), columns=names)
        columns = table.columns[[table.names.index(column) for column in names]]
        return table.shaped(values, table.later(forecast.timeline(), steps), columns)


class Model(_Forecasts):
    """A fitted model. Its forecasts go on from the end of the data that it was fitted to."""

    def __init__(self, model: Any) -> None:
        super().__init__(model, model, None)

    def apply(self, data: Data) -> "Result":
        """Fills other data with the same parameters. The result forecasts from their end."""
        names = [str(name) for name in (*self._model.names(), *self._model.inputs())]
        table = Table(data, list(dict.fromkeys(names)))
        estimates = interruptibly(lambda: self._model.apply(table.panel))
        return Result(estimates, self._model, table, estimates.warnings())

    def __reduce__(self) -> tuple[Any, tuple[bytes]]:
        out = java("java.io.ByteArrayOutputStream")()
        self._model.write(out)
        return _from_bytes, (bytes(out.toByteArray()),)


class Result(_Forecasts):
    """Filled data. Each table has the form, the index and the columns of the data."""

    _table: Table

    def __init__(self, estimates: Any, model: Any, table: Table, notes: Any) -> None:
        super().__init__(estimates, model, table)
        self.model = Model(model)
        self.warnings = [str(text) for text in notes]
        for text in self.warnings:
            warnings.warn(text, stacklevel=3)

    @cached_property
    def filled(self) -> Data:
        """The readings, outliers included, with an estimate in each gap."""
        return self._table.results(self._source, "filled")

    @cached_property
    def sd(self) -> Data:
        """The standard deviation of each estimate, and 0 for a reading."""
        return self._table.results(self._source, "sd")

    def interval(self, probability: float = 0.95) -> tuple[Data, Data]:
        """Returns the lower and the upper end of each cell's central interval."""
        table = self._table
        lower, upper = (table.results(self._source, end, probability) for end in ("lower", "upper"))
        return lower, upper

    @cached_property
    def outliers(self) -> Any:
        """A DataFrame with a row for each reading that was left out of the fit as a fault."""
        found = np.array(bridge().outliers(self._source)).reshape(-1, 5)
        rows = pd.Index(self._table.steps).get_indexer(found[:, 0].astype(int))
        frame = pd.DataFrame(found[:, 2:], columns=["reading", "expected", "sd"])
        frame.insert(0, "series", list(self._table.columns[found[:, 1].astype(int)]))
        frame.insert(0, "time", self._table.index[rows])
        return frame


def fit(data: Data, **options: Any) -> Result:
    """Fits a DataFrame or a Series with a time index, or an array of steps × series.

    NaN is a gap. The options are those of the command line: dim, plain, iterations, tolerance,
    seed, restarts, threads, backend, transform, periods, bounds, angles, cumulative and inputs;
    and cycles, states, residuals, calibration, outliers and rotation, which False switches off.
    """
    stop = bridge("Bulk$Cancellation")()
    with translated():
        model = _options.model(options).withCancellation(stop)
    table = Table(data)
    done = interruptibly(lambda: model.fit(table.panel), stop.ask)
    return Result(done.estimates(), done.model(), table, done.warnings())


def load(file: str | os.PathLike[str]) -> Model:
    """Reads a model.json."""
    with translated():
        return Model(java("fastlssm.FittedModel").read(path(file)))


def _from_bytes(saved: bytes) -> Model:
    stream = java("java.io.ByteArrayInputStream")(saved)
    return Model(java("fastlssm.FittedModel").read(stream))
