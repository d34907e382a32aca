"""The exact VaRs of a book of member groups, beside the same from whichever of three peers are installed.

usage: python benchmarks/exact.py [INPUT]

INPUT is a workbook or a folder whose groups have members, and whose covers are plain layers.

Each peer is run on a grid of 100, and on the coarsest grid that keeps every VaR within 0.05% of what that gives. Its
claims are put on the grid for it, keeping their mean, and the search for that grid is not timed.
"""

import math
from functools import partial
from importlib.util import find_spec

import numpy as np
from measure import report, seconds
from member_book import given_input

from pyengine.valuation.closed import Closed
from pyengine.valuation.pricing import contracts_for, sources_for
from workbook_templates import load

CONFIDENCE, TOLERANCE, STEPS = 0.99, 5e-4, (100, 250, 500, 1_000, 2_000, 4_000)

book, proposals = load(given_input())
contracts, sources = contracts_for(book, proposals), sources_for(book, proposals)


def ours():
    closed = [Closed(contract, sources) for contract in contracts]
    return [each.retained() for each in closed] + [each.payout() for each in closed[1:]]


def with_aggregate(members, chances, step):
    from aggregate import Aggregate

    used = np.flatnonzero(chances)
    total = Aggregate(
        "A", exp_en=members, freq_name="fixed", sev_name="dhistogram", sev_xs=step * used, sev_ps=chances[used]
    )
    total.update(log2=int(math.log2(len(chances))), bs=step, padding=0)
    return total.agg_density


def with_gemact(members, chances, step):
    from gemact import Frequency
    from gemact.calculators import LossModelCalculator

    claiming = chances[1:].sum()
    count = Frequency("binom", {"n": members, "p": min(claiming, 1 - 1e-12)})
    severity = {"fj": np.append(0, chances[1:]) / claiming}
    total = LossModelCalculator.fast_fourier_transform(severity, count, len(chances), step, tilt=False, tilt_value=0)
    return np.diff(total["cdf"], prepend=0)


def with_prospicio(members, chances, step):
    from prospicio.aggregate import fft
    from prospicio.distributions import Binomial, Grid

    claiming = chances[1:].sum()
    severity = Grid(step, np.trim_zeros(np.append(0, chances[1:]), "b").tolist(), normalize=True)
    return np.array(fft(Binomial(members, min(claiming, 1 - 1e-12)), severity, len(chances))[0].probs)


def peer_vars(compound, step):
    found = []
    for amounts, top in zip(TOTALS, TOPS, strict=True):
        points, spectrum = 2 ** math.ceil(math.log2(top / step)), 1
        for source, values in zip(sources, amounts, strict=True):
            below, up = np.divmod(values / step, 1)
            index, chances = below.astype(int), source.claims.probabilities
            spread = np.bincount(index, chances * (1 - up), points) + np.bincount(index + 1, chances * up, points)
            spectrum = spectrum * np.fft.rfft(compound(int(source.count.mean), spread, step))
        found.append(step * np.searchsorted(np.cumsum(np.fft.irfft(spectrum)), CONFIDENCE))
    return np.array(found)


CEDED = [[contract.ceded(contract.measure(source)) for source in sources] for contract in contracts]
KEPT = [[each.claims.amounts - part for each, part in zip(sources, ceded, strict=True)] for ceded in CEDED]
TOTALS = KEPT + CEDED[1:]
TOPS = [total.var(1 - 1e-7) for total in ours()]

elapsed = seconds(lambda: [total.var(CONFIDENCE) for total in ours()], repeats=10)
our_vars = np.array([total.var(CONFIDENCE) for total in ours()])
for name, compound in (("aggregate", with_aggregate), ("gemact", with_gemact), ("prospicio", with_prospicio)):
    if not find_spec(name):
        print(f"{name} is not installed")
        continue
    finest = peer_vars(compound, STEPS[0])
    print(f"{name}: our {len(finest)} VaRs are within {np.abs(our_vars / finest - 1).max():.3%} of its finest")
    good = (step for step in STEPS[::-1] if np.abs(peer_vars(compound, step) / finest - 1).max() <= TOLERANCE)
    for step in (STEPS[0], next(good)):
        report(
            "Exact figures", elapsed, f"{name} on a grid of {step:,}", seconds(partial(peer_vars, compound, step), 1)
        )
