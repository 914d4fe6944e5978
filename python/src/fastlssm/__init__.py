"""Fills gaps and forecasts with linear state-space models. The arithmetic is all done in Java."""

from ._kalman import Smoothed, smooth
from ._model import Model, Result, fit, load

__all__ = ["Model", "Result", "Smoothed", "fit", "load", "smooth"]
