"""A press of Run on the health sample: its calls into the spreadsheet, and its time beside the command line's.

The add-in runs in the tests' stand-in for Excel, so this needs the test dependencies and LibreOffice. Calls are counted
as xlwings' own back ends make them. The time is Python's alone: what Excel adds cannot be measured without Excel.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

from measure import CEDENT, process

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from addin.build import build_addin
from tests.support.excel.backends import Dispatch
from tests.support.excel.office import running_office
from tests.support.excel.session import Excel

START = "import addin.macros.buttons, addin.live.library as library; library.load_xlwings()"


def timed(function, spent):
    def run(*args, **named):
        start = time.perf_counter()
        try:
            return function(*args, **named)
        finally:
            spent.append(time.perf_counter() - start)

    return run


def python_seconds(excel):
    """The time that Python takes over a press, less the time that it waits for the spreadsheet."""
    whole, waiting = [], []
    crossings = {name: timed(getattr(Dispatch, name), waiting) for name in ("_call", "__setattr__")}
    with (
        mock.patch.multiple(Dispatch, **crossings),
        mock.patch.object(excel, "start_python", timed(excel.start_python, whole)),
    ):
        press(excel)
    return sum(whole) - sum(waiting)


def press(excel):
    if messages := excel.press("Run"):
        raise SystemExit(messages[0])


with tempfile.TemporaryDirectory() as scratch, running_office(Path(scratch)) as office:
    folder = Path(scratch)
    subprocess.run([*CEDENT, "new", "health", folder / "health.xlsx"], check=True, capture_output=True)
    build_addin(folder / "cedent.xlam")
    for system in ("Windows", "macOS"):
        excel = Excel(office, folder / "cedent.xlam", folder / system, on_mac=system == "macOS")
        excel.open(folder / "health.xlsx")
        if system == "Windows":
            excel.press("Help")  # Loads the stand-ins, but none of what a run imports as it goes.
            work = python_seconds(excel)
        for simulations, shown in ((100_000, 1_000), (2_000_000, 10_000)):
            excel.setting("Simulations").Value, excel.setting("Simulations shown").Value = (
                simulations * 1.0,
                shown * 1.0,
            )
            press(excel)
            print(
                f"{system}, {simulations:,} years with {shown:,} listed: {len(excel.calls)} calls from Python, "
                f"and {len(excel.vba_calls)} from VBA inside Excel"
            )
        excel.close()
    start, _ = process([sys.executable, "-P", "-c", START])
    baseline, _ = process([*CEDENT, "compare", folder / "health.xlsx", "--out", folder / "results.xlsx"])
    print(f"A press: {start + work:.3g} s, of which {start:.2g} s to start; cedent compare --out: {baseline:.3g} s")
    print(f"{(start + work) / baseline:.2g} times the command line's time")
