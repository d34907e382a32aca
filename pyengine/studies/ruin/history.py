"""The credibility constant that the insurer's own past claims support."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.errors import Checks
from pyengine.losses.book import Book
from pyengine.studies.replay.experience import PastClaim
from pyengine.studies.replay.study import checked_claims, replay
from pyengine.studies.ruin.credibility import buhlmann_straub
from pyengine.wording import percent

_PLAUSIBLE = 4.0
"""Past claims this many times above or below the expected suggest that they are not listed as the book has them."""


@dataclass(frozen=True)
class ConstantEstimate:
    """`constant` is in years of the whole book, and is infinite if the past earns no credibility.

    `ratios` are each group's past claims over those that the book expects.
    """

    constant: float
    years: int
    ratios: Mapping[str, float]

    @property
    def warnings(self) -> list[str]:
        return [
            f'The past claims of "{group}" are {percent(ratio, 3)} of those that the book expects, which may distort '
            "the Credibility constant. List every claim above one threshold, each on its own row, or type a number."
            for group, ratio in self.ratios.items()
            if not 1 / _PLAUSIBLE < ratio < _PLAUSIBLE
        ]


def estimate_credibility_constant(
    book: Book, experience: Sequence[PastClaim], *, trend_to_year: int | None = None, annual_trend: float | None = None
) -> ConstantEstimate:
    """The Bühlmann-Straub estimate from past claims, which are trended as in a replay.

    Each group in the experience is a risk. Its ratio is a year's claims over those the book expects, and its weight is
    its share of the expected. A listing may hold large claims only, so smaller claims than any in it are not expected.
    """
    claims = checked_claims(book, (), experience, trend_to_year, annual_trend, by_group=True)
    smallest = min((claim.amount for claim in claims if claim.amount > 0), default=0.0)
    listed = {claim.group for claim in claims}
    expected = {}
    for source in book.sources(lambda group: [smallest]):
        amounts = source.claims.amounts
        if source.name in listed and (mean := float(source.rates @ np.where(amounts >= smallest, amounts, 0.0))):
            expected[source.name] = mean
    quiet_years = [PastClaim(year, 0.0) for year in sorted({str(claim.year) for claim in claims})]
    with Checks() as check:
        remedy = (
            "An estimate compares groups with each other, so it needs the past claims of at least two groups over at "
            "least two years. List them in the experience, or type a number."
        )
        check.that(len(expected) > 1 and len(quiet_years) > 1, "Credibility constant", remedy)

    ratios, weights = [], []
    for group, mean in expected.items():
        own = quiet_years + [claim for claim in claims if claim.group == group]
        gross = replay(book, (), own, trend_to_year=trend_to_year, annual_trend=annual_trend).gross
        ratios.append(gross / mean)
        weights.append(np.full(len(gross), mean / sum(expected.values())))
    found = buhlmann_straub(ratios, weights)
    return ConstantEstimate(found.constant, len(quiet_years), dict(zip(expected, found.means.tolist(), strict=True)))
