"""A programme's cost and risk as they are reported: worked out by the same code, on the same grid, as a comparison."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace

import numpy as np

from pyengine.losses.book import Book
from pyengine.losses.distribution import Distribution
from pyengine.losses.source import Source
from pyengine.risk import cost_of_risk
from pyengine.studies.frontier.dominance import uncrowded
from pyengine.studies.frontier.landscape import moments
from pyengine.studies.frontier.market import Market
from pyengine.studies.frontier.programme import Programme
from pyengine.studies.frontier.risk_measure import RiskMeasure
from pyengine.studies.frontier.surface import Moments
from pyengine.studies.frontier.terms import Terms
from pyengine.treaties.contract import Contract
from pyengine.treaties.covers import Cover
from pyengine.treaties.proposal import Proposal
from pyengine.valuation.closed import Closed
from pyengine.valuation.pricing import sources_for
from pyengine.years.compound import Compound


@dataclass(frozen=True, eq=False)
class Point:
    """A priced programme. A line, priority or stop loss that is not bought is infinite."""

    name: str
    cost: float
    risk: float
    line: float
    retained_share: float
    priority: float
    stop_loss: float
    margin: float
    """The cost less the expected recoveries."""
    cost_of_risk: float
    covers: Sequence[Cover] = field(repr=False)

    @property
    def premiums(self) -> Mapping[str, float]:
        """By type of cover."""
        return {cover.type: cover.premium or 0.0 for cover in self.covers}

    @property
    def cost_shares(self) -> Mapping[str, float]:
        return {cover_type: premium / self.cost for cover_type, premium in self.premiums.items() if premium}

    @property
    def figures(self) -> dict[str, float]:
        return {each.name: getattr(self, each.name) for each in fields(self) if each.type is float}

    def proposal(self, name: str | None = None) -> Proposal:
        """The point as a proposal for `compare`."""
        return Proposal(name or self.name, self.covers)


@dataclass(frozen=True, eq=False)
class Pricer:
    book: Book
    proposals: Sequence[Proposal]
    market: Market
    measure: RiskMeasure
    cost_of_capital: float
    sources: Sequence[Source]

    @classmethod
    def of(cls, book: Book, proposals: Sequence[Proposal], terms: Terms) -> "Pricer":
        sources = sources_for(book, proposals)
        measure = RiskMeasure(terms.risk_measure, terms.confidence)
        return cls(book, proposals, terms.market(book, sources), measure, terms.cost_of_capital, sources)

    def closed(self, programme: Programme) -> Closed:
        draft, sources = Proposal("Point", programme.covers(self.book)), self.sources
        if any(isinstance(group.claim_size, Distribution) for group in self.book.groups):
            # Banded just as they will be once the point has joined the proposals.
            sources = sources_for(self.book, [*self.proposals, draft])
        return Closed(Contract(draft, draft.covers), sources, self.measure.confidence)

    def point(self, programme: Programme) -> Point:
        closed = self.closed(programme)
        covers, retained = closed.contract.covers, closed.retained()
        payouts = [_payout(closed, position) for position in range(len(covers))]
        premiums = [self.market.premium(cover.type, *payout) for cover, payout in zip(covers, payouts, strict=True)]
        cost = float(sum(premiums))
        margin = cost - sum(payout.mean for payout in payouts)
        cost_var = cost + retained.var(self.measure.confidence)
        return Point(
            name="",
            cost=cost,
            risk=self.measure.of(retained),
            **asdict(programme),
            margin=margin,
            cost_of_risk=cost_of_risk(closed.gross_mean + margin, cost_var, self.cost_of_capital),
            covers=tuple(replace(cover, premium=premium) for cover, premium in zip(covers, premiums, strict=True)),
        )


def _payout(closed: Closed, position: int) -> Moments:
    cover = closed.contract.covers[position]
    if cover.is_additive:
        pairs = zip(closed.sources, closed.rows, strict=True)
        return moments([Compound.of(source, cover.payout(rows[position])) for source, rows in pairs])
    payout = closed.losses(position).map(cover.payout)
    return Moments(payout.mean, payout.sd**2)


def efficient_points(points: Sequence[Point], most: int | None = None) -> list[Point]:
    """The points that no other beats, from the cheapest to the safest."""
    objectives = np.array([(point.cost, point.risk) for point in points])
    return [points[row] for row in uncrowded(objectives, most or len(points))]


def cheapest_for_risk(points: Sequence[Point], limit: float) -> Point | None:
    return min((point for point in points if point.risk <= limit), key=lambda point: point.cost, default=None)


def best_for_budget(points: Sequence[Point], budget: float) -> Point | None:
    affordable = (point for point in points if point.cost <= budget)
    return min(affordable, key=lambda point: (point.risk, point.cost), default=None)
