"""The fit itself: rank the families, fit a tail, and join it to the listing."""

import math

from numpy.typing import ArrayLike

from pyengine.errors import Checks, Fault, ModelError
from pyengine.losses.table import ClaimTable
from pyengine.studies.fit import cautions
from pyengine.studies.fit.joined import FittedTable, Origin
from pyengine.studies.fit.likelihood import FEWEST_AMOUNTS, fit_families
from pyengine.studies.fit.listing import Listing
from pyengine.studies.fit.result import Fit
from pyengine.studies.fit.tail import FEWEST_TAIL_CLAIMS, fit_tail, has_tail, rival_tails, suggested_tail
from pyengine.wording import money


def fit(
    claims: ClaimTable | ArrayLike,
    *,
    tail_threshold: float | None = None,
    reporting_threshold: float = 0.0,
    policy_limit: float = math.inf,
    maximum_claim: float | None = None,
    name: str = "",
) -> Fit:
    """Fit every family, and a generalised Pareto tail, to a claim table or to plain amounts.

    Claims below the `reporting_threshold` went unreported, and those at the `policy_limit` were cut to it. Without a
    `tail_threshold`, one is suggested. The new table is called `name`, and its claims stop at `maximum_claim`, which
    is the policy limit unless it is given.

    >>> found = fit([1_000 * (500 / rank) ** 0.5 for rank in range(1, 501)], reporting_threshold=1_000)
    >>> found.best.name, round(found.best.parameters["shape"], 1)
    ('Single Pareto', 2.0)
    """
    check_settings(tail_threshold, reporting_threshold, policy_limit, maximum_claim)
    table = claims if isinstance(claims, ClaimTable) else ClaimTable(claims)
    listing = Listing.of(table)
    reported = (listing.amounts > 0) & (listing.amounts >= reporting_threshold)
    sample = listing.sample(reported, reporting_threshold, policy_limit)
    if len(sample.amounts) < FEWEST_AMOUNTS:
        raise ModelError(_too_few(listing, reporting_threshold, policy_limit))

    origin = origin_of(listing, tail_threshold, reporting_threshold, policy_limit, maximum_claim)
    joined = FittedTable(origin, name) if origin and origin.has_mean else None
    return Fit(
        fits=tuple(fit_families(sample)),
        tail=origin.tail if origin else None,
        tails=rival_tails(listing, origin.tail, reporting_threshold, policy_limit) if origin else (),
        table=joined,
        listing=listing,
        sample=sample,
        warnings=(
            *cautions.listing_warnings(listing, sample),
            *(cautions.tail_warnings(origin) if origin else [cautions.NO_TAIL]),
            *([cautions.SUMS_INSURED] if joined and table.sums_insured is not None else []),
        ),
    )


def origin_of(
    listing: Listing,
    tail_threshold: float | None,
    reporting_threshold: float,
    policy_limit: float,
    maximum_claim: float | None,
) -> Origin | None:
    """The tail from a chosen or a suggested threshold, or None if none can be suggested."""
    maximum_claim = policy_limit if maximum_claim is None else maximum_claim
    if tail_threshold is None:
        tail = suggested_tail(listing, reporting_threshold, policy_limit)
    elif has_tail(listing, tail_threshold, policy_limit):
        tail = fit_tail(listing, float(tail_threshold), policy_limit)
    else:
        between = (listing.amounts > tail_threshold) & (listing.amounts < policy_limit)
        message = (
            f"A tail needs {FEWEST_TAIL_CLAIMS} uncapped claims of at least {FEWEST_AMOUNTS} sizes above its "
            f"threshold. This leaves {listing.count(between):,}, of {len(set(listing.amounts[between])):,}. Type a "
            "lower amount, or leave it out to have one suggested."
        )
        raise ModelError(Fault("Tail threshold", message))
    if tail and maximum_claim <= tail.threshold:
        raise ModelError(
            Fault("Maximum claim", f"Type an amount above the tail's threshold of {money(tail.threshold)}.")
        )
    return Origin(listing, tail, policy_limit, maximum_claim) if tail else None


def check_settings(
    tail_threshold: float | None, reporting_threshold: float, policy_limit: float, maximum_claim: float | None
) -> None:
    with Checks() as check:
        check.amount("Maximum claim", maximum_claim, unlimited=True)
        least = reporting_threshold if check.amount("Reporting threshold", reporting_threshold) else 0.0
        if check.amount("Policy limit", policy_limit, unlimited=True):
            floor = f"the Reporting threshold of {money(least)}" if least else "0"
            check.that(policy_limit > least, "Policy limit", f"Type an amount above {floor}, or Unlimited.")
        if tail_threshold is not None and check.amount("Tail threshold", tail_threshold):
            remedy = f"Type at least the Reporting threshold of {money(least)}, or leave it out to have one suggested."
            check.that(tail_threshold >= least, "Tail threshold", remedy)


def _too_few(listing: Listing, reporting_threshold: float, policy_limit: float) -> Fault:
    needs = f"A fit needs at least {FEWEST_AMOUNTS} different amounts"
    span = f"The claims run from {money(listing.amounts[0])} to {money(listing.amounts[-1])}."
    if len(set(listing.amounts) - {0.0}) < FEWEST_AMOUNTS:
        return Fault("Amount", f"{needs} above 0. Add more claims.")
    if len(set(listing.amounts[listing.amounts >= reporting_threshold]) - {0.0}) < FEWEST_AMOUNTS:
        return Fault("Reporting threshold", f"{needs} from this one up. {span} Type a lower amount.")
    return Fault("Policy limit", f"{needs} below {money(policy_limit)}. {span} Type a higher amount.")
