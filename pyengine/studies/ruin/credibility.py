"""Bühlmann's credibility premium, and the Bühlmann-Straub estimate of its constant."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyengine.errors import Checks
from pyengine.limits import LARGEST_AMOUNT
from pyengine.studies.ruin.settings import (
    DEFAULT_CREDIBILITY_CONSTANT,
    DEFAULT_SAFETY_LOADING,
    LONGEST_HORIZON,
    check_premium_terms,
)
from pyengine.surplus import running
from pyengine.types import Floats


def credible_claims(claims: Floats, expected: float, constant: float, window: int | None) -> Floats:
    """Z × w + (1 − Z) × expected for each year of `claims` (years by paths), and for the year after the last.

    w is the mean of the m years before, at most `window` of them, and Z = m / (m + constant).
    """
    years = len(claims)
    span = years if window is None else min(int(window), years)
    # The same figure as: expected + (the m years' claims above the expected) / (m + constant).
    above = np.zeros((years + 1, claims.shape[1]))
    np.subtract(claims, expected, out=above[1:])
    running(np.add, above)
    above[span + 1 :] -= above[1 : years + 1 - span]
    above[1:] *= 1 / (np.minimum(np.arange(1, years + 1), span) + constant)[:, None]
    above += expected
    return above


def credibility_premium(
    past_claims: ArrayLike,
    expected: float,
    *,
    credibility_constant: float = DEFAULT_CREDIBILITY_CONSTANT,
    window: int | None = None,
    safety_loading: float = DEFAULT_SAFETY_LOADING,
) -> float:
    """Next year's premium, given each past year's total claims from the oldest, and the `expected` total.

    >>> round(credibility_premium([90, 120, 150], 100), 6)
    126.5
    """
    claims = np.asarray(past_claims, dtype=np.float64).reshape(-1, 1)
    with Checks() as check:
        all(check.amount("Past claims", amount) for amount in claims.flat)
        check.amount("Expected claims", expected)
        check.whole("Window", window, 1, LONGEST_HORIZON)
        check_premium_terms(check, safety_loading, credibility_constant)
    return (1 + safety_loading) * float(credible_claims(claims, expected, credibility_constant, window)[-1, 0])


@dataclass(frozen=True, eq=False)
class Credibility:
    """What a history says of its risks: the variance `within` each for a unit of weight, and that `between` them."""

    within: float
    between: float
    means: Floats
    weights: Floats

    @property
    def constant(self) -> float:
        """The weight that earns a credibility of a half. It is infinite when the risks differ no more than by luck."""
        return self.within / self.between if self.between else math.inf

    @property
    def credibilities(self) -> Floats:
        """Each risk's Z."""
        total = self.weights + self.constant
        return np.asarray(np.divide(self.weights, total, out=np.zeros_like(total), where=total > 0))

    @property
    def collective(self) -> float:
        """The mean weighted by credibility, under which the premiums add up to the past claims."""
        return float(np.average(self.means, weights=self.credibilities if self.between else self.weights))

    @property
    def premiums(self) -> Floats:
        """Each risk's premium for a unit of weight."""
        return self.collective + self.credibilities * (self.means - self.collective)


def buhlmann_straub(ratios: ArrayLike, weights: ArrayLike | None = None) -> Credibility:
    """The unbiased estimates, from claims per unit of weight with a row for each risk and a column for each year.

    A NaN, or a weight of 0, is a year that was not seen. Without weights this is Bühlmann's own model.
    """
    values, exposure = _checked_history(ratios, weights)
    totals = exposure.sum(axis=1)
    means = np.divide((exposure * values).sum(axis=1), totals, out=np.zeros_like(totals), where=totals > 0)
    risks, whole = np.count_nonzero(totals), totals.sum()
    within = (exposure * (values - means[:, None]) ** 2).sum() / (np.count_nonzero(exposure) - risks)
    spread = totals @ (means - totals @ means / whole) ** 2
    # Risks with the very same ratios differ by round-off alone, which must not earn them any credibility.
    excess = spread - (risks - 1) * within if spread > 1e-24 * (totals @ means**2) else 0.0
    pairs = 2 * totals[1:] @ np.cumsum(totals)[:-1] / whole
    return Credibility(float(within), max(float(excess / pairs), 0.0), means, totals)


def _checked_history(ratios: ArrayLike, weights: ArrayLike | None) -> tuple[Floats, Floats]:
    """The ratios and the weights, both 0 in each year that was not seen."""
    values = np.atleast_2d(np.asarray(ratios, dtype=np.float64))
    exposure = np.ones_like(values) if weights is None else np.atleast_2d(np.asarray(weights, dtype=np.float64))
    with Checks() as check:
        if check.that(exposure.shape == values.shape, "Weights", "Give one weight for each ratio, laid out alike."):
            seen = ~np.isnan(values) & (exposure != 0)
            values, exposure = np.where(seen, values, 0.0), np.where(seen, exposure, 0.0)
            check.that(np.all(np.abs(values) <= LARGEST_AMOUNT), "Ratios", f"Type at most {LARGEST_AMOUNT:,.0f}.")
            sound = np.all((exposure >= 0) & (exposure <= LARGEST_AMOUNT))
            check.that(sound, "Weights", "Give each ratio a weight of 0 or more.")
            years = seen.sum(axis=1)
            remedy = "Give at least two risks, a row for each, and at least two years for one of them."
            check.that(np.count_nonzero(years) > 1 and years.max() > 1, "Ratios", remedy)
    return values, exposure
