"""Writes the stored references of the Kalman tests beside itself. Needs NumPy and statsmodels.

Each line of a file is a name, a number of columns, and the entries row by row.
"""
from fractions import Fraction
from pathlib import Path

import numpy as np
import statsmodels
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother


def save(name, source, **arrays):
    lines = ["# " + source]
    for key, value in arrays.items():
        value = np.array(value, dtype=float)
        value = value.reshape(len(value), -1) if value.ndim > 1 else value.reshape(1, -1)
        entries = " ".join(repr(float(v)).replace("nan", "NaN") for v in value.flat)
        lines.append(f"{key} {value.shape[1]} {entries}")
    Path(__file__).with_name(name + ".txt").write_text("\n".join(lines) + "\n")


def peer(seed, d, m, steps):
    rng = np.random.default_rng(seed)

    def definite(k):
        root = rng.normal(size=(k, k))
        return root @ root.T / k + 0.2 * np.eye(k)

    A, C = 0.95 * np.linalg.qr(rng.normal(size=(d, d)))[0], rng.normal(size=(m, d))
    Q, R, P0, m0 = definite(d), definite(m), definite(d), rng.normal(size=d)
    y = 2 * rng.normal(size=(steps, m))
    y[rng.random(y.shape) < 0.3] = np.nan
    y[10:13] = np.nan
    model = KalmanSmoother(m, d, tolerance=0)
    model.bind(y.copy())
    model["design"], model["obs_cov"], model["transition"] = C, R, A
    model["selection"], model["state_cov"] = np.eye(d), Q
    model.initialize_known(m0, P0)
    r = model.smooth()
    save(f"statsmodels-{seed}", "statsmodels " + statsmodels.__version__,
         A=A, C=C, Q=Q, R=R, m0=m0, P0=P0, y=y, loglik=[r.llf_obs.sum()],
         filtered=r.filtered_state.T, filteredCov=r.filtered_state_cov.T,
         predicted=r.predicted_state.T[:-1], predictedCov=r.predicted_state_cov.T[:-1],
         smoothed=r.smoothed_state.T, smoothedCov=r.smoothed_state_cov.T,
         lagOne=r.smoothed_state_autocov.T[:-1])


def inverse(a):
    k = len(a)
    w = np.hstack([a, np.eye(k, dtype=int).astype(object)])
    for i in range(k):
        w[i] = w[i] / w[i, i]
        for j in set(range(k)) - {i}:
            w[j] = w[j] - w[j, i] * w[i]
    return w[:, k:]


def exact(name, A, C, Q, steps=12):
    """The textbook recursions in rational arithmetic, with P0 = 1e10 and R = 1e-10."""
    d = len(A)
    y = 1e-3 * np.random.default_rng(3).normal(size=(steps, 1))
    y[[0, 5]] = np.nan
    given = dict(A=A, C=C, Q=Q, R=[[1e-10]], m0=np.zeros(d), P0=1e10 * np.eye(d))
    rational = np.vectorize(Fraction, otypes=[object])
    A, C, Q, R, x, P = (rational(np.array(v, dtype=float)) for v in given.values())
    filtered, loglik = [], 0
    for n in range(steps):
        if n:
            x, P = A.dot(x), A.dot(P).dot(A.T) + Q
        if not np.isnan(y[n, 0]):
            e, s = Fraction(y[n, 0]) - C.dot(x)[0], (C.dot(P).dot(C.T) + R)[0, 0]
            g = P.dot(C[0])
            x, P = x + g * (e / s), P - np.outer(g, g) / s
            loglik -= (np.log(2 * np.pi * float(s)) + float(e * e / s)) / 2
        filtered.append((x, P))
    smoothed = [filtered[-1]]
    for x, P in filtered[-2::-1]:
        ahead = A.dot(P).dot(A.T) + Q
        J, (z, V) = P.dot(A.T).dot(inverse(ahead)), smoothed[0]
        smoothed.insert(0, (x + J.dot(z - A.dot(x)), P + J.dot(V - ahead).dot(J.T)))
    save(name, "rational arithmetic", **given, y=y, loglik=[loglik],
         filtered=[x for x, _ in filtered], filteredCov=[P for _, P in filtered],
         smoothed=[x for x, _ in smoothed], smoothedCov=[P for _, P in smoothed])


peer(1, 3, 4, 30)
peer(2, 4, 2, 30)
exact("diffuse-track", [[1, 1], [0, 1]], [[1, 0]], [[0, 0], [0, 1e-8]])
exact("diffuse-mixed", [[0.9, 0.3, 0.1], [-0.2, 0.8, 0.4], [0.1, -0.3, 0.7]], [[0.7, -1.3, 0.4]],
      1e-9 * np.eye(3))
