"""The distributions that a contract has exactly: those of amounts that depend on a single total."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pyengine.losses.source import Source, expected_total
from pyengine.risk import Outcomes
from pyengine.treaties.contract import Contract, Settlement
from pyengine.types import Floats
from pyengine.years.compound import Compound
from pyengine.years.sharp import sharp_total


class Closed:
    """Each distribution is worked out when first asked for. It may be asked for only if its `has_` holds."""

    def __init__(self, contract: Contract, sources: Sequence[Source], confidence: float = 0.99) -> None:
        self.contract, self.sources, self.confidence = contract, sources, confidence
        self._losses: dict[int, Outcomes] = {}

    @cached_property
    def rows(self) -> list[Floats]:
        """The contract's split of each source's claims."""
        return [self.contract.measure(source) for source in self.sources]

    @cached_property
    def row_means(self) -> Floats:
        """The expected yearly total of each row."""
        return np.asarray(sum(rows @ source.rates for source, rows in zip(self.sources, self.rows, strict=True)))

    @cached_property
    def gross_mean(self) -> float:
        return expected_total(self.sources)

    @cached_property
    def rates(self) -> Floats:
        """How many times a year each possible claim of every source is expected."""
        return np.concatenate([source.rates for source in self.sources])

    @cached_property
    def lone_years(self) -> Settlement:
        """A year of each of those claims alone."""
        gross = np.concatenate([source.claims.amounts for source in self.sources])
        return self.contract.settle(gross, np.hstack(self.rows))

    def has_losses(self, position: int) -> bool:
        return position < len(self.contract.claim_covers) or not self.contract.annual_covers

    def losses(self, position: int) -> Outcomes:
        """The year's losses of a cover for which `has_losses` holds."""
        if position not in self._losses:
            self._losses[position] = self._total([rows[self.contract.row_of(position)] for rows in self.rows])
        return self._losses[position]

    def payout_mean(self, position: int) -> float:
        """The expected payout of a cover for which `has_losses` holds: a closed form unless it has annual terms."""
        cover = self.contract.covers[position]
        if cover.is_additive:
            return cover.covered * float(self.row_means[position])
        return self.losses(position).map(cover.payout).mean

    def reaching_mean(self, position: int) -> float:
        """The expected claims that reach a stop loss. Exact unless it takes only some groups of an annual cover."""
        payouts = [np.array([self.payout_mean(below)]) for below in range(len(self.contract.claim_covers))]
        return float(self.contract.reaching_stop_loss(position, self.row_means[:, None], payouts)[0])

    @property
    def has_payout(self) -> bool:
        """Whether the payout, the savings and the refund are exact."""
        covers = self.contract.covers
        return len(covers) == 1 or all(cover.is_additive and cover.has_fixed_premium for cover in covers)

    @cached_property
    def has_retained(self) -> bool:
        """Whether the retained claims are exact: they must be all that any stop loss looks at."""
        contract, proposal = self.contract, self.contract.proposal
        whole = all(cover.covers(source.name) for cover in contract.stop_losses for source in self.sources)
        plain = whole and proposal.completion == 1 and not proposal.lasers
        return not contract.annual_covers and (plain or not contract.stop_losses)

    @property
    def has_cost(self) -> bool:
        fixed = all(cover.has_fixed_premium for cover in self.contract.covers)
        return self.has_retained and fixed and not self.contract.proposal.refund_share

    def payout(self) -> Outcomes:
        return self._driver.map(lambda total: self._paid_and_due(total)[0])

    def refund(self) -> Outcomes:
        return self._driver.map(lambda total: self.contract.refund(*self._paid_and_due(total)[::-1]))

    def savings(self) -> Outcomes:
        def savings(total: Floats) -> Floats:
            payout, premium = self._paid_and_due(total)
            return payout - premium + self.contract.refund(premium, payout)

        return self._driver.map(savings)

    def retained(self) -> Outcomes:
        return self._retained

    def cost(self) -> Outcomes:
        return self._retained.map(lambda retained: retained + self._fixed_premium)

    @cached_property
    def _retained(self) -> Outcomes:
        contract = self.contract
        if contract.stop_losses:
            before = self.losses(len(contract.claim_covers))
            return before.map(lambda left: _less(left, [cover.payout(left) for cover in contract.stop_losses]))
        pairs = zip(self.sources, self.rows, strict=True)
        return self._total([_less(source.claims.amounts, [contract.ceded(rows)]) for source, rows in pairs])

    @cached_property
    def _driver(self) -> Outcomes:
        """The one total that the payout depends on: a lone cover's losses, or else the payout itself."""
        if len(self.contract.covers) == 1:
            return self.losses(0)
        return self._total([self.contract.ceded(rows) for rows in self.rows])

    def _paid_and_due(self, total: Floats) -> tuple[Floats, Floats]:
        """The payout and the premium before any refund, for values of the `_driver`."""
        if len(self.contract.covers) == 1:
            cover = self.contract.covers[0]
            return cover.payout(total), self.contract.pmpm_premium + cover.premium_due(total)
        return total, np.full(len(total), self._fixed_premium)

    @property
    def _fixed_premium(self) -> float:
        return self.contract.pmpm_premium + sum(cover.premium or 0.0 for cover in self.contract.covers)

    def _total(self, amounts: Sequence[Floats]) -> Outcomes:
        parts = [Compound.of(source, values) for source, values in zip(self.sources, amounts, strict=True)]
        return sharp_total(parts, self.confidence)


def _less(amounts: Floats, payouts: Sequence[Floats]) -> Floats:
    """What payouts leave of amounts, with the round-off of a cover that takes everything made exactly nothing."""
    left = amounts - sum(payouts)
    return np.where(left > 1e-15 * amounts, left, 0.0)
