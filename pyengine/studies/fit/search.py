"""Three ways to find the peak of a likelihood, which is minus infinity wherever the claims are impossible."""

from collections.abc import Callable, Sequence

import numpy as np

from pyengine.types import Floats

Height = Callable[[Floats], float]
Bounds = Sequence[tuple[float, float]]

_PIT = -1e100
"""Stands for minus infinity, which scipy's searches would subtract from itself."""
_STEP = 1e-5


def climb(height: Height, bounds: Bounds) -> Floats | None:
    """Follow the gradient from the origin. It is quick, and gives None unless it ends on level ground."""
    from scipy.optimize import minimize

    steps = _STEP * np.eye(len(bounds))

    # scipy's own differences would take four times as long as the likelihood of a short series does.
    def depth_and_slope(point: Floats) -> tuple[float, Floats]:
        sides = np.array([[max(height(point + step), _PIT), max(height(point - step), _PIT)] for step in steps])
        return -max(height(point), _PIT), (sides[:, 1] - sides[:, 0]) / (2 * _STEP)

    start = np.zeros(len(bounds))
    found = minimize(depth_and_slope, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-14})
    return np.asarray(found.x) if -found.fun > _PIT and np.abs(found.jac).max() < 1e-4 else None


def explore(height: Height, start: Floats, bounds: Bounds) -> Floats:
    """Nelder and Mead's simplex, which needs no gradient."""
    from scipy.optimize import minimize

    simplex = np.vstack([start, start + 0.3 * np.eye(len(start))])

    def depth(point: Floats) -> float:
        return -max(height(point), _PIT)

    found = minimize(
        depth,
        start,
        method="Nelder-Mead",
        bounds=bounds,
        options={"initial_simplex": simplex, "xatol": 1e-5, "fatol": 1e-11, "maxfev": 1_500},
    )
    return np.asarray(found.x)


def scan(height: Callable[[float], float], points: Floats) -> float:
    """Try every point along a line, then close in between the neighbours of the highest."""
    from scipy.optimize import minimize_scalar

    best = int(np.argmax([height(point) for point in points]))
    between = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
    found = minimize_scalar(lambda point: -max(height(point), _PIT), bounds=between, options={"xatol": 1e-8})
    return float(found.x)
