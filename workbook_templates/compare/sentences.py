"""The decision and its reasons, in plain sentences."""

from collections.abc import Iterator

from pyengine.assumptions import bad_year
from pyengine.studies.compare.result import Comparison
from pyengine.treaties.proposal import NO_REINSURANCE
from pyengine.wording import listing, money, percent
from workbook_templates.compare.sheets import FIGURES
from workbook_templates.fit import sureness


def headline(result: Comparison) -> str:
    decision, best, bare = result.decision, result[result.recommended], result[NO_REINSURANCE]
    if best is bare:
        advice = "Buy no reinsurance. No proposal frees enough capital to be worth its price."
    else:
        relief = bare.cost_var - best.cost_var
        advice = (
            f"Accept {best.name}. For a premium of {money(best.premium)} it leaves you {money(abs(relief))} "
            f"{'better' if relief >= 0 else 'worse'} off in {bad_year(result.confidence)}."
        )
    if decision.too_close:
        return f"Too close to call between {best.name} and {decision.runner_up}. On the figures as they stand: {advice}"
    return advice


def reasons(result: Comparison) -> Iterator[str]:
    decision, best, bare = result.decision, result[result.recommended], result[NO_REINSURANCE]
    leads = [f"{money(decision.margin)} below {decision.runner_up}"]
    if bare.name not in (best.name, decision.runner_up):
        leads.append(f"{money(bare.cost_of_risk - best.cost_of_risk)} below buying nothing")
    yield f"{best.name} has the lowest cost of risk, {money(best.cost_of_risk)}: {listing(leads)}."
    if best is not bare:
        capital = (bare.cost_var - bare.cost_mean) - (best.cost_var - best.cost_mean)
        yield (
            f"In an average year it {'costs' if best.savings_mean <= 0 else 'saves'} {money(abs(best.savings_mean))}, "
            f"net of what it pays. It {'frees' if capital >= 0 else 'ties up'} {money(abs(capital))} of capital, worth "
            f"{money(abs(capital) * result.cost_of_capital)} a year at {percent(result.cost_of_capital)}."
        )
    switches = [
        f"{side} {percent(switch.cost_of_capital, 3)} it is {switch.name}"
        for side, switch in (("below", decision.below), ("above", decision.above))
        if switch
    ]
    if switches:
        yield f"The choice changes with the cost of capital: {listing(switches)}."
    else:
        yield "The choice is the same at any cost of capital up to 100%."
    yield stress_verdict(result)
    yield from sureness.sentences(result.bootstrap, result.recommended)


def stress_verdict(result: Comparison) -> str:
    upsets: dict[str, list[str]] = {}
    for stress in result.stresses:
        if stress.recommended != result.recommended:
            upsets.setdefault(stress.recommended, []).append(stress.name.lower())
    if not upsets:
        return "It holds with claims up to 25% higher or lower, and with large claims half or twice as frequent."
    changes = "; ".join(f"{name} with {listing(stresses, 'or')}" for name, stresses in upsets.items())
    return f"It depends on the claim table. The best becomes {changes}."


def kinds_of_figure(result: Comparison) -> str:
    simulated = [
        proposal.name
        for proposal in result.proposals
        if proposal.standard_errors.keys() & FIGURES.keys() - {"win_share"}
    ]
    some = ""
    if simulated:
        some = f", as are some figures of {listing(simulated) if len(simulated) < 4 else f'{len(simulated)} proposals'}"
    return (
        f"VaR and TVaR are of the insurer's share, at {percent(result.confidence)}. Win shares are simulated{some}. "
        "The rest are exact."
    )
