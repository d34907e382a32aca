"""What a reader of a ruin study should be warned of."""

from collections.abc import Iterator, Sequence

from pyengine.losses.book import Book
from pyengine.studies.ruin.paths import PathSimulator
from pyengine.studies.ruin.policy import Policy, expected_total
from pyengine.studies.ruin.result import StrategyResult
from pyengine.studies.ruin.settings import Settings
from pyengine.studies.ruin.verdict import named
from pyengine.wording import money, percent

_FEWEST_RUINS = 30
"""Ruined paths that a capital should rest on."""


def warnings(
    book: Book, simulator: PathSimulator, results: Sequence[StrategyResult], settings: Settings
) -> Iterator[str]:
    yield from _premium_warnings(book, expected_total(simulator.sources), settings.safety_loading)
    if idle := [each.name for each in results if not each.expected_claims]:
        yield f"The insurer never pays a claim under {named(idle)}. Check the claims and any Policy deductible."
    fixed = {
        (policy, contract.name)
        for policy, contracts in simulator.contracts.items()
        for contract in contracts
        if contract.pmpm_premium or any(cover.premium for cover in contract.proposal.covers)
        if policy != Policy()
    }
    if overpaid := [each.name for each in results if (each.strategy.policy, each.strategy.proposal) in fixed]:
        yield (
            f"Under {named(overpaid)} the reinsurer sees only what is left by the policy's deductible or limit, but a "
            "Premium or PMPM stays as quoted. Ask for a quote on those terms, or price the cover by a Loading."
        )
    if settings.paths * settings.ruin_tolerance < _FEWEST_RUINS:
        yield (
            f"With {settings.paths:,} Paths and a Ruin tolerance of {percent(settings.ruin_tolerance)}, the capital "
            f"rests on few ruins. Use at least {round(_FEWEST_RUINS / settings.ruin_tolerance):,} Paths."
        )
    yield from _range_warnings([each.horizons[-1].ruin_mean for each in results], settings.years)


def _premium_warnings(book: Book, expected: float, safety_loading: float) -> Iterator[str]:
    """A commission is reckoned on the groups' Premium, so a loading far from it misjudges a quota share."""
    premiums = [group.premium for group in book.groups if group.premium is not None]
    if expected and len(premiums) == len(book.groups):
        implied = sum(premiums) / expected - 1
        if abs(implied - safety_loading) > 0.005:
            yield (
                f"The groups' Premium of {money(sum(premiums))} is a loading of {percent(implied, 3)} on expected "
                f"claims, but the insurer's income here follows the Safety loading of {percent(safety_loading)}. Type "
                "the loading that is left after your expenses."
            )


def _range_warnings(ruins: Sequence[float], years: int) -> Iterator[str]:
    """The index tells strategies apart only while ruin is neither unseen nor certain."""
    if min(ruins) == 0 < max(ruins):
        yield (
            f"Over {years} years some strategy is never ruined from a positive initial surplus, so any that is has a "
            "ruin ratio and an index of 0. Judge by capital and gain, or lower the Largest initial surplus."
        )
    elif min(ruins) == 1:
        yield (
            f"Over {years} years every path is ruined from every initial surplus. Check the Safety loading and the "
            "cost of the reinsurance, or raise the Largest initial surplus."
        )
