"""Maximum likelihood for each family of distributions."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from pyengine.errors import Fault, ModelError
from pyengine.limits import LARGEST_AMOUNT
from pyengine.losses import families
from pyengine.losses.distribution import BY_SHAPE, FAMILIES, Distribution
from pyengine.studies.fit.sample import Sample
from pyengine.studies.fit.search import climb, explore, scan
from pyengine.types import Floats

FEWEST_AMOUNTS = 3
LIGHTEST_TAIL = -0.99
"""Below a shape of −1 the generalised Pareto's likelihood has no maximum."""
_SEARCH_ROWS = 5_000
"""A longer listing is searched in this many narrow bands. Its AIC and KS statistic still come from every claim."""
_SHAPE_REACH, _SCALE_REACH = 12.0, 100.0
"""How far the search strays from its start, as natural logarithms."""

_STARTS: dict[str, tuple[Callable[[float], float], int]] = {
    "Lognormal": (lambda spread: spread, 0),
    "Gamma": (lambda spread: spread**-2 + 1 / (2 + spread), -1),
    "Weibull": (lambda spread: math.pi / math.sqrt(6) / spread, 0),
    "Loglogistic": (lambda spread: math.pi / math.sqrt(3) / spread, 0),
    "Pareto": (lambda spread: 2.0, 1),
}
"""A first shape from the SD of the log claims, and the power of the shape that turns a typical claim into a scale."""


@dataclass(frozen=True)
class FamilyFit:
    """The likeliest member of a family. It describes claims from the ground up, before any threshold or limit."""

    name: str
    parameters: Mapping[str, float]
    log_likelihood: float
    aic: float
    ks: float
    reported_share: float
    """The share of its claims that pass the reporting threshold."""
    formulas: families.Family = field(repr=False)

    @property
    def distribution(self) -> Distribution:
        return Distribution(self.name, **self.parameters, name=self.name)


@dataclass(frozen=True)
class _Estimate:
    formulas: families.Family
    parameters: dict[str, float]
    given: int = 0
    """How many of the parameters were known beforehand, and so cost nothing in the AIC."""


def fit_family(name: str, sample: Sample) -> FamilyFit:
    """Fit one of the `FAMILIES`.

    >>> fit_family("Exponential", Sample.of([1, 2, 6])).parameters
    {'scale': 3.0}
    """
    if name not in FAMILIES:
        raise ModelError(Fault("Family", f"Use one of: {', '.join(FAMILIES)}."))
    if len(sample.amounts) < FEWEST_AMOUNTS or sample.amounts[-1] < sample.amounts[0] * (1 + 1e-6):
        raise ModelError(Fault("Amount", f"A fit needs at least {FEWEST_AMOUNTS} different amounts above 0."))
    estimate = _estimate(name, sample)
    likelihood = sample.log_likelihood(estimate.formulas)
    if likelihood == -math.inf or max(estimate.parameters.values()) > LARGEST_AMOUNT:
        raise ModelError(Fault("Family", f"No {name} distribution describes these claims."))
    aic = 2 * (len(estimate.parameters) - estimate.given) - 2 * likelihood
    ks, reported = sample.ks(estimate.formulas), math.exp(sample.log_reported(estimate.formulas))
    return FamilyFit(name, estimate.parameters, likelihood, aic, ks, reported, estimate.formulas)


def fit_families(sample: Sample, names: Sequence[str] = tuple(FAMILIES)) -> list[FamilyFit]:
    """Each of these families that can be fitted, from the lowest AIC. Raises ModelError if none can."""
    fits: list[FamilyFit] = []
    faults: list[Fault] = []
    for name in names:
        try:
            fits.append(fit_family(name, sample))
        except ModelError as error:
            faults += error.faults
    if not fits:
        raise ModelError(*dict.fromkeys(faults))
    # Some families contain others. Rounding leaves such a tie in the order of `names`.
    return sorted(fits, key=lambda fit: round(fit.aic, 3))


