"""Redo Tsai and Parker's study (9 books, 40 strategies, 100 years) at 10,000 paths, beside their figures.

usage: python benchmarks/ruin_paper.py [--baseline-paths N]

The baseline is plain numpy that draws every claim for each strategy. Its time grows in step with its paths, so by
default it runs a twentieth of them and is scaled up. `--baseline-paths 10000` runs it whole, which takes minutes.
"""

import argparse
import math
import resource
import sys
import time

import numpy as np
from measure import report

from pyengine import Book, ClaimGroup, Distribution
from pyengine.studies.ruin.grid import strategy_grid
from pyengine.studies.ruin.study import ruin

PATHS, YEARS, HORIZONS = 10_000, 100, (5, 20, 100)
LOADING, CONSTANT, TOLERANCE = 0.1, 1.0, 0.1
BOOKS = [(count, family) for count in (1, 10, 100) for family in ("Weibull", "Exponential", "Pareto")]
CODES = ("(1,1,1)", "(4,1,1)", "(4,4,3)", "(4,3,3)")

# Tsai and Parker, "Optimal strategies for ruin probabilities and expected gains": 100 years, from 1,000 paths.
PUBLISHED_RUIN = {
    (1, "Pareto"): (34.39, 26.20, 8.92),
    (1, "Exponential"): (27.88, 11.70, 7.35),
    (10, "Exponential"): (30.27, 16.76, 12.05, 13.60),
    (10, "Weibull"): (20.17, 10.32, 7.30),
    (100, "Pareto"): (29.88, 26.40, 11.23, 10.15),
    (100, "Weibull"): (8.62, 6.28, 5.63),
}
PUBLISHED_GAIN_AND_CAPITAL = {
    (10, "Exponential"): ((1002.82, 210.1), (1000.55, 96.5), (667.00, 72.2), (950.17, 80.4)),
    (100, "Pareto"): ((1007.08, 38.1), (1002.95, 28.0), (575.31, 10.1), (840.29, 9.4)),
}


def claim_size(family, mean):
    if family == "Exponential":
        return Distribution(family, mean=mean)
    shape, scale = (2, mean / math.gamma(1.5)) if family == "Weibull" else (3, 2 * mean)
    return Distribution(family, shape=shape, scale=scale)


def ours(count, family):
    """The study of one book, and the name of each strategy by its code."""
    book = Book([ClaimGroup("Line", claims_per_year=count, claim_size=claim_size(family, 100 / count))])
    grid = strategy_grid(100 / count)
    found = ruin(book, (), list(grid.values()), paths=PATHS, largest_initial_surplus=2_000 / count, seed=1)
    return found, {code: strategy.name for code, strategy in grid.items()}


def plain(count, family, paths):
    """Mean ruin, gain and capital of each strategy at each horizon. It does not work out the time or the deficit."""
    random, size = np.random.default_rng(1), claim_size(family, 100 / count)
    draw = {
        "Exponential": lambda claims: random.exponential(size.mean, claims),
        "Weibull": lambda claims: size.scale * random.weibull(2, claims),
        "Pareto": lambda claims: size.scale * random.pareto(3, claims),
    }[family]
    surpluses, figures = np.linspace(0, 2_000 / count, 11)[1:], {}
    for code, strategy in strategy_grid(100 / count).items():
        deductible, limit = strategy.policy.deductible, strategy.policy.limit
        bands = size.claims(strategy.policy.breaks())
        expected = count * (np.clip(bands.amounts, deductible, limit) - deductible) @ bands.probabilities
        paid = np.empty((YEARS, paths))
        for year in range(YEARS):
            owners = np.repeat(np.arange(paths), random.poisson(count, paths))
            paid[year] = np.bincount(owners, np.clip(draw(len(owners)), deductible, limit) - deductible, paths)
        rated = np.full((YEARS, paths), expected)
        if strategy.premium_rule == "Credibility":
            totals, before = np.vstack([np.zeros(paths), np.cumsum(paid, axis=0)]), np.arange(YEARS)
            seen = np.minimum(before, strategy.window or YEARS)
            rated = (totals[before] - totals[before - seen] + CONSTANT * expected) / (seen + CONSTANT)[:, None]
        surplus = np.cumsum((1 + LOADING) * rated - paid, axis=0)
        for years in HORIZONS:
            needed = -surplus[:years].min(axis=0)
            ruined = np.mean(needed[:, None] > surpluses)
            figures[code, years] = ruined, surplus[years - 1].mean(), np.quantile(needed, 1 - TOLERANCE)
    return figures


def print_figures(studies):
    print("| Claims a year | Claims | Strategy | Published | Cedent | Difference | In standard errors |")
    print("|---|---|---|---|---|---|---|")
    for (count, family), row in PUBLISHED_RUIN.items():
        found, names = studies[count, family]
        for code, published in zip(CODES, row, strict=False):
            result = found[names[code]][YEARS]
            mean, error = 100 * result.ruin_mean, 100 * result.standard_errors["ruin_mean"]
            both = error * math.sqrt(1 + PATHS / 1_000)
            print(
                f"| {count} | {family} | {code} | {published:.2f} | {mean:.2f} ± {error:.2f} | "
                f"{mean - published:+.2f} | {(mean - published) / both:+.1f} |"
            )
    print("\n| Claims a year | Claims | Strategy | Published gain | Cedent | Published capital | Cedent |")
    print("|---|---|---|---|---|---|---|")
    for (count, family), row in PUBLISHED_GAIN_AND_CAPITAL.items():
        found, names = studies[count, family]
        for code, (gain, capital) in zip(CODES, row, strict=True):
            result = found[names[code]][YEARS]
            errors = result.standard_errors
            print(
                f"| {count} | {family} | {code} | {gain:,.1f} | {result.gain_mean:,.1f} ± {errors['gain_mean']:.1f} | "
                f"{capital:.1f} | {result.capital:.1f} ± {errors['capital']:.1f} |"
            )
    print("\n| Claims a year | Claims | Best index | Best annual return |\n|---|---|---|---|")
    for (count, family), (found, names) in studies.items():
        codes = {name: code for code, name in names.items()}
        best = [codes[found.best[YEARS][criterion].names[0]] for criterion in ("index", "annual_return")]
        print(f"| {count} | {family} | {' | '.join(best)} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--baseline-paths", type=int, default=PATHS // 20)
    paths = parser.parse_args().baseline_paths

    start, start_cpu = time.perf_counter(), time.process_time()
    studies = {book: ours(*book) for book in BOOKS}
    elapsed, cpu = time.perf_counter() - start, time.process_time() - start_cpu
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print_figures(studies)
    print(f"\nThe whole study: {elapsed:.3g} s, with a peak of {peak:.0f} MB", flush=True)

    start_cpu = time.process_time()
    baselines = {book: plain(*book, paths) for book in BOOKS}
    theirs = (time.process_time() - start_cpu) * PATHS / paths
    report("Processor time", cpu, f"plain numpy, scaled from {paths:,} paths", theirs)

    gaps = []
    for book, (found, names) in studies.items():
        for code, name in names.items():
            result = found[name][YEARS]
            error = result.standard_errors["ruin_mean"] * math.sqrt(1 + PATHS / paths)
            gaps.append((result.ruin_mean - baselines[book][code, YEARS][0]) / error)
    print(f"Mean ruin less plain numpy's, in standard errors: mean {np.mean(gaps):+.2f}, SD {np.std(gaps):.2f}")


if __name__ == "__main__":
    main()
