"""The default method: for each risk wanted, the cheapest programme on a lattice of surfaces that is ever finer.

A surface knows its own best quota share and stop loss, so only the line and the priority are searched. Every surface
is offered to every risk. The cost jumps where a stop loss comes in, and has a crease where a quota share does, so
three kinds of programme are followed apart: those with a stop loss, those without, and those with neither cover. The
last kind meets a risk only along a contour, so it is looked for between neighbours on the lattice.
"""

import math
from collections.abc import Iterable
from itertools import product

import numpy as np

from pyengine.studies.frontier.landscape import Landscape
from pyengine.studies.frontier.programme import Programme
from pyengine.studies.frontier.risk_measure import VAR
from pyengine.studies.frontier.surface import BOTHER
from pyengine.treaties.covers import StopLoss
from pyengine.types import Floats, Progress, silent

Place = tuple[float, float]

_KINDS = _WITHOUT_STOP_LOSS, _WITH_STOP_LOSS, _ON_CONTOUR = range(3)
_HALVINGS = 4
_HOPEFUL = 0.2
"""A kind is followed while it costs less than this much more than the best. It falls with the step squared."""


def survey(landscape: Landscape, risks: Floats) -> Floats:
    """Roughly the least cost of each risk."""
    return np.asarray(_Search(landscape, risks).costs.min(axis=0))


def cheapest(landscape: Landscape, risks: Floats, evaluations: int, progress: Progress = silent) -> list[Programme]:
    """The cheapest programme for each risk. The lattice stops growing once it has `evaluations` surfaces."""
    search = _Search(landscape, risks)
    for halving in range(_HALVINGS):
        progress("Searching", halving / _HALVINGS)
        if len(search.visited) < evaluations:
            search.refine(_HOPEFUL / 4**halving)
    return [search.programme(target) for target in range(len(risks))]


def _first_step(landscape: Landscape) -> float:
    if not all(landscape.free):
        return 1 / 128
    # The VaR of a lumpy table has many hollows, and with no stop loss to hold the risk, the cost has them too.
    rugged = landscape.measure.name == VAR and not landscape.market.sells(StopLoss.type)
    return 1 / 32 if rugged else 1 / 16


class _Search:
    """The best cost, place and retained share so far, for each kind of programme and each risk."""

    def __init__(self, landscape: Landscape, risks: Floats) -> None:
        self.landscape, self.risks = landscape, risks
        self.costs = np.full((len(_KINDS), len(risks)), np.inf)
        self.places, self.shares = np.ones((*self.costs.shape, 2)), np.ones(self.costs.shape)
        self.step = _first_step(landscape)
        self.visited: set[Place] = set()
        self._crossed: set[tuple[Place, Place]] = set()
        self._explore(
            *(np.arange(1, -self.step / 2, -self.step).tolist() if free else [1.0] for free in landscape.free)
        )

    def refine(self, margin: float) -> None:
        """Halve the step, then look around each hopeful place until none moves."""
        self.step /= 2
        centres, done = self._hopeful(margin), set()
        # A contour read between distant neighbours may flatter its cost, so it is found afresh.
        self.costs[_ON_CONTOUR] = np.inf
        while centres:
            for kind, line, priority in sorted(centres):
                lines, priorities = map(self._around, (line, priority), self.landscape.free)
                if kind == _WITH_STOP_LOSS:
                    # This cost is smooth, so it has no ridge that only a diagonal move could follow.
                    self._explore(lines, [priority])
                    self._explore([line], priorities)
                else:
                    self._explore(lines, priorities)
            done |= centres
            centres = self._hopeful(margin) - done

    def programme(self, target: int) -> Programme:
        kind = int(self.costs[:, target].argmin())
        surface = self.landscape.surface(*self.places[kind, target].tolist())
        risk = float(self.risks[target]) if kind == _WITH_STOP_LOSS else None
        return surface.programme(float(self.shares[kind, target]), risk)

    def _hopeful(self, margin: float) -> set[tuple[int, float, float]]:
        """Each kind and lattice place that is within the margin of the best, for some risk."""
        hopeful = np.isfinite(self.costs) & (self.costs <= (1 + margin) * self.costs.min(axis=0))
        places = np.round(self.places[hopeful] / self.step) * self.step
        return set(zip(np.nonzero(hopeful)[0].tolist(), *places.T.tolist(), strict=True))

    def _around(self, centre: float, free: bool) -> list[float]:
        return (
            [place for place in (centre + self.step, centre, centre - self.step) if 0 <= place <= 1] if free else [1.0]
        )

    def _explore(self, lines: Iterable[float], priorities: Iterable[float]) -> None:
        places = dict.fromkeys(product(lines, priorities))
        for place in places:
            if place not in self.visited:
                self._visit(place)
            for neighbour in ((place[0] + self.step, place[1]), (place[0], place[1] + self.step)):
                if neighbour in places and (place, neighbour) not in self._crossed:
                    self._cross(place, neighbour)

    def _visit(self, place: Place) -> None:
        self.visited.add(place)
        surface = self.landscape.surface(*place)
        self._offer(_WITHOUT_STOP_LOSS, np.array(place), *surface.without_stop_loss(self.risks))
        self._offer(_WITH_STOP_LOSS, np.array(place), *surface.with_stop_loss(self.risks))

    def _cross(self, start: Place, end: Place) -> None:
        """Offer the programmes on the way between two places, for the risks that are passed."""
        self._crossed.add((start, end))
        first, second = self.landscape.surface(*start), self.landscape.surface(*end)
        way = (self.risks - first.risk) / (second.risk - first.risk or math.inf)
        if (passed := (way > 0) & (way < 1)).any():
            costs = np.where(passed, first.cost + way * (second.cost - first.cost), np.inf)
            self._offer(_ON_CONTOUR, start + np.outer(way, np.subtract(end, start)), costs, np.ones(len(way)))

    def _offer(self, kind: int, places: Floats, costs: Floats, shares: Floats) -> None:
        covers = (places < 1).sum(axis=-1) + (shares < 1) + (kind == _WITH_STOP_LOSS)
        costs = costs * (1 + BOTHER * covers)
        if (better := costs < self.costs[kind]).any():
            self.costs[kind, better], self.shares[kind, better] = costs[better], shares[better]
            self.places[kind, better] = places if places.ndim == 1 else places[better]
