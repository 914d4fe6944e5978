"""Runs fastlssm and its peers on the weather workload, one after another.

Exits with 1 if their answers disagree. The peers in Python need Debian's python3-bayespy and
python3-statsmodels. JDemetra+ comes with the build, and runs on the first JDK.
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
from typing import Any

if not importlib.util.find_spec("numpy"):
    sys.exit("error: install NumPy first: apt install python3-numpy")

import numpy as np
from numpy.typing import ArrayLike

import chart
import peers

ROOT = pathlib.Path(__file__).resolve().parents[2]
ITERATIONS = 30
PEERS = ("bayespy", "statsmodels", "jdemetra")
TASKS = {
    "iteration": "A warm iteration",
    "command": f"{ITERATIONS} iterations",
    "pass": "A smoothing pass",
}

# Our answers and times on one JDK.
Side = dict[str, Any]
# A name and its seconds.
Bar = tuple[str, float]
# Whether a peer's answers agree with ours, and its time for each task that it ran.
Outcome = tuple[bool, dict[str, Bar]]


def whole_command(table: pathlib.Path, home: str) -> tuple[float, float]:
    """Returns the median seconds and the peak resident MB of three runs."""
    command = [ROOT / "fastlssm", "fit", table, "--plain", "--tolerance", "0", "--threads", "2"]
    command += ["--iterations", str(ITERATIONS), "--out", table.parent / "out"]
    seconds, megabytes = [], []
    for _ in range(3):
        began = time.perf_counter()
        process = subprocess.Popen(command, env=dict(os.environ, JAVA_HOME=home))
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit("error: the fit failed")
        seconds.append(time.perf_counter() - began)
        megabytes.append(usage.ru_maxrss * 1024 / 1e6)
    return statistics.median(seconds), max(megabytes)


def ours(home: str, steps: str) -> Side:
    command = [ROOT / "bench/run", "peer-side", "--steps", steps]
    return json.loads(subprocess.check_output(command, env=dict(os.environ, JAVA_HOME=home)))


def agree(what: str, expected: ArrayLike, actual: ArrayLike, tolerance: float) -> bool:
    error = np.max(np.abs(np.ravel(expected) - np.ravel(actual))) / np.max(np.abs(expected))
    print(f"{what}: relative difference {error:.1e}")
    return error <= tolerance


def bayespy(readings: np.ndarray, sides: list[Side]) -> Outcome:
    bounds, seconds = peers.bayespy(readings, np.array(sides[0]["start"]))
    checks = [agree(f"BayesPy's bounds, JDK {s['java']}", bounds, s["bounds"], 1e-9) for s in sides]
    return all(checks), {
        "iteration": ("BayesPy", seconds),
        "command": ("BayesPy (extrapolated)", ITERATIONS * seconds),
    }


def statsmodels(readings: np.ndarray, side: Side) -> Outcome:
    loadings = np.array(side["C"])
    dynamics = np.reshape(side["A"], (loadings.shape[1], -1))
    *states, seconds = peers.statsmodels(readings, dynamics, loadings, np.array(side["tau"]))
    checks = [
        agree(f"statsmodels' {name}", values[side["sampled"]], side[name], 1e-7)
        for name, values in zip(("means", "covariances"), states)
    ]
    return all(checks), {"pass": ("statsmodels", seconds)}


def jdemetra(home: str, steps: str) -> Outcome:
    """Runs it in a plain JVM, since the launcher's flags suit only our own code."""
    target = ROOT / "bench/target"
    command = [pathlib.Path(home, "bin/java") if home else "java", "-XX:MaxRAMPercentage=75"]
    command += ["--add-modules=jdk.incubator.vector", "-cp"]
    command += [f"{target}/fastlssm-bench.jar:{target}/lib/*", "fastlssm.bench.Bench"]
    side = json.loads(subprocess.check_output([*command, "jdemetra-side", "--steps", steps]))
    checks = [agree(f"JDemetra+'s {name}", *both, 1e-7) for name, both in side["answers"].items()]
    name = f"JDemetra+, JDK {side['java']}"
    return all(checks), {
        "iteration": (f"{name} (EM)", side["iteration"]),
        "pass": (name, side["pass"]),
    }


def report(outcomes: list[Outcome], sides: list[Side]) -> list[tuple[str, list[Bar]]]:
    """Prints the times, and returns the bars of each task that a peer ran."""
    groups = []
    for key, title in TASKS.items():
        theirs = [times[key] for _, times in outcomes if key in times]
        if not theirs:
            continue
        print(f"{title}: " + "; ".join(f"{peer} {seconds:.2f} s" for peer, seconds in theirs))
        bars = list(theirs)
        for side in sides:
            name = f"fastlssm, JDK {side['java']}" + (", whole command" if key == "command" else "")
            memory = f", {side['megabytes']:.0f} MB resident" if key == "command" else ""
            ratios = " and ".join(f"{seconds / side[key]:.0f} x" for _, seconds in theirs)
            print(f"  {name}: {side[key]:.4f} s, {ratios}{memory}")
            bars.append((name, side[key]))
        groups.append((title, bars))
    return groups


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run peers", description=__doc__)
    parser.add_argument("--steps", default="89202")
    parser.add_argument("--peer", action="append", choices=PEERS, help="may be repeated; else all")
    parser.add_argument("--java", action="append", metavar="HOME", help="a JDK; may be repeated")
    parser.add_argument("--chart", type=pathlib.Path, metavar="SVG", help="also draw the times")
    options = parser.parse_args()
    chosen = options.peer or PEERS
    in_python = [name for name in chosen if name != "jdemetra"]
    for name in in_python:
        if not importlib.util.find_spec(name):
            sys.exit(f"error: install the peer first: apt install python3-{name}")

    homes = options.java or [os.environ.get("JAVA_HOME", "")]
    sides = [ours(home, options.steps) for home in homes]
    outcomes = []
    if in_python:
        with tempfile.TemporaryDirectory() as folder:
            table = pathlib.Path(folder, "weather.csv")
            simulate = ["simulate", "weather", "--hide", "--steps", options.steps, "--out", table]
            subprocess.check_call([ROOT / "fastlssm", *simulate])
            # This comes first, since a child's peak memory starts from that of its parent.
            if "bayespy" in chosen:
                for home, side in zip(homes, sides):
                    side["command"], side["megabytes"] = whole_command(table, home)
            readings = np.genfromtxt(table, delimiter=",", skip_header=1)[:, 1:]
        if "bayespy" in chosen:
            outcomes.append(bayespy(readings, sides))
        if "statsmodels" in chosen:
            outcomes.append(statsmodels(readings, sides[0]))
    if "jdemetra" in chosen:
        outcomes.append(jdemetra(homes[0], options.steps))

    groups = report(outcomes, sides)
    if options.chart:
        options.chart.write_text(chart.draw(groups), encoding="utf-8")
    if not all(agrees for agrees, _ in outcomes):
        sys.exit("error: the answers disagree")


main()
