"""The nine models, in three families that each share their simulated years."""

from dataclasses import dataclass
from enum import Enum


class Cover(Enum):
    """The private cover that a pool buys."""

    NONE = "No private cover"
    GROUP = "Group cover"
    SELECTIVE = "Selective cover"


@dataclass(frozen=True)
class Family:
    """Three models, named in the order of `Cover`.

    A `layered` pool pays each region's layer for a loaded premium and splits its products by optimisation. Any other
    pays all indemnities for their expected cost, and splits its products by CV.
    """

    title: str
    names: tuple[str, str, str]
    layered: bool
    catastrophe: bool
    correlated: bool


WHOLE = Family("Models 1 to 3: all losses pooled", ("1", "2", "3"), layered=False, catastrophe=False, correlated=False)
LAYERS = Family(
    "Models A to C: layers pooled, with catastrophes", ("A", "B", "C"), layered=True, catastrophe=True, correlated=False
)
CORRELATED = Family(
    "Models AA to CC: layers pooled, regions correlated",
    ("AA", "BB", "CC"),
    layered=True,
    catastrophe=False,
    correlated=True,
)
FAMILIES = (WHOLE, LAYERS, CORRELATED)
