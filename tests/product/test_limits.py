"""Input past a limit is refused within a cap on memory and on processor time, before any large work starts."""

import os
import subprocess
import sys

import pytest

from tests.support.inputs import folder_of
from tests.support.tools import ROOT
from workbook_templates.reading.limits import LARGEST_FILE

# The caps are the system's, and are far above what a refusal needs and far below what any of these runs would.
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from addin.cli import main
sys.exit(main(sys.argv[1:]))
"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")


def refusal(*arguments):
    command, environment = (
        [sys.executable, "-c", CAPPED, *arguments, "--json"],
        os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, check=False)
    assert run.returncode == 2, run.stderr
    return run.stderr


def listed(header, row, times):
    return "\n".join([header, *(row.format(number) for number in range(times))])


@pytest.mark.parametrize(
    ("study", "tables", "limit"),
    [
        ("compare", {"settings": "Setting,Value\nSimulations,1e11"}, "10,000,000"),
        ("compare", {"groups": "Group,Members,Claim size\nStaff,1e13,Claims"}, "100,000,000"),
        ("compare", {"groups": listed("Group,Members,Claim size", "G{},5,Claims", 5_000)}, "100 groups"),
        (
            "compare",
            {"proposals": None, "covers": listed("Proposal,Deductible,Maximum,Covered,Loading", "P{},5,9,1,9%", 5_000)},
            "50 proposals",
        ),
        ("compare", {"covers": listed("Proposal,Deductible,Maximum,Covered", "P,{},1,1", 5_000)}, "20 covers"),
        (
            "compare",
            {
                "settings": "Setting,Value\nSimulations,10M",
                "groups": listed("Group,Members,Claim size", "G{},5,Claims", 100),
                "proposals": None,
                "covers": listed("Proposal,Deductible,Maximum,Covered,Loading", "P{},5,9,1,9%", 40),
            },
            "at most 500,000",
        ),
        ("replay", {"experience": listed("Year,Amount", "{},5", 20_000)}, "100 years"),
        ("ruin", {"settings": "Setting,Value\nPaths,1e9"}, "1,000,000"),
        ("frontier", {"settings": "Setting,Value\nFrontier points,1e9"}, "200"),
    ],
)
def test_a_size_past_its_limit(tmp_path, study, tables, limit):
    assert limit in refusal(study, folder_of(tmp_path, **tables))


def test_a_file_past_the_size_limit(tmp_path):
    with (tmp_path / "claims.csv").open("wb") as file:
        file.truncate(8 * LARGEST_FILE)
    assert "250 MB" in refusal("import", tmp_path / "claims.csv")
