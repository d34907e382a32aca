"""The year and month of a date, however it is spelled. Claims are only sorted into years, so no day is kept."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

from workbook_templates.reading.grid import DAY_ZERO, Cell, shown
from workbook_templates.reading.numerals import plain

YEARS = range(1900, 2101)
SERIALS = range(18_264, 73_051)
"""1950 to 2099 as a spreadsheet counts days. Smaller numbers are too easily something else."""

_MONTH_NAMES = (
    "jan|jän|ene|gen", "feb|fév|fev", "mar|mär|mrz|mrt|maa", "apr|avr|abr", "may|mai|mei|mag|maj", "jun|juin|giu",
    "jul|juil|lug", "aug|aoû|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|déc|dez|dic",
)  # fmt: skip
_MONTH = "(?P<name>" + "|".join(_MONTH_NAMES) + r")[a-zéû]{0,7}\.?"
_DAY, _YEAR = r"[0-3]?\d(?:st|nd|rd|th|er|\.)?", r"'?(?P<year>\d{4}|\d\d)"
_NAMED = [
    re.compile(rf"(?:[a-z]+,? )?{_DAY}(?: de |[-/ ])?{_MONTH}(?: de |[-/, ]*){_YEAR}"),
    re.compile(rf"(?:[a-z]+,? )?{_MONTH}[-/ ]?(?:{_DAY}[-/, ]+)?{_YEAR}"),
    re.compile(rf"(?P<year>\d{{4}})[-/ ]?{_MONTH}(?:[-/ ]?{_DAY})?"),
]
_TIME = re.compile(r"(?:,? |[t:])\d\d?:\d\d.*")
_THREE = re.compile(r"(\d{1,4}) ?([-/.]) ?(\d\d?) ?\2 ?(\d{1,4})\.?")
_TWO = re.compile(r"(?P<year>\d{4})[-/m](?P<month>\d\d?)|(?P<first>\d\d?)[-/](?P<last>\d{4})")
_QUARTER = re.compile(r"(\d{4})[- ]?q([1-4])|q([1-4])[- /]?(\d{4})")


class Month(NamedTuple):
    year: int
    month: int


class Readings(NamedTuple):
    """A date with the day first, and with the month first. They differ only for the likes of 01/02/2024."""

    day_first: Month | None
    month_first: Month | None


def written_date(cell: Cell) -> Readings | None:
    """A date that could be nothing else: a date cell, or text such as "2024-01-31", "31/1/24" or "Jan 2024"."""
    if isinstance(cell, datetime):
        return _either(cell.year, cell.month)
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    text = _TIME.sub("", re.sub(r"[年月년월] ?", "-", plain(cell)).rstrip("日일-"))
    if found := _THREE.fullmatch(text):
        return _numbered(found[1], found[3], found[4])
    if found := _TWO.fullmatch(text):
        return _either(int(found["year"] or found["last"]), int(found["month"] or found["first"]))
    if found := _QUARTER.fullmatch(text):
        return _either(int(found[1] or found[4]), 3 * int(found[2] or found[3]) - 1)
    for pattern in _NAMED:
        if found := pattern.fullmatch(text):
            month = next(n for n, names in enumerate(_MONTH_NAMES, 1) if found["name"] in names.split("|"))
            return _either(_full_year(found["year"]), month)
    return None


def packed_date(cell: Cell) -> Readings | None:
    """A date written as the number 20240131."""
    found = re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:\.0+)?", shown(cell))
    return _numbered(*found.groups()) if found else None


def any_date(cell: Cell) -> Readings | None:
    """A cell of a column that is known to hold dates, where 202401, 01312024 and the serial 45322 are dates too."""
    if readings := written_date(cell) or packed_date(cell):
        return readings
    if not (found := re.fullmatch(r"([0-9]{5,8})(?:[.,][0-9]+)?", shown(cell))):
        return None
    digits = found[1]
    if int(digits) in SERIALS:
        day = DAY_ZERO.date() + timedelta(int(digits))
        return _either(day.year, day.month)
    if len(digits) == 6:
        return _either(int(digits[:4]), int(digits[4:]))
    return _numbered(digits[:-6], digits[-6:-4], digits[-4:]) if len(digits) > 6 else None


def _numbered(first: str, second: str, third: str) -> Readings | None:
    if len(first) < 4 and len(third) in (2, 4):
        year = _full_year(third)
        readings = Readings(_month(year, int(second), int(first)), _month(year, int(first), int(second)))
        if any(readings):
            return readings
    return _either(_full_year(first), int(second), int(third)) if len(first) in (2, 4) else None


def _either(year: int, month: int, day: int = 1) -> Readings | None:
    found = _month(year, month, day)
    return Readings(found, found) if found else None


def _month(year: int, month: int, day: int) -> Month | None:
    return Month(year, month) if year in YEARS and 1 <= month <= 12 and 1 <= day <= 31 else None


def _full_year(digits: str) -> int:
    return int(digits) + (0 if len(digits) > 2 else 2000 if int(digits) < 50 else 1900)
