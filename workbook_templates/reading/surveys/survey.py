"""A sheet's extent and its unreadable cells, and the parts of a zipped workbook that lead to them."""

import posixpath
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from workbook_templates.reading.grid import Unreadable

_ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass
class Survey:
    """The sheet has no entry beyond `rows` and `columns`. Cells are by row and column, from zero."""

    rows: int = 0
    columns: int = 0
    unreadable: dict[tuple[int, int], Unreadable] = field(default_factory=dict)

    def reach(self, row: int, column: int) -> None:
        self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)


def coded_error(code: int) -> Unreadable:
    """An error value as the binary formats number it."""
    return Unreadable(_ERROR_CODES.get(code, "#ERROR!"))


def related_parts(archive: ZipFile, part: str) -> dict[str, str]:
    """The path of each part that this one refers to, by the ID of the reference."""
    folder, name = posixpath.split(part)
    paths = {path.lower(): path for path in archive.namelist()}
    links = ElementTree.fromstring(archive.read(paths[f"{folder}/_rels/{name}.rels"]))
    targets = {link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])) for link in links}
    return {link: paths.get(target.lstrip("/").lower(), target) for link, target in targets.items()}
