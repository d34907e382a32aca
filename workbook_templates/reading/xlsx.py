"""What calamine does not tell of an .xlsx sheet: its error cells, its uncalculated formulas and its true extent."""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from workbook_templates.reading.grid import Unreadable

_MAY_BE_UNREADABLE = re.compile(rb"""t=["']e["']|<f[ >/]|:f[ >/]""")
_DIMENSION = re.compile(rb'dimension ref="(?:[A-Z]+\d+:)?([A-Z]+\d+)"')


class XlsxParts:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        book = next(path for kind, path in self._related("").values() if kind.endswith("/officeDocument"))
        parts, root = self._related(book), ElementTree.fromstring(archive.read(book))
        self._sheets = {
            sheet.attrib["name"]: parts[value][1]
            for sheet in root.iterfind("{*}sheets/{*}sheet")
            for attribute, value in sheet.items()
            if attribute.endswith("}id") and value in parts
        }
        # Libraries that cannot calculate save 0 for each formula and ask Excel to calculate when it opens the file.
        self._never_calculated = any(c.get("fullCalcOnLoad") in ("1", "true") for c in root.iterfind("{*}calcPr"))

    def extent(self, sheet: str, trusted_up_to: int) -> tuple[int, int]:
        """The rows and columns in use, or a bound on them if that is under `trusted_up_to` cells."""
        with self._archive.open(self._sheets[sheet]) as part:
            declared = _DIMENSION.search(part.read(4000))
        if declared:
            row, column = _position(declared[1].decode())
            if 1 < (row + 1) * (column + 1) <= trusted_up_to:
                return row + 1, column + 1
        rows = columns = 0
        for row, column, _ in _cells(self._archive.read(self._sheets[sheet])):
            rows, columns = max(rows, row + 1), max(columns, column + 1)
        return rows, columns

    def unreadable(self, sheet: str) -> Iterator[tuple[int, int, Unreadable]]:
        xml = self._archive.read(self._sheets[sheet])
        if not _MAY_BE_UNREADABLE.search(xml):
            return
        for row, column, cell in _cells(xml):
            formula, value, kind = cell.findtext("{*}f"), cell.findtext("{*}v"), cell.get("t", "n")
            if kind == "e":
                yield row, column, Unreadable(value or "#N/A")
            elif formula is not None and kind != "inlineStr":
                is_placeholder = self._never_calculated and kind == "n" and value == "0"
                if value is None or is_placeholder or (value == "" and kind != "str"):
                    yield row, column, Unreadable(f"={formula}")

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """The type and the path of each part that this one refers to, by its ID."""
        folder, name = posixpath.split(part)
        paths = {path.lower(): path for path in self._archive.namelist()}
        links = ElementTree.fromstring(self._archive.read(paths[posixpath.join(folder, f"_rels/{name}.rels").lower()]))
        targets = {
            link: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/") for link in links
        }
        return {link.attrib["Id"]: (link.attrib["Type"], paths.get(to.lower(), to)) for link, to in targets.items()}


def _cells(xml: bytes) -> Iterator[tuple[int, int, ElementTree.Element]]:
    """The cells that hold something. A row or a cell without an address follows the one before it."""
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                column = _position(address)[1] if (address := cell.get("r")) else column + 1
                if len(cell):
                    yield row, column, cell
            element.clear()


def _position(address: str) -> tuple[int, int]:
    letters, column = address.rstrip("0123456789"), 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]) - 1, column - 1
