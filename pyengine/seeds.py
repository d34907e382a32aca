"""Seeds: every random result records the one that reproduces it."""

import secrets

from pyengine.errors import Checks
from pyengine.limits import LARGEST_SEED


def chosen_seed(seed: int | None) -> int:
    """The given seed, or a new one short enough to read out."""
    with Checks() as check:
        check.whole("Seed", seed, 0, LARGEST_SEED)
    return 1 + secrets.randbelow(999_999) if seed is None else int(seed)
