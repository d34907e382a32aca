"""What becomes of a surplus over the simulated paths, and how several such fortunes rank."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from pyengine.risk import Outcomes, chance_error
from pyengine.surplus import SurplusPaths
from pyengine.types import Floats

_PERCENTILES = np.array([0.05, 0.95])


@dataclass(frozen=True, eq=False)
class Fortune:
    """Arrays hold a figure for the end of each year, over all paths, ruined or not.

    `deficit_mean` is the mean deficit at first ruin over the ruined paths, discounted to today, or None without any.
    """

    initial_surplus: float
    means: Floats = field(repr=False)
    p5s: Floats = field(repr=False)
    p95s: Floats = field(repr=False)
    survivals: Floats = field(repr=False)
    deficit_mean: float | None
    standard_errors: dict[str, float]

    @classmethod
    def of(cls, paths: SurplusPaths, initial: float) -> "Fortune":
        years = [Outcomes.of(year) for year in paths.surplus(initial)]
        p5s, p95s = np.array([year.quantiles(_PERCENTILES) for year in years]).T
        survivals, deficits = paths.survival(initial), paths.ruins(initial).discounted_deficits
        errors = {"surplus_mean": years[-1].mean_error(), "survival": chance_error(survivals[-1], years[-1].years)}
        deficit = Outcomes.of(deficits) if len(deficits) else None
        if deficit:
            errors["deficit_mean"] = deficit.mean_error()
        means = np.array([year.mean for year in years])
        return cls(initial, means, p5s, p95s, survivals, deficit.mean if deficit else None, errors)

    @property
    def survival(self) -> float:
        return float(self.survivals[-1])

    @property
    def surplus_mean(self) -> float:
        return float(self.means[-1])

    @property
    def by_year(self) -> dict[str, Floats]:
        return {
            "survival": self.survivals,
            "surplus_mean": self.means,
            "surplus_p5": self.p5s,
            "surplus_p95": self.p95s,
        }

    @property
    def figures(self) -> dict[str, float | None]:
        """At the end of the last year."""
        last = {name: float(years[-1]) for name, years in self.by_year.items()}
        return {"initial_surplus": self.initial_surplus, **last, "deficit_mean": self.deficit_mean}


@dataclass(frozen=True)
class Ranks:
    """1 is best: the highest mean surplus, the highest survival, the smallest deficit. Equals share a rank."""

    surplus: int
    survival: int
    deficit: int


def ranks(fortunes: Sequence[Fortune]) -> list[Ranks]:
    merits = np.array([[each.surplus_mean, each.survival, -(each.deficit_mean or 0.0)] for each in fortunes])
    ahead = merits[None, :] > merits[:, None] + 1e-9 * np.abs(merits[:, None])
    return [Ranks(*row) for row in (1 + ahead.sum(axis=1)).tolist()]
