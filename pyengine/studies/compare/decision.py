"""The recommendation, how sure it is, and the costs of capital at which it changes."""

from collections.abc import Sequence
from dataclasses import dataclass

from pyengine.valuation.outlook import Outlook


@dataclass(frozen=True)
class Switch:
    """Past this cost of capital, another proposal is the cheapest."""

    cost_of_capital: float
    name: str


@dataclass(frozen=True)
class Decision:
    """`margin` is the runner-up's cost of risk less the recommended proposal's."""

    recommended: str
    runner_up: str | None
    margin: float
    too_close: bool
    below: Switch | None
    above: Switch | None


def ranked(outlooks: Sequence[Outlook], cost_of_capital: float) -> list[Outlook]:
    """From the lowest cost of risk. A tie goes to the proposal with fewer covers, then by name."""

    def merit(outlook: Outlook) -> tuple[float, int, str]:
        cost = float(f"{outlook.cost_of_risk(cost_of_capital):.12g}")
        return cost, len(outlook.contract.covers), outlook.contract.name

    return sorted(outlooks, key=merit)


def decide(outlooks: Sequence[Outlook], cost_of_capital: float) -> Decision:
    best, *others = ranked(outlooks, cost_of_capital)
    if not others:
        return Decision(best.contract.name, None, 0.0, False, None, None)
    margins = [other.cost_of_risk(cost_of_capital) - best.cost_of_risk(cost_of_capital) for other in others]
    noise = [_noise(best, cost_of_capital) + _noise(other, cost_of_capital) for other in others]
    close = [margin <= reach for margin, reach in zip(margins, noise, strict=True)]
    rival = close.index(True) if any(close) else 0
    below, above = _switches(best, others)
    return Decision(best.contract.name, others[rival].contract.name, max(margins[rival], 0.0), any(close), below, above)


def _noise(outlook: Outlook, cost_of_capital: float) -> float:
    """How far a cost of risk may be off: two standard errors, half a step of the grid, and round-off."""
    grid = cost_of_capital * outlook["cost"].step / 2
    return 2 * outlook.cost_of_risk_error(cost_of_capital) + grid + 1e-11 * outlook.cost_mean


def _switches(best: Outlook, others: Sequence[Outlook]) -> tuple[Switch | None, Switch | None]:
    """A cost of risk is a straight line in the cost of capital: find where the first rival crosses on either side."""
    below: list[Switch] = []
    above: list[Switch] = []
    for other in others:
        dearer = other.cost_mean - best.cost_mean
        safer = (best.cost_var - best.cost_mean) - (other.cost_var - other.cost_mean)
        if abs(safer) > 1e-11 * best.cost_mean and 0 < dearer / safer <= 1:
            (above if safer > 0 else below).append(Switch(dearer / safer, other.contract.name))
    return (
        max(below, key=lambda switch: switch.cost_of_capital, default=None),
        min(above, key=lambda switch: switch.cost_of_capital, default=None),
    )
