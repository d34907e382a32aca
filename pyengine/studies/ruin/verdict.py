"""The best strategy by each criterion, in a sentence."""

from collections.abc import Sequence

from pyengine.studies.ruin.criteria import Criteria
from pyengine.studies.ruin.result import Best
from pyengine.wording import money, named, percent

_TITLES = {
    "ruin_mean": "the lowest mean chance of ruin",
    "gain_mean": "the highest mean gain",
    "index": "the best index of gain and safety",
    "capital": "the least need of capital",
    "annual_return": "the best annual return on capital",
}


def best_by(criterion: str, criteria: Criteria, names: Sequence[str]) -> Best:
    ranks = criteria.ranks(criterion)
    firsts = [place for place, rank in enumerate(ranks) if rank == 1]
    if not firsts:
        return Best((), (), _nobody(criterion, criteria))
    others = sorted((rank, place) for place, rank in enumerate(ranks) if rank and rank > 1)
    close = tuple(names[place] for _, place in others if criteria.close(criterion, firsts[0], place))
    best, value = tuple(names[place] for place in firsts), _value(criteria, firsts[0], criterion)

    verb = "has" if len(best) == 1 else "share"
    subject = "All strategies" if len(best) == len(names) > 1 else named(best)
    sentence = f"{subject} {verb} {_TITLES[criterion]}: {_shown(criterion, value)}."
    freed = criteria.figures[firsts[0]]["capital_freed"]
    if criterion == "capital" and len(best) == 1 and freed:
        sentence += f" Its reinsurance frees {money(freed.value)}."
    if close:
        sentence += f" {named(close)} {'is' if len(close) == 1 else 'are'} within simulation error of that."
    free = [name for place, name in enumerate(names) if not _value(criteria, place, "capital")]
    if criterion == "annual_return" and free:
        sentence += f" Not ranked, as no capital is needed: {named(free)}."
    return Best(best, close, sentence)


def _value(criteria: Criteria, place: int, criterion: str) -> float:
    estimate = criteria.figures[place][criterion]
    assert estimate is not None
    return estimate.value


def _shown(criterion: str, value: float) -> str:
    if criterion == "index":
        return f"{value:.3f}"
    return money(value) if criterion in ("gain_mean", "capital") else percent(value, 3)


def _nobody(criterion: str, criteria: Criteria) -> str:
    if criterion == "index":
        return "No strategy has an index, because none gains on average."
    needs = [_value(criteria, place, "capital") > 0 for place in range(len(criteria.figures))]
    if not any(needs):
        return "No strategy has a return on capital, because none needs any capital."
    reason = "loses more than its capital" + ("" if all(needs) else " or needs none")
    return f"No strategy has an annual return, because each {reason}."
