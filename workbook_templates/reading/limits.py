"""The largest files that Cedent reads."""

LARGEST_FILE = 250_000_000
"""Bytes on disk."""
LARGEST_UNZIPPED = 600_000_000
"""Bytes in a workbook once unzipped."""
MOST_ROWS = 5_000_000
MOST_CELLS = 30_000_000
"""In the rectangle from A1 to a worksheet's last entry, all of which is held in memory."""
