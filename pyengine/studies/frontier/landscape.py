"""A book's surfaces, each at a place on the unit square: 0 cedes everything to a cover, and 1 cedes nothing.

They are worked out from condensed claims on a rough grid, which is enough to rank programmes but is never reported.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pyengine.losses.claims import Claims, band_means
from pyengine.losses.count import Count
from pyengine.losses.source import Source
from pyengine.studies.frontier.market import Market
from pyengine.studies.frontier.risk_measure import RiskMeasure
from pyengine.studies.frontier.surface import Moments, StopLosses, Surface
from pyengine.treaties.covers import Excess, Surplus
from pyengine.treaties.layer import layer
from pyengine.types import Floats, Integers
from pyengine.years.compound import Compound
from pyengine.years.exact import ROUGH
from pyengine.years.sharp import sharp_total

_AMOUNTS = 400
_SUMS_INSURED, _DAMAGE_RATIOS = 250, 48
_RARE = 1e-5
"""Times a year. Retentions that are passed less often than this get little of a `Scale`."""


@dataclass(frozen=True, eq=False)
class Scale:
    """Retentions by place. Half of a step is a ratio and half is a share of the claims, so no range is passed over."""

    places: Floats
    retentions: Floats

    @classmethod
    def of(cls, sizes: Floats, rates: Floats, claims: Floats) -> "Scale":
        """For a cover that takes the part of each claim by which its size passes the retention."""
        used = rates * claims > 0
        if not used.any():
            return cls(np.array([0.0, 1.0]), np.zeros(2))
        order = np.argsort(sizes[used])
        sizes, rates, losses = sizes[used][order], rates[used][order], (rates * claims)[used][order]
        least = 0.05 * losses.sum() / (losses / sizes).sum()
        usual = sizes[_from_top(rates)[:-1] > _RARE].max(initial=least)
        retentions = np.append(0.0, np.geomspace(least, sizes[-1], 200))
        passed = np.searchsorted(sizes, retentions, side="right")
        ceded = np.maximum(_from_top(losses)[passed] - retentions * _from_top(losses / sizes)[passed], 0.0)
        ratios = np.log1p(np.minimum(retentions, usual) / least)
        places = ratios / ratios[-1] + 1 - np.cbrt(ceded / ceded[0])
        return cls(places / places[-1], retentions)

    def at(self, place: float) -> float:
        return float(np.interp(place, self.places, self.retentions)) if place < 1 else math.inf


@dataclass(frozen=True, eq=False)
class _Line:
    """What a surplus takes, and what it leaves for the other covers."""

    amount: float
    ceded: Moments
    kept: Sequence[Compound]
    priorities: Scale


class Landscape:
    def __init__(self, sources: Sequence[Source], market: Market, measure: RiskMeasure) -> None:
        self.market, self.measure = market, measure
        self._sources = [_condensed(source) for source in _pooled(sources)]
        self._lines = Scale.of(
            np.concatenate([_sums_insured(source) for source in self._sources]),
            np.concatenate([source.rates for source in self._sources]),
            np.concatenate([source.claims.amounts * (_sums_insured(source) > 0) for source in self._sources]),
        )
        self._line = lru_cache(512)(self._new_line)
        self.surface = lru_cache(4_096)(self._new_surface)
        """The surface at the places of a line and a priority."""

    @property
    def free(self) -> tuple[bool, bool]:
        """Whether the line, and the priority, can be anywhere but at 1."""
        return self.market.sells(Surplus.type), self.market.sells(Excess.type)

    def _new_surface(self, line_place: float, priority_place: float) -> Surface:
        line = self._line(line_place)
        priority = line.priorities.at(priority_place)
        ceded = [_with_amounts(part, layer(part.claims.amounts, priority)) for part in line.kept]
        left = [_with_amounts(part, np.minimum(part.claims.amounts, priority)) for part in line.kept]
        stop_losses = StopLosses.on(sharp_total(left, self.measure.confidence, ROUGH), self.measure)
        return Surface(self.market, line.amount, priority, line.ceded, moments(line.kept), moments(ceded), stop_losses)

    def _new_line(self, place: float) -> _Line:
        line, ceded, kept = self._lines.at(place), [], []
        for source in self._sources:
            amounts, insured = source.claims.amounts, _sums_insured(source)
            taken = Surplus(line).claim_losses(amounts, insured) if line < math.inf else np.zeros(len(amounts))
            ceded.append(Compound.of(source, taken))
            kept.append(Compound(source.count, Compound.of(source, amounts - taken).claims.condensed(_AMOUNTS)))
        sizes = np.concatenate([part.claims.amounts for part in kept])
        rates = np.concatenate([part.rates for part in kept])
        return _Line(line, moments(ceded), kept, Scale.of(sizes, rates, sizes))


def moments(parts: Sequence[Compound]) -> Moments:
    """Of the sum of independent parts."""
    return Moments(sum(part.mean for part in parts), sum(part.variance for part in parts))


def _with_amounts(part: Compound, amounts: Floats) -> Compound:
    return Compound(part.count, Claims(amounts, part.claims.probabilities))


def _sums_insured(source: Source) -> Floats:
    """Zero where there are none, which no line cedes."""
    insured = source.claims.sums_insured
    return np.zeros(len(source.claims.amounts)) if insured is None else insured


def _from_top(values: Floats) -> Floats:
    """The total of each value and those after it, then 0."""
    return np.append(np.cumsum(values[::-1])[::-1], 0.0)


def _pooled(sources: Sequence[Source]) -> list[Source]:
    """Poisson groups add up to one Poisson group, which needs one FFT."""
    poisson = [source for source in sources if source.count.dispersion == 0 and source.count.mean > 0]
    others = [source for source in sources if source.count.dispersion != 0 and source.count.mean > 0]
    if not poisson:
        return others
    count = Count(sum(source.count.mean for source in poisson))
    columns = [(source.claims.amounts, source.rates / count.mean, _sums_insured(source)) for source in poisson]
    return [Source("", count, Claims(*np.hstack(columns))), *others]


def _condensed(source: Source) -> Source:
    """Claims that are alike in both sum insured and damage ratio, merged so as to keep the mean under a line."""
    amounts, chances, insured = source.claims.amounts, source.claims.probabilities, _sums_insured(source)
    if len(amounts) <= _SUMS_INSURED * _DAMAGE_RATIOS:
        return source
    ratios = np.divide(amounts, insured, out=np.zeros(len(amounts)), where=insured > 0)
    bands = _bands(np.where(ratios > 0, insured, amounts), _SUMS_INSURED) * (_DAMAGE_RATIOS + 2)
    bands += _bands(ratios, _DAMAGE_RATIOS)
    (amounts, weights), (ratios, _) = band_means(bands, amounts, chances), band_means(bands, ratios, chances)
    insured = np.divide(amounts, ratios, out=np.zeros(len(amounts)), where=ratios > 0)
    return Source(source.name, source.count, Claims(amounts, weights, insured))


def _bands(values: Floats, rows: int) -> Integers:
    """Bands of equal ratio, with zero in one of its own."""
    positive = values[values > 0] if values.any() else np.ones(1)
    return np.searchsorted(np.geomspace(positive.min(), positive.max(), rows), values, side="right")
