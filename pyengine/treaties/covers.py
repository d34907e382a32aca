"""The four types of cover and their clauses: what each pays, and what it costs, in a year."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

import numpy as np

from pyengine.errors import Checks
from pyengine.limits import MOST_REINSTATEMENTS
from pyengine.treaties.layer import layer
from pyengine.types import Floats
from pyengine.wording import brief, percent


@dataclass(frozen=True, kw_only=True)
class Cover:
    """The terms that every type of cover can carry.

    A cover's *losses* are the year's total that it is measured on: its layer of each claim at 100%, or for a stop loss
    the claims that reach it. The annual deductible, corridor and maximum apply to those in that order, then `covered`.
    """

    type: ClassVar[str]

    covered: float = 1.0
    groups: Sequence[str] = ()
    annual_deductible: float | None = None
    corridor_start: float | None = None
    corridor_width: float | None = None
    annual_maximum: float | None = None
    premium: float | None = None
    loading: float | None = None
    swing_factor: float | None = None
    minimum_premium: float | None = None
    maximum_premium: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "groups", (self.groups,) if isinstance(self.groups, str) else tuple(self.groups))
        with Checks() as check:
            if check.filled(self):
                self._check(check)

    def covers(self, group: str) -> bool:
        return not self.groups or group in self.groups

    @property
    def span(self) -> tuple[float, float]:
        """The slice of a claim, a sum insured or a year that the cover takes."""
        return 0.0, math.inf

    @property
    def annual_limit(self) -> float:
        """The most that 100% of the cover pays in a year."""
        return math.inf if self.annual_maximum is None else self.annual_maximum

    @property
    def is_additive(self) -> bool:
        """Whether the year's payout is simply the sum of payouts on each claim."""
        return not self.annual_deductible and not self.corridor_width and self.annual_limit == math.inf

    @property
    def prices(self) -> list[str]:
        """The terms given that each set a price."""
        terms = {"Premium": self.premium, "Loading": self.loading, "Swing factor": self.swing_factor}
        return [term for term, value in terms.items() if value is not None]

    @property
    def has_fixed_premium(self) -> bool:
        return self.swing_factor is None

    def recoverable(self, losses: Floats) -> Floats:
        """What 100% of the cover pays on a year's losses."""
        if self.annual_deductible:
            losses = layer(losses, self.annual_deductible)
        if self.corridor_width:
            losses = losses - layer(losses, self.corridor_start or 0.0, self.corridor_width)
        return losses if self.annual_limit == math.inf else np.minimum(losses, self.annual_limit)

    def payout(self, losses: Floats) -> Floats:
        return self.covered * self.recoverable(losses)

    def premium_due(self, losses: Floats) -> Floats:
        """The cover's own premium for a year. A loading or a commission must first be turned into a `premium`."""
        if self.swing_factor is None:
            return (self.premium or 0.0) * self.premium_factor(losses)
        return np.clip(self.swing_factor * self.payout(losses), self.minimum_premium or 0.0, self.maximum_premium)

    def premium_factor(self, losses: Floats) -> Floats:
        """The year's premium as a multiple of the initial one."""
        return np.ones(len(losses))

    def __str__(self) -> str:
        return f"{percent(self.covered)} {self.type.lower()}"

    def _check(self, check: Checks) -> None:
        check.share("Covered", self.covered)
        check.amount("Annual deductible", self.annual_deductible)
        check.amount("Corridor start", self.corridor_start)
        check.amount("Corridor width", self.corridor_width)
        check.amount("Annual maximum", self.annual_maximum, unlimited=True)
        check.amount("Premium", self.premium)
        check.share("Loading", self.loading, 0.0, 20.0)
        check.share("Swing factor", self.swing_factor, 0.0, 20.0)
        check.amount("Minimum premium", self.minimum_premium)
        check.amount("Maximum premium", self.maximum_premium, unlimited=True)
        if (self.corridor_start is None) != (self.corridor_width is None):
            missing = "Corridor start" if self.corridor_start is None else "Corridor width"
            check.that(False, missing, "A corridor needs both its start and its width. Type this one, or clear both.")
        for term in self.prices[1:]:
            check.that(False, term, f"A cover has one price. Clear either {self.prices[0]} or {term}.")
        for term, bound in {"Minimum premium": self.minimum_premium, "Maximum premium": self.maximum_premium}.items():
            remedy = f"{term} bounds a swing-rated premium. Type a Swing factor, or leave it blank."
            check.that(bound is None or self.swing_factor is not None, term, remedy)
        if self.minimum_premium is not None and self.maximum_premium is not None:
            ordered = self.minimum_premium <= self.maximum_premium
            check.that(ordered, "Maximum premium", "Type an amount no lower than the Minimum premium.")


@dataclass(frozen=True, kw_only=True)
class Proportional(Cover):
    """A cover that may be priced at its share of the groups' premium, less a `commission`."""

    commission: float | None = None

    @property
    def prices(self) -> list[str]:
        return super().prices + ["Commission"] * (self.commission is not None)

    def _check(self, check: Checks) -> None:
        super()._check(check)
        check.share("Commission", self.commission)


@dataclass(frozen=True)
class Layered(Cover):
    """A cover of `maximum` xs `deductible`. The maximum is the width of the layer, before `covered`."""

    deductible: float
    maximum: float = math.inf

    @property
    def span(self) -> tuple[float, float]:
        return self.deductible, self.deductible + self.maximum

    def __str__(self) -> str:
        return f"{percent(self.covered)} of {brief(self.maximum)} xs {brief(self.deductible)}"

    def _check(self, check: Checks) -> None:
        super()._check(check)
        check.amount("Deductible", self.deductible)
        check.amount("Maximum", self.maximum, unlimited=True)


