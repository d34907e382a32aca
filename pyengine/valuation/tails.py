"""Simulated means that rest on a long tail, which simulated years mostly miss."""

import math
from collections.abc import Callable
from typing import NamedTuple

from pyengine.risk import Outcomes
from pyengine.types import Floats


class Mean(NamedTuple):
    value: float
    error: float = 0.0

    @classmethod
    def of(cls, outcomes: Outcomes) -> "Mean":
        return cls(outcomes.mean, outcomes.mean_error())


def tail_mean(years: Outcomes, part: Callable[[Floats], Floats], mean: Mean, lone: Floats, rates: Floats) -> Mean:
    """E[part(X)], for a part that takes all of a large enough X, given simulated `years` of X and its known `mean`.

    It is also E[X] − E[X − part(X)], which has no tail to miss. The years cannot show which way is the steadier, but
    the possible claims can: `lone` is X in a year of each alone, and `rates` how often each comes.
    """
    direct, rest = Mean.of(years.map(part)), Mean.of(years.map(lambda amounts: amounts - part(amounts)))
    tail_error = math.sqrt(rates @ part(lone) ** 2 / (years.years or math.inf))
    if rest.error + mean.error < max(direct.error, tail_error):
        return Mean(max(mean.value - rest.value, 0.0), rest.error + mean.error)
    return direct
