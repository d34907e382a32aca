"""The insurer's business: groups of members or of claims, and the book that holds them."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from pyengine.errors import Checks, Fault, ModelError, check_list
from pyengine.limits import LARGEST_AMOUNT, MOST_CLAIMS_PER_YEAR, MOST_GROUPS, MOST_MEMBERS
from pyengine.losses.claims import Claims
from pyengine.losses.count import Count
from pyengine.losses.distribution import Distribution
from pyengine.losses.source import Source
from pyengine.losses.table import ClaimTable

Size = ClaimTable | Distribution

_SUMS_INSURED = 500
_PAIRS = 80_000
"""Sums insured and damage ratios are each condensed until there are about this many pairs of them."""


@dataclass(frozen=True)
class Group:
    """Business with one kind of claim: a `claim_size`, or a `sum_insured` times an independent `damage_ratio`.

    A plain Group says nothing of how many claims come, which is enough for a replay of past claims.
    """

    name: str
    _: KW_ONLY
    claim_size: Size | None = None
    sum_insured: Size | None = None
    damage_ratio: Size | None = None
    trend: float = 0.0
    premium: float | None = None

    def __post_init__(self) -> None:
        with Checks() as check:
            if check.filled(self):
                self._check(check)

    @property
    def count(self) -> Count:
        raise ModelError(Fault("Members", "Type the group's Members, or its Claims per year.", self))

    @property
    def has_sums_insured(self) -> bool:
        listed = isinstance(self.claim_size, ClaimTable) and self.claim_size.sums_insured is not None
        return listed or self.sum_insured is not None

    def source(self, breaks: Sequence[float] = ()) -> Source:
        """The group's claims after trend. Layers that start and end at `breaks` keep their exact means."""
        growth = 1 + self.trend
        claims = self._claims([amount / growth for amount in breaks]).scaled(growth)
        if not claims.mean <= LARGEST_AMOUNT:
            remedy = f"The mean claim is above {LARGEST_AMOUNT:,.0f}. Check the Shape and Scale of its distribution."
            raise ModelError(Fault("Claim size" if self.claim_size else "Sum insured", remedy, self))
        return Source(self.name, self.count, claims)

    def _claims(self, breaks: Sequence[float]) -> Claims:
        if self.claim_size is not None:
            return self.claim_size.claims(breaks)
        if self.sum_insured is None or self.damage_ratio is None:
            remedy = "Name a claim table or a distribution that is listed, or give a Sum insured and a Damage ratio."
            raise ModelError(Fault("Claim size", remedy, self))
        insured = self.sum_insured.claims()
        ratios = self.damage_ratio.claims().coarsened(_PAIRS // min(len(insured.amounts), _SUMS_INSURED))
        insured = insured.coarsened(_PAIRS // len(ratios.amounts))
        return Claims(
            np.outer(insured.amounts, ratios.amounts).ravel(),
            np.outer(insured.probabilities, ratios.probabilities).ravel(),
            np.repeat(insured.amounts, len(ratios.amounts)),
        )

    def _check(self, check: Checks) -> None:
        check.that(self.name.strip(), "Group", "Give the group a name.")
        check.share("Trend", self.trend, -0.99, 10.0)
        check.amount("Premium", self.premium)
        pair = {"Sum insured": self.sum_insured, "Damage ratio": self.damage_ratio}
        for term, size in {"Claim size": self.claim_size, **pair}.items():
            if not isinstance(size, Size | None):
                raise ModelError(Fault(term, "Give a ClaimTable or a Distribution."))
        for term, size in pair.items():
            if self.claim_size is not None:
                check.that(size is None, term, "Give a Claim size, or a Sum insured with a Damage ratio, not both.")
            elif any(pair.values()):
                check.that(size, term, "Sum insured and Damage ratio go together. Name a table or a distribution.")
        if self.damage_ratio is not None:
            mean = self.damage_ratio.mean if isinstance(self.damage_ratio, ClaimTable) else self.damage_ratio.expected
            check.that(mean <= 1, "Damage ratio", "These ratios average above 100%. Type 5% as 5% or as 0.05.")


@dataclass(frozen=True)
class MemberGroup(Group):
    """Members who each draw one annual claim, $0 included."""

    members: int

    @property
    def count(self) -> Count:
        return Count(float(self.members), -1.0)

    def _check(self, check: Checks) -> None:
        super()._check(check)
        check.whole("Members", self.members, 0, MOST_MEMBERS)


@dataclass(frozen=True)
class ClaimGroup(Group):
    """Claims whose count is Poisson, or negative binomial or binomial when its variance is above or below its mean."""

    claims_per_year: float
    claim_count_variance: float | None = None

    @property
    def count(self) -> Count:
        variance = self.claims_per_year if self.claim_count_variance is None else self.claim_count_variance
        return Count.with_variance(self.claims_per_year, variance)

    def _check(self, check: Checks) -> None:
        super()._check(check)
        mean, variance = self.claims_per_year, self.claim_count_variance
        usable = check.that(
            0 <= mean <= MOST_CLAIMS_PER_YEAR, "Claims per year", f"Type a number from 0 to {MOST_CLAIMS_PER_YEAR:,}."
        )
        if check.amount("Claim count variance", variance) and usable and variance is not None:
            most = 100 * mean * (1 + mean)
            check.that(variance <= most, "Claim count variance", f"Type at most {most:,g}, or more Claims per year.")


@dataclass(frozen=True)
class Book:
    """Independent groups, which may mix members and claim counts."""

    groups: Sequence[Group]

    def __post_init__(self) -> None:
        check_list("Group", self.groups, Group)
        object.__setattr__(self, "groups", tuple(self.groups))
        with Checks() as check:
            check.that(1 <= len(self.groups) <= MOST_GROUPS, "Group", f"List from 1 to {MOST_GROUPS} groups.")
            check.distinct("Group", (group.name for group in self.groups))

    @property
    def members(self) -> dict[str, int]:
        """The members of each group that has them."""
        return {group.name: group.members for group in self.groups if isinstance(group, MemberGroup)}

    def sources(self, breaks: Callable[[str], Sequence[float]] = lambda group: ()) -> list[Source]:
        """Each group's claims, in order of name so that the order in which they were typed changes nothing."""
        sources = []
        with Checks() as check:
            for group in sorted(self.groups, key=lambda group: group.name):
                try:
                    sources.append(group.source(breaks(group.name)))
                except ModelError as error:
                    check.faults += error.faults
        return sources