@dataclass(frozen=True)
class Surplus(Layered, Proportional):
    """Shares each claim as the layer shares its sum insured. The `deductible` is the line."""

    type = "Surplus"

    def claim_losses(self, claims: Floats, sums_insured: Floats) -> Floats:
        """claim × min(max(sum insured − line, 0), maximum) / sum insured."""
        ceded = layer(sums_insured, self.deductible, self.maximum)
        return claims * np.divide(ceded, sums_insured, out=np.zeros_like(ceded), where=ceded > 0)

    def __str__(self) -> str:
        return f"surplus, {super().__str__()}"


@dataclass(frozen=True, kw_only=True)
class QuotaShare(Proportional):
    """Pays `covered` of every claim."""

    type = "Quota share"


@dataclass(frozen=True)
class Excess(Layered):
    """Pays a layer of each claim, or of each member's year.

    With n `reinstatements` the year is capped at (n + 1) × maximum. The k-th costs the premium × its rate × the share
    of the maximum that it restores. `reinstatement_rate` is one rate, or one for each.

    >>> print(Excess(deductible=600_000, maximum=5_000_000, covered=0.5))
    50% of 5M xs 600k
    """

    type = "Excess"

    _: KW_ONLY
    reinstatements: int | None = None
    reinstatement_rate: float | Sequence[float] | None = None

    def __post_init__(self) -> None:
        if self.reinstatement_rate is not None:
            object.__setattr__(self, "reinstatement_rate", tuple(np.atleast_1d(self.reinstatement_rate).tolist()))
        super().__post_init__()

    def claim_losses(self, claims: Floats, laser: float = 0.0) -> Floats:
        """A laser raises the deductible and leaves the top of the layer where it was."""
        raised = max(laser - self.deductible, 0.0)
        return layer(claims, self.deductible + raised, max(self.maximum - raised, 0.0))

    @property
    def annual_limit(self) -> float:
        reinstated = math.inf if self.reinstatements is None else (self.reinstatements + 1) * self.maximum
        return min(super().annual_limit, reinstated)

    @property
    def has_fixed_premium(self) -> bool:
        return super().has_fixed_premium and not any(self._rates)

    def premium_factor(self, losses: Floats) -> Floats:
        factor = super().premium_factor(losses)
        if any(self._rates) and self.maximum > 0:
            used = self.recoverable(losses) / self.maximum
            for earlier, rate in enumerate(np.broadcast_to(self._rates, int(self.reinstatements or 0))):
                factor += rate * layer(used, earlier, 1.0)
        return factor

    @property
    def _rates(self) -> Sequence[float]:
        return self.reinstatement_rate if isinstance(self.reinstatement_rate, tuple) else ()

    def _check(self, check: Checks) -> None:
        super()._check(check)
        rate = "Reinstatement rate"
        all(check.share(rate, value, 0.0, 10.0) for value in self._rates)
        if self.reinstatements is None:
            check.that(not self._rates, rate, "Type the number of Reinstatements too, or leave this blank.")
        elif check.whole("Reinstatements", self.reinstatements, 0, MOST_REINSTATEMENTS):
            remedy = "An unlimited layer is never used up, so it cannot be reinstated. Type a Maximum, or clear this."
            check.that(self.maximum < math.inf, "Reinstatements", remedy)
            remedy = f"Type one rate, or one for each of the {self.reinstatements} reinstatements, separated by ;."
            check.that(len(self._rates) in (0, 1, self.reinstatements), rate, remedy)
            if any(self._rates):
                check.that(self.reinstatements, rate, "There are no reinstatements to pay for. Leave this blank.")
                remedy = "Paid reinstatements are a share of the cover's own price. Give it a Premium or a Loading."
                check.that(self.premium is not None or self.loading is not None, rate, remedy)


@dataclass(frozen=True)
class StopLoss(Cover):
    """Pays a layer of the year's total, above a `deductible` or above `deductible_of_expected` × the expected total."""

    type = "Stop loss"

    deductible: float | None = None
    maximum: float = math.inf
    _: KW_ONLY
    deductible_of_expected: float | None = None

    @property
    def span(self) -> tuple[float, float]:
        """Empty until a deductible stated as a multiple has been turned into an amount."""
        return (math.inf, math.inf) if self.deductible is None else (self.deductible, self.deductible + self.maximum)

    @property
    def annual_limit(self) -> float:
        return min(super().annual_limit, self.maximum)

    @property
    def is_additive(self) -> bool:
        return False

    def recoverable(self, losses: Floats) -> Floats:
        return super().recoverable(layer(losses, self.span[0], self.maximum))

    def __str__(self) -> str:
        multiple = self.deductible_of_expected
        deductible = brief(self.span[0]) if multiple is None else f"{percent(multiple)} of expected"
        return f"stop loss, {percent(self.covered)} of {brief(self.maximum)} xs {deductible}"

    def _check(self, check: Checks) -> None:
        super()._check(check)
        check.amount("Deductible", self.deductible)
        check.amount("Maximum", self.maximum, unlimited=True)
        check.share("Deductible of expected", self.deductible_of_expected, 0.0, 20.0)
        remedy = "Give a stop loss either a Deductible or a Deductible of expected, and leave the other blank."
        check.that((self.deductible is None) != (self.deductible_of_expected is None), "Deductible", remedy)


COVER_TYPES: dict[str, type[Cover]] = {kind.type: kind for kind in (Surplus, QuotaShare, Excess, StopLoss)}
"""In the order in which they apply."""
