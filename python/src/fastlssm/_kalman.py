"""The Kalman smoother of a known system."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import jpype
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._jvm import interruptibly, java, translated
from ._table import Data, Table, cells


class Smoothed:
    """The states and the gaps, given all readings."""

    def __init__(self, smoothed: Any, table: Table, states: int) -> None:
        self._smoothed, self._table, self._states = smoothed, table, states
        self.log_likelihood = float(smoothed.logLikelihood())

    @cached_property
    def states(self) -> Data:
        """The states' means, with a row for each of the data's."""
        means = cells(self._smoothed, "states", self._table.steps, self._states)
        names = [f"x{i + 1}" for i in range(self._states)]
        return pd.DataFrame(means, self._table.index, names) if self._table.labelled else means

    @cached_property
    def covariances(self) -> NDArray[Any]:
        """The states' covariances, as rows × D × D."""
        d = self._states
        return cells(self._smoothed, "covariances", self._table.steps, d * d).reshape(-1, d, d)

    @cached_property
    def filled(self) -> Data:
        """The readings, with each gap's mean."""
        return self._table.results(self._smoothed, "filled")

    @cached_property
    def sd(self) -> Data:
        """Each gap's standard deviation, and 0 for a reading."""
        return self._table.results(self._smoothed, "sd")


def smooth(
    data: Data,
    A: ArrayLike,
    C: ArrayLike,
    Q: ArrayLike,
    R: ArrayLike,
    m0: ArrayLike | None = None,
    P0: ArrayLike = "diffuse",
    diffuse: Sequence[int] = (),
) -> Smoothed:
    """Smooths x[n] = A x[n−1] + N(0, Q), y[n] = C x[n] + N(0, R), where x[0] ~ N(m0, P0).

    By default nothing is known of x[0]. With a matrix P0, `diffuse` numbers any such states.
    """
    systems = java("fastlssm.kalman.LinearSystem")
    d = len(np.atleast_2d(A))
    unknown = isinstance(P0, str) and P0 == "diffuse"
    mean = np.zeros(d) if m0 is None else np.array(m0, dtype=float).ravel()
    with translated():
        system = systems.of(
            *(_matrix(name, value) for name, value in zip("ACQR", (A, C, Q, R))),
            jpype.JArray(jpype.JDouble)(mean),
            _matrix("P0", np.zeros((d, d)) if unknown else P0),
        )
        if unknown or len(diffuse):
            system = system.withDiffuseStart(*([] if unknown else diffuse))
    table = Table(data)
    kalman = java("fastlssm.kalman.Kalman").of(system)
    return Smoothed(interruptibly(lambda: kalman.smooth(table.panel)), table, d)


def _matrix(name: str, value: ArrayLike) -> Any:
    matrix = np.array(value, dtype=float, ndmin=2, order="C")
    if matrix.ndim != 2:
        raise ValueError(f"{name} must be a matrix, not of shape {matrix.shape}")
    return jpype.JArray.of(matrix)
