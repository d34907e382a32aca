"""A reinsurer's quote: its covers, its rates and the clauses that span them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import combinations
from types import MappingProxyType

from pyengine.errors import Checks, check_list
from pyengine.limits import MOST_COVERS
from pyengine.losses.book import Book
from pyengine.treaties.covers import COVER_TYPES, Cover, Excess, Proportional, StopLoss, Surplus
from pyengine.wording import percent

NO_REINSURANCE = "No reinsurance"


@dataclass(frozen=True, eq=False)
class Proposal:
    """One quote. Its covers are kept in the order in which they apply, however they are given.

    `pmpm` is the premium per member per month for each member group, and `lasers` the raised deductible of any group.
    The covers see `completion` of each claim. The reinsurer refunds
    `refund_share` × max(0, (1 − `refund_expenses`) × premium − payout).
    """

    name: str
    covers: Sequence[Cover]
    _: KW_ONLY
    pmpm: Mapping[str, float] = field(default_factory=dict)
    lasers: Mapping[str, float] = field(default_factory=dict)
    completion: float = 1.0
    refund_share: float | None = None
    refund_expenses: float | None = None

    def __post_init__(self) -> None:
        check_list("Covers", self.covers, Cover)
        order = list(COVER_TYPES)
        vars(self).update(
            covers=tuple(sorted(self.covers, key=lambda cover: (order.index(cover.type), cover.span, repr(cover)))),
            pmpm=MappingProxyType(dict(self.pmpm)),
            lasers=MappingProxyType(dict(self.lasers)),
        )
        with Checks() as check:
            check.filled(self)
            check.that(isinstance(self.name, str) and self.name.strip(), "Proposal", "Give the proposal a name.")
            check.share("Completion", self.completion)
            check.share("Refund share", self.refund_share)
            check.share("Refund expenses", self.refund_expenses)
            remedy = "Refund expenses only reduce a refund. Type a Refund share, or leave this blank."
            check.that(self.refund_expenses is None or self.refund_share is not None, "Refund expenses", remedy)
            for group, rate in self.pmpm.items():
                check.amount(f"PMPM {group}", rate)
            for group, deductible in self.lasers.items():
                self._check_laser(check, group, deductible)
            if check.that(len(self.covers) <= MOST_COVERS, "Proposal", f"Give it at most {MOST_COVERS} covers."):
                check_overlaps(check, self.covers)

    def check_terms(self, check: Checks, book: Book) -> None:
        """Check that the proposal speaks of this book's groups, and that every cover is paid for."""
        groups = {group.name: group for group in book.groups}
        known = f"Use one of: {', '.join(groups)}."
        for name in self.lasers:
            check.that(name in groups, "Group", f'There is no group "{name}". {known}', (self.name, name))
        for name in self.pmpm:
            remedy = f'"{name}" is not a group with Members, so it cannot have a PMPM. Leave this blank.'
            check.that(name in book.members, f"PMPM {name}", remedy, self)
        for name in book.members if self.pmpm else ():
            remedy = "The proposal has a PMPM for other groups. Type this one too, or 0 if the group is not charged."
            check.that(name in self.pmpm, f"PMPM {name}", remedy, self)
        for cover in self.covers:
            for name in cover.groups:
                check.that(name in groups, "Groups", f'There is no group "{name}". {known}', cover)
            remedy = f'This cover has no price. Type a Premium or a Loading, or give "{self.name}" a PMPM.'
            check.that(cover.prices or self.pmpm, "Premium", remedy, cover)
            if isinstance(cover, Proportional) and cover.commission is not None:
                for group in filter(lambda group: cover.covers(group.name), book.groups):
                    remedy = f'"{self.name}" is priced by a Commission on this group\'s premium. Type that premium.'
                    check.that(group.premium is not None, "Premium", remedy, group)

    def check_sums_insured(self, check: Checks, book: Book) -> None:
        for cover in self.covers:
            for group in book.groups if isinstance(cover, Surplus) else ():
                remedy = (
                    f'A Surplus needs sums insured, and "{group.name}" has none. Give the group a Sum insured and a '
                    "Damage ratio, give each of its claims a Sum insured, or list other Groups for this cover."
                )
                check.that(group.has_sums_insured or not cover.covers(group.name), "Type", remedy, cover)

    def _check_laser(self, check: Checks, group: str, deductible: float) -> None:
        layers = [cover.deductible for cover in self.covers if isinstance(cover, Excess) and cover.covers(group)]
        remedy = f'A laser raises an Excess deductible, and no Excess cover of "{self.name}" takes "{group}".'
        if check.that(layers, "Group", f"{remedy} Add one, or delete the laser.", (self.name, group)):
            remedy = f"A laser raises the deductible. Type an amount of at least {min(layers):,.10g}."
            check.that(min(layers) <= deductible < math.inf, "Deductible", remedy, (self.name, group))


def check_overlaps(check: Checks, covers: Sequence[Cover]) -> None:
    """Covers of one type all see the same amount, so together they may not take more than all of any slice of it."""
    named = {group for cover in covers for group in cover.groups}
    blamed: dict[int, tuple[Cover, str]] = {}
    for position, cover in enumerate(covers):
        start, top = cover.span
        for group in [*sorted(named), ""] if start < top else ():
            rivals = [other for other in covers[: position + 1] if other.type == cover.type and other.covers(group)]
            # The slack forgives 0.1 + 0.2 against 0.3, where one layer ends and the next begins.
            total = sum(other.covered for other in rivals if other.span[0] <= start < other.span[1] * (1 - 1e-12))
            if cover.covers(group) and total > 1 + 1e-9:
                remedy = "Lower Covered, or move the layers apart: Maximum is a layer's width, not its top."
                blamed[position] = cover, f"{cover.type} covers overlap and would pay {percent(total)}. {remedy}"
    stop_losses = [(position, cover) for position, cover in enumerate(covers) if isinstance(cover, StopLoss)]
    for (_, first), (position, second) in combinations(stop_losses, 2):
        shared = any(first.covers(group) and second.covers(group) for group in named)
        if shared and set(first.groups) != set(second.groups) and first.covered + second.covered > 1 + 1e-9:
            remedy = "Give them the same Groups, or Groups with none in common."
            blamed[position] = second, f"Two stop losses on different totals could pay for the same claims. {remedy}"
    for cover, message in blamed.values():
        check.that(False, "Covered", message, cover)
