"""Which of several (cost, risk) pairs are worth keeping."""

import numpy as np

from pyengine.types import Floats, Integers


def efficient(objectives: Floats) -> Integers:
    """The rows that no other beats or repeats, from the cheapest to the safest."""
    order = np.lexsort((objectives[:, 1], objectives[:, 0]))
    risks = objectives[order, 1]
    return np.extract(risks < np.append(np.inf, np.minimum.accumulate(risks)[:-1]), order)


def uncrowded(objectives: Floats, most: int) -> Integers:
    """The `efficient` rows, less the most crowded until there are no more than `most`. Both ends always stay."""
    rows = efficient(objectives)
    while len(rows) > most:
        kept = objectives[rows]
        room = (np.abs(kept[2:] - kept[:-2]) / np.ptp(kept, axis=0)).sum(axis=1)
        rows = np.delete(rows, 1 + room.argmin())
    return rows
