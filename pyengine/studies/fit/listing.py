"""A claim table as evidence: how many real claims stand behind each of its rows."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pyengine.losses.table import ClaimTable
from pyengine.studies.fit.sample import Sample
from pyengine.types import Flags, Floats

_SINGLE_CLAIMS = 25
"""Even a condensed listing has a row for each of this many of its largest claims."""


@dataclass(frozen=True, eq=False)
class Listing:
    """Rows in rising order of amount. The `shares` add up to 1, and `seen` counts the claims behind each.

    A table of probabilities is not `counted`. Each of its rows then passes for one claim.
    """

    amounts: Floats
    shares: Floats
    seen: Floats
    counted: bool

    @classmethod
    def of(cls, table: ClaimTable) -> "Listing":
        order = np.lexsort((table.probabilities, table.amounts))
        order = order[table.probabilities[order] > 0]
        amounts, shares = table.amounts[order], table.probabilities[order]
        if table.listed is None:
            return cls(amounts, shares, np.ones(len(order)), counted=False)
        seen = table.listed[order]
        if not np.array_equal(table.listed, np.asarray(table.counts)):
            # Among survey weights, a row far heavier than any single claim's is many claims merged.
            seen = np.maximum(np.round(shares / shares[-_SINGLE_CLAIMS:].max()), 1)
        return cls(amounts, shares, seen, counted=True)

    def count(self, rows: Flags) -> int:
        """The number of claims behind these rows."""
        return int(self.seen[rows].sum())

    def effective_count(self, rows: Flags) -> float:
        """How many claims of equal weight would tell as much as these rows do (Kish's formula)."""
        return float(self.shares[rows].sum() ** 2 / (self.shares[rows] ** 2 / self.seen[rows]).sum())

    def sample(self, rows: Flags, threshold: float = 0.0, limit: float = math.inf) -> Sample:
        """These rows, with weights that add up to their number of claims, so that the AIC keeps its meaning."""
        shares = self.shares[rows]
        weights = shares * (self.count(rows) / (shares.sum() or 1.0))
        return Sample.of(self.amounts[rows], weights, threshold=threshold, limit=limit)

    def resampled(self, random: np.random.Generator) -> "Listing":
        """As many claims again, drawn from these with replacement."""
        total = self.seen.sum()
        seen = random.multinomial(int(total), self.seen / total).astype(np.float64)
        drawn = seen > 0
        shares = (self.shares * seen / self.seen)[drawn]
        return replace(self, amounts=self.amounts[drawn], shares=shares / shares.sum(), seen=seen[drawn])
