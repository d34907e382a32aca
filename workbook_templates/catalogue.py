"""Every study and template, by name."""

from collections.abc import Callable, Mapping
from importlib import import_module
from os import PathLike
from pathlib import Path

from workbook_templates.inputs import Inputs
from workbook_templates.reading.files import read_grids
from workbook_templates.samples import health, property_book
from workbook_templates.study import Study
from workbook_templates.template import Sample, Template


def _landed(*names: str) -> tuple[Study, ...]:
    present = [name for name in names if (Path(__file__).parent / name / "study.py").exists()]
    return tuple(import_module(f"workbook_templates.{name}.study").STUDY for name in present)


def _pool_sample() -> Sample:
    sample: Sample = import_module("workbook_templates.pool.sample").sample()
    return sample


_PAPER = {"Export PDF": "Save the results and their assumptions as a committee paper."}
BOOK = Template(
    "Which reinsurance should we buy?",
    _landed("compare", "replay", "frontier", "ruin", "fit"),
    {
        "Edit inputs": "Add or change a proposal in a form.",
        "Import": "Make a claim table from your own claims file.",
        **_PAPER,
    },
)
POOL = Template(
    "Should we pool our risk?", _landed("pool"), {"Import": "Read the history from your own file.", **_PAPER}
)

STUDIES = {study.name: study for template in (BOOK, POOL) for study in template.studies}
SAMPLES: dict[str, tuple[Template, Callable[[], Sample]]] = {
    "health": (BOOK, health.sample),
    "property": (BOOK, property_book.sample),
    "pool": (POOL, _pool_sample),
}


def template_of(study: Study) -> Template:
    return BOOK if study in BOOK.studies else POOL


def open_inputs(template: Template, path: str | PathLike[str], overrides: Mapping[str, str] | None = None) -> Inputs:
    """The tables of a workbook or of a folder of CSV files."""
    return template.inputs(read_grids(path, template.reads), overrides)


def sample_inputs(name: str) -> tuple[Template, Inputs]:
    template, sample = SAMPLES[name]
    return template, template.filled(sample())
