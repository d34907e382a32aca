"""The largest inputs that Cedent takes. Each is set above what users bring, and refused past that."""

LARGEST_AMOUNT = 1e15
MOST_SIMULATIONS = 10_000_000
MOST_SIMULATIONS_SHOWN = 10_000
MOST_SETTLEMENTS = 2_000_000_000
"""Simulations × groups × covers, which the time of a comparison grows with."""
MOST_MEMBERS = 100_000_000
MOST_CLAIMS_PER_YEAR = 100_000_000
MOST_GROUPS = 100
MOST_PROPOSALS = 50
MOST_COVERS = 20
"""In one proposal."""
MOST_REINSTATEMENTS = 100
LARGEST_SEED = 2**32 - 1
MOST_REPLAY_YEARS = 100
