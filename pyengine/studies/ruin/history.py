"""The credibility constant that the insurer's own past claims support."""

from collections.abc import Sequence

import numpy as np

from pyengine.errors import Checks
from pyengine.losses.book import Book
from pyengine.studies.replay.experience import PastClaim
from pyengine.studies.replay.study import checked_claims, replay
from pyengine.studies.ruin.credibility import buhlmann_straub


def estimate_credibility_constant(
    book: Book, experience: Sequence[PastClaim], *, trend_to_year: int | None = None, annual_trend: float | None = None
) -> float:
    """The Bühlmann-Straub constant in years of the whole book. It is infinite if the past earns no credibility.

    Each group in the experience is a risk. Its ratio is a year's claims over those the book expects, and its weight is
    its share of the expected. A listing may hold large claims only, so smaller claims than any in it are not expected.
    """
    claims = checked_claims(book, (), experience, trend_to_year, annual_trend)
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
    return buhlmann_straub(ratios, weights).constant
