"""Turns the keywords of a fit into a Java StateSpaceModel."""

import math
from typing import Any

import numpy as np

from ._jvm import java

_SCALARS = ("iterations", "tolerance", "seed", "restarts", "threads")
_SWITCHES = ("cycles", "states", "residuals", "calibration", "outliers", "rotation")
_COLUMNS = ("angles", "cumulative", "inputs")
_ENUMS = {"transform": "fastlssm.Transformation", "backend": "fastlssm.kernels.Backend"}
_OTHERS = ("dim", "plain", "periods", "bounds")


def model(options: dict[str, Any]) -> Any:
    known = sorted((*_SCALARS, *_SWITCHES, *_COLUMNS, *_ENUMS, *_OTHERS))
    for key in options:
        if key not in known:
            raise TypeError(f"unknown option {key!r}; the options are {', '.join(known)}")
    given = {key: value for key, value in options.items() if value is not None}
    models = java("fastlssm.StateSpaceModel")
    built = models.withLatentDimension(given["dim"]) if "dim" in given else models.withDefaults()
    built = built.plain() if given.get("plain") else built
    for key, value in given.items():
        setter = getattr(built, "with" + key.capitalize(), None)
        if key == "bounds":
            built = _bounded(built, value)
        elif setter is None:
            continue
        elif key == "periods":
            built = setter(*map(float, np.atleast_1d(value)))
        elif key in _COLUMNS:
            built = setter(*map(str, [value] if isinstance(value, str) else value))
        else:
            built = setter(constant(key, value) if key in _ENUMS else value)
    return built


def constant(key: str, name: str) -> Any:
    constants = {str(value): value for value in java(_ENUMS[key]).values()}
    if name not in constants:
        raise ValueError(f"{key} must be one of {', '.join(constants)}, not {name!r}")
    return constants[name]


def _bounded(built: Any, bounds: Any) -> Any:
    for column, (low, high) in bounds.items() if isinstance(bounds, dict) else [(None, bounds)]:
        ends = -math.inf if low is None else float(low), math.inf if high is None else float(high)
        built = built.withBounds(*ends) if column is None else built.withBounds(str(column), *ends)
    return built
