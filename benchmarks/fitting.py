"""Fitting beside scipy.stats, and what the bootstrap adds to a comparison."""

import numpy as np
from measure import report, seconds
from scipy import stats

from pyengine import Book, ClaimGroup, Excess, Proposal, compare, fit

claims = 25_000 * (1 + np.random.default_rng(1).pareto(1.8, 75_000))
families = (stats.lognorm, stats.gamma, stats.weibull_min, stats.fisk, stats.lomax)
report(
    "Nine families and a tail on 75,000 claims",
    seconds(lambda: fit(claims)),
    "five families by scipy.stats",
    seconds(lambda: [family.fit(claims, floc=0) for family in families]),
)

book = Book([ClaimGroup("Fire", claims_per_year=300, claim_size=fit(claims[:2_000], maximum_claim=2e7).table)])
quotes = [Proposal(f"From {each:,}", [Excess(each, 10_000_000, loading=0.3)]) for each in (250_000, 500_000, 1_000_000)]
plain, resampled = (seconds(lambda count=count: compare(book, quotes, seed=1, resamples=count)) for count in (0, 100))
print(f"Three quotes compared with 100 resamples: {resampled:.3g} s; with none: {plain:.3g} s")
