"""The business that a family of models simulates: each region's two parts, and how their years move together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pyengine.studies.pool.correlation import Correlations, gaussian, rank_correlations, square_root
from pyengine.studies.pool.history import Ledger
from pyengine.studies.pool.series import Series, series_of
from pyengine.types import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Series joined by a Gaussian `copula`. `ceded` flags those that a selective cover follows."""

    series: Sequence[Series]
    ceded: Flags
    copula: Floats

    @classmethod
    def split(cls, ledger: Ledger, years: Integers, ceded: Flags, parts: tuple[str, str]) -> "Portfolio":
        """Independent regions, each of two parts with their historical rank correlation. The ceded part is second."""
        kept, covered = series_of(ledger, years, ~ceded, parts[0]), series_of(ledger, years, ceded, parts[1])
        series = sorted(kept + covered, key=lambda each: each.region)
        regions = np.array([each.region for each in series])
        copula = gaussian(rank_correlations(np.array([each.history for each in series])))
        return cls(series, np.array([each in covered for each in series]), copula * (regions[:, None] == regions))

    def correlations(self) -> Correlations:
        return Correlations.of([each.name for each in self.series], np.array([each.history for each in self.series]))

    def joined(self, copula: Floats) -> "Portfolio":
        return replace(self, copula=copula)

    def only(self, chosen: Flags) -> "Portfolio":
        series = [each for each, flag in zip(self.series, chosen, strict=True) if flag]
        return Portfolio(series, self.ceded[chosen], self.copula[np.ix_(chosen, chosen)])

    @cached_property
    def regions(self) -> Flags:
        """A row for each region, flagging its series."""
        numbers = np.array([each.region for each in self.series])
        return np.asarray(np.unique(numbers)[:, None] == numbers)

    @cached_property
    def liabilities(self) -> Floats:
        """A row for each year and a column for each series."""
        return np.array([each.liabilities for each in self.series]).T

    @cached_property
    def means(self) -> Floats:
        return np.array([each.lcr.mean for each in self.series])

    def lcrs(self, normals: Floats) -> Floats:
        """A row of LCRs for each series, from a row of independent standard normals for each."""
        from scipy.special import ndtr

        drawn = self._root @ normals
        for series, row in zip(self.series, drawn, strict=True):
            row[:] = series.drawn(ndtr(row))
        return drawn

    def main_axes(self) -> Floats:
        """A rotation of the normals, whose columns run from the direction that moves the losses most to the least."""
        swings = self.liabilities.mean(axis=0) * [each.lcr.sd for each in self.series]
        axes = np.linalg.svd(swings[:, None] * self._root).Vh.T
        # Either sign is an answer, and libraries differ in which they give.
        return np.asarray(axes * np.where(axes.sum(axis=0) < 0, -1, 1))

    @cached_property
    def _root(self) -> Floats:
        return square_root(self.copula)


def shares(liabilities: Floats) -> Floats:
    """Each row as shares of its total, which weight LCRs into one. A row without liability gives an LCR of zero."""
    totals = liabilities.sum(axis=-1, keepdims=True)
    return np.asarray(np.divide(liabilities, totals, out=np.zeros_like(liabilities), where=totals > 0))
