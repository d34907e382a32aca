"""Where each part of a result sheet stands, and how tall its rows are. Rows and columns count from zero."""

import textwrap
from dataclasses import dataclass
from functools import cache

from workbook_templates.layout.parts import Block, Facts, Part, Sheet, Text

TITLE_ROW, BUTTON_ROW, STATUS_ROW, FIRST_ROW = 0, 1, 2, 3
"""The rows above FIRST_ROW belong to the template, and no run writes to them."""

ROW_HEIGHT, HEADING_HEIGHT, GAP_HEIGHT, CHART_HEIGHT = 18.0, 24.0, 9.0, 255.0
_TALLEST = 409.0


@dataclass(frozen=True)
class Place:
    """The rows of one part. Those it does not have are None."""

    heading: int | None
    note: int | None
    header: int | None
    body: range
    gap: int


@cache
def places(sheet: Sheet) -> dict[Part, Place]:
    found, row = {}, FIRST_ROW
    for part in sheet.parts:
        above: list[int | None] = []
        for present in (part.heading, part.note, isinstance(part, Block)):
            above.append(row if present else None)
            row += bool(present)
        body = range(row, row + _capacity(part))
        found[part] = Place(above[0], above[1], above[2], body, body.stop)
        row = body.stop + 1
    return found


def text_height(text: str, width: float, size: float = 11.0) -> float:
    """The height of a row that shows all of `text` in a cell `width` characters wide.

    Excel does not fit a row to merged cells, and fonts differ, so this errs on the tall side.
    """
    room = max(int(width * (11 / size) * (1.08 if width > 60 else 1.0)), 1)
    lines = 1 if len(text) <= room else len(textwrap.wrap(text, room))
    return min(max(ROW_HEIGHT, round(lines * size * 1.35 + 3)), _TALLEST)


def _capacity(part: Part) -> int:
    match part:
        case Text():
            return part.lines
        case Block():
            return part.rows
        case Facts():
            return len(part.fields)
    return 1
