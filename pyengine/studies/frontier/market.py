"""The market that a frontier is drawn for: which covers it sells, and what it charges for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from pyengine.types import Floats

PRICING_PRINCIPLES = EXPECTED_VALUE, STANDARD_DEVIATION, VARIANCE = "Expected value", "Standard deviation", "Variance"

_Amount = TypeVar("_Amount", float, Floats)


@dataclass(frozen=True, eq=False)
class Market:
    """`loadings` has an entry for each type of cover on sale."""

    loadings: Mapping[str, float]
    principle: str
    gross_mean: float

    def sells(self, cover_type: str) -> bool:
        return cover_type in self.loadings

    def premium(self, cover_type: str, mean: _Amount, variance: _Amount) -> _Amount:
        """The price of a yearly payout C: E[C] + θ × one of E[C], SD(C) and Var(C) / E[gross]."""
        loading = self.loadings.get(cover_type, 0.0)
        if self.principle == EXPECTED_VALUE:
            return (1 + loading) * mean
        if self.principle == STANDARD_DEVIATION:
            deviation: _Amount = variance**0.5
            return mean + loading * deviation
        return mean + loading / self.gross_mean * variance
