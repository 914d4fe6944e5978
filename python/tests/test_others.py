import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.base import clone
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline
from statsmodels.tsa.statespace.structural import UnobservedComponents

import fastlssm
from fastlssm.sklearn import StateSpaceImputer

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    "season", [{"seasonal": 12}, {"freq_seasonal": [{"period": 12, "harmonics": 5}]}]
)
@pytest.mark.parametrize("seed", range(3))
def test_the_diffuse_smoother_matches_statsmodels(season, seed):
    random = np.random.default_rng(seed)
    y = 50 + random.normal(size=90).cumsum()
    y[random.random(90) < 0.1] = np.nan
    peer = UnobservedComponents(y, "lltrend", use_exact_diffuse=True, **season)
    peer.ssm.tolerance = 0
    theirs = peer.smooth([0.5, 0.3, 0.01, 0.1])
    noise = peer["selection"] @ peer["state_cov"] @ peer["selection"].T
    ours = fastlssm.smooth(y, peer["transition"], peer["design"], noise, peer["obs_cov"])
    assert ours.log_likelihood == pytest.approx(theirs.llf_obs.sum(), abs=1e-8)
    assert_allclose(ours.states, theirs.smoothed_state.T, rtol=0, atol=1e-8)
    assert_allclose(ours.covariances, theirs.smoothed_state_cov.T, rtol=0, atol=1e-8)


def test_the_imputer_works_in_a_pipeline(frame):
    data = frame.iloc[100:].interpolate(limit_direction="both")
    gappy = frame.iloc[100:]
    pipeline = clone(make_pipeline(StateSpaceImputer(dim=3), LinearRegression()))
    pipeline.fit(gappy.iloc[:300], data["east"].iloc[:300])
    pipeline = pickle.loads(pickle.dumps(pipeline))
    assert pipeline.score(gappy.iloc[300:], data["east"].iloc[300:]) > 0.95
    assert list(pipeline[0].get_feature_names_out()) == list(frame.columns)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page, frame, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame.to_csv("stations.csv")
    Path("results").mkdir()
    frame.to_csv("results/filled.csv")
    blocks = re.findall(r"(?s)```python\n(.*?)```", (ROOT / page).read_text())
    assert blocks
    names = {}
    for block in blocks:
        if "parquet" in block:
            pytest.importorskip("pyarrow")
        exec(block, names)
