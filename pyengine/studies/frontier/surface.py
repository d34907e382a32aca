"""Every programme that shares a line and a priority, priced from one distribution.

A quota share only rescales. So let T be the year's total that the surplus and the excess leave when there is no quota
share. With a retained share a, and with both priorities a times as large, the insurer keeps a × min(T, stop loss).
Priorities in this file are all on the scale of T.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pyengine.risk import Outcomes
from pyengine.studies.frontier.market import Market
from pyengine.studies.frontier.programme import Programme
from pyengine.studies.frontier.risk_measure import VAR, RiskMeasure
from pyengine.treaties.covers import Excess, QuotaShare, StopLoss, Surplus
from pyengine.types import Floats

BOTHER = 5e-4
"""The share of the cost that a cover must save to be worth buying."""

_TABLE_ROWS = np.linspace(0, 1, 128)
_TRIED_SHARES, _ZOOMS = np.linspace(0, 1, 15), 3
_LEAST_SHARE = 1e-9


class Moments(NamedTuple):
    mean: float
    variance: float


@dataclass(frozen=True, eq=False)
class StopLosses:
    """Rising stop loss priorities, the risk that each leaves, and the moments of its payout. `risk` is without one."""

    priorities: Floats
    risks: Floats
    means: Floats
    variances: Floats
    risk: float

    @classmethod
    def on(cls, total: Outcomes, measure: RiskMeasure) -> "StopLosses":
        tail, var = 1 - measure.confidence, _smooth_var(total, measure.confidence)
        # A stop loss above the VaR leaves it as it was, but still lowers the TVaR.
        rarest = tail if measure.name == VAR else tail * 1e-4
        quantiles = total.quantiles(np.concatenate([_TABLE_ROWS * measure.confidence, 1 - rarest**_TABLE_ROWS]))
        priorities = np.unique(np.concatenate([quantiles, _TABLE_ROWS * var]))
        if measure.name == VAR:
            priorities = priorities[priorities <= var]
        means, variances = _payout_moments(total, priorities)
        if measure.name == VAR:
            return cls(priorities, priorities, means, variances, var)
        tvar = var + float(np.interp(var, priorities, means)) / tail
        risks = np.maximum.accumulate(np.where(priorities <= var, priorities, tvar - means / tail))
        return cls(priorities, risks, means, variances, tvar)

    def priority_for(self, risks: Floats | float) -> Floats:
        return np.asarray(np.interp(risks, self.risks, self.priorities))


@dataclass(frozen=True, eq=False)
class Surface:
    """`surplus` and `excess` are those covers' payouts, and `kept` is what the surplus leaves."""

    market: Market
    line: float
    priority: float
    surplus: Moments
    kept: Moments
    excess: Moments
    stop_losses: StopLosses

    @property
    def risk(self) -> float:
        """With neither a quota share nor a stop loss."""
        return self.stop_losses.risk

    @cached_property
    def cost(self) -> float:
        """With neither a quota share nor a stop loss."""
        return float(self.costs(np.ones(1))[0])

    def costs(self, shares: Floats, risks: Floats | None = None) -> Floats:
        """The cost at each retained share, with the stop loss that brings the risk down to `risks` if any are given."""
        premium, ceded, table = self.market.premium, 1 - shares, self.stop_losses
        costs = premium(QuotaShare.type, ceded * self.kept.mean, ceded**2 * self.kept.variance)
        costs += premium(Surplus.type, *self.surplus)
        costs += premium(Excess.type, shares * self.excess.mean, shares**2 * self.excess.variance)
        if risks is not None:
            means, variances = (np.interp(risks / shares, table.risks, each) for each in (table.means, table.variances))
            costs += premium(StopLoss.type, shares * means, shares**2 * variances)
        return costs

    def programme(self, share: float = 1.0, risk: float | None = None) -> Programme:
        """The programme whose cost `costs` gives."""
        priority = share * self.priority if self.priority < math.inf else math.inf
        stop_loss = math.inf if risk is None else share * float(self.stop_losses.priority_for(risk / share))
        return Programme(self.line, share, priority, stop_loss)

    def without_stop_loss(self, risks: Floats) -> tuple[Floats, Floats]:
        """The cost and the retained share that hold the risk to each of `risks`. The cost is infinite if none can."""
        if self.risk == 0:
            # Any share will do, and a price that grows with the variance is lower when two covers split the claims.
            cost, share = self._best_shares(np.zeros(1), None)
            return cost.repeat(len(risks)), share.repeat(len(risks))
        shares = self._shares_alone(risks)
        return np.where((shares < 1) | (self.risk <= risks), self.costs(shares), np.inf), shares

    def with_stop_loss(self, risks: Floats) -> tuple[Floats, Floats]:
        """The same, for the cheapest mix of quota share and stop loss."""
        if self.risk == 0 or not self.market.sells(StopLoss.type):
            return np.full(len(risks), np.inf), np.ones(len(risks))
        return self._best_shares(np.maximum(self._shares_alone(risks), _LEAST_SHARE), risks)

    def _best_shares(self, low: Floats, risks: Floats | None) -> tuple[Floats, Floats]:
        """The least of `costs` for shares from `low` to 1, found by closing in on the best share tried."""
        high = np.ones(len(low))
        unshared = self.costs(high, risks)
        if not self.market.sells(QuotaShare.type):
            return unshared, high
        rows, last = np.arange(len(low)), len(_TRIED_SHARES) - 1
        for _ in range(_ZOOMS):
            shares = high[:, None] - np.outer(high - low, _TRIED_SHARES)
            costs = self.costs(shares, None if risks is None else risks[:, None])
            best = costs.argmin(axis=1)
            high, low = shares[rows, np.maximum(best - 1, 0)], shares[rows, np.minimum(best + 1, last)]
        worthwhile = costs[rows, best] * (1 + BOTHER) < unshared
        return np.where(worthwhile, costs[rows, best], unshared), np.where(worthwhile, shares[rows, best], 1.0)

    def _shares_alone(self, risks: Floats) -> Floats:
        return np.minimum(risks / self.risk, 1.0) if self.market.sells(QuotaShare.type) else np.ones(len(risks))


def _smooth_var(total: Outcomes, confidence: float) -> float:
    """The VaR with each chance spread over its step of the grid, or a search would chase the rounding."""
    var = total.var(confidence)
    if var <= total.step or not total.step:
        return var
    above, from_here = total.chance_above([var, var - total.step / 2])
    return var + total.step * (0.5 - min(max(float((1 - confidence - above) / (from_here - above)), 0.0), 1.0))


def _payout_moments(total: Outcomes, priorities: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of max(T − priority, 0), from sums over the outcomes above each priority."""
    # About the mean, or the squares of a large book would cancel to round-off.
    values, offsets = total.values[::-1] - total.mean, priorities - total.mean
    above = len(values) - np.searchsorted(total.values, priorities, side="right")
    weights = total.probabilities[::-1]
    chance, first, second = (
        np.append(0.0, np.cumsum(each))[above] for each in (weights, weights * values, weights * values**2)
    )
    means = first - offsets * chance
    variances = second - first**2 + offsets * (1 - chance) * (offsets * chance - 2 * first)
    return np.maximum(means, 0.0), np.maximum(variances, 0.0)
