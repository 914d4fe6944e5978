"""Draws docs/fill.png and docs/forecast.png. Usage: pictures.py DATA_FOLDER

The folder is that of docs/validation.md. It needs matplotlib, and the Python package.
"""

import sys
from pathlib import Path
from typing import Any

import matplotlib.dates as dates
import matplotlib.pyplot as plt
import pandas as pd

import fastlssm

DOCS = Path(__file__).resolve().parent.parent / "docs"


def draw(name: str, title: str, seen: Any, truth: Any, mean: Any, low: Any, high: Any) -> None:
    figure, axes = plt.subplots(figsize=(9, 2.6), layout="constrained")
    axes.fill_between(low.index, low, high, color="#f8c598", linewidth=0, label="95% interval")
    axes.plot(mean, color="#d9660a", label="fastlssm")
    axes.plot(seen, color="#1d4f91", label="readings")
    axes.plot(truth, ".", color="#444444", markersize=3, label="hidden readings")
    axes.set_title(title, loc="left", fontsize=11)
    axes.set_ylabel("°C")
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(axes.xaxis.get_major_locator()))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize=9)
    figure.savefig(DOCS / name, dpi=100)


def main(folder: Path) -> None:
    truth, given = (
        pd.read_csv(folder / f"panels/ireland-hourly-temperature{kind}.csv", index_col=0)
        for kind in ("", ".outages")
    )
    truth.index, given.index = pd.to_datetime(truth.index), pd.to_datetime(given.index)
    station = given.columns[0]
    result = fastlssm.fit(given)

    # The first station's longest outage.
    gaps = given[station].isna()
    lengths = gaps.groupby((~gaps).cumsum()).cumsum().to_numpy()
    end = int(lengths.argmax()) + 1
    start = end - int(lengths.max())
    gap, wide = slice(start, end), slice(max(0, start - 48), end + 48)
    draw(
        "fill.png",
        f"{station}: an outage of {end - start} hours, filled from the other stations",
        given[station].iloc[wide],
        *(table[station].iloc[gap] for table in (truth, result.filled, *result.interval())),
    )

    # From the middle of the year, with nothing later seen.
    origin = len(given) // 2
    earlier = fastlssm.fit(given.iloc[:origin])
    draw(
        "forecast.png",
        f"{station}: a forecast of 72 hours",
        given[station].iloc[origin - 120 : origin],
        truth[station].iloc[origin : origin + 72],
        *(table[station] for table in (earlier.forecast(72), *earlier.forecast_interval(72))),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
