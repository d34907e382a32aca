"""Type names shared by the whole engine."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

Progress = Callable[[str, float], None]
"""Told what a study is doing, and the share of that step which is done."""


def silent(step: str, done: float) -> None:
    """Report no progress."""
