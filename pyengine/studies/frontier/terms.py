"""The settings of a frontier, with their defaults and their checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pyengine import assumptions
from pyengine.errors import Checks
from pyengine.losses.book import Book
from pyengine.losses.source import Source, expected_total
from pyengine.studies.frontier.market import PRICING_PRINCIPLES, VARIANCE, Market
from pyengine.studies.frontier.risk_measure import RISK_MEASURES
from pyengine.treaties.covers import Excess, QuotaShare, StopLoss, Surplus

METHODS = SURFACE_SEARCH, EVOLUTIONARY_STRATEGY, NSGA_II = "Surface search", "Evolutionary strategy", "NSGA-II"
DEFAULT_LOADINGS = {Surplus.type: 0.15, QuotaShare.type: 0.15, Excess.type: 0.30, StopLoss.type: 0.50}
DEFAULT_EVALUATIONS, MOST_EVALUATIONS = 5_000, 100_000
DEFAULT_POINTS, MOST_POINTS = 50, 200


@dataclass(frozen=True, eq=False)
class Terms:
    """What a programme's cost and risk depend on, besides the book. A loading of None switches its cover off."""

    loadings: Mapping[str, float | None]
    pricing_principle: str
    risk_measure: str
    confidence: float
    cost_of_capital: float

    def check(self, check: Checks) -> None:
        assumptions.check_confidence(check, self.confidence)
        assumptions.check_cost_of_capital(check, self.cost_of_capital)
        _check_choice(check, "Pricing principle", self.pricing_principle, PRICING_PRINCIPLES)
        _check_choice(check, "Risk measure", self.risk_measure, RISK_MEASURES)
        for cover_type, loading in self.loadings.items():
            term = f"{cover_type} loading"
            remedy = "A negative loading would sell cover below its expected payout. Type 0% or more, or Off."
            if check.that(loading is None or not loading < 0, term, remedy):
                # In a large book the variance is small beside the square of the mean, so it takes a large loading.
                check.share(term, loading, 0.0, 1_000.0 if self.pricing_principle == VARIANCE else 10.0)
        remedy = "Every cover is Off, so there is nothing to choose from. Type a loading for at least one."
        check.that(any(loading is not None for loading in self.loadings.values()), "Excess loading", remedy)

    def market(self, book: Book, sources: Sequence[Source]) -> Market:
        loadings = {cover_type: loading for cover_type, loading in self.loadings.items() if loading is not None}
        if not any(group.has_sums_insured for group in book.groups):
            loadings.pop(Surplus.type, None)
        gross_mean = expected_total(sources)
        with Checks() as check:
            remedy = "Only the surplus is on, and it needs sums insured, which no group has. Switch another cover on."
            check.that(loadings, "Surplus loading", remedy)
            check.that(gross_mean > 0, "Group", "The book has no claims to reinsure. Give a group some.")
        return Market(loadings, self.pricing_principle, gross_mean)


@dataclass(frozen=True)
class Effort:
    """How the frontier is looked for, and which points are wanted."""

    method: str
    evaluations: int
    points: int
    budget: float | None
    risk_limit: float | None

    def check(self, check: Checks) -> None:
        _check_choice(check, "Method", self.method, METHODS)
        fewest = int(self.points) if check.whole("Frontier points", self.points, 3, MOST_POINTS) else 1
        check.whole("Evaluations", self.evaluations, fewest, MOST_EVALUATIONS)
        check.amount("Budget", self.budget)
        check.amount("Risk limit", self.risk_limit)


def _check_choice(check: Checks, term: str, chosen: str, choices: Sequence[str]) -> None:
    check.that(chosen in choices, term, f"Use one of: {', '.join(choices)}.")
