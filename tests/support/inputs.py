"""Input folders for tests, and the command line run in this process."""

import json

import pytest

from addin.cli import main

PLAIN = {
    "settings": "Setting,Value\nSimulations,2000\nSeed,1\nSimulations shown,20\n",
    "groups": "Group,Members,Claim size\nStaff,1000,Claims\n",
    "claims": "Table,Amount,Probability\nClaims,0,0.2\nClaims,500,0.7999\nClaims,2000000,0.0001\n",
    "proposals": "Proposal,PMPM Staff\nP,12\n",
    "covers": "Proposal,Type,Deductible,Maximum,Covered\nP,Excess,500000,2000000,0.9\n",
    "experience": "Year,Amount\n2024,1500000\n2025,0\n",
}


def folder_of(parent, **tables):
    """The plain inputs as CSV files, with some tables replaced, or left out by None."""
    folder = parent / "inputs"
    folder.mkdir(exist_ok=True)
    for name, text in (PLAIN | tables).items():
        if text is not None:
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


class Cedent:
    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *arguments, status=0):
        self._capsys.readouterr()
        found = main([str(argument) for argument in arguments])
        printed = self._capsys.readouterr()
        assert found == status, printed.err
        return printed

    def json(self, *arguments):
        return json.loads(self(*arguments, "--json").out, parse_constant=pytest.fail)

    def refusal(self, *arguments):
        printed = self(*arguments, status=2)
        assert not printed.out
        return printed.err
