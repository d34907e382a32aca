"""A long column of cells as numbers, by the same rules as one cell but many times faster."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from pyengine.types import Floats
from workbook_templates.reading.grid import Cell
from workbook_templates.reading.numerals import CURRENCY, numeral, plain

_BATCH = 2_000
_NOT_BARE = {".": re.compile(r"[^-0-9.\n]"), ",": re.compile(r"[^-0-9,\n]")}


def _usual(decimal: str, separator: str) -> re.Pattern[str]:
    digits = rf"(?:[1-9][0-9]{{0,2}}(?:[{separator}][0-9]{{3}}){{1,5}}|[0-9]{{1,18}})(?:[{decimal}][0-9]{{1,18}})?"
    return re.compile(rf" *(?:-?[$€£]?{digits}(?: €)?|\([$€£]?{digits}\)) *")


_USUAL = {".": _usual(".", ","), ",": _usual(",", ".")}
_TO_BARE = {".": str.maketrans("(", "-", "$€£) ,"), ",": str.maketrans("(,", "-.", "$€£) .")}
# How an accounting format shows zero.
_DASH = re.compile(rf"(?:{CURRENCY} ?)?-(?: ?{CURRENCY})?")


def read_numbers(cells: Sequence[Cell], decimal: str) -> Floats:
    """The value of each cell, and NaN where it holds no finite number. A lone dash is zero."""
    numbers = np.empty(len(cells))
    for start in range(0, len(cells), _BATCH):
        numbers[start : start + _BATCH] = _batch(cells[start : start + _BATCH], decimal)
    numbers[np.isinf(numbers)] = np.nan
    return numbers + 0.0


def _batch(cells: Sequence[Cell], decimal: str) -> list[float]:
    texts = [cell for cell in cells if type(cell) is str]
    if len(texts) == len(cells) and (joined := "\n".join(texts)).count("\n") == len(cells) - 1:
        if not _NOT_BARE[decimal].search(joined):
            with suppress(ValueError):
                return list(map(float, joined.replace(",", ".").split("\n")))
        usual, bare = _USUAL[decimal].fullmatch, joined.translate(_TO_BARE[decimal]).split("\n")
        return [float(x) if usual(text) else _number(text, decimal) for text, x in zip(texts, bare, strict=True)]
    return [_number(cell, decimal) for cell in cells]


def _number(cell: Cell, decimal: str) -> float:
    if not isinstance(cell, str):
        return cell if isinstance(cell, float) else math.nan
    if not cell:
        return math.nan
    if written := numeral(cell):
        return written.readings.get(decimal, math.nan)
    return 0.0 if _DASH.fullmatch(plain(cell)) else math.nan
