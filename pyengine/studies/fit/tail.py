"""The generalised Pareto tail of a listing, and the threshold at which it starts."""

import math
from dataclasses import dataclass

import numpy as np

from pyengine.losses.distribution import Distribution
from pyengine.studies.fit.likelihood import FEWEST_AMOUNTS, generalised_pareto
from pyengine.studies.fit.listing import Listing
from pyengine.types import Floats

FEWEST_TAIL_CLAIMS = 10
STEADY_TAIL_CLAIMS = 25
"""A threshold is never raised to leave fewer claims than this, if the listing has them."""
_RIVALS = (2, 1 / 2, 1 / 4, 1 / 8)
_PASSING_KS = 0.9
"""About the 5% point of √n × KS for a generalised Pareto whose shape and scale come from the same claims."""


@dataclass(frozen=True)
class Tail:
    """The `count` claims above a `threshold`, which are `share` of all the listing's claims."""

    threshold: float
    count: int
    share: float
    shape: float
    scale: float
    ks: float
    effective_count: float
    misfit: float
    """Above 1, the claims are further from the fit than chance would often put them."""

    @property
    def shape_error(self) -> float:
        """The large-sample standard error of the shape, whose formula holds down to a shape of −0.5."""
        return (1 + max(self.shape, -0.5)) / math.sqrt(self.effective_count)

    @property
    def end(self) -> float:
        """The largest possible claim, which only a negative shape has."""
        return self.threshold - self.scale / self.shape if self.shape < 0 else math.inf

    def distribution(self, maximum: float = math.inf) -> Distribution:
        """The size of a claim that passes the threshold."""
        terms = {"shape": self.shape, "scale": self.scale, "minimum": self.threshold}
        return Distribution("Generalised Pareto", **terms, maximum=maximum, name="Tail")


def fit_tail(listing: Listing, threshold: float, limit: float = math.inf) -> Tail:
    """Maximum likelihood on the excesses. At least one claim must lie between the threshold and the limit."""
    above = listing.amounts > threshold
    sample = listing.sample(above, threshold, limit)
    pareto, effective = generalised_pareto(sample), listing.effective_count(above)
    return Tail(
        threshold=threshold,
        count=listing.count(above),
        share=float(listing.shares[above].sum()),
        shape=pareto.shape,
        scale=pareto.scale,
        ks=sample.ks(pareto),
        effective_count=effective,
        misfit=sample.ks_without_ties(pareto) * math.sqrt(effective) / _PASSING_KS,
    )


def has_tail(listing: Listing, threshold: float, limit: float = math.inf) -> bool:
    """Whether enough claims lie between the threshold and the limit to fit a tail to."""
    between = (listing.amounts > threshold) & (listing.amounts < limit)
    return listing.count(between) >= FEWEST_TAIL_CLAIMS and len(np.unique(listing.amounts[between])) >= FEWEST_AMOUNTS


def suggested_tail(listing: Listing, least: float = 0.0, limit: float = math.inf) -> Tail | None:
    """The tail from the lowest threshold that the KS test passes, or else from the one nearest to passing.

    The lowest tried leaves n^⅔ of the n claims above it. Any lower, and ordinary claims would decide the shape.
    """
    most = listing.count((listing.amounts > least) & (listing.amounts < limit)) ** (2 / 3)
    counts, tails = np.geomspace(max(most, STEADY_TAIL_CLAIMS), STEADY_TAIL_CLAIMS, 12), []
    for threshold in _thresholds(listing, counts, least, limit):
        tails.append(fit_tail(listing, threshold, limit))
        if tails[-1].misfit <= 1:
            break
    return min(tails, key=lambda tail: tail.misfit, default=None)


def rival_tails(listing: Listing, tail: Tail, least: float = 0.0, limit: float = math.inf) -> list[Tail]:
    """This tail among those of twice as many claims and of fewer. Where the threshold is sound, their shapes agree."""
    counts = listing.count((listing.amounts > tail.threshold) & (listing.amounts < limit)) * np.array(_RIVALS)
    thresholds = _thresholds(listing, counts[counts >= STEADY_TAIL_CLAIMS], least, limit)
    by_count = {each.count: each for each in (*(fit_tail(listing, each, limit) for each in thresholds), tail)}
    return sorted(by_count.values(), key=lambda each: each.threshold)


def _thresholds(listing: Listing, counts: Floats, least: float, limit: float) -> list[float]:
    """Rising round amounts that have about these numbers of uncapped claims above them, and enough for a tail."""
    usable = (listing.amounts > least) & (listing.amounts < limit)
    if not usable.any():
        return []
    falling, seen = listing.amounts[usable][::-1], listing.seen[usable][::-1]
    # In a table of bands even the top row can hold more claims than are wanted.
    rows = np.maximum(np.searchsorted(np.cumsum(seen), counts, side="right"), FEWEST_AMOUNTS)

    def threshold(row: int) -> float:
        if row >= len(falling):
            return _rounded_down(falling[-1], 2)
        if seen[row] == 1:
            return _rounded_down(falling[row], 2)
        # A row of merged or rounded claims reaches halfway to the next. A cut anywhere else would bend the shape.
        return _rounded_down((falling[row] + falling[row - 1]) / 2, 4)

    return [each for each in sorted({max(threshold(row), least) for row in rows}) if has_tail(listing, each, limit)]


def _rounded_down(amount: float, digits: int) -> float:
    power = math.floor(math.log10(amount)) + 1 - digits
    return float(f"{math.floor(amount / 10**power + 1e-9)}e{power}")
