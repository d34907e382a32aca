"""How the time and memory of `cedent compare` grow with each dimension of its input, beside a usual input's."""

import tempfile
from pathlib import Path

import numpy as np
from measure import CEDENT, process

USUAL = {"simulations": 100_000, "members": 10_000, "groups": 2, "proposals": 4, "rows": 100}
LARGER = [
    *({name: 10 * size} for name, size in USUAL.items()),
    {"simulations": 10_000_000},
    {"members": 100_000_000},
    {"groups": 100},
    {"proposals": 50},
    {"rows": 100_000},
    {"simulations": 10_000_000, "proposals": 50},
]


def write_inputs(folder, simulations, members, groups, proposals, rows):
    """Every fourth proposal has annual terms under a stop loss, so that its figures have to be simulated."""
    amounts = np.geomspace(50, 6e6, rows).round(2)
    weights = np.exp(-((np.log(amounts / 1_400) / 1.6) ** 2) / 2) + 0.02 * (6e4 / np.maximum(amounts, 6e4)) ** 1.65
    covers = ["Proposal,Type,Deductible,Maximum,Covered,Annual deductible,Deductible of expected,Loading"]
    for number in range(1, proposals + 1):
        covers.append(f"P{number},Excess,{500_000 + 25_000 * number},4M,90%,{'' if number % 4 else '250k'},,30%")
        covers += [] if number % 4 else [f"P{number},Stop loss,,2M,90%,,110%,50%"]
    tables = {
        "settings": ["Setting,Value", f"Simulations,{simulations}", "Seed,1"],
        "groups": ["Group,Members,Claim size,Trend", *(f"G{n},{members // groups},T,{n}%" for n in range(groups))],
        "claims": ["Table,Amount,Count", *(f"T,{a},{w:.9f}" for a, w in zip(amounts, weights, strict=True))],
        "covers": covers,
    }
    for name, lines in tables.items():
        Path(folder, f"{name}.csv").write_text("\n".join(lines))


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
