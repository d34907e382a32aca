"""A workbook's sheets as grids. Calamine reads the values; the cells that it would pass off as blanks are put back."""

import io
from collections.abc import Callable
from datetime import date, datetime, time
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from workbook_templates.problems import Problem, Refusal
from workbook_templates.reading import limits
from workbook_templates.reading.grid import Cell, Grid
from workbook_templates.reading.xlsx import XlsxParts

_PROTECTED = "The workbook is protected by a password. Save a copy without one."


def read_workbook(data: bytes, name: str, wanted: Callable[[str], bool]) -> list[Grid]:
    try:
        return _grids(data, name, wanted)
    except (Refusal, KeyboardInterrupt):
        raise
    except BaseException as error:  # Damage can surface as any error, or as a Rust panic, which is no Exception.
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in data:
            raise Refusal(Problem(_PROTECTED, name)) from error
        fault = "The file is damaged, or is not a workbook. Open it in Excel and save it again as .xlsx."
        raise Refusal(Problem(fault, name)) from error


def _grids(data: bytes, name: str, wanted: Callable[[str], bool]) -> list[Grid]:
    parts = None
    if data.startswith(b"PK"):
        archive = ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > limits.LARGEST_UNZIPPED:
            fault = f"The workbook unzips to over {limits.LARGEST_UNZIPPED / 1e6:,.0f} MB, the most that Cedent reads."
            raise Refusal(Problem(f"{fault} Save the sheet you need as CSV.", name))
        if "xl/workbook.xml" in archive.namelist():
            parts = XlsxParts(archive)
    grids = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for sheet in book.sheets_metadata:
            if sheet.typ != SheetTypeEnum.WorkSheet or not wanted(sheet.name):
                continue
            if parts:
                _check_extent(sheet.name, *parts.extent(sheet.name, limits.MOST_CELLS))
            values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = [[x or None if type(x) is str else x if type(x) is float else _cell(x) for x in r] for r in values]
            for row, column, cell in parts.unreadable(sheet.name) if parts else ():
                rows.extend([] for _ in range(row + 1 - len(rows)))
                rows[row].extend([None] * (column + 1 - len(rows[row])))
                rows[row][column] = cell
            grids.append(Grid(sheet.name, rows, hidden=sheet.visible != SheetVisibleEnum.Visible))
    return grids


def _check_extent(sheet: str, rows: int, columns: int) -> None:
    if rows * columns > limits.MOST_CELLS:
        fault = f"The sheet reaches to {Grid.address(rows - 1, columns - 1)}, over {limits.MOST_CELLS:,} cells."
        raise Refusal(Problem(f"{fault} Delete stray entries far from the table, or save it as CSV.", sheet))


def _cell(value: object) -> Cell:
    if isinstance(value, bool | datetime):
        return value
    if isinstance(value, int):
        return float(value)
    return datetime.combine(value, time()) if isinstance(value, date) else str(value)
