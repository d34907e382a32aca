"""A year's exact total, with a VaR that stays sharp when rare large claims would make its grid coarse."""

import math
from collections.abc import Sequence

import numpy as np

from pyengine.risk import Outcomes
from pyengine.years.compound import Compound
from pyengine.years.exact import FINE, Fineness, exact_total

_ROUND_OFF = 1e-12


def sharp_total(parts: Sequence[Compound], confidence: float, fineness: Fineness = FINE) -> Outcomes:
    """`exact_total`, with the years up to twice the VaR worked out again on a grid of their own if they need one.

    No claim in those years is above that amount, so their grid need not reach the large claims.
    """
    rough = exact_total(parts, confidence, fineness)
    var, reached = rough.var(confidence), confidence - _ROUND_OFF
    if rough.step * fineness.steps_to_a_bad_year <= 2 * var or _chance_of_none_above(parts, 0.0) >= reached:
        return rough
    top = 2 * (var + 4 * rough.step)
    calm = _chance_of_none_above(parts, top)
    if not reached < calm < 1:
        return rough
    small = [_up_to(part, top) for part in parts if part.claims.probabilities[part.claims.amounts <= top].any()]
    fine = sharp_total(small, reached / calm, fineness)
    low = fine.values <= top
    values, chances = fine.values[low], calm * fine.probabilities[low]
    if not reached <= chances.sum() < 1:
        return rough

    # The other years are the worst of the rough ones, moved by less than a step so that the mean is kept.
    beyond = np.minimum(np.cumsum(rough.probabilities[::-1]), 1 - chances.sum())
    tail_chances = np.diff(beyond, prepend=0.0)[::-1]
    tail, tail_chances = rough.values[tail_chances > 0], tail_chances[tail_chances > 0]
    tail = tail + (rough.mean - values @ chances - tail @ tail_chances) / tail_chances.sum()
    return Outcomes(np.append(values, np.maximum(tail, values[-1])), np.append(chances, tail_chances), step=fine.step)


def _chance_of_none_above(parts: Sequence[Compound], amount: float) -> float:
    return math.prod(part.count.chance_of_none(_share_above(part, amount)) for part in parts)


def _up_to(part: Compound, amount: float) -> Compound:
    """The part in a year with no claim above this amount."""
    return Compound(part.count.others(_share_above(part, amount), 0), part.claims.given(part.claims.amounts <= amount))


def _share_above(part: Compound, amount: float) -> float:
    return float(part.claims.probabilities[part.claims.amounts > amount].sum())
