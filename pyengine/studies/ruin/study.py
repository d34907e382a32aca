"""The ruin study itself: run every strategy over the same paths, and rank them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pyengine.assumptions import DEFAULT_MONTHS, months_warnings
from pyengine.errors import Checks
from pyengine.losses.book import Book
from pyengine.seeds import chosen_seed
from pyengine.studies.ruin import cautions
from pyengine.studies.ruin import settings as defaults
from pyengine.studies.ruin.criteria import RANKED, Criteria, Estimate
from pyengine.studies.ruin.paths import PathSimulator
from pyengine.studies.ruin.record import Record
from pyengine.studies.ruin.result import HorizonResult, RuinStudy, StrategyResult
from pyengine.studies.ruin.scale import largest_surplus
from pyengine.studies.ruin.settings import SURPLUSES, Settings
from pyengine.studies.ruin.strategy import Strategy, check_strategies, one_for_each, unreinsured_twins
from pyengine.studies.ruin.streams import Means
from pyengine.studies.ruin.verdict import best_by
from pyengine.treaties.proposal import Proposal
from pyengine.types import Floats, Progress, silent
from pyengine.valuation.pricing import check_proposals


def ruin(
    book: Book,
    proposals: Sequence[Proposal] = (),
    strategies: Sequence[Strategy] = (),
    *,
    paths: int = defaults.DEFAULT_PATHS,
    horizons: Sequence[int] = defaults.DEFAULT_HORIZONS,
    largest_initial_surplus: float | None = None,
    safety_loading: float = defaults.DEFAULT_SAFETY_LOADING,
    credibility_constant: float = defaults.DEFAULT_CREDIBILITY_CONSTANT,
    ruin_tolerance: float = defaults.DEFAULT_RUIN_TOLERANCE,
    interest: float = defaults.DEFAULT_INTEREST,
    months: float = DEFAULT_MONTHS,
    seed: int | None = None,
    progress: Progress = silent,
) -> RuinStudy:
    """The ruin, gain, capital and return of each strategy over each horizon, in years.

    Without strategies it compares the proposals, and no reinsurance, at a constant premium. Without a seed, one is
    drawn and recorded.
    """
    settings = Settings(
        paths=paths,
        horizons=horizons,
        largest_initial_surplus=largest_initial_surplus,
        safety_loading=safety_loading,
        credibility_constant=credibility_constant,
        ruin_tolerance=ruin_tolerance,
        interest=interest,
        months=months,
        seed=seed,
    )
    return study(book, proposals, strategies, settings, progress)


def ruin_probability(
    book: Book,
    initial_surplus: float,
    years: int,
    *,
    strategy: Strategy | None = None,
    safety_loading: float = defaults.DEFAULT_SAFETY_LOADING,
    credibility_constant: float = defaults.DEFAULT_CREDIBILITY_CONSTANT,
    interest: float = defaults.DEFAULT_INTEREST,
    paths: int = defaults.DEFAULT_PATHS,
    seed: int = 1,
) -> float:
    """One figure of the study, for a cell. The seed is fixed so that recalculating does not change it."""
    with Checks() as check:
        check.amount("Initial surplus", initial_surplus)
        check.whole("Years", years, 1, defaults.LONGEST_HORIZON)
    settings = Settings(
        paths=paths,
        horizons=[years],
        safety_loading=safety_loading,
        credibility_constant=credibility_constant,
        interest=interest,
        seed=seed,
    )
    simulator = PathSimulator(
        book, (), checked_strategies(book, (), [strategy] if strategy else (), settings), settings
    )
    blocks = (block for lot in simulator.blocks(int(seed)) for block in lot)
    return sum(len(block.surplus.ruins(initial_surplus).paths) for block in blocks) / settings.paths


def checked_strategies(
    book: Book, proposals: Sequence[Proposal], strategies: Sequence[Strategy], settings: Settings
) -> Sequence[Strategy]:
    """The strategies to run, once it is known that they can be."""
    check_proposals(book, proposals, settings.months)
    strategies = strategies or one_for_each(proposals)
    with Checks() as check:
        check_strategies(check, strategies, proposals)
        settings.check_size(check, len(strategies))
        for proposal in proposals:
            proposal.check_sums_insured(check, book)
    return strategies


def study(
    book: Book,
    proposals: Sequence[Proposal],
    strategies: Sequence[Strategy],
    settings: Settings,
    progress: Progress = silent,
) -> RuinStudy:
    strategies, seed = checked_strategies(book, proposals, strategies, settings), chosen_seed(settings.seed)
    progress("Pricing", 0.0)
    simulator = PathSimulator(book, proposals, strategies, settings)
    surpluses = _initial_surpluses(simulator, settings)

    records = [Record(surpluses, settings) for _ in strategies]
    means, done = [Means(2 * len(strategies)) for _ in settings.horizons], 0
    for lot in simulator.blocks(seed):
        gains, ruins = zip(*(record.add(block) for record, block in zip(records, lot, strict=True)), strict=True)
        for mean, figures in zip(means, np.stack([*gains, *ruins], axis=1), strict=True):
            mean.add(figures)
        done += gains[0].shape[1]
        progress("Simulating", done / settings.paths)

    twins = unreinsured_twins(strategies)
    judged = {
        years: Criteria(years, means[place], [Estimate(*each.capitals[place].estimate()) for each in records], twins)
        for place, years in enumerate(settings.horizons)
    }
    by_horizon = [_horizon_results(years, criteria, records) for years, criteria in judged.items()]
    results = tuple(
        StrategyResult(each, simulator.expected[each.policy], horizons, record.fan, record.premiums, record.claims)
        for each, record, horizons in zip(strategies, records, zip(*by_horizon, strict=True), strict=True)
    )
    names = [strategy.name for strategy in strategies]
    return RuinStudy(
        initial_surpluses=tuple(surpluses.tolist()),
        strategies=results,
        best={years: {name: best_by(name, criteria, names) for name in RANKED} for years, criteria in judged.items()},
        warnings=(*months_warnings(settings.months), *cautions.warnings(book, simulator, results, settings)),
        settings=settings,
        seed=seed,
    )


def _initial_surpluses(simulator: PathSimulator, settings: Settings) -> Floats:
    largest = settings.largest_initial_surplus
    if largest is None:
        widest = max(simulator.expected, key=simulator.expected.__getitem__)
        largest = largest_surplus([*map(widest.paid, simulator.sources)], settings.safety_loading, settings.years)
    return largest * np.arange(SURPLUSES, dtype=np.float64) / (SURPLUSES - 1)


def _horizon_results(years: int, criteria: Criteria, records: Sequence[Record]) -> list[HorizonResult]:
    ranks = {name: criteria.ranks(name) for name in RANKED}
    results = []
    for place, (record, estimates) in enumerate(zip(records, criteria.figures, strict=True)):
        by_surplus = record.by_surplus(years)
        figures: dict[str, Any] = {name: estimate and estimate.value for name, estimate in estimates.items()}
        figures |= {name: values for name, (values, _) in by_surplus.items()}
        results.append(
            HorizonResult(
                years=years,
                ranks={name: order[place] for name, order in ranks.items()},
                standard_errors={name: estimate.error if estimate else None for name, estimate in estimates.items()},
                standard_errors_by_surplus={name: errors for name, (_, errors) in by_surplus.items()},
                **figures,
            )
        )
    return results
