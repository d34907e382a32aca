"""The two ways of splitting the products into those retained and those ceded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.errors import Fault, ModelError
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
    """Both splits. The variance is that of the optimiser's: no choice of products can bring it below the bound.

    It is `exact` when there were so few products that every choice was tried.
    """

    products: Sequence[Product]
    variance: float
    variance_bound: float
    exact: bool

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

    @property
    def gap(self) -> float | None:
        """How far the variance is above its bound, as a share of the bound."""
        return self.variance / self.variance_bound - 1 if self.variance_bound > 0 else None


def split_products(ledger: Ledger, terms: Terms) -> Split:
    weights, lcrs = product_lcrs(ledger)
    means = lcrs.mean(axis=1)
    cvs = np.divide(lcrs.std(axis=1, ddof=1), means, out=np.zeros_like(means), where=means > 0)
    high_cv = _highest(cvs, weights, terms.high_cv_share)

    mix = mix_of(weights, lcrs, terms)
    start = _within_reach(mix, terms)
    bound, fractions = mix.relaxed()
    retained = best_choice(mix, start, fractions)
    variance = float(mix.variance(retained))

    years = ledger.by_product().written.sum(axis=1)
    columns = (each.tolist() for each in (weights, years, means, cvs, high_cv, retained))
    products = tuple(Product(*row) for row in zip(ledger.products, *columns, strict=True))
    return Split(products, variance, min(bound, variance), exact=len(products) <= BLOCK)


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


def _within_reach(mix: Mix, terms: Terms) -> Flags:
    choice = mix.nearest()
    share = choice @ mix.weights
    if mix.miss(share) <= 0:
        return choice
    needed = math.ceil(abs(share - terms.retained_share) * 1e4) / 1e4
    message = (
        f"No set of products holds {percent(terms.retained_share, 6)} of the liability, give or take "
        f"{percent(terms.share_tolerance, 6)}. The nearest that one can hold is {percent(float(share), 6)}. "
        f"Type that share, or a Share tolerance of {percent(needed)} or more."
    )
    raise ModelError(Fault("Retained share", message))
