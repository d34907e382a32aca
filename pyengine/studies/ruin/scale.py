"""The range of initial surpluses that suits a book, when the user has not chosen one."""

import math
from collections.abc import Sequence

import numpy as np

from pyengine.losses.source import Source
from pyengine.years.compound import Compound
from pyengine.years.exact import exact_total

_CONFIDENCE = 0.99
_ROUND_FIGURES = (1.0, 2.0, 2.5, 4.0, 5.0, 10.0)


def largest_surplus(sources: Sequence[Source], safety_loading: float, years: int) -> float:
    """A round figure that seldom falls to ruin at a constant premium. It needs no simulation, so no seed changes it.

    A bad run of n years costs about √n bad years, while the loading earns n margins. This covers the worst such run.
    """
    total = exact_total([Compound.of(source, source.claims.amounts) for source in sources])
    bad_year = total.tvar(_CONFIDENCE) - total.mean
    runs = np.arange(1, years + 1)
    wanted = max(bad_year, float(np.max(bad_year * np.sqrt(runs) - safety_loading * total.mean * runs)))
    if wanted <= 1e-9 * total.mean:
        wanted = total.mean or 1.0
    unit = 10.0 ** math.floor(math.log10(wanted))
    return unit * min(_ROUND_FIGURES, key=lambda figure: abs(math.log(figure * unit / wanted)))
