"""How the time and memory of `cedent compare` grow with each dimension of its input, beside a usual input's."""

import tempfile
from pathlib import Path

from measure import CEDENT, process
from member_book import USUAL, write_inputs

LARGER = [
    *({name: 10 * size} for name, size in USUAL.items()),
    {"simulations": 10_000_000},
    {"members": 100_000_000},
    {"groups": 100},
    {"proposals": 50},
    {"rows": 100_000},
    {"simulations": 10_000_000, "proposals": 50},
]


def measured(sizes, repeats=1):
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(folder, **USUAL | sizes)
        return process([*CEDENT, "compare", folder, "--out", Path(folder, "out.xlsx")], repeats)


usual, memory = measured({}, repeats=3)
print(f"Usual {USUAL}: {usual:.2f} s, {memory:.0f} MB")
for sizes in LARGER:
    elapsed, memory = measured(sizes)
    what = " and ".join(f"{size:,} {name}" for name, size in sizes.items())
    print(f"{what}: {elapsed:.2f} s, {elapsed / usual:.1f} times the usual, {memory:.0f} MB", flush=True)
