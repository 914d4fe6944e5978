import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def frame():
    """Hourly readings with a daily cycle, a shared drift, gaps and one fault code."""
    random = np.random.default_rng(1)
    hours = np.arange(500)[:, None]
    values = 3 * np.sin(2 * np.pi * hours / 24 + np.arange(3)) + random.normal(size=(500, 3)) / 3
    values += random.normal(size=(500, 1)).cumsum(axis=0) / 4
    values[random.random(values.shape) < 0.2] = np.nan
    values[77, 1] = 4321
    index = pd.date_range("2024-03-20", periods=500, freq="60min", name="time")
    return pd.DataFrame(values.round(3), index, ["north", "süd", "east"])
