"""Statistics that take paths a block at a time, in memory that does not grow with their number."""

import math
from dataclasses import replace

import numpy as np

from pyengine.losses.claims import sum_by
from pyengine.risk import Outcomes
from pyengine.types import Floats

_MARGIN = 8
"""Standard errors. A quantile leaves a range this wide less than once in 10¹⁴ runs."""


class Quantile:
    """One quantile and its standard error, exactly. Values far from it are only counted, at the ends of a range."""

    def __init__(self, level: float) -> None:
        self._level = level
        self._values, self._counts = np.zeros(0), np.zeros(0)
        self._low, self._high = -math.inf, math.inf

    def add(self, values: Floats) -> None:
        merged = np.clip(np.concatenate([self._values, values]), self._low, self._high)
        self._values, places = np.unique(merged, return_inverse=True)
        self._counts = sum_by(places, np.concatenate([self._counts, np.ones(len(values))]))
        ranks = np.cumsum(self._counts)
        # The second term serves a far tail, where so few values lie beyond the quantile that their count is skewed.
        margin = _MARGIN * math.sqrt(ranks[-1] * self._level * (1 - self._level)) + _MARGIN**2 / 2
        low, high = ranks[-1] * self._level - margin, ranks[-1] * self._level + margin
        if low > 0:
            self._low = self._values[np.searchsorted(ranks, low)]
        if high < ranks[-1]:
            self._high = self._values[np.searchsorted(ranks, high)]

    def estimate(self) -> tuple[float, float]:
        """The smallest value that at most 1 − level of them exceed, and its standard error."""
        outcomes = replace(Outcomes.of(self._values, self._counts), years=round(self._counts.sum()))
        return outcomes.var(self._level), outcomes.var_error(self._level)


class Means:
    """The means of several figures of a path, and the covariances of those means."""

    def __init__(self, figures: int) -> None:
        self.means = np.zeros(figures)
        self._products = np.zeros((figures, figures))
        self._paths = 0

    def add(self, values: Floats) -> None:
        """`values` has a row for each figure and a column for each path."""
        paths, means = values.shape[1], values.mean(axis=1)
        centred, shift, share = values - means[:, None], means - self.means, paths / (self._paths + paths)
        self._products += centred @ centred.T + np.outer(shift, shift) * (self._paths * share)
        self.means += shift * share
        self._paths += paths

    def error(self, weights: Floats) -> float:
        """The standard error of a weighted sum of the means."""
        return math.sqrt(max(float(weights @ self._products @ weights), 0.0)) / self._paths
