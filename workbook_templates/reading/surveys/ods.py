"""Surveys the sheets of an OpenDocument spreadsheet."""

from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from workbook_templates.reading import limits
from workbook_templates.reading.grid import Unreadable
from workbook_templates.reading.surveys.survey import Survey

BOOK = "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def surveys(archive: ZipFile) -> dict[str, Survey]:
    found, survey, row = {}, Survey(), 0
    with archive.open(BOOK) as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")] = survey
                survey, row = Survey(), 0
                element.clear()
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row := row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                _survey_row(element, rows, survey)
                element.clear()
    return found


def _survey_row(element: ElementTree.Element, rows: range, survey: Survey) -> None:
    column = 0
    for cell in element:
        columns = range(column, column := column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        kinds = [kind for name, kind in cell.items() if name.endswith("}value-type")]
        formula, text = cell.get(f"{_TABLE}formula"), cell.findtext("{*}p")
        if not kinds and formula is None:
            continue
        survey.reach(rows[-1], columns[-1])
        # A formula that gives "" has no type either, but it does have an empty paragraph.
        if ("error" in kinds or (not kinds and text is None)) and survey.rows * survey.columns <= limits.MOST_CELLS:
            found = (text or "#N/A") if kinds else "=" + (formula or "").partition("=")[2]
            survey.unreadable |= dict.fromkeys(product(rows, columns), Unreadable(found))
