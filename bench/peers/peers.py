"""The peers' side of the comparison. Readings are steps x series, with NaN for a gap."""

import time

import numpy as np


def bayespy(readings, start):
    """Returns the bounds after two iterations, and the second's seconds with a rotation."""
    from bayespy.inference import VB
    from bayespy.inference.vmp import transformations
    from bayespy.nodes import Gamma, GaussianARD, GaussianMarkovChain, SumMultiply

    series, dim = start.shape
    # Its chain has no initial state apart from the data, so the data get an empty first step.
    data = np.vstack([np.full(series, np.nan), readings]).T
    alpha = Gamma(1e-5, 1e-5, plates=(dim,))
    gamma = Gamma(1e-5, 1e-5, plates=(dim,))
    tau = Gamma(1e-5, 1e-5, plates=(series, 1))
    dynamics = GaussianARD(0, alpha, shape=(dim,), plates=(dim,))
    loadings = GaussianARD(0, gamma, shape=(dim,), plates=(series, 1))
    states = GaussianMarkovChain(
        np.zeros(dim), 1e-3 * np.eye(dim), dynamics, np.ones(dim), n=data.shape[1]
    )
    observed = GaussianARD(SumMultiply("i,i", loadings, states), tau)
    observed.observe(np.nan_to_num(data), mask=~np.isnan(data))
    loadings.initialize_from_value(start[:, None, :])
    order = (states, loadings, gamma, dynamics, alpha, tau)
    inference = VB(observed, *order)
    rotation = transformations.RotationOptimizer(
        transformations.RotateGaussianMarkovChain(
            states, transformations.RotateGaussianARD(dynamics, alpha, axis=0)
        ),
        transformations.RotateGaussianARD(loadings, gamma, axis=0),
        dim,
    )
    bounds = []
    for _ in range(2):
        began = time.perf_counter()
        for node in order:
            node.update()
        bounds.append(float(inference.compute_lowerbound()))
    rotation.rotate()
    return bounds, time.perf_counter() - began


def statsmodels(readings, dynamics, loadings, tau):
    """Returns the smoothed means and covariances, and the fastest of two passes' seconds."""
    from statsmodels.tsa.statespace import kalman_smoother

    dim = len(dynamics)
    model = kalman_smoother.KalmanSmoother(len(tau), dim, dim)
    model.bind(np.asfortranarray(readings.T))
    model["design"], model["obs_cov"] = loadings, np.diag(1 / tau)
    model["transition"], model["selection"], model["state_cov"] = dynamics, np.eye(dim), np.eye(dim)
    model.initialize_known(np.zeros(dim), 1000 * dynamics @ dynamics.T + np.eye(dim))
    model.filter_univariate = True
    model.filter_collapsed = True
    model.smoother_output = kalman_smoother.SMOOTHER_STATE | kalman_smoother.SMOOTHER_STATE_COV
    seconds = []
    for _ in range(2):
        began = time.perf_counter()
        # The compiled passes alone, without the copies that the public method adds.
        model._filter()
        result = model._smooth()
        seconds.append(time.perf_counter() - began)
    covariances = np.moveaxis(np.asarray(result.smoothed_state_cov), 2, 0)
    return np.asarray(result.smoothed_state).T, covariances, min(seconds)
