"""One series, a region or a part of one: the distribution of its LCR and the forecast of its liability."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pyengine.losses.claims import Claims
from pyengine.losses.distribution import Distribution
from pyengine.risk import Outcomes
from pyengine.studies.fit.likelihood import fit_families
from pyengine.studies.fit.sample import Sample
from pyengine.studies.pool.history import Ledger
from pyengine.types import Flags, Floats, Integers

CANDIDATES = ("Loglogistic", "Gamma", "Weibull")
RESAMPLED = "Resampled"
FEWEST_YEARS = 8
FEWEST_LOSSES = 5
"""Different LCRs above zero. With fewer of either than this, a series is resampled."""

_LEAST_CV = 0.01
_SLICES = 2**14


@dataclass(frozen=True, eq=False)
class Series:
    """`history` is the LCR of each past year, capped at 100% and NaN in a gap. `liabilities` are those forecast.

    `fitted` describes the years with a loss. Without it the past years themselves are drawn.
    """

    name: str
    region: int
    history: Floats = field(repr=False)
    liabilities: Floats = field(repr=False)
    shrinking: bool
    fitted: Distribution | None
    ks: float | None

    @property
    def family(self) -> str:
        return self.fitted.family if self.fitted else RESAMPLED

    @property
    def observed(self) -> Floats:
        return self.history[~np.isnan(self.history)]

    @property
    def no_loss(self) -> float:
        """The chance of a year without a loss."""
        return float(np.mean(self.observed == 0))

    @cached_property
    def lcr(self) -> Outcomes:
        if self.fitted is None:
            return Outcomes.of(self.observed)
        losses = self.fitted.claims()
        chances = np.append(self.no_loss, (1 - self.no_loss) * losses.probabilities)
        return Outcomes(np.append(0.0, losses.amounts), chances)

    @property
    def lcrs(self) -> Claims:
        return Claims(self.lcr.values, self.lcr.probabilities)

    def drawn(self, chances: Floats) -> Floats:
        """The LCR at each cumulative chance. Uniform chances give a sample whose expected value is `lcr.mean`."""
        return self._table.take((chances * _SLICES).astype(np.intp), mode="clip")

    @cached_property
    def _table(self) -> Floats:
        # Looking an LCR up is some fifty times as fast as inverting a gamma distribution.
        table = np.minimum(self.lcr.slice_means(_SLICES), 1.0)
        return np.where(table > 1e-9 * self.lcr.mean, table, 0.0)


def series_of(ledger: Ledger, years: Integers, products: Flags | None = None, part: str = "") -> list[Series]:
    """A series for each region that has written the flagged products, or any product, forecast for the `years`."""
    totals, active = ledger.by_region(products), ledger.by_region().written
    found = []
    for region, history in enumerate(np.minimum(totals.lcrs, 1.0)):
        if totals.written[region].any():
            # A year that the whole region lacks is a gap. One in which only this part is missing is a true zero.
            slope, line = trend(ledger.years[active[region]], totals.liability[region, active[region]], years)
            name = f"{ledger.regions[region]} ({part})" if part else ledger.regions[region]
            found.append(Series(name, region, history, line, slope < 0, *best_fit(history[~np.isnan(history)])))
    return found


def trend(past: Integers, liabilities: Floats, years: Integers) -> tuple[float, Floats]:
    """The slope of the least-squares line, and the line in the `years`, never below zero. One year's line is flat."""
    offsets = past - past.mean()
    slope = float(offsets @ (liabilities - liabilities[0]) / (offsets @ offsets or 1.0))
    return slope, np.maximum(liabilities.mean() + slope * (years - past.mean()), 0.0)


def best_fit(lcrs: Floats) -> tuple[Distribution, float] | tuple[None, None]:
    """The candidate with the smallest Kolmogorov-Smirnov statistic on the years with a loss, and that statistic."""
    losses = lcrs[lcrs > 0]
    if len(lcrs) < FEWEST_YEARS or len(np.unique(losses)) < FEWEST_LOSSES or losses.std() < _LEAST_CV * losses.mean():
        return None, None
    best = min(fit_families(Sample.of(losses), CANDIDATES), key=lambda fit: fit.ks)
    return replace(best.distribution, maximum=1.0), best.ks
