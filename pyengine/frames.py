"""Results as pandas frames."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def frame(rows: Sequence[Mapping[str, object]], *index: str) -> "pd.DataFrame":
    # Importing pandas takes longer than most studies, and a button press never needs it.
    import pandas as pd

    table = pd.DataFrame(list(rows), columns=None if rows else list(index))
    return table.set_index(list(index)) if index else table
