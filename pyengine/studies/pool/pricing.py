"""Each year's layers, set from the distribution that is simulated at that year's mix of liabilities.

A blend of correlated parts has no closed form, so it is integrated over Sobol points. These are fixed and have nothing
to do with the simulated paths: a price does not change with the seed or with the number of paths.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.losses.claims import Claims
from pyengine.studies.pool.layers import Layer
from pyengine.studies.pool.portfolio import Portfolio, shares
from pyengine.studies.pool.terms import Terms
from pyengine.types import Flags, Floats

_REGION_POINTS = 2**14
_POOL_POINTS = 2**15


@dataclass(frozen=True, eq=False)
class Programme:
    """A layer for each year on the liability-weighted LCR of some series.

    `liabilities` has a row for each year, and is 0 for the series that are not covered.
    """

    liabilities: Floats
    layers: Sequence[Layer]

    @property
    def expected(self) -> Floats:
        """The expected payout of each year."""
        return np.asarray(self.liabilities.sum(axis=1) * [each.rate for each in self.layers])

    def pays(self, year: int, lcrs: Floats) -> Floats:
        covered = np.flatnonzero(self.liabilities[year])
        liabilities = self.liabilities[year, covered]
        return np.asarray(liabilities.sum() * self.layers[year].pays(shares(liabilities) @ lcrs[covered]))


@dataclass(frozen=True, eq=False)
class Prices:
    """A family's layers: those of the regions, if it pools layers, and the two private covers.

    `lcr_cv` is the CV of the whole pool's LCR in the first year, or None if it expects no loss.
    """

    regions: Sequence[Programme]
    group: Programme
    selective: Programme
    lcr_cv: float | None


def prices(portfolio: Portfolio, terms: Terms, *, layered: bool) -> Prices:
    def programme(covered: Flags, rows: Flags, lcrs: Floats) -> Programme:
        """`lcrs` is a sample of the series flagged by `rows`."""
        liabilities, chances = portfolio.liabilities * covered, np.full(lcrs.shape[1], 1 / lcrs.shape[1])
        width, ratio = terms.layer_width, terms.loss_elimination_ratio
        layers = [
            Layer.solved(Claims(mix[rows] @ lcrs, chances), float(mix @ portfolio.means), width, ratio)
            for mix in shares(liabilities)
        ]
        return Programme(liabilities, layers)

    regions = [
        programme(region, region, _sample(portfolio.only(region), _REGION_POINTS))
        for region in (portfolio.regions if layered else ())
    ]
    everything, lcrs = np.ones_like(portfolio.ceded), _sample(portfolio, _POOL_POINTS)
    mix = shares(portfolio.liabilities[0])
    lcr_cv = float((mix @ lcrs).std() / mean) if (mean := mix @ portfolio.means) else None
    return Prices(
        regions, programme(everything, everything, lcrs), programme(portfolio.ceded, everything, lcrs), lcr_cv
    )


def _sample(portfolio: Portfolio, points: int) -> Floats:
    """Sobol's first coordinates are the evenest, so they are turned to the directions that move the losses most."""
    from scipy.special import ndtri
    from scipy.stats.qmc import Sobol

    # Sobol points are multiples of 2⁻³⁰, and half a step keeps one at zero from becoming an infinite normal.
    chances = Sobol(len(portfolio.series), seed=1).random(points) + 2.0**-31
    return portfolio.lcrs(portfolio.main_axes() @ ndtri(chances, out=chances).T)
