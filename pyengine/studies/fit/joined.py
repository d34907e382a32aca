"""A listing's own claims up to a threshold, joined to a fitted tail above it, as one claim table."""

import math
from dataclasses import dataclass

import numpy as np

from pyengine.limits import LARGEST_AMOUNT
from pyengine.losses.claims import band_means
from pyengine.losses.table import ClaimTable
from pyengine.studies.fit.listing import Listing
from pyengine.studies.fit.tail import Tail
from pyengine.types import Floats

_BODY_ROWS = 300
"""A body with more different amounts than this is merged into bands."""
_RAREST = 1e-6
"""Claims rarer than this, among those of the tail, share the last row."""
_ROUND = np.concatenate([np.arange(100, 200, 10), np.arange(200, 500, 25), np.arange(500, 1_000, 50)])
"""Bands end on these digits, as layers do. A layer that starts and ends on the edge of a band keeps its exact mean."""


@dataclass(frozen=True, eq=False)
class Origin:
    """All that a fitted table was made from, so that it can be made again from other claims."""

    listing: Listing
    tail: Tail
    policy_limit: float = math.inf
    maximum_claim: float = math.inf

    @property
    def has_mean(self) -> bool:
        """Whether the claims have a mean, and one small enough for a table to hold."""
        tail = self.tail
        if self.maximum_claim < math.inf or tail.shape <= 0:
            return True
        return tail.shape < 1 and float(tail.distribution().exceeded(_RAREST)) < LARGEST_AMOUNT * (1 - tail.shape) / 2

    def rows(self) -> tuple[Floats, Floats]:
        """The amounts and probabilities of the joined table. Each band stands at its own mean."""
        below = self.listing.amounts <= self.tail.threshold
        body_amounts, body_shares = banded(self.listing.amounts[below], self.listing.shares[below])
        tail_amounts, tail_chances = self._tail()
        return np.append(body_amounts, tail_amounts), np.append(body_shares, self.tail.share * tail_chances)

    def _tail(self) -> tuple[Floats, Floats]:
        size = self.tail.distribution(self.maximum_claim)
        # Quantiles too, for a tail so short that few round amounts fall in it. A capped claim gets a row of its own.
        quantiles = size.exceeded(np.geomspace(0.9, _RAREST, 20))
        edges = np.union1d(_round_amounts(self.tail.threshold or quantiles[0] / 100, quantiles[-1]), quantiles)
        claims = size.claims(list(edges))
        bands = np.searchsorted(edges, claims.amounts, side="right")
        amounts, chances = band_means(bands, claims.amounts, claims.probabilities)
        return np.minimum(amounts, self.maximum_claim), chances


class FittedTable(ClaimTable):
    """A claim table that knows its `origin`. A comparison that uses one also tests how sure its choice is."""

    origin: Origin

    def __init__(self, origin: Origin, name: str = "") -> None:
        super().__init__(*origin.rows(), name=name)
        vars(self).update(origin=origin)


def banded(amounts: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Equal amounts merged and, if that leaves too many, the rest merged into bands between round amounts."""
    edges = np.unique(amounts)
    if len(edges) > _BODY_ROWS:
        edges = np.append(0.0, _round_amounts(max(edges[edges > 0][0], edges[-1] * 1e-5), edges[-1]))
    return band_means(np.searchsorted(edges, amounts), amounts, weights)


def _round_amounts(low: float, high: float) -> Floats:
    powers = np.arange(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1) - 2
    amounts = np.outer(10.0**powers, _ROUND).ravel()
    return np.asarray(amounts[(amounts >= low) & (amounts <= high)], dtype=np.float64)
