"""Simulated years, settled under several contracts at once so that all see the same claims."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyengine.losses.source import Source
from pyengine.treaties.contract import Contract, Settlement
from pyengine.types import Floats, Progress, silent
from pyengine.years.simulation import Batch, Simulator


def settled_years(
    contracts: Sequence[Contract], sources: Sequence[Source], years: int, seed: int, progress: Progress = silent
) -> Iterator[tuple[Batch, list[Settlement]]]:
    """Each batch of years, with its settlement under each contract."""
    # In order of name, so that the order in which proposals were typed changes no draw.
    ordered = sorted(contracts, key=lambda contract: contract.name)
    ends = dict(zip(ordered, np.cumsum([contract.rows for contract in ordered]), strict=True))

    def measure(source: Source) -> Floats:
        return np.vstack([contract.measure(source) for contract in ordered])

    done = 0
    for batch in Simulator(sources, measure).batches(years, np.random.default_rng(seed)):
        yield batch, [each.settle(batch.gross, batch.totals[ends[each] - each.rows : ends[each]]) for each in contracts]
        done += len(batch.gross)
        progress("Simulating", done / years)
