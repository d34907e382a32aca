"""Surveys the sheets of an .xls workbook. The record numbers are those of Microsoft's [MS-XLS]."""

import struct
from collections.abc import Iterator

from pyopenvba.cfb import CFB

from workbook_templates.reading.surveys.survey import Survey, coded_error

_BEGIN, _END, _PASSWORD, _SHEET, _FORMULA, _BOOLEAN_OR_ERROR = 0x809, 0x0A, 0x2F, 0x85, 0x06, 0x205


class Xls:
    """A sheet in this format has at most 65,536 rows of 256 cells, so its extent needs no checking."""

    def __init__(self, data: bytes) -> None:
        file = CFB.from_bytes(data)
        self._book = file.get_stream(next(s for s in file.list_streams_at() if s.lower() in ("workbook", "book")))
        records = list(self._records(0))
        self._starts = [int.from_bytes(record[:4], "little") for kind, record in records if kind == _SHEET]
        self.is_encrypted = any(kind == _PASSWORD for kind, _ in records)

    def survey(self, sheet: int) -> Survey:
        survey = Survey()
        for kind, record in self._records(self._starts[sheet]):
            if kind == _BOOLEAN_OR_ERROR and record[7]:
                code = record[6]
            elif kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
                code = record[8]
            else:
                continue
            row, column = struct.unpack_from("<HH", record)
            survey.reach(row, column)
            survey.unreadable[row, column] = coded_error(code)
        return survey

    def _records(self, at: int) -> Iterator[tuple[int, bytes]]:
        """Those of the sheet that begins here. A chart on it begins and ends inside."""
        depth = 0
        while at + 4 <= len(self._book):
            kind, size = struct.unpack_from("<HH", self._book, at)
            depth += (kind == _BEGIN) - (kind == _END)
            if depth <= 0:
                return
            yield kind, self._book[at + 4 : at + 4 + size]
            at += 4 + size
