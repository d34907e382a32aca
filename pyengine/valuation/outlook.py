"""A contract's year: exact wherever it can be, and simulated for the rest."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from pyengine.losses.source import Source
from pyengine.risk import Outcomes, cost_of_risk
from pyengine.treaties.contract import Contract, Settlement
from pyengine.treaties.layer import layer
from pyengine.valuation.closed import Closed
from pyengine.valuation.simulated import settled_years
from pyengine.valuation.tails import Mean, tail_mean
from pyengine.years.tally import Tally

Amount = Literal["payout", "savings", "refund", "retained", "cost"]
EVERY_AMOUNT: tuple[Amount, ...] = ("payout", "savings", "refund", "retained", "cost")
COST_ONLY: tuple[Amount, ...] = ("refund", "cost")


class Outlook:
    """Built in two steps: if it `needs_years`, each batch of settled years must be given to `observe`."""

    def __init__(
        self,
        contract: Contract,
        sources: Sequence[Source],
        confidence: float,
        wanted: Sequence[Amount] = EVERY_AMOUNT,
    ) -> None:
        self.contract, self.confidence = contract, confidence
        self.closed = closed = Closed(contract, sources, confidence)
        exact = {
            "payout": closed.has_payout,
            "savings": closed.has_payout,
            "refund": closed.has_payout or not contract.proposal.refund_share,
            "retained": closed.has_retained,
            "cost": closed.has_cost,
        }
        lacking: list[Amount | int] = [amount for amount in wanted if not exact[amount]]
        lacking += [position for position in range(len(contract.covers)) if not closed.has_losses(position)]
        self._tallies = {amount: Tally() for amount in lacking}
        self._known: dict[Amount | int, Outcomes] = {}

    @property
    def needs_years(self) -> bool:
        return bool(self._tallies)

    def observe(self, years: Settlement) -> None:
        for amount, tally in self._tallies.items():
            tally.add(years.losses[amount] if isinstance(amount, int) else getattr(years, amount))

    def __getitem__(self, amount: Amount | int) -> Outcomes:
        """The distribution of a yearly amount, or of the losses of the cover at a position."""
        if amount not in self._known:
            if amount in self._tallies:
                self._known[amount] = self._tallies.pop(amount).outcomes()
            elif isinstance(amount, int):
                self._known[amount] = self.closed.losses(amount)
            else:
                self._known[amount] = getattr(self.closed, amount)()
        return self._known[amount]

    @cached_property
    def cover_means(self) -> list[Mean]:
        """The expected payout of each cover, with its standard error."""
        return [self._cover_mean(position) for position in range(len(self.contract.covers))]

    @property
    def cover_payouts(self) -> list[float]:
        return [mean.value for mean in self.cover_means]

    @cached_property
    def cover_premiums(self) -> list[float]:
        """The expected premium of each cover, without the proposal's PMPM or refund."""
        return [
            cover.premium or 0.0 if cover.has_fixed_premium else self[position].map(cover.premium_due).mean
            for position, cover in enumerate(self.contract.covers)
        ]

    @property
    def payout_mean(self) -> float:
        return float(sum(self.cover_payouts))

    @property
    def retained_mean(self) -> float:
        return self.closed.gross_mean - self.payout_mean

    @cached_property
    def retained_tvar(self) -> Mean:
        retained, closed, beyond = self["retained"], self.closed, 1 - self.confidence
        if not retained.years:
            return Mean(retained.tvar(self.confidence))
        var, mean = retained.var(self.confidence), Mean(self.retained_mean, self.payout_error)
        excess = tail_mean(retained, lambda years: layer(years, var), mean, closed.lone_years.retained, closed.rates)
        return Mean(var + excess.value / beyond, excess.error / beyond)

    @property
    def refund_mean(self) -> float:
        return self["refund"].mean if self.contract.proposal.refund_share else 0.0

    @property
    def premium_mean(self) -> float:
        return self.contract.pmpm_premium + sum(self.cover_premiums) - self.refund_mean

    @property
    def cost_mean(self) -> float:
        return self.retained_mean + self.premium_mean

    @property
    def cost_var(self) -> float:
        return self["cost"].var(self.confidence)

    def cost_of_risk(self, cost_of_capital: float) -> float:
        return cost_of_risk(self.cost_mean, self.cost_var, cost_of_capital)

    # Errors are added, not taken as independent: they come from the same years.

    @cached_property
    def payout_error(self) -> float:
        return sum(mean.error for mean in self.cover_means)

    @cached_property
    def premium_error(self) -> float:
        swings = sum(self[p].map(self.contract.covers[p].premium_due).mean_error() for p in self._swinging_covers)
        return swings + (self["refund"].mean_error() if self.contract.proposal.refund_share else 0.0)

    def cost_of_risk_error(self, cost_of_capital: float) -> float:
        mean_error = abs(1 - cost_of_capital) * (self.payout_error + self.premium_error)
        return mean_error + cost_of_capital * self["cost"].var_error(self.confidence)

    def _cover_mean(self, position: int) -> Mean:
        closed, cover = self.closed, self.contract.covers[position]
        if closed.has_losses(position):
            return Mean(closed.payout_mean(position))
        if cover.annual_limit < math.inf or not all(cover.covers(source.name) for source in closed.sources):
            return Mean.of(self[position].map(cover.payout))
        reaching, lone = Mean(closed.reaching_mean(position)), closed.lone_years.losses[position]
        whole = tail_mean(self[position], cover.recoverable, reaching, lone, closed.rates)
        return Mean(cover.covered * whole.value, cover.covered * whole.error)

    @property
    def _swinging_covers(self) -> list[int]:
        covers = enumerate(self.contract.covers)
        return [place for place, cover in covers if not cover.has_fixed_premium and not self.closed.has_losses(place)]


def outlooks(
    contracts: Sequence[Contract],
    sources: Sequence[Source],
    confidence: float,
    years: int,
    seed: int,
    wanted: Sequence[Amount] = COST_ONLY,
) -> list[Outlook]:
    """The outlook of each contract, simulating only for those that need it. Every mean is available."""
    found = [Outlook(contract, sources, confidence, wanted) for contract in contracts]
    if waiting := [outlook for outlook in found if outlook.needs_years]:
        for _, settlements in settled_years([outlook.contract for outlook in waiting], sources, years, seed):
            for outlook, settlement in zip(waiting, settlements, strict=True):
                outlook.observe(settlement)
    return found
