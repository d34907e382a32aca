"""The generalised Pareto tail of a listing, and the threshold at which it starts."""

import math
from dataclasses import dataclass

import numpy as np

from pyengine.losses.distribution import Distribution
from pyengine.studies.fit.likelihood import FEWEST_AMOUNTS, generalised_pareto
from pyengine.studies.fit.listing import Listing

FEWEST_TAIL_CLAIMS = 10
STEADY_TAIL_CLAIMS = 25
"""A threshold is never raised to leave fewer claims than this, if the listing has them."""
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

    @property
    def shape_error(self) -> float:
        """The large-sample standard error of the shape, whose formula holds down to a shape of −0.5."""
        return (1 + max(self.shape, -0.5)) / math.sqrt(self.effective_count)

    @property
    def misfit(self) -> float:
        """Above 1, the claims are further from the fit than chance would often put them."""
        return self.ks * math.sqrt(self.effective_count) / _PASSING_KS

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
    pareto = generalised_pareto(sample)
    return Tail(
        threshold=threshold,
        count=listing.count(above),
        share=float(listing.shares[above].sum()),
        shape=pareto.shape,
        scale=pareto.scale,
        ks=sample.ks(pareto),
        effective_count=listing.effective_count(above),
    )


def has_tail(listing: Listing, threshold: float, limit: float = math.inf) -> bool:
    """Whether enough claims lie between the threshold and the limit to fit a tail to."""
    between = (listing.amounts > threshold) & (listing.amounts < limit)
    return listing.count(between) >= FEWEST_TAIL_CLAIMS and len(np.unique(listing.amounts[between])) >= FEWEST_AMOUNTS


def suggested_tail(listing: Listing, least: float = 0.0, limit: float = math.inf) -> Tail | None:
    """The tail from the lowest candidate threshold that the KS test passes, or else from the one nearest to passing."""
    tails = []
    for threshold in _candidates(listing, least, limit):
        if has_tail(listing, threshold, limit):
            tails.append(fit_tail(listing, threshold, limit))
            if tails[-1].misfit <= 1:
                break
    return min(tails, key=lambda tail: tail.misfit, default=None)


def _candidates(listing: Listing, least: float, limit: float) -> list[float]:
    """Round thresholds, rising from the one that leaves n^⅔ of the n claims above it.

    A lower one would let ordinary claims decide the shape. The tail must grow with the listing, but more slowly.
    """
    usable = (listing.amounts > least) & (listing.amounts < limit)
    if not usable.any():
        return []
    falling, above = listing.amounts[usable][::-1], np.cumsum(listing.seen[usable][::-1])
    counts = np.geomspace(max(above[-1] ** (2 / 3), STEADY_TAIL_CLAIMS), STEADY_TAIL_CLAIMS, 12)
    # In a table of bands even the top row can hold more claims than that.
    rows = np.clip(np.searchsorted(above, counts, side="right"), FEWEST_AMOUNTS, None)
    return sorted({max(_rounded_down(falling[min(row, len(falling) - 1)]), least) for row in rows})


def _rounded_down(amount: float) -> float:
    """To two significant digits."""
    power = math.floor(math.log10(amount)) - 1
    return float(f"{math.floor(amount / 10**power + 1e-9)}e{power}")
