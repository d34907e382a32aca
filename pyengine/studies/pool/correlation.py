"""Rank correlations from a history with gaps, and the nearest matrix that a Gaussian copula can draw from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyengine.types import Floats

FEWEST_SHARED_YEARS = 5
_MOST_PROJECTIONS = 2_000


@dataclass(frozen=True, eq=False)
class Correlations:
    """`spearman` is the history's, NaN where it cannot be measured. `copula` is the Gaussian matrix that is drawn from.

    `smallest_eigenvalue` is that of the Gaussian matrix before repair, which a negative one calls for.
    """

    names: Sequence[str]
    spearman: Floats
    copula: Floats
    smallest_eigenvalue: float

    @classmethod
    def of(cls, names: Sequence[str], lcrs: Floats) -> "Correlations":
        spearman = rank_correlations(lcrs)
        wanted = gaussian(spearman)
        smallest = float(np.linalg.eigvalsh(wanted)[0])
        return cls(tuple(names), spearman, nearest_correlation(wanted) if smallest < -1e-10 else wanted, smallest)

    @property
    def largest_move(self) -> float:
        """The most that the repair changed any one correlation."""
        return float(np.abs(self.copula - gaussian(self.spearman)).max())

    @property
    def distance(self) -> float:
        """How far the repair moved the whole matrix, in the Frobenius norm that it minimises."""
        return float(np.linalg.norm(self.copula - gaussian(self.spearman)))

    @property
    def unmeasured(self) -> int:
        """The number of pairs that are taken to be uncorrelated for want of evidence."""
        return int(np.isnan(self.spearman).sum()) // 2


def rank_correlations(series: Floats) -> Floats:
    """Spearman's correlation of each pair of rows, over the years in which neither is NaN.

    It is NaN where a pair shares too few years, or where one of the two never varies in them.
    """
    known = ~np.isnan(series)
    # A value's centred rank is half the count of those below it less those above it, so ties share their rank.
    signs = np.nan_to_num(np.sign(series[:, :, None] - series[:, None, :]))
    ranks = (signs @ known.T).transpose(0, 2, 1) * known
    squares = (ranks**2).sum(axis=2)
    scales = np.sqrt(squares * squares.T)
    measured = (scales > 0) & (known.astype(int) @ known.T >= FEWEST_SHARED_YEARS)
    found = np.divide(np.einsum("ijt,jit->ij", ranks, ranks), scales, out=np.full_like(scales, np.nan), where=measured)
    np.fill_diagonal(found, 1.0)
    return np.asarray(found)


def gaussian(spearman: Floats) -> Floats:
    """ρ = 2 sin(π ρs / 6): the correlation of two normals that have this rank correlation. An unknown one is 0."""
    return np.asarray(2 * np.sin(np.pi * np.nan_to_num(spearman) / 6))


def nearest_correlation(matrix: Floats) -> Floats:
    """The correlation matrix nearest to a symmetric one, by Higham's (2002) alternating projections."""
    unit, correction = matrix, np.zeros_like(matrix)
    for _ in range(_MOST_PROJECTIONS):
        shifted = unit - correction
        root = square_root(shifted)
        definite = root @ root
        correction = definite - shifted
        previous, unit = unit, definite + np.diag(1 - np.diag(definite))
        if max(np.abs(unit - definite).max(), np.abs(unit - previous).max()) < 1e-10:
            break
    # Scaling keeps it semi-definite, which setting the diagonal would not.
    scales = np.sqrt(np.diag(definite))
    return np.asarray(definite / np.outer(scales, scales))


def square_root(matrix: Floats) -> Floats:
    """The symmetric root of a matrix without its negative eigenvalues. Unlike Cholesky's, it allows a singular one."""
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray(vectors * np.sqrt(np.maximum(values, 0.0)) @ vectors.T)
