import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fastlssm
from fastlssm import _jvm

ROOT = Path(__file__).resolve().parents[2]
QUICK = {"dim": 2, "plain": True, "iterations": 3}


def command(*arguments):
    subprocess.run([ROOT / "fastlssm", *arguments], check=True, capture_output=True)


def table(file):
    return pd.read_csv(file, index_col=0)


@pytest.mark.parametrize("zone", [None, "Europe/Dublin"])
def test_gives_the_numbers_of_the_command_line(frame, zone, tmp_path):
    frame = frame if zone is None else frame.tz_localize("UTC").tz_convert(zone)
    frame.to_csv(tmp_path / "in.csv")
    command("fit", tmp_path / "in.csv", "--interval", "0.9", "--out", tmp_path / "fit")
    command("forecast", tmp_path / "fit/model.json", "--steps", "5", "--out", tmp_path / "ahead")
    result = fastlssm.fit(frame)
    lower, upper = result.interval(0.9)
    for name, ours in {
        "fit/filled": result.filled,
        "fit/sd": result.sd,
        "fit/lower": lower,
        "fit/upper": upper,
        "ahead/forecast": result.forecast(5),
        "ahead/sd": result.forecast_sd(5),
    }.items():
        # The files hold six digits.
        assert_allclose(ours, table(tmp_path / f"{name}.csv"), rtol=1e-5, atol=1e-5, err_msg=name)
    assert result.filled.index.equals(frame.index)
    assert result.forecast(5).index[0] == frame.index[-1] + pd.Timedelta(hours=1)
    assert result.outliers.iloc[:, :3].values.tolist() == [[frame.index[77], "süd", 4321]]
    result.save(tmp_path / "model.json")
    assert (tmp_path / "model.json").read_text() == (tmp_path / "fit/model.json").read_text()
    model = pickle.loads(pickle.dumps(fastlssm.load(tmp_path / "model.json")))
    assert_array_equal(model.forecast(5), result.forecast(5))
    assert_allclose(model.apply(frame).filled, result.filled, atol=1e-9)


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2001-01-01", periods=41, freq="MS"),
        pd.date_range("2024-03-01", periods=41, freq="D", tz="America/New_York"),
        pd.period_range("2001Q1", periods=41, freq="Q"),
        pd.RangeIndex(0, 410, 10),
    ],
)
def test_a_forecast_goes_on_along_the_index(frame, index):
    data = frame.iloc[:40].set_axis(index[:40]).set_axis([7, 8, 9], axis=1)
    ahead = fastlssm.fit(data, **QUICK).forecast(1)
    assert (list(ahead.index), list(ahead.columns)) == ([index[40]], [7, 8, 9])


def test_absent_rows_are_gaps_and_any_order_is_kept(frame):
    some = frame.iloc[:60].drop(frame.index[20:25]).iloc[::-1]
    whole = fastlssm.fit(some.sort_index().asfreq("60min"), **QUICK).filled
    pd.testing.assert_frame_equal(fastlssm.fit(some, **QUICK).filled, whole.loc[some.index])


def test_arrays_and_series_come_back_as_such(frame):
    result = fastlssm.fit(frame.to_numpy()[:60], **QUICK)
    assert_array_equal(result.filled, fastlssm.fit(frame.iloc[:60], **QUICK).filled)
    assert isinstance(result.forecast(2), np.ndarray)
    assert fastlssm.fit(frame["east"], **QUICK).filled.name == "east"
    assert fastlssm.fit(np.ma.masked_equal([1, 2, 0, 4, 5], 0)).filled[2] == pytest.approx(3, 0.1)


def test_options_and_inputs_reach_the_model(frame):
    data = frame.iloc[100:300].assign(price=np.arange(200) * 7 % 11)
    data["north"] += 5 * data["price"]
    result = fastlssm.fit(data, inputs="price", bounds={"east": (None, 50)}, transform="none")
    later = pd.DataFrame({"price": [0.0]}, frame.index[300:301])
    rise = result.forecast(1, later + 10)["north"] - result.forecast(1, later)["north"]
    assert rise.iloc[0] == pytest.approx(50, abs=2)
    with pytest.raises(ValueError, match="price"):
        result.forecast(1)


@pytest.mark.parametrize(
    "change, options, cause",
    [
        (lambda f: f.replace(4321, np.inf), {}, "'süd' is Infinity at step 77"),
        (lambda f: f.assign(site="x"), {}, "column 'site'"),
        (lambda f: f.reset_index(), {}, "column 'time'"),
        (lambda f: f.set_axis(f.index.astype(str)), {}, "to_datetime"),
        (lambda f: pd.concat([f, f.iloc[3:4]]), {}, "row 500"),
        (lambda f: f.iloc[:0], {}, "at least one step"),
        (lambda f: f, {"dim": 0}, "dimension"),
        (lambda f: f, {"backend": "gpu"}, "backend must be one of"),
    ],
)
def test_bad_input_is_a_value_error_with_its_cause(frame, change, options, cause):
    with pytest.raises(ValueError, match=cause):
        fastlssm.fit(change(frame), **options)


def test_simd_runs_with_the_flags_of_the_launcher(frame):
    assert fastlssm.fit(frame, backend="vector", **QUICK).filled.notna().all(axis=None)
    launcher = (ROOT / "cli/src/main/sh/run.sh").read_text()
    assert _jvm._KERNELS in launcher
    for flag in _jvm.FLAGS[:-1]:
        assert flag.replace(_jvm._KERNELS, "$kernels") in launcher


def test_ctrl_c_stops_a_fit_and_leaves_python_usable():
    script = """if True:
        import fastlssm, numpy
        data = numpy.random.default_rng(1).normal(size=(2000, 9))
        fastlssm.fit(data, plain=True, iterations=1)
        try:
            print("fitting", flush=True)
            fastlssm.fit(data, plain=True, iterations=10**9, tolerance=0)
        except KeyboardInterrupt:
            print(fastlssm.fit(data, plain=True, iterations=1).filled.shape)"""
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline() == "fitting\n"
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert (child.communicate(timeout=120)[0], child.returncode) == ("(2000, 9)\n", 0)
        finally:
            child.kill()
