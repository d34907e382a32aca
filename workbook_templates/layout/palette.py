"""The colours, and which proposal has which."""

from collections.abc import Mapping

INK = "#1F3552"
PAPER = "#FFFFFF"
MUTED = "#5F6B7A"
RULE = "#D9DEE5"
TINT = "#EAF0F7"
BUTTON = "#C5DCF2"
INPUT_FILL, INPUT_INK = "#FFF9E5", "#1238A8"
GOOD_FILL, GOOD_INK = "#D5EFD9", "#14602A"
BAD_FILL, BAD_INK = "#FADBD8", "#A3231B"
WARNING_INK = "#8A4B00"

SERIES = ("#7F7F7F", "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#6A4C93", "#B5A800")
"""Grey is for no reinsurance, or for a baseline. The rest are mostly Okabe and Ito's, which colour blindness spares."""


def charted(merits: Mapping[str, float]) -> list[str]:
    """The names that get a colour, in their given order: the first, and as many as fit of the lowest in merit."""
    first, *others = merits
    best = set(sorted(others, key=merits.__getitem__)[: len(SERIES) - 1])
    return [first, *(name for name in others if name in best)]
