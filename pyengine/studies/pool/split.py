"""The two ways of splitting the products into those retained and those ceded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.errors import Checks
from pyengine.studies.pool.history import Ledger
from pyengine.studies.pool.mix import Mix
from pyengine.studies.pool.search import BLOCK, best_choice
from pyengine.studies.pool.terms import Terms
from pyengine.treaties.layer import layer
from pyengine.types import Flags, Floats
from pyengine.wording import percent


@dataclass(frozen=True)
class Product:
    """`weight` is its share of all liability and `years` the number in which it was written."""

    name: str
    weight: float
    years: int
    lcr_mean: float
    lcr_cv: float
    high_cv: bool
    retained: bool


@dataclass(frozen=True)
class Split:
    """Both splits. The variance is that of the optimiser's, and no choice of products can go below either bound.

    `variance_bound` allows any fraction of each product. `whole_bound` keeps the heaviest whole, and is the variance
    itself when there were so few products that every choice was tried.
    """

    products: Sequence[Product]
    variance: float
    variance_bound: float
    whole_bound: float

    @property
    def retained(self) -> list[str]:
        return [product.name for product in self.products if product.retained]

    @property
    def ceded(self) -> list[str]:
        return [product.name for product in self.products if not product.retained]

    @property
    def high_cv(self) -> list[str]:
        return [product.name for product in self.products if product.high_cv]

    @property
    def retained_share(self) -> float:
        return math.fsum(product.weight for product in self.products if product.retained)

    @property
    def high_cv_share(self) -> float:
        return math.fsum(product.weight for product in self.products if product.high_cv)

    def above(self, bound: float) -> float | None:
        """How far the variance is above a bound, as a share of it. None if the bound is zero and the variance not."""
        if self.variance <= bound:
            return 0.0
        return self.variance / bound - 1 if bound else None


def check_reach(check: Checks, ledger: Ledger, terms: Terms) -> None:
    mix = mix_of(*product_lcrs(ledger), terms)
    share = mix.nearest() @ mix.weights
    needed = math.ceil(abs(share - terms.retained_share) * 1e4) / 1e4
    message = (
        f"No set of products holds {percent(terms.retained_share, 6)} of the liability, give or take "
        f"{percent(terms.share_tolerance, 6)}. The nearest that one can hold is {percent(float(share), 6)}. "
        f"Type that share, or a Share tolerance of {percent(needed)} or more."
    )
    check.that(mix.miss(share) <= 0, "Retained share", message)


def split_products(ledger: Ledger, terms: Terms) -> Split:
    """The terms must have passed `check_reach`."""
    weights, lcrs = product_lcrs(ledger)
    means = lcrs.mean(axis=1)
    cvs = np.divide(lcrs.std(axis=1, ddof=1), means, out=np.zeros_like(means), where=means > 0)
    high_cv = _highest(cvs, weights, terms.high_cv_share)

    mix = mix_of(weights, lcrs, terms)
    bound, fractions = mix.relaxed()
    retained = best_choice(mix, mix.nearest(), fractions)
    variance = float(mix.variance(retained))

    years = ledger.by_product().written.sum(axis=1)
    columns = (each.tolist() for each in (weights, years, means, cvs, high_cv, retained))
    products = tuple(Product(*row) for row in zip(ledger.products, *columns, strict=True))
    whole_bound = variance if len(products) <= BLOCK else max(bound, mix.branched_bound())
    return Split(products, variance, min(bound, variance), min(whole_bound, variance))


def product_lcrs(ledger: Ledger) -> tuple[Floats, Floats]:
    """Each product's weight, and its yearly LCR over all regions, which is its own mean in a year without liability."""
    totals = ledger.by_product()
    lcrs = np.where(totals.written, totals.lcrs, np.nanmean(totals.lcrs, axis=1, keepdims=True))
    return totals.liability.sum(axis=1) / totals.liability.sum(), lcrs


def mix_of(weights: Floats, lcrs: Floats, terms: Terms) -> Mix:
    recoveries = layer(lcrs, terms.split_attachment, terms.layer_width)
    return Mix.of(weights, lcrs, recoveries, terms.retained_share, terms.share_tolerance)


def _highest(cvs: Floats, weights: Floats, share: float) -> Flags:
    """Flag products from the highest CV down, until they hold the share."""
    order = np.argsort(-cvs, kind="stable")
    flags = np.zeros(len(cvs), dtype=bool)
    flags[order] = np.cumsum(weights[order]) - weights[order] < share - 1e-12
    return flags
