"""Timing and peak memory for the benchmarks, each of which sets a figure beside a baseline from the same run."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence

CEDENT = (sys.executable, "-m", "addin")
"""The command line, in this interpreter."""

_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least time that `work` takes."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process(command: Sequence[str | os.PathLike[str]], repeats: int = 3) -> tuple[float, float]:
    """The least seconds, and the greatest peak memory in MB, of a command from its start to its end (Linux, macOS)."""
    # A child's peak counts its parent's at the fork, so a small process launches it.
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
    runs = [subprocess.run(launch, capture_output=True, text=True, check=False) for _ in range(repeats)]
    if failed := [run for run in runs if run.returncode]:
        raise SystemExit(failed[0].stderr)
    figures = [tuple(map(float, run.stdout.split())) for run in runs]
    return min(run[0] for run in figures), max(run[1] for run in figures) / (1e6 if sys.platform == "darwin" else 1e3)


def report(what: str, ours: float, baseline: str, theirs: float) -> None:
    print(f"{what}: {ours:.3g} s; {baseline}: {theirs:.3g} s; {theirs / ours:.3g} times as fast")
