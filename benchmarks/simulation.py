"""A million simulated years of a book of member groups, beside numpy's multinomial over the tables' rows.

usage: python benchmarks/simulation.py [INPUT]

INPUT is a workbook or a folder whose groups have members, and whose covers are plain layers.
"""

import tempfile
from pathlib import Path

import numpy as np
from measure import CEDENT, process, report, seconds
from member_book import given_input

from pyengine.valuation.pricing import contracts_for, sources_for
from pyengine.valuation.simulated import settled_years
from workbook_templates import load

YEARS, BATCH = 1_000_000, 20_000

path = given_input()
book, proposals = load(path)
contracts, sources = contracts_for(book, proposals), sources_for(book, proposals)


def ours():
    for _ in settled_years(contracts, sources, YEARS, seed=1):
        pass


def multinomial():
    random = np.random.default_rng(1)
    for source in sources:
        amounts = np.array([source.claims.amounts, *(each.ceded(each.measure(source)) for each in contracts[1:])])
        for _ in range(YEARS // BATCH):
            random.multinomial(int(source.count.mean), source.claims.probabilities, BATCH) @ amounts.T


baseline = seconds(multinomial, repeats=1)
report("Simulating 1,000,000 years", seconds(ours), "multinomial", baseline)
elapsed, memory = process([*CEDENT, "compare", path, "--json", "--set", f"Simulations={YEARS}"])
report(f"The whole command ({memory:.0f} MB)", elapsed, "multinomial", baseline)

with tempfile.TemporaryDirectory() as folder:
    elapsed, memory = process(
        [*CEDENT, "compare", path, "--out", Path(folder, "out.xlsx"), "--set", f"Simulations={YEARS}"]
    )
    report(f"The same, saving a workbook ({memory:.0f} MB)", elapsed, "multinomial", baseline)
    elapsed, memory = process([*CEDENT, "demo", "--out", Path(folder, "demo.xlsx")])
    floor, _ = process([CEDENT[0], "-c", "import numpy, xlsxwriter"])
    print(f"The demo: {elapsed:.2f} s and {memory:.0f} MB; {elapsed / floor:.1f} times importing numpy and XlsxWriter")
