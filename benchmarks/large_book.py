"""100,000 years of a book with 4,748.9 lognormal claims a year, beside drawing every claim with numpy."""

import math
import tempfile
from pathlib import Path

import numpy as np
from measure import CEDENT, process, report, seconds

from pyengine import compare
from workbook_templates import load

YEARS, BATCH, CLAIMS, MEAN, CV = 100_000, 200, 4_748.9, 10, 3
TABLES = {
    "groups": f"Group,Claims per year,Claim size\nG,{CLAIMS},S\n",
    "distributions": f"Name,Family,Mean,CV\nS,Lognormal,{MEAN},{CV}\n",
    "covers": "Proposal,Type,Deductible,Maximum,Covered,Premium\n"
    + "".join(f"{name},Quota share,,,0.3,1\n{name},Excess,200,Unlimited,1,1\n" for name in ("P", "With stop loss"))
    + "With stop loss,Stop loss,34000,Unlimited,1,1\n",
}


def every_claim():
    random, sigma = np.random.default_rng(1), math.sqrt(math.log1p(CV**2))
    for _ in range(YEARS // BATCH):
        counts = random.poisson(CLAIMS, BATCH)
        claims, starts = random.lognormal(math.log(MEAN) - sigma**2 / 2, sigma, counts.sum()), counts.cumsum() - counts
        np.add.reduceat(claims, starts)
        np.minimum(np.add.reduceat(np.minimum(0.7 * claims, 200), starts), 34_000)


with tempfile.TemporaryDirectory() as folder:
    for name, text in TABLES.items():
        Path(folder, f"{name}.csv").write_text(text)
    baseline, inputs = seconds(every_claim, repeats=1), load(folder)
    report("The whole comparison", seconds(lambda: compare(*inputs, simulations=YEARS)), "every claim", baseline)
    elapsed, memory = process([*CEDENT, "compare", folder, "--json"])
    report(f"The command, from its start ({memory:.0f} MB)", elapsed, "every claim", baseline)
