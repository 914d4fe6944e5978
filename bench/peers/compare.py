"""Runs BayesPy, statsmodels and fastlssm on the weather workload, one after another.

Exits with 1 if their answers disagree. Needs Debian's python3-bayespy and python3-statsmodels.
"""

import argparse
import importlib.util
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

if not all(importlib.util.find_spec(name) for name in ("bayespy", "statsmodels")):
    sys.exit("error: install the peers first: apt install python3-bayespy python3-statsmodels")

import numpy as np

import chart
import peers

ROOT = pathlib.Path(__file__).resolve().parents[2]
ITERATIONS = 30


def whole_command(table, out, environment):
    """Returns the median seconds and the peak resident MB of three runs."""
    command = [ROOT / "fastlssm", "fit", table, "--plain", "--tolerance", "0", "--threads", "2"]
    command += ["--iterations", str(ITERATIONS), "--out", out]
    seconds, megabytes = [], []
    for _ in range(3):
        began = time.perf_counter()
        process = subprocess.Popen(command, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit("error: the fit failed")
        seconds.append(time.perf_counter() - began)
        megabytes.append(usage.ru_maxrss * 1024 / 1e6)
    return statistics.median(seconds), max(megabytes)


def ours(home, steps, table):
    environment = dict(os.environ, JAVA_HOME=home)
    command = [ROOT / "bench/run", "peer-side", "--steps", steps]
    side = json.loads(subprocess.check_output(command, env=environment))
    side["command"], side["megabytes"] = whole_command(table, table.parent / "out", environment)
    return side


def agree(what, expected, actual, tolerance):
    error = np.max(np.abs(np.ravel(expected) - np.ravel(actual))) / np.max(np.abs(expected))
    print(f"{what}: relative difference {error:.1e}")
    return error <= tolerance


def main():
    parser = argparse.ArgumentParser(prog="bench/run peers", description=__doc__)
    parser.add_argument("--steps", default="89202")
    parser.add_argument("--java", action="append", metavar="HOME", help="a JDK; may be repeated")
    parser.add_argument("--chart", type=pathlib.Path, metavar="SVG", help="also draw the times")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        table = pathlib.Path(folder, "weather.csv")
        simulate = ["simulate", "weather", "--hide", "--steps", options.steps, "--out", table]
        subprocess.check_call([ROOT / "fastlssm", *simulate])
        homes = options.java or [os.environ.get("JAVA_HOME", "")]
        sides = [ours(home, options.steps, table) for home in homes]
        readings = np.genfromtxt(table, delimiter=",", skip_header=1)[:, 1:]

    first = sides[0]
    loadings = np.array(first["C"])
    dynamics = np.reshape(first["A"], (loadings.shape[1], -1))
    bounds, iteration = peers.bayespy(readings, np.array(first["start"]))
    means, covariances, one_pass = peers.statsmodels(
        readings, dynamics, loadings, np.array(first["tau"])
    )
    checks = [agree(f"bounds, JDK {s['java']}", bounds, s["bounds"], 1e-9) for s in sides]
    checks.append(agree("means", means[first["sampled"]], first["means"], 1e-7))
    checks.append(agree("covariances", covariances[first["sampled"]], first["covariances"], 1e-7))

    groups = []
    for title, key, peer, seconds in (
        ("A warm iteration", "iteration", "BayesPy", iteration),
        (f"{ITERATIONS} iterations", "command", "BayesPy (extrapolated)", ITERATIONS * iteration),
        ("A smoothing pass", "pass", "statsmodels", one_pass),
    ):
        print(f"{title}: {peer} {seconds:.2f} s")
        bars = [(peer, seconds)]
        for side in sides:
            name = f"fastlssm, JDK {side['java']}" + (", whole command" if key == "command" else "")
            memory = f", {side['megabytes']:.0f} MB resident" if key == "command" else ""
            print(f"  {name}: {side[key]:.4f} s, {seconds / side[key]:.0f} x{memory}")
            bars.append((name, side[key]))
        groups.append((title, bars))
    if options.chart:
        options.chart.write_text(chart.draw(groups), encoding="utf-8")
    if not all(checks):
        sys.exit("error: the answers disagree")


main()
