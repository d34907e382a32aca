"""Picking many claims from a list by their chances, quickly."""

import numpy as np

from pyengine.types import Floats, Integers

_SLICES_A_CLAIM = 16
_FEWEST_SLICES, _MOST_SLICES = 2**10, 2**19
_AT_ONCE = 2**15
"""Few enough picks for their working to stay in the processor's cache."""


class Picker:
    """Inverts the cumulative chances exactly.

    The range from 0 to 1 is cut into slices. Most lie inside one claim's share, and name it without any search.
    """

    def __init__(self, chances: Floats) -> None:
        self._ends = np.cumsum(chances)[:-1]
        # A power of two, so that multiplying by it loses no digits.
        slices = 1 << int(np.clip(_SLICES_A_CLAIM * len(chances), _FEWEST_SLICES, _MOST_SLICES) - 1).bit_length()
        edges = self._search(np.arange(slices + 1) / slices)
        self._claims = np.where(edges[:-1] == edges[1:], edges[:-1], -1)

    def pick(self, count: int, random: np.random.Generator) -> Integers:
        """The places in the list of `count` independent claims."""
        picks = np.empty(count, dtype=np.int64)
        for start in range(0, count, _AT_ONCE):
            some = picks[start : start + _AT_ONCE]
            levels = random.random(len(some))
            some[:] = self._claims[(levels * len(self._claims)).astype(np.int64)]
            unsure = np.flatnonzero(some < 0)
            some[unsure] = self._search(levels[unsure])
        return picks

    def _search(self, levels: Floats) -> Integers:
        return np.searchsorted(self._ends, levels, side="right").astype(np.int64)
