"""What a fit finds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pyengine.frames import frame
from pyengine.studies.fit.joined import FittedTable
from pyengine.studies.fit.likelihood import FamilyFit
from pyengine.studies.fit.listing import Listing
from pyengine.studies.fit.sample import Sample
from pyengine.studies.fit.tail import Tail

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of `fit`. `fits` runs from the lowest AIC, and `table` is the listing with its `tail` joined on.

    Too few claims give no tail, and a tail without a mean gives no table. A warning then says what to do.
    """

    fits: Sequence[FamilyFit]
    tail: Tail | None
    tails: Sequence[Tail] = field(repr=False)
    """The tail, among those from some other thresholds."""
    table: FittedTable | None = field(repr=False)
    listing: Listing = field(repr=False)
    sample: Sample = field(repr=False)
    warnings: Sequence[str]

    @property
    def best(self) -> FamilyFit:
        return self.fits[0]

    def __getitem__(self, family: str) -> FamilyFit:
        return {each.name: each for each in self.fits}[family]

    def to_frame(self) -> "pd.DataFrame":
        """The families from the best, a row for each."""
        rows = [{"family": each.name, "aic": each.aic, "ks": each.ks, **each.parameters} for each in self.fits]
        return frame(rows, "family")
