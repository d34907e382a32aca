"""What is kept of one strategy's paths as they go by."""

import numpy as np

from pyengine.losses.claims import sum_by
from pyengine.risk import chance_error
from pyengine.studies.ruin.paths import Block
from pyengine.studies.ruin.result import FAN_LEVELS, BySurplus
from pyengine.studies.ruin.settings import Settings
from pyengine.studies.ruin.streams import Quantile
from pyengine.surplus import growth
from pyengine.types import Floats

_FAN_PATHS = 2_000
"""A fan is only drawn, and sorting every path for it would take longer than all the rest."""


class Record:
    def __init__(self, initial_surpluses: Floats, settings: Settings) -> None:
        self._surpluses, self._ends = initial_surpluses, np.array(settings.horizons) - 1
        self.capitals = [Quantile(1 - settings.ruin_tolerance) for _ in settings.horizons]
        self.premiums, self.claims = np.zeros(0), np.zeros(0)
        self._paths = 0
        self._fans: list[Floats] = []
        # For each initial surplus and year: the paths first ruined then, their deficits, and the squares of those.
        self._ruins = np.zeros((3, len(initial_surpluses), settings.years + 1))

    def add(self, block: Block) -> tuple[Floats, Floats]:
        """Returns, by horizon and path, the gain and the share of the positive initial surpluses that are ruined."""
        paths = block.surplus
        surplus, needed = paths.surplus(), paths.needed[self._ends]
        if not self._paths:
            self.premiums, self.claims = block.premiums[:, 0].copy(), block.claims[:, 0].copy()
        if self._paths < _FAN_PATHS:
            ranks = np.rint(np.array(FAN_LEVELS) * (surplus.shape[1] - 1)).astype(np.int64)
            self._fans.append(np.sort(surplus, axis=1)[:, ranks].T)
        self._paths += surplus.shape[1]

        for capital, amounts in zip(self.capitals, np.where(needed > paths.round_off, needed, 0.0), strict=True):
            capital.add(amounts)
        for place, initial in enumerate(self._surpluses):
            ruins = paths.ruins(initial)
            for power, totals in enumerate(self._ruins[:, place]):
                totals += sum_by(ruins.years, ruins.deficits**power, len(totals))
        ruined = needed > (self._surpluses[1:] + paths.round_off)[:, None, None]
        gains = surplus[self._ends]
        gains[np.abs(gains) <= paths.round_off * growth(paths.interest, len(surplus))[self._ends, None]] = 0.0
        return gains, ruined.mean(axis=0)

    @property
    def fan(self) -> Floats:
        return np.asarray(np.mean(self._fans, axis=0))

    def by_surplus(self, horizon: int) -> dict[str, tuple[BySurplus, BySurplus]]:
        """The ruin probability, and the mean time of and deficit at ruin, each with its standard errors."""
        counts, deficits, squares = self._ruins[:, :, : horizon + 1]
        ruined, years = counts.sum(axis=1), np.arange(horizon + 1.0)
        chances = (ruined / self._paths).tolist()
        return {
            "ruin": (tuple(chances), tuple(chance_error(chance, self._paths) for chance in chances)),
            "ruin_time": _given_ruin(ruined, counts @ years, counts @ years**2),
            "deficit": _given_ruin(ruined, deficits.sum(axis=1), squares.sum(axis=1)),
        }


def _given_ruin(ruined: Floats, totals: Floats, squares: Floats) -> tuple[BySurplus, BySurplus]:
    """A mean over the ruined paths needs one of them, and its standard error two."""
    means = totals / np.maximum(ruined, 1)
    errors = np.sqrt(np.maximum(squares - totals * means, 0.0) / np.maximum(ruined * (ruined - 1), 1))
    return (
        tuple(float(mean) if count > 0 else None for mean, count in zip(means, ruined, strict=True)),
        tuple(float(error) if count > 1 else None for error, count in zip(errors, ruined, strict=True)),
    )
