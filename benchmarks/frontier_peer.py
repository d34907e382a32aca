"""The baseline of frontier_speed.py, which runs it: the cost, VaR and seconds of some programmes in `aggregate`.

aggregate has no surplus cover, so it is handed claims that are net of both proportional covers and already on its
grid. Only its own work is timed.
"""

import json
import sys
import time

import numpy as np
from aggregate import Aggregate

LOG2 = 16


def evaluate(count, claims, loadings, programme):
    (amounts, chances, insured), (line, share, priority, stop_loss) = claims, programme
    kept = amounts * np.minimum(1, line / insured)
    left = share * kept
    step = 2.0 ** np.ceil(np.log2(1.4 * (count * left @ chances + 2 * left.max()) / 2**LOG2))
    below, upward = (left // step).astype(int), left / step % 1
    points = below.max() + 2
    sizes = np.bincount(below, chances * (1 - upward), points) + np.bincount(below + 1, chances * upward, points)

    start = time.perf_counter()
    excess = {"occ_reins": [(1.0, np.inf, priority)], "occ_kind": "net of"} if priority < np.inf else {}
    severity = {"sev_name": "dhistogram", "sev_xs": step * np.arange(points), "sev_ps": sizes / sizes.sum()}
    year = Aggregate("Fire", exp_en=count, freq_name="poisson", **severity, **excess)
    year.update(log2=LOG2, bs=step)
    risk = min(float(year.q(0.99)), stop_loss)
    seconds = time.perf_counter() - start

    by_claim = [amounts - kept, kept - left, np.maximum(left - priority, 0)]
    ceded = [*(count * each @ chances for each in by_claim), np.maximum(year.xs - stop_loss, 0) @ year.agg_density]
    return float((1 + loadings) @ ceded), risk, seconds


if __name__ == "__main__":
    sample = np.load(sys.argv[1])
    book = float(sample["count"]), sample["claims"], sample["loadings"]
    print(json.dumps([evaluate(*book, programme) for programme in sample["programmes"]]))
