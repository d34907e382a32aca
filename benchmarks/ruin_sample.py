"""The health sample's ruin study from the command line: its time, and its memory as the paths grow."""

import subprocess
import tempfile
from pathlib import Path

from measure import CEDENT, process

with tempfile.TemporaryDirectory() as folder:
    sample = Path(folder) / "health.xlsx"
    subprocess.run([*CEDENT, "new", "health", sample], check=True, capture_output=True)
    baseline, _ = process([*CEDENT, "compare", sample, "--json"])
    elapsed, peak = process([*CEDENT, "ruin", sample, "--json"])
    print(f"10,000 paths: {elapsed:.3g} s and {peak:.0f} MB; {elapsed / baseline:.2g} times the comparison's time")
    saved, _ = process([*CEDENT, "ruin", sample, "--out", Path(folder) / "results.xlsx"], repeats=1)
    print(f"The same, saving a workbook: {saved:.3g} s")
    elapsed, most = process([*CEDENT, "ruin", sample, "--json", "--set", "Paths=200000"], repeats=1)
    print(f"200,000 paths: {elapsed:.3g} s and {most:.0f} MB; {most / peak:.2f} times the memory")
