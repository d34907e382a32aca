"""Time `cedent frontier` on a fire book like Villegas, Roman and Villegas's, beside 5,000 evaluations in `aggregate`.

usage: python benchmarks/frontier_speed.py [--peer PYTHON]

PYTHON is an interpreter that has aggregate 0.30.1 (default: this one). It evaluates a sample of the frontier's own
programmes, so its costs and risks are also a check on ours.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import CEDENT, process, report

from pyengine import frontier
from workbook_templates import load

EVALUATIONS = 5_000
FIRE = {
    "groups": "Group,Claims per year,Sum insured,Damage ratio\nFire,4748.9,Values,Damage\n",
    "distributions": "Name,Family,Mean,CV,Minimum,Mode,Maximum\n"
    "Values,Lognormal,5,4,,,1000\nDamage,Triangular,,,0,0.05,0.3\n",
}


def write_fire_book(folder):
    for name, text in FIRE.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")


def beside_aggregate(python, book, folder, ours):
    (source,) = book.sources()
    result, claims, sample = frontier(book), source.claims, folder / "sample.npz"
    points = result.points[:-1:4]
    np.savez(
        sample,
        count=source.count.mean,
        claims=[claims.amounts, claims.probabilities, claims.sums_insured],
        loadings=list(result.loadings.values()),
        programmes=[(each.line, each.retained_share, each.priority, each.stop_loss) for each in points],
    )
    command = [python, Path(__file__).with_name("frontier_peer.py"), sample]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode:
        raise SystemExit(f"aggregate did not run. Name an interpreter that has it with --peer.\n{run.stderr[-500:]}")
    costs, risks, times = np.array(json.loads(run.stdout.splitlines()[-1])).T
    each = float(np.median(times))
    report("The whole frontier", ours, f"{EVALUATIONS:,} evaluations in aggregate at {each:.3f} s", EVALUATIONS * each)
    cost_gap = np.abs(costs[1:] / [point.cost for point in points[1:]] - 1).max()
    risk_gap = np.abs(risks / [point.risk for point in points] - 1).max()
    print(
        f"On {len(points)} programmes, aggregate differs by at most {cost_gap:.2%} in cost and {risk_gap:.2%} in risk"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--peer", default=sys.executable, metavar="PYTHON")
    peer = parser.parse_args().peer
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (inputs := scratch / "fire").mkdir()
        write_fire_book(inputs)
        seconds, megabytes = process([*CEDENT, "frontier", inputs, "--out", scratch / "fire.xlsx"])
        print(f"cedent frontier, from start to saved workbook: {seconds:.2f} s, {megabytes:.0f} MB")
        beside_aggregate(peer, load(inputs)[0], scratch, seconds)


if __name__ == "__main__":
    main()
