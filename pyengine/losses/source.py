"""A group reduced to what the exact and the simulated years both need: a count and a list of claims."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyengine.losses.claims import Claims
from pyengine.losses.count import Count
from pyengine.types import Flags, Floats


@dataclass(frozen=True, eq=False)
class Source:
    """The claims of one group, after trend."""

    name: str
    count: Count
    claims: Claims

    @property
    def rates(self) -> Floats:
        """How many times a year each possible claim is expected."""
        return self.count.mean * self.claims.probabilities

    def scaled(self, factor: float) -> "Source":
        """Every claim and sum insured multiplied by `factor`."""
        return replace(self, claims=self.claims.scaled(factor))

    def with_large_claims(self, above: float, times: float) -> "Source":
        """Claims above an amount made `times` as frequent.

        A group of members still has one claim each, so its other claims make room. In any other group they are as
        frequent as before.
        """
        large = self.claims.amounts > above
        share = float(self.claims.probabilities[large].sum())
        growth = 1 + (times - 1) * share
        if self.count.dispersion * max(growth, 1.0) > -1:
            count, factors = self.count.thinned(growth), np.where(large, times, 1.0) / growth
        elif large.any() and not large.all():
            wanted = min(times * share, 1.0)
            count, factors = self.count, np.where(large, wanted / share, (1 - wanted) / (1 - share))
        else:
            return self
        return Source(self.name, count, replace(self.claims, probabilities=self.claims.probabilities * factors))


def expected_total(sources: Sequence[Source]) -> float:
    """The mean of a year's claims."""
    return sum(source.count.mean * source.claims.mean for source in sources)


def chance_of_a_claim(sources: Sequence[Source], kinds: Sequence[Flags]) -> float:
    """The chance that a year has at least one of the claims flagged in each source."""
    pairs = zip(sources, kinds, strict=True)
    return 1 - math.prod(each.count.chance_of_none(each.claims.probabilities[kind].sum()) for each, kind in pairs)
