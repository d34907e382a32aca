"""Filling the table of strategies with the paper's grid."""

from pyengine.studies.ruin.grid import mean_claim, strategy_grid
from pyengine.wording import money
from workbook_templates.book.groups import read_book
from workbook_templates.book.names import argument
from workbook_templates.inputs import Inputs
from workbook_templates.records import NOTES, TableEdit
from workbook_templates.ruin.tables import STRATEGIES

_TERMS = ("Premium rule", "Window", "Policy deductible", "Policy limit")


def fill_grid(inputs: Inputs) -> tuple[TableEdit, str]:
    """The edit, and a sentence about it. The user's own rows stay, and those of an earlier grid are replaced."""
    inputs.check_format()
    book = read_book(inputs)
    inputs.refuse_if_any()
    with inputs.checking():
        mean = mean_claim(book)
    inputs.refuse_if_any()
    rows = [
        {"Strategy": strategy.name, NOTES: f"Tsai and Parker's {code}"}
        | {term: value for term in _TERMS if (value := getattr(strategy, argument(term))) is not None}
        for code, strategy in strategy_grid(mean).items()
    ]
    sentence = (
        f"Strategies now holds the grid of {len(rows)}. Its deductibles are fractions, and its limits multiples, of "
        f"the mean claim of {money(mean)}. Press Ruin to compare them."
    )
    return TableEdit(STRATEGIES, rows, replaces_by="Strategy"), sentence
