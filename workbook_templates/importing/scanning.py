"""One pass over all of a table's rows, which keeps the columns that are needed and the few rows that look odd."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from operator import itemgetter

import numpy as np

from pyengine.types import Integers
from workbook_templates.importing.fields import Field
from workbook_templates.importing.layout import Layout, Line
from workbook_templates.reading.grid import Cell, cell_at, is_blank
from workbook_templates.reading.numerals import is_number

FOOT_ROWS = 40
# Small enough to stay in the processor's cache, and to die before the garbage collector looks at it twice.
_BATCH = 500
_TOTAL_HINTS = ("tota", "sum", "gesamt", "i alt", "合计", "合計")
_WORD = re.compile(r"[^\W\d]{3}")

Rows = Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Scan:
    row_numbers: Integers
    """Of each row that is not empty."""
    cells: dict[Field, list[Cell]]
    codes: dict[Field, Integers]
    """For a column of labels, each row's index into `distinct`."""
    distinct: dict[Field, list[Cell]]
    odd: dict[int, Line]
    """Whole rows, by index: the last ones, and any that may be a total, new headings or a broken line."""


def scan(layout: Layout, numeric: Sequence[Field], labels: Sequence[Field]) -> Scan:
    """Read these columns. The first of `numeric` is one that every row of data fills."""
    cells: dict[Field, list[Cell]] = {field: [] for field in numeric}
    codes: dict[Field, list[int]] = {field: [] for field in labels}
    seen: dict[Field, dict[Cell, int]] = {field: defaultdict(count().__next__) for field in labels}
    numbers: list[int] = []
    whole: dict[int, Sequence[Cell]] = {}
    foot: Rows = []
    for row_numbers, rows in _batches(layout):
        for field in cells:
            cells[field] += _column(rows, field)
        for field in codes:
            codes[field] += map(seen[field].__getitem__, _column(rows, field))
        if rows and len(numbers) - 1 in whole:
            whole.setdefault(len(numbers), rows[0])
        # Each odd row comes with the next, which shows whether it was a row of headings.
        for at in _odd(rows, cells[numeric[0]][len(numbers) :], layout):
            whole.update(enumerate(rows[at : at + 2], len(numbers) + at))
        numbers += row_numbers
        foot = [*foot, *rows[-FOOT_ROWS:]][-FOOT_ROWS:]
    whole.update(enumerate(foot, len(numbers) - len(foot)))
    odd = {at: Line(numbers[at], whole[at], at > 0 and numbers[at] > numbers[at - 1] + 1) for at in sorted(whole)}
    coded = {field: np.array(values, dtype=np.int64) for field, values in codes.items()}
    return Scan(np.array(numbers, dtype=np.int64), cells, coded, {field: list(seen[field]) for field in seen}, odd)


def _batches(layout: Layout) -> Iterator[tuple[Sequence[int], Rows]]:
    rows = islice(layout.grid.rows, layout.first_row, None)
    for start in count(layout.first_row, _BATCH):
        if not (batch := list(islice(rows, _BATCH))):
            return
        if all(map(any, batch)):
            yield range(start, start + len(batch)), batch
        else:
            filled = [at for at, row in enumerate(batch) if any(row) or not all(map(is_blank, row))]
            yield [start + at for at in filled], [batch[at] for at in filled]


def _column(rows: Rows, field: Field) -> list[Cell]:
    try:
        return list(map(itemgetter(field.position), rows))
    except IndexError:
        return [cell_at(row, field.position) for row in rows]


def _odd(rows: Rows, anchors: list[Cell], layout: Layout) -> set[int]:
    """Each test is put to the whole batch first, which nearly always settles it."""
    odd: set[int] = set()
    if _hints_at_total(list(chain.from_iterable(rows))):
        odd.update(at for at, row in enumerate(rows) if _hints_at_total(row))
    if _WORD.search(_text(anchors)):
        odd.update(at for at, x in enumerate(anchors) if isinstance(x, str) and _WORD.search(x) and not is_number(x))
    if layout.width and max(map(len, rows), default=0) > layout.width:
        odd.update(at for at, row in enumerate(rows) if any(row[layout.width :]))
    return odd


def _hints_at_total(cells: Sequence[Cell]) -> bool:
    text = _text(cells).lower()
    return any(hint in text for hint in _TOTAL_HINTS)


def _text(cells: Sequence[Cell]) -> str:
    try:
        return "\n".join(cells)  # type: ignore[arg-type]  # Far quicker than checking each cell first.
    except TypeError:
        return "\n".join(cell for cell in cells if isinstance(cell, str))
