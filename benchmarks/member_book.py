"""A synthetic health plan of any size, written as a folder of CSV files."""

import atexit
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

USUAL = {"simulations": 100_000, "members": 10_000, "groups": 2, "proposals": 4, "rows": 100}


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


def given_input():
    """The workbook or folder named on the command line, or else the usual plan with three plain quotes."""
    if sys.argv[1:]:
        return Path(sys.argv[1])
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    write_inputs(folder, **USUAL | {"proposals": 3})
    return folder
