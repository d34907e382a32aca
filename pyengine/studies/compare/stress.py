"""Whether the choice survives a claim table that is wrong. The quotes stay as they are, and only the claims move."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.losses.source import Source
from pyengine.risk import Outcomes
from pyengine.studies.compare.decision import ranked
from pyengine.treaties.contract import Contract
from pyengine.treaties.covers import Excess
from pyengine.valuation.outlook import Outlook

STRESS_YEARS = 25_000
"""The most years simulated for each stress, where a cost has no exact distribution."""
AS_ENTERED = "As entered"


@dataclass(frozen=True)
class Stress:
    name: str
    recommended: str
    costs_of_risk: Mapping[str, float]

    @classmethod
    def of(cls, name: str, outlooks: Sequence[Outlook], cost_of_capital: float) -> "Stress":
        costs = {outlook.contract.name: outlook.cost_of_risk(cost_of_capital) for outlook in outlooks}
        return cls(name, ranked(outlooks, cost_of_capital)[0].contract.name, costs)


def stressed(sources: Sequence[Source], large: float) -> dict[str, list[Source]]:
    """The book under each stress, by name."""
    books = {
        f"Claims {abs(change):.0%} {'higher' if change > 0 else 'lower'}": [each.scaled(1 + change) for each in sources]
        for change in (-0.25, -0.10, 0.10, 0.25)
    }
    for word, times in (("half", 0.5), ("twice", 2.0)):
        books[f"Large claims {word} as frequent"] = [each.with_large_claims(large, times) for each in sources]
    return books


def large_claim(contracts: Sequence[Contract], sources: Sequence[Source]) -> float:
    """The amount above which a claim is large: the lowest Excess deductible, or else the top 1% of claims."""
    amounts = np.concatenate([source.claims.amounts for source in sources])
    rates = np.concatenate([source.rates for source in sources])
    largest = amounts[rates > 0].max(initial=0.0)
    deductibles = [cover.deductible for each in contracts for cover in each.covers if isinstance(cover, Excess)]
    if reached := [deductible for deductible in deductibles if 0 < deductible < largest]:
        return min(reached)
    if largest == 0:
        return 0.0
    below_largest = amounts[amounts < largest].max(initial=0.0)
    return min(Outcomes.of(amounts, rates).var(0.99), float(below_largest))
