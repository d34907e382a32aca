"""Warnings for inputs that can be run but are probably not what the user meant."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyengine.losses.book import Book, Group, MemberGroup
from pyengine.losses.table import ClaimTable
from pyengine.treaties.contract import Contract
from pyengine.treaties.covers import Cover, Excess, Layered
from pyengine.treaties.proposal import Proposal
from pyengine.valuation.outlook import Outlook
from pyengine.wording import counted, money, percent

_HANDFUL = 10
_FEW_TAIL_YEARS = 50
_SMALL_CLAIM = 10_000
"""One row below this that holds most members is taken for the average of those who had no large claim."""
_FEWEST_MEMBERS = 20
"""A smaller group is likely to be known claimants, whose claims are all large."""
_STEEP_TREND, _STEEP_LOADING = 1.0, 5.0
"""From these up, a percentage is likely to have been typed without its sign."""


def input_warnings(book: Book, outlooks: Sequence[Outlook]) -> Iterator[str]:
    """What every study of this book and these quotes warns of."""
    yield from trend_warnings(book)
    yield from _exposure_warnings(book)
    for outlook in outlooks:
        yield from term_warnings(outlook.contract.proposal)
        yield from _value_warnings(book, outlook)


def trend_warnings(book: Book) -> Iterator[str]:
    for group in book.groups:
        if group.trend >= _STEEP_TREND:
            yield f'The Trend of "{group.name}" is {_perhaps_mistyped(group.trend)}'


def term_warnings(proposal: Proposal) -> Iterator[str]:
    """What needs no claims to be seen."""
    for cover in proposal.covers:
        where = _where(proposal, cover)
        if isinstance(cover, Excess) and cover.reinstatements and cover.reinstatement_rate is None:
            yield f"{where} has no Reinstatement rate, so its reinstatements are taken to be free. Type 0% to confirm."
        if cover.loading is not None and cover.loading >= _STEEP_LOADING:
            yield f"{where} has a Loading of {_perhaps_mistyped(cover.loading)}"


def simulation_warnings(outlooks: Sequence[Outlook], simulations: int, confidence: float) -> Iterator[str]:
    beyond = simulations * (1 - confidence)
    if beyond < _FEW_TAIL_YEARS - 1e-6 and any(outlook["cost"].years for outlook in outlooks):
        yield (
            f"Only about {beyond:.0f} simulated years lie beyond the {percent(confidence)} VaR, so the simulated "
            f"figures are rough. Raise Simulations to {_FEW_TAIL_YEARS / (1 - confidence):,.0f} or more."
        )


def _where(proposal: Proposal, cover: Cover) -> str:
    return f'In "{proposal.name}", the cover {cover}'


def _perhaps_mistyped(share: float) -> str:
    return f"{percent(share)}. If {share:g} per cent was meant, type {share:g}%."


def _exposure_warnings(book: Book) -> Iterator[str]:
    for group in book.groups:
        if isinstance(group, MemberGroup) and group.members >= _FEWEST_MEMBERS and group.claim_size is not None:
            claims = group.claim_size.claims()
            is_completed = claims.probabilities[0] > 0.5
            if claims.amounts[0] >= _SMALL_CLAIM or (claims.amounts[0] > 0.1 * claims.mean and not is_completed):
                yield (
                    f'The claim table of "{group.name}" has no small claims: every member is taken to claim at least '
                    f"{money(claims.amounts[0])}. A listing of large claims needs its exposure: add a row for the "
                    "other members, or give the group Claims per year in place of Members."
                )


def _value_warnings(book: Book, outlook: Outlook) -> Iterator[str]:
    contract = outlook.contract
    for position, cover in enumerate(contract.covers):
        if isinstance(cover, Layered) and cover.maximum > 0:
            yield from _evidence_warnings(book, outlook, position, _where(contract.proposal, cover))
    if outlook.payout_mean > outlook.premium_mean * (1 + 1e-6) + 2 * outlook.payout_error:
        yield (
            f'For "{contract.name}", the expected payout of {money(outlook.payout_mean)} exceeds the premium of '
            f"{money(outlook.premium_mean)}. Reinsurers seldom quote below cost: check the claim table and the quote."
        )


def _evidence_warnings(book: Book, outlook: Outlook, position: int, where: str) -> Iterator[str]:
    cover = outlook.contract.covers[position]
    sources = zip(outlook.closed.sources, outlook.closed.rows, strict=True)
    reached = {source.name for source, rows in sources if rows[position].any()}
    if not reached and _is_lasered_out(outlook, position):
        yield f"{where} is valued at zero, because a laser takes out every claim that would reach it."
        return
    if not reached:
        largest = max(each.claims.amounts.max() for each in outlook.closed.sources if cover.covers(each.name))
        what = "sum insured" if cover.type == "Surplus" else f"claim in the table ({money(largest)} before any cover)"
        yield (
            f"{where} lies above the largest {what}, so it is valued at zero. If larger ones can happen, add them to "
            "the table or fit a tail."
        )
        return
    # Groups that share a table rest on the same claims, so those are counted once.
    listed: dict[int, float] = {}
    for group in filter(lambda group: group.name in reached, book.groups):
        count = _listed_claims(group, outlook.contract, position)
        listed[id(group.claim_size)] = max(count, listed.get(id(group.claim_size), 0.0))
    if (total := sum(listed.values())) <= _HANDFUL:
        claims = counted(total, "listed claim")
        yield f"{where} rests on only {claims}, so its expected payout is uncertain. Fit a tail, or add more years."


def _is_lasered_out(outlook: Outlook, position: int) -> bool:
    contract = outlook.contract
    plain = replace(contract, proposal=replace(contract.proposal, lasers={}))
    return any(plain.measure(source)[position].any() for source in outlook.closed.sources)


def _listed_claims(group: Group, contract: Contract, position: int) -> float:
    """How many listed claims reach a cover: infinitely many if the group's claims are not a listing."""
    table = group.claim_size
    if not isinstance(table, ClaimTable) or table.listed is None:
        return np.inf
    growth = 1 + group.trend
    insured = None if table.sums_insured is None else growth * table.sums_insured
    return float(table.listed[contract.split(group.name, growth * table.amounts, insured)[position] > 0].sum())
