"""A year's small claims, drawn as one total given the number of large claims."""

import math

import numpy as np

from pyengine.losses.claims import Claims
from pyengine.losses.count import Count
from pyengine.types import Floats, Integers
from pyengine.years.compound import Compound
from pyengine.years.exact import exact_total

_SLICES = 2**16
_SAME_SHAPE = 0.05
"""Totals whose expected numbers of claims are within this ratio share one shape, each with its own mean and SD."""


class SmallClaims:
    """The gross total comes from its exact distribution, and every other total from its regression on that.

    An amount that is a fixed share of each small claim has no residual, so it is exact too. Any other has a normal
    residual, which keeps all means, variances and covariances.
    """

    def __init__(self, count: Count, large_share: float, amounts: Floats, chances: Floats) -> None:
        self._count, self._large_share = count, large_share
        self._rows = np.flatnonzero(amounts.any(axis=1))
        amounts, chances = amounts[self._rows], chances / chances.sum()
        self._claims = Claims(amounts[0], chances)
        self._means = amounts @ chances

        # For each expected small claim; the dispersion of their count does not depend on the large claims seen.
        centred, dispersion = amounts - self._means[:, None], count.others(large_share, 0).dispersion
        covariance = (centred * chances) @ centred.T + (1 + dispersion) * np.outer(self._means, self._means)
        scale = float(amounts[0] ** 2 @ chances)
        self._slopes = covariance[0] / covariance[0, 0] if covariance[0, 0] > 1e-20 * scale else 0 * self._means
        variances, directions = np.linalg.eigh(covariance - np.outer(self._slopes, covariance[0]))
        real = variances > 1e-12 * scale
        self._residual = directions[:, real] * np.sqrt(variances[real])
        self._shapes: dict[int, int] = {}
        self._tables = np.zeros(0)

    def add_to(self, totals: Floats, large_counts: Integers, random: np.random.Generator) -> None:
        """Add each year's small claims to the totals, given that year's number of large claims."""
        tally = np.bincount(large_counts)
        expected, starts = np.zeros(len(tally)), np.zeros(len(tally), dtype=np.int64)
        for seen in np.flatnonzero(tally):
            count = self._count.others(self._large_share, int(seen))
            expected[seen], starts[seen] = count.mean, self._table_start(count)
        claims = expected[large_counts]
        root = np.sqrt(claims)
        swing = root * self._tables[starts[large_counts] + random.integers(_SLICES, size=len(claims))]
        for row, mean, slope in zip(self._rows, self._means, self._slopes, strict=True):
            totals[row] += mean * claims + slope * swing
        if self._residual.size:
            totals[self._rows] += self._residual @ random.standard_normal((self._residual.shape[1], len(root))) * root

    def _table_start(self, count: Count) -> int:
        """Where the table begins that holds this total's departures from its mean, per root of the expected count."""
        claims = max(count.mean, 1e-300)
        shape = round(math.log(claims) / _SAME_SHAPE)
        if shape not in self._shapes:
            total = exact_total([Compound(count, self._claims)])
            self._shapes[shape] = len(self._tables)
            self._tables = np.append(self._tables, (total.slice_means(_SLICES) - total.mean) / math.sqrt(claims))
        return self._shapes[shape]
