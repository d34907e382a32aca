"""The largest pooling study that Cedent takes."""

MOST_REGIONS = 100
MOST_PRODUCTS = 2_000
MOST_HISTORY_YEARS = 200
"""From the first year of the history to the last."""
MOST_PATHS = 100_000
MOST_YEARS = 100
MOST_REGION_YEARS = 100_000_000
"""Regions × Paths × Years, to which the time of a run is proportional."""
