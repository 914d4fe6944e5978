"""Writes statsmodels' exact diffuse results beside itself, in the format of generate.py."""

from pathlib import Path

import numpy as np
import statsmodels
from numpy.typing import ArrayLike
from scipy.linalg import block_diag
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa.statespace.initialization import Initialization
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

STEPS = 36


def save(name: str, arrays: dict[str, ArrayLike]) -> None:
    lines = ["# statsmodels " + statsmodels.__version__]
    for key, given in arrays.items():
        value = np.array(given, dtype=float)
        value = value.reshape(len(value) if value.ndim > 1 else 1, -1)
        entries = " ".join(repr(float(v)).replace("nan", "NaN") for v in value.flat)
        lines.append(f"{key} {value.shape[1]} {entries}")
    Path(__file__).with_name(f"exact-{name}.txt").write_text("\n".join(lines) + "\n")


def case(name: str, system: dict[str, ArrayLike], diffuse: int, gaps: list[int]) -> None:
    """The first `diffuse` states are diffuse, and the cells numbered in `gaps` are missing."""
    a, c, q, r = (np.array(system[key], dtype=float) for key in "ACQR")
    m, d = c.shape
    y = np.random.default_rng(len(name)).normal(size=(STEPS, m)).cumsum(axis=0) + 20
    y.flat[gaps] = np.nan
    m0 = np.array([0] * diffuse + [0.5] * (d - diffuse))
    p0 = np.diag([0] * diffuse + [1.5] * (d - diffuse))
    start = Initialization(d)
    start.set((0, diffuse), "diffuse")
    if diffuse < d:
        start.set(
            (diffuse, d), "known", constant=m0[diffuse:], stationary_cov=p0[diffuse:, diffuse:]
        )
    model = KalmanSmoother(m, d, tolerance=0)
    model.bind(y.copy())
    model["design"], model["obs_cov"], model["transition"] = c, r, a
    model["selection"], model["state_cov"] = np.eye(d), q
    model.initialize(start)
    found = model.smooth()
    late = slice(found.nobs_diffuse, None)
    residuals = found.standardized_forecasts_error.T[late] + 0 * y[late]
    last = residuals[~np.isnan(residuals[:, -1]), -1]
    results = {
        "m0": m0,
        "P0": p0,
        "y": y,
        "diffuse": list(range(diffuse)),
        "diffuseSteps": [found.nobs_diffuse],
        "loglik": [found.llf_obs.sum()],
        "filtered": found.filtered_state.T,
        "smoothed": found.smoothed_state.T,
        "smoothedCov": found.smoothed_state_cov.T,
        "residuals": residuals,
        "ljungBox": acorr_ljungbox(last, lags=[6]).to_numpy(),
        "jarqueBera": jarque_bera(last)[:2],
    }
    save(name, system | results)


TREND = [[1, 1], [0, 1]]
DUMMIES = [[-1, -1, -1], [1, 0, 0], [0, 1, 0]]
TURNS = [[[np.cos(w), np.sin(w)], [-np.sin(w), np.cos(w)]] for w in (np.pi / 3, np.pi / 2)]
case(
    "trend", {"A": TREND, "C": [[1, 0]], "Q": np.diag([0.3, 0.02]), "R": [[0.5]]}, 2, [0, 2, 3, 20]
)
case(
    "dummies",
    {
        "A": block_diag(TREND, DUMMIES),
        "C": [[1, 0, 1, 0, 0]],
        "Q": np.diag([0.3, 0.02, 0.1, 0, 0]),
        "R": [[0.5]],
    },
    5,
    [1, 5, 9],
)
case(
    "harmonics",
    {"A": block_diag([[1]], *TURNS), "C": [[1, 1, 0, 1, 0]], "Q": 0.1 * np.eye(5), "R": [[0.4]]},
    5,
    [1, 3],
)
case("arima", {"A": [[1, 1], [0, 0.6]], "C": [[1, 1]], "Q": np.diag([0, 1]), "R": [[0]]}, 1, [0, 7])
case(
    "panel",
    {
        "A": block_diag(TREND, [[0.7]]),
        "C": [[1, 0, 1], [0.7, 0, -0.4], [1.3, 0, 0]],
        "Q": [[0.3, 0.05, 0.1], [0.05, 0.04, 0], [0.1, 0, 1]],
        "R": [[0.5, 0.2, 0], [0.2, 0.8, 0.1], [0, 0.1, 0.3]],
    },
    2,
    [0, 3, 4, 5, 7, 30, 44],
)
