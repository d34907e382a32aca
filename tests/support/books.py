"""Small books and random programmes for the engine's tests, and a claim-by-claim settlement to check it against."""

import math

import numpy as np

from pyengine import Book, ClaimGroup, ClaimTable, Excess, MemberGroup, Proposal, QuotaShare, StopLoss, Surplus

RARE_LARGE = ClaimTable([0, 500, 2_000_000], [0.2, 0.7999, 0.0001])


def staff(members=1_000, table=RARE_LARGE):
    return Book([MemberGroup("Staff", members, claim_size=table)])


def claims_book(size, claims_per_year=2.0, variance=None):
    return Book([ClaimGroup("Fire", claims_per_year, variance, claim_size=size)])


def random_book(random, scale=1.0, claims=8):
    """A group of members and a group of claims, whose every claim has a sum insured."""

    def table():
        insured = scale * np.exp(random.normal(4, 1, 40))
        return ClaimTable(insured * random.beta(0.7, 2, 40), counts=random.integers(1, 30, 40), sums_insured=insured)

    fire = ClaimGroup(
        "A", claims, claims * random.choice([0.6, 1, 2.5]), claim_size=table(), trend=0.1, premium=400 * scale
    )
    return Book([fire, MemberGroup("B", int(claims * 1.5), claim_size=table(), premium=500 * scale)])


def random_proposal(random, name="P", scale=1.0, claims=8):
    """Any mix of the four types and their clauses. The same draws at another scale give the same programme, scaled."""

    def maybe(chance=0.4):
        return random.random() < chance

    def amount(low, high):
        return scale * random.uniform(low, high)

    def clauses():
        terms = {"covered": random.uniform(0.3, 1), "groups": [(), (), ("A",), ("B",)][random.integers(4)]}
        terms |= {"annual_deductible": amount(0, 30)} if maybe(0.2) else {}
        terms |= {"corridor_start": amount(0, 40), "corridor_width": amount(0, 30)} if maybe(0.15) else {}
        terms |= {"annual_maximum": amount(20, 200)} if maybe(0.2) else {}
        swing = {"swing_factor": 1.2, "minimum_premium": amount(0, 20), "maximum_premium": amount(30, 90)}
        return terms | (swing if maybe(0.15) else {"premium": amount(5, 60)})

    covers = []
    if maybe():
        covers.append(Surplus(amount(30, 120), amount(50, 500) if maybe() else math.inf, **clauses()))
    if maybe():
        covers.append(QuotaShare(**clauses() | {"covered": random.uniform(0.1, 0.6)}))
    start = amount(10, 50)
    for _ in range(random.integers(0 if covers else 1, 3)):
        width, terms = amount(10, 80), clauses()
        if "premium" in terms and maybe(0.3):
            terms |= {"reinstatements": 2, "reinstatement_rate": (1.0, 0.5)}
        covers.append(Excess(start, width, **terms))
        start += width
    if maybe():
        covers.append(StopLoss(claims * amount(10, 50), claims * amount(10, 50), **clauses()))
    lowest = [cover.deductible for cover in covers if isinstance(cover, Excess) and cover.covers("B")]
    return Proposal(
        name,
        covers,
        lasers={"B": min(lowest) + amount(0, 60)} if lowest and maybe(0.25) else {},
        completion=0.9 if maybe(0.2) else 1.0,
        **({"refund_share": 0.3, "refund_expenses": 0.1} if maybe(0.2) else {}),
    )


def random_year(random, book):
    """Every claim of one year, each drawn: (group, amount, sum insured)."""
    claims = []
    for group in book.groups:
        table, growth = group.claim_size, 1 + group.trend
        for row in random.choice(len(table.amounts), group.count.draw(1, random)[0], p=table.probabilities):
            claims.append((group.name, growth * table.amounts[row], growth * table.sums_insured[row]))
    return claims


def slice_of(amount, start, width):
    return min(max(amount - start, 0), width)


def after_annual_terms(cover, losses):
    losses = max(losses - (cover.annual_deductible or 0), 0)
    losses -= slice_of(losses, cover.corridor_start or 0, cover.corridor_width or 0)
    if cover.annual_maximum is not None:
        losses = min(losses, cover.annual_maximum)
    if getattr(cover, "reinstatements", None) is not None:
        losses = min(losses, (cover.reinstatements + 1) * cover.maximum)
    return losses


def claim_by_claim(proposal, claims):
    """A year's (payout, premium) from the definitions, in plain loops, with none of the engine's formulas."""
    covers = proposal.covers
    losses = [{"A": 0.0, "B": 0.0} for _ in covers]
    seen = {"A": 0.0, "B": 0.0}
    for group, amount, insured in claims:
        left = amount * proposal.completion
        seen[group] += left
        for kind in (Surplus, QuotaShare, Excess):
            before = left
            for cover, own in zip(covers, losses, strict=True):
                if type(cover) is not kind or (cover.groups and group not in cover.groups):
                    continue
                if kind is Excess:
                    start = max(cover.deductible, proposal.lasers.get(group, 0))
                    loss = slice_of(before, start, max(cover.deductible + cover.maximum - start, 0))
                    seen[group] -= cover.covered * (slice_of(before, cover.deductible, cover.maximum) - loss)
                else:
                    loss = before * (
                        slice_of(insured, cover.deductible, cover.maximum) / insured if kind is Surplus else 1
                    )
                own[group] += loss
                left -= cover.covered * loss

    payout = premium = 0.0
    for cover, own in zip(covers, losses, strict=True):
        total = sum(own.values())
        if type(cover) is StopLoss:
            total = slice_of(sum(seen[group] for group in cover.groups or seen), cover.deductible, cover.maximum)
        recovered = after_annual_terms(cover, total)
        paid = cover.covered * recovered
        for group in seen if type(cover) is not StopLoss and total else ():
            seen[group] -= paid * own[group] / total
        payout += paid
        if cover.swing_factor:
            premium += min(max(cover.swing_factor * paid, cover.minimum_premium), cover.maximum_premium)
        else:
            premium += cover.premium
            for earlier, rate in enumerate(getattr(cover, "reinstatement_rate", None) or ()):
                premium += (
                    cover.premium * rate * slice_of(recovered, earlier * cover.maximum, cover.maximum) / cover.maximum
                )
    refund = (proposal.refund_share or 0) * max(0, (1 - (proposal.refund_expenses or 0)) * premium - payout)
    return payout, premium - refund
