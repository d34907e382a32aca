"""The first simulated years, kept for people to look at, with one of them opened up claim by claim."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.risk import Outcomes
from pyengine.treaties.contract import Contract, Settlement
from pyengine.types import Floats
from pyengine.years.simulation import Batch

MOST_OPENED_CLAIMS = 30


@dataclass(frozen=True, eq=False)
class OpenedClaim:
    """`payouts` holds what each contract pays on the claim, before any annual term."""

    group: str
    amount: float
    sum_insured: float | None
    payouts: Floats


@dataclass(frozen=True, eq=False)
class OpenedYear:
    """Each array has a figure for each contract. `claim_payouts` is for all claims, before any annual term."""

    number: int
    gross: float
    claims: Sequence[OpenedClaim]
    claim_payouts: Floats
    payouts: Floats
    premiums: Floats


@dataclass(frozen=True, eq=False)
class ShownYears:
    """`savings` has a row for each contract and a column for each year."""

    gross: Floats
    savings: Floats
    opened: OpenedYear


def shown_years(
    contracts: Sequence[Contract],
    batch: Batch,
    settlements: Sequence[Settlement],
    shown: int,
    opened: int | None,
    confidence: float,
) -> ShownYears:
    """Unless one is chosen, the year opened is a bad one: the one shown whose gross claims rank at the confidence."""
    gross = batch.gross[:shown].copy()
    year = int(opened) - 1 if opened else int(np.argmax(gross == Outcomes.of(gross).var(confidence)))
    before_annual_terms = [
        sum(cover.covered * losses[year] for cover, losses in zip(contract.claim_covers, years.losses, strict=False))
        for contract, years in zip(contracts, settlements, strict=True)
    ]
    opened_year = OpenedYear(
        number=year + 1,
        gross=float(gross[year]),
        claims=_largest_claims(contracts, batch, year),
        claim_payouts=np.array(before_annual_terms, dtype=np.float64),
        payouts=np.array([years.payout[year] for years in settlements]),
        premiums=np.array([years.premium[year] for years in settlements]),
    )
    return ShownYears(gross, np.array([years.savings[:shown] for years in settlements]), opened_year)


def _largest_claims(contracts: Sequence[Contract], batch: Batch, year: int) -> list[OpenedClaim]:
    claims = []
    for drawn in batch.drawn:
        group, possible, places = drawn.source.name, drawn.source.claims, drawn.claims[drawn.years == year]
        amounts = possible.amounts[places]
        insured = None if possible.sums_insured is None else possible.sums_insured[places]
        payouts = np.array([contract.ceded(contract.split(group, amounts, insured)) for contract in contracts])
        claims += [
            OpenedClaim(group, float(amount), None if insured is None else float(insured[index]), payouts[:, index])
            for index, amount in enumerate(amounts)
        ]
    return sorted(claims, key=lambda claim: -claim.amount)[:MOST_OPENED_CLAIMS]
