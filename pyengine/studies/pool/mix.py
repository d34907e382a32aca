"""The problem of which products to retain: the variance of a choice, the shares within reach, and a lower bound."""

import heapq
from dataclasses import dataclass

import numpy as np

from pyengine.types import Flags, Floats, Integers

_ROUNDING = 1e-12
_FINEST_SHARE = 5e-5
_MOST_CORNERS = 2_000
_MOST_BRANCHES = 50


@dataclass(frozen=True, eq=False)
class Mix:
    """Minimise |ceded + x · changes|² over choices x of 0 (cede) or 1 (retain), with low ≤ x · weights ≤ high.

    `ceded` is the yearly weighted LCR with every product ceded, and `changes` has a row for what retaining each product
    adds to it. Both are centred and scaled so that a sum of squares is a sample variance.
    """

    weights: Floats
    ceded: Floats
    changes: Floats
    low: float
    high: float

    @classmethod
    def of(cls, weights: Floats, lcrs: Floats, recoveries: Floats, share: float, tolerance: float) -> "Mix":
        def centred(series: Floats) -> Floats:
            return np.asarray((series - series.mean(axis=-1, keepdims=True)) / np.sqrt(series.shape[-1] - 1))

        ceded, changes = centred(weights @ (lcrs - recoveries)), centred(weights[:, None] * recoveries)
        return cls(weights, ceded, changes, share - tolerance - _ROUNDING, share + tolerance + _ROUNDING)

    def series(self, choices: Flags | Floats) -> Floats:
        return np.asarray(self.ceded + choices @ self.changes)

    def variance(self, choices: Flags) -> Floats:
        """Of one choice, or of each row of choices."""
        return np.asarray((self.series(choices) ** 2).sum(axis=-1))

    def miss(self, shares: Floats) -> Floats:
        """How far each retained share lies outside the range, and 0 or less inside it."""
        return np.maximum(self.low - shares, shares - self.high)

    def nearest(self) -> Flags:
        """A choice within the range if there is one, and otherwise the choice that comes nearest.

        This is a subset sum. Of the sums in each band as wide as the range, only the least and the greatest are kept:
        if a sum between them would have ended up inside the range, so does one of the two.
        """
        band = max(self.high - self.low, _FINEST_SHARE)
        sums, sets = np.zeros(1), np.zeros(1, dtype=object)
        for product in np.argsort(-self.weights, kind="stable").tolist():
            if self.miss(sums).min() <= 0:
                break
            sums, sets = np.append(sums, sums + self.weights[product]), np.append(sets, sets | (1 << product))
            order = np.argsort(sums, kind="stable")
            ends = np.diff(sums[order] // band, prepend=-1, append=-1) != 0
            kept = order[ends[:-1] | ends[1:]]
            sums, sets = sums[kept], sets[kept]
        best = sets[self.miss(sums).argmin()]
        return np.array([best >> product & 1 for product in range(len(self.weights))], dtype=bool)

    def relaxed(self) -> tuple[float, Floats]:
        """The least variance if any fraction of each product could be retained, and those fractions.

        Wolfe's method: find the corner of the feasible set that lies furthest downhill, then the best blend of the
        corners so far. The variance is convex, so the tangent at each step gives a true lower bound, converged or not.
        """
        from scipy.optimize import nnls

        fractions = self._corner(self.changes @ self.ceded)
        corners, bound = fractions[None, :], 0.0
        size = np.linalg.norm(self.ceded) + np.linalg.norm(self.changes) or 1.0
        for _ in range(_MOST_CORNERS):
            series = self.series(fractions)
            variance, slopes = float(series @ series), 2 * self.changes @ series
            corner = self._corner(slopes)
            bound = max(bound, variance + float(slopes @ (corner - fractions)))
            if variance - bound <= 1e-9 * variance + 1e-14 * size**2:
                break
            corners = np.vstack([corners, corner])
            # Least squares against a row of ones finds the point of a convex hull nearest zero, up to its scale.
            points = np.vstack([self.series(corners).T / size, np.ones(len(corners))])
            blend, _ = nnls(points, np.eye(len(points))[-1], maxiter=100 * len(points))
            corners, blend = corners[blend > 0], blend[blend > 0] / blend.sum()
            fractions = blend @ corners
        return bound, fractions

    def branched_bound(self) -> float:
        """A tighter lower bound, for which the heaviest products are kept whole and only the others may be divided."""
        heaviest = np.argsort(-self.weights, kind="stable")
        branches: list[tuple[float, tuple[bool, ...]]] = [(0.0, ())]
        for _ in range(_MOST_BRANCHES):
            if len(branches[0][1]) == len(heaviest):
                break
            _, decided = heapq.heappop(branches)
            for choices in ((*decided, False), (*decided, True)):
                rest = self._given(heaviest[: len(choices)], np.array(choices))
                if rest.high >= 0 and rest.low <= rest.weights.sum():
                    heapq.heappush(branches, (rest.relaxed()[0], choices))
        return branches[0][0]

    def _given(self, products: Integers, choices: Flags) -> "Mix":
        """The problem that is left once these products are decided."""
        weights, changes = (np.delete(each, products, axis=0) for each in (self.weights, self.changes))
        held = float(choices @ self.weights[products])
        return Mix(weights, self.ceded + choices @ self.changes[products], changes, self.low - held, self.high - held)

    def _corner(self, slopes: Floats) -> Floats:
        """The fractions that minimise slopes · x: a knapsack, filled from the steepest fall per unit of weight."""
        order = np.argsort(slopes / self.weights, kind="stable")
        weights = self.weights[order]
        share = np.clip(self.weights[slopes < 0].sum(), self.low, self.high)
        fractions = np.empty(len(order))
        fractions[order] = np.clip((share - (np.cumsum(weights) - weights)) / weights, 0, 1)
        return fractions
