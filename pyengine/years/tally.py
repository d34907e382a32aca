"""Collecting a simulated amount batch by batch, in little memory however many years there are."""

from dataclasses import replace
from functools import cache

import numpy as np

from pyengine.risk import Outcomes
from pyengine.types import Floats, Integers

_KEPT_WHOLE = 200_000
_FINENESS = 100


class Tally:
    """Keeps every year of a short run. In a long one, neighbouring years are merged at their mean.

    A merged run holds at most 1% of the years that lie above it, so the tail stays sharp and every mean is kept.
    """

    def __init__(self, years: int) -> None:
        self._years = years
        self._values: list[Floats] = []
        self._sizes: list[Integers] = []

    def add(self, values: Floats) -> None:
        if self._years > _KEPT_WHOLE:
            values = np.sort(values)
            starts, sizes = _runs(len(values))
            # Measured from each run's first value, so that a run of equal years keeps that very value.
            first = values[starts]
            values = first + np.add.reduceat(values - np.repeat(first, sizes), starts) / sizes
            self._sizes.append(sizes)
        self._values.append(values)

    def outcomes(self) -> Outcomes:
        weights = np.concatenate(self._sizes) if self._sizes else None
        return replace(Outcomes.of(np.concatenate(self._values), weights), years=self._years)


@cache
def _runs(length: int) -> tuple[Integers, Integers]:
    """Where each run of sorted years starts, and its size."""
    from_top = [0]
    while from_top[-1] < length:
        from_top.append(from_top[-1] + max(min(from_top[-1] // _FINENESS, length // (10 * _FINENESS)), 1))
    edges = length - np.minimum(from_top, length)[::-1]
    return edges[:-1], np.diff(edges)
