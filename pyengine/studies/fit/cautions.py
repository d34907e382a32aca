"""Warnings for a fit that can be made but should not be trusted as it stands."""

import math
from collections.abc import Iterator

from pyengine.studies.fit.joined import Origin
from pyengine.studies.fit.listing import Listing
from pyengine.studies.fit.sample import Sample
from pyengine.studies.fit.tail import FEWEST_TAIL_CLAIMS, STEADY_TAIL_CLAIMS
from pyengine.wording import money, percent

NO_TAIL = (
    f"No tail was fitted and no table was made: a tail needs {FEWEST_TAIL_CLAIMS} large claims of different sizes. "
    "Add more years of claims, or use one of the distributions."
)
SUMS_INSURED = "The new table has no sums insured, as a fitted claim has none. Keep the listing for Surplus covers."

_PILE = 3
"""This many claims of exactly the largest amount are no coincidence."""


def listing_warnings(listing: Listing, sample: Sample) -> Iterator[str]:
    largest = float(listing.amounts[-1])
    top = listing.amounts == largest
    if not listing.counted:
        yield (
            "A table of probabilities does not say how many claims stand behind it, and a band's average hides its "
            "largest claims. Take the AIC and the tail as rough, and ask for a listing of the large claims."
        )
    if largest < sample.limit and (listing.count(top) >= _PILE or not listing.counted):
        yield (
            f"The tail is missing: the table stops at {money(largest)}, where {percent(listing.shares[top].sum(), 2)} "
            "of it stands. Any layer above that rests on the fitted curve alone. If claims were capped there, type "
            "that amount as the Policy limit, and the largest claim you could pay as the Maximum claim."
        )
    if over := listing.count(listing.amounts > sample.limit * (1 + 1e-9)):
        rows = "claims" if listing.counted else "rows"
        yield (
            f"The Policy limit of {money(sample.limit)} is exceeded by {over:,} of the {rows}. The fit takes it "
            "only that they reached the limit."
        )
    if advice := _body_warning(sample):
        yield advice


def tail_warnings(origin: Origin) -> Iterator[str]:
    tail = origin.tail
    if not origin.has_mean:
        yield (
            f"No table was made: with a shape of {tail.shape:.2f} the tail is so heavy that it has no usable mean. "
            "Type a Maximum claim, such as the largest sum insured, or try another Tail threshold."
        )
    elif origin.maximum_claim == math.inf and tail.shape + 2 * tail.shape_error >= 1:
        yield (
            f"The tail's shape of {tail.shape:.2f} could well be 1 or more, at which an unlimited layer has no finite "
            "price. Type a Maximum claim, such as the largest sum insured."
        )
    if tail.end < min(origin.maximum_claim, 10 * origin.listing.amounts[-1]):
        yield (
            f"The fitted tail ends at {money(tail.end)}, so a layer above that is still valued at zero. Large claims "
            "seldom end so: check whether these were capped, or try another Tail threshold."
        )
    if origin.listing.counted and tail.count < STEADY_TAIL_CLAIMS:
        yield f"The tail rests on only {tail.count} claims. Try a lower Tail threshold, or add more years of claims."
    if tail.misfit > 1:
        yield (
            f"The tail fits the claims above {money(tail.threshold)} poorly (KS {tail.ks:.3f}). Look at the charts, "
            "and try a Tail threshold from which the mean excess runs straight."
        )


def _body_warning(sample: Sample) -> str | None:
    """Signs that the small claims are missing or merged, which misleads the families though not the tail."""
    least, heaviest = float(sample.amounts[0]), int(sample.weights.argmax())
    if (share := sample.weights[heaviest] / sample.count) > 0.5:
        return (
            f"{percent(share, 3)} of the claims stand at {money(sample.amounts[heaviest])}, which no distribution can "
            "follow. If that row is the average of the small claims, type the Reporting threshold of the others."
        )
    # Claims that were cut off are densest at the cut. Those of a whole distribution thin out towards their least.
    nearby = sample.weights[sample.amounts <= 1.25 * least].sum() / sample.count
    if not sample.threshold and sample.count >= 50 and nearby > 0.12 and sample.largest > 5 * least:
        return (
            f"The claims start abruptly at {money(least)}. If smaller ones were left out, type the Reporting "
            "threshold: without it the ranking of the distributions misleads."
        )
    return None
