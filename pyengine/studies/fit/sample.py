"""Claims as the likelihood sees them: weighted, cut off below by a threshold, and capped by a limit."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pyengine.losses.claims import condense, sum_by
from pyengine.losses.families import Family
from pyengine.types import Floats


@dataclass(frozen=True, eq=False)
class Sample:
    """Distinct `amounts` in rising order, with the number of claims at each.

    Claims below `threshold` were never seen. A further `capped` claims are only known to have reached `limit`.
    """

    amounts: Floats
    weights: Floats
    threshold: float = 0.0
    limit: float = math.inf
    capped: float = 0.0

    @classmethod
    def of(
        cls, amounts: ArrayLike, weights: ArrayLike | None = None, *, threshold: float = 0.0, limit: float = math.inf
    ) -> "Sample":
        """From claims in any order. Those of zero, or below the threshold, are left out."""
        amounts = np.asarray(amounts, dtype=np.float64)
        weights = np.ones(len(amounts)) if weights is None else np.asarray(weights, dtype=np.float64)
        exact = (amounts > 0) & (amounts >= threshold) & (amounts < limit) & (weights > 0)
        distinct, places = np.unique(amounts[exact], return_inverse=True)
        capped = float(weights[amounts >= limit].sum())
        return cls(distinct, sum_by(places, weights[exact]), float(threshold), float(limit), capped)

    @property
    def count(self) -> float:
        return float(self.weights.sum()) + self.capped

    @property
    def largest(self) -> float:
        return self.limit if self.capped else float(self.amounts[-1])

    def condensed(self, rows: int) -> "Sample":
        """No more than about `rows` amounts, with the same mean."""
        if len(self.amounts) <= rows:
            return self
        amounts, weights = condense(self.amounts, self.weights, rows)
        # The ends decide which parameters are possible at all, so they stay where they are.
        amounts[[0, -1]] = self.amounts[[0, -1]]
        return replace(self, amounts=amounts, weights=weights)

    def total(self, exact: Floats, at_limit: float) -> float:
        """The sum over all claims of a figure given for each amount, and for the limit."""
        return float(self.weights @ exact) + (self.capped * at_limit if self.capped else 0.0)

    def log_likelihood(self, family: Family) -> float:
        """Σ log f(claim) + capped × log S(limit) − count × log S(threshold). Minus infinity if it cannot be told."""
        with np.errstate(all="ignore"):
            total = float(self.weights @ family.log_density(self.amounts))
            if self.capped:
                total += self.capped * float(family.log_survival(np.array(self.limit)))
        if self.threshold:
            total -= self.count * self.log_reported(family)
        return total if math.isfinite(total) else -math.inf

    def log_reported(self, family: Family) -> float:
        """The log of the chance that a claim is seen at all."""
        with np.errstate(all="ignore"):
            return float(family.log_survival(np.array(self.threshold))) if self.threshold else 0.0

    def chance_above(self, family: Family, amounts: Floats) -> Floats:
        """P(X > amount) under a family, for a claim that is seen."""
        with np.errstate(all="ignore"):
            return np.minimum(np.exp(family.log_survival(amounts) - self.log_reported(family)), 1.0)

    def ks(self, family: Family) -> float:
        """Kolmogorov-Smirnov: the widest gap between the observed and the fitted share of claims, below the limit."""
        gaps, steps = self._gaps(family)
        return float((gaps + steps / 2).max())

    def ks_without_ties(self, family: Family) -> float:
        """The same, with no blame on the fit for claims that were rounded or merged to one amount."""
        return float(self._gaps(family)[0].max()) + 0.5 / self.count

    def _gaps(self, family: Family) -> tuple[Floats, Floats]:
        """How far the fit passes from the middle of each step in the observed share, and the height of each step."""
        amounts, steps = self.amounts, self.weights / self.count
        if self.limit < math.inf:
            amounts, steps = np.append(amounts, self.limit), np.append(steps, 0.0)
        return np.abs(1 - self.chance_above(family, amounts) - (np.cumsum(steps) - steps / 2)), steps