def generalised_pareto(sample: Sample) -> families.GeneralisedPareto:
    """The likeliest generalised Pareto that starts at the sample's threshold.

    Given θ = shape / scale, the likeliest shape is Σ log(1 + θ × excess) over the number of uncapped claims. That
    leaves a search along one line (Grimshaw, 1993), which is scanned from end to end as it can have two peaks.
    """
    sample = sample.condensed(_SEARCH_ROWS)
    excesses, widest = sample.amounts - sample.threshold, sample.largest - sample.threshold

    def member(point: float) -> families.GeneralisedPareto:
        theta = (math.expm1(point) or 1e-12) / widest
        shape = sample.total(np.log1p(theta * excesses), math.log1p(theta * widest)) / float(sample.weights.sum())
        shape = max(shape, LIGHTEST_TAIL)
        return families.GeneralisedPareto(shape, shape / theta, sample.threshold)

    return member(scan(lambda point: sample.log_likelihood(member(point)), np.arange(-16.0, 31.0)))


def _estimate(name: str, sample: Sample) -> _Estimate:
    uncapped = float(sample.weights.sum())
    match name:
        case "Exponential":
            scale = sample.total(sample.amounts - sample.threshold, sample.limit - sample.threshold) / uncapped
            return _Estimate(families.Weibull(1.0, scale), {"scale": scale})
        case "Single Pareto":
            least = sample.threshold or float(sample.amounts[0])
            shape = uncapped / sample.total(np.log(sample.amounts / least), math.log(sample.limit / least))
            single = families.GeneralisedPareto.lomax(shape, least, least)
            return _Estimate(single, {"shape": shape, "minimum": least}, given=bool(sample.threshold))
        case "Generalised Pareto":
            pareto = generalised_pareto(sample)
            return _Estimate(pareto, vars(pareto).copy(), given=1)
        case "Triangular":
            triangle = _triangular(sample.condensed(_SEARCH_ROWS))
            return _Estimate(triangle, vars(triangle).copy())
        case _:
            return _shape_and_scale(name, sample.condensed(_SEARCH_ROWS))


def _shape_and_scale(name: str, sample: Sample) -> _Estimate:
    build = BY_SHAPE.get(name, families.GeneralisedPareto.lomax)
    logs, at_limit, count = np.log(sample.amounts), math.log(sample.limit), sample.count
    centre = sample.total(logs, at_limit) / count
    spread = math.sqrt(sample.total((logs - centre) ** 2, (at_limit - centre) ** 2) / count)
    first_shape, power = _STARTS[name]

    # In these coordinates the peak is near the origin and about as wide one way as the other, in any currency.
    def terms(point: Floats) -> tuple[float, float]:
        shape = first_shape(spread) * math.exp(point[0])
        return shape, math.exp(centre + spread * point[1]) * shape**power

    def likelihood(point: Floats) -> float:
        return sample.log_likelihood(build(*terms(point))) / count

    bounds = [(-_SHAPE_REACH, _SHAPE_REACH), (-_SCALE_REACH / spread, _SCALE_REACH / spread)]
    peak = climb(likelihood, bounds)
    if peak is None or sample.threshold or sample.capped or name == "Pareto":
        # These can put the peak on a long, bent ridge, where a gradient search stops short.
        peak = explore(likelihood, np.zeros(2) if peak is None else peak, bounds)
    shape, scale = terms(peak)
    return _Estimate(build(shape, scale), {"shape": shape, "scale": scale})


def _triangular(sample: Sample) -> families.Triangular:
    low, high = float(sample.amounts[0]), sample.largest

    def member(point: Floats) -> families.Triangular:
        minimum, maximum = max(low - (high - low) * math.exp(point[0]), 0.0), high + (high - low) * math.exp(point[1])
        return families.Triangular(minimum, minimum + (maximum - minimum) * math.sin(point[2]) ** 2, maximum)

    def likelihood(point: Floats) -> float:
        return sample.log_likelihood(member(point)) / sample.count

    # The likelihood has a kink wherever the mode passes a claim, so the search starts from several modes.
    bounds = [(-20.0, 5.0), (-20.0, 5.0), (-math.pi, math.pi)]
    peaks = [explore(likelihood, np.array([-3.0, -3.0, angle]), bounds) for angle in (0.1, 0.8, 1.4)]
    return member(max(peaks, key=likelihood))
