"""The replay: each proposal applied to past claims, year by year."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from pyengine.assumptions import DEFAULT_MONTHS, months_warnings
from pyengine.errors import Checks, check_list
from pyengine.frames import frame
from pyengine.limits import MOST_REPLAY_YEARS
from pyengine.losses.book import Book, Group
from pyengine.losses.claims import sum_by
from pyengine.studies.replay.experience import PastClaim, in_order, whole_claims
from pyengine.treaties.contract import Settlement
from pyengine.treaties.covers import Surplus
from pyengine.treaties.proposal import Proposal
from pyengine.types import Floats
from pyengine.valuation.cautions import term_warnings, trend_warnings
from pyengine.valuation.pricing import contracts_for
from pyengine.wording import some

if TYPE_CHECKING:
    import pandas as pd

AMOUNTS = ("premium", "payout", "retained", "savings")


@dataclass(frozen=True, eq=False)
class Replay:
    """The result of `replay`. `proposals` holds the years under each, beginning with "No reinsurance"."""

    years: Sequence[str]
    gross: Floats
    proposals: dict[str, Settlement]
    warnings: Sequence[str]

    def figures(self, year: int, proposal: str) -> dict[str, float]:
        return {amount: float(getattr(self.proposals[proposal], amount)[year]) for amount in AMOUNTS}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each year and proposal."""
        rows = [
            {"year": year, "proposal": name, "gross": self.gross[position], **self.figures(position, name)}
            for position, year in enumerate(self.years)
            for name in self.proposals
        ]
        return frame(rows, "year", "proposal")


def replay(
    book: Book,
    proposals: Sequence[Proposal],
    experience: Sequence[PastClaim],
    *,
    months: float = DEFAULT_MONTHS,
    trend_to_year: int | None = None,
    annual_trend: float | None = None,
) -> Replay:
    """Apply each proposal, at today's premium, to past claims as they stand.

    With `trend_to_year`, each claim grows for the years between: at `annual_trend`, or else at its group's trend.
    """
    contracts = contracts_for(book, proposals, months)
    claims = checked_claims(book, proposals, experience, trend_to_year, annual_trend)
    years = in_order([str(claim.year) for claim in claims])
    places = {year: place for place, year in enumerate(years)}

    gross, totals = np.zeros(len(years)), [np.zeros((contract.rows, len(years))) for contract in contracts]
    for group in book.groups:
        own = [claim for claim in claims if claim.amount > 0 and (claim.group or book.groups[0].name) == group.name]
        when = np.array([places[str(claim.year)] for claim in own], dtype=np.int64)
        growth = _growth(years, group, trend_to_year, annual_trend)[when]
        amounts = growth * np.array([claim.amount for claim in own])
        insured = growth * np.array([claim.sum_insured or 0.0 for claim in own])
        gross += sum_by(when, amounts, len(years))
        for contract, total in zip(contracts, totals, strict=True):
            for row, values in enumerate(contract.split(group.name, amounts, insured)):
                total[row] += sum_by(when, values, len(years))

    settled = {each.name: each.settle(gross, total) for each, total in zip(contracts, totals, strict=True)}
    warnings = months_warnings(months) + _gap_warnings(years)
    warnings += [warning for proposal in proposals for warning in term_warnings(proposal)]
    if trend_to_year is not None and annual_trend is None:
        warnings += trend_warnings(book)
        if not any(group.trend for group in book.groups):
            warnings.append("Trend to year changes nothing, because no group has a Trend. Type an Annual trend.")
    return Replay(years, gross, settled, tuple(warnings))


def checked_claims(
    book: Book,
    proposals: Sequence[Proposal],
    experience: Sequence[PastClaim],
    trend_to_year: int | None,
    annual_trend: float | None,
    *,
    by_group: bool = False,
) -> list[PastClaim]:
    """The whole claims, once it is known that these proposals can settle them.

    A claim needs its group only if they are wanted `by_group`, or if a cover, a laser or a trend tells groups apart.
    """
    check_list("Experience", experience, PastClaim)
    groups = [group.name for group in book.groups]
    by_group |= any(each.lasers or any(cover.groups for cover in each.covers) for each in proposals)
    by_group |= trend_to_year is not None and annual_trend is None and len({group.trend for group in book.groups}) > 1
    surpluses = [cover for proposal in proposals for cover in proposal.covers if isinstance(cover, Surplus)]
    with Checks() as check:
        years = len({str(line.year) for line in experience})
        check.that(1 <= years <= MOST_REPLAY_YEARS, "Year", f"List past claims for 1 to {MOST_REPLAY_YEARS} years.")
        check.whole("Trend to year", trend_to_year, 1, 9999)
        check.share("Annual trend", annual_trend, -0.5, 1.0)
        remedy = "Type the year to trend the claims to, or leave Annual trend blank."
        check.that(annual_trend is None or trend_to_year is not None, "Trend to year", remedy)
        claims = whole_claims(experience, check)
        for claim, line in claims:
            if trend_to_year is not None:
                year = _calendar_year(str(claim.year))
                near = year is not None and abs(trend_to_year - year) <= 200
                check.that(near, "Year", f"To be trended to {trend_to_year}, a Year must be a calendar year.", line)
            if claim.amount > 0:
                group = claim.group or (groups[0] if len(groups) == 1 or not by_group else "")
                if check.that(group in groups, "Group", f"Use one of: {', '.join(groups)}.", line):
                    needed = any(cover.covers(group) for cover in surpluses)
                    remedy = "A Surplus covers this claim, and needs its sum insured. Type it."
                    check.that(claim.sum_insured or not needed, "Sum insured", remedy, line)
    return [claim for claim, _ in claims]


def _calendar_year(label: str) -> int | None:
    """2020 for "2020", "FY2020" or "2020/21"."""
    found = re.fullmatch(r"\D*([0-9]{1,4})(?:\s*[-/]\s*[0-9]{2,4})?\D*", label)
    return int(found[1]) if found else None


def _growth(years: Sequence[str], group: Group, to_year: int | None, annual_trend: float | None) -> Floats:
    if to_year is None:
        return np.ones(len(years))
    rate = group.trend if annual_trend is None else annual_trend
    return np.array([(1 + rate) ** (to_year - (_calendar_year(year) or 0)) for year in years])


def _gap_warnings(years: Sequence[str]) -> list[str]:
    """A year left out would flatter every proposal, since its premium is left out too."""
    if not all(year.isdecimal() and len(year) <= 4 for year in years):
        return []
    known = {int(year) for year in years}
    missing = [str(year) for year in range(min(known), max(known)) if year not in known]
    if not missing:
        return []
    return [
        f"The experience has no rows for {some(missing)}. A year without claims needs a row with Amount 0, or its "
        "premium is left out."
    ]
