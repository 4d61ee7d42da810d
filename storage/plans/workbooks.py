"""Reads Excel and OpenDocument workbooks as text."""

import io
import re
import zipfile
import zlib

from storage.plans.problems import PlanError, Problem, choose_from, quoted
from storage.plans.text import MEGABYTE

MOST_UNPACKED = 100 * MEGABYTE
_TRIM = "Remove what the county does not need."
_FAR_CELL = re.compile(rb'<c r="(?:([A-Z]{3}\d+)|([A-Z]+)(\d{5,7}))"[^<>]*(?<!/)><[vif]')
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(
    data: bytes, file: str, only: str | None, most_rows: int, most_columns: int
) -> dict[str, list[list[str]]]:
    """Each sheet that has anything in it, by name."""
    from python_calamine import CalamineError, CalamineWorkbook

    sheets = {}
    try:
        if data.startswith(_ZIP):
            _refuse_if_vast(data, file, most_rows)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [name for name in book.sheet_names if not only or name.casefold() == only.casefold()]
        if only and not names:
            cause = f"It has no sheet {quoted(only)}."
            raise PlanError(Problem(file, None, cause, choose_from(only, book.sheet_names)))
        for name in names:
            sheet = book.get_sheet_by_name(name)
            if sheet.height > most_rows or sheet.width > most_columns:
                cause = f"Sheet {quoted(name)} is too large: {sheet.height:,} rows by {sheet.width} columns."
                raise PlanError(Problem(file, None, cause, _TRIM))
            if sheet.height:
                sheets[name] = [[*map(_text, row)] for row in sheet.to_python(skip_empty_area=False)]
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError):
        cause = "It is not a workbook that can be opened."
        raise PlanError(Problem(file, None, cause, "Save it as XLSX or CSV, with no password.")) from None
    return sheets or {"": []}


def _refuse_if_vast(data: bytes, file: str, most_rows: int) -> None:
    """The reader sets memory aside for every cell up to the last, so one stray cell could exhaust it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
            cause = f"It is too large: the limit is {MOST_UNPACKED // MEGABYTE} MB unpacked."
            raise PlanError(Problem(file, None, cause, _TRIM))
        for part in (name for name in archive.namelist() if "worksheets/" in name):
            for cell in _FAR_CELL.finditer(archive.read(part)):
                if cell[1] or int(cell[3]) > most_rows:
                    cause = f"It is too large: cell {(cell[1] or cell[2] + cell[3]).decode()} is in use."
                    raise PlanError(Problem(file, None, cause, _TRIM))


def _text(value: object) -> str:
    # A workbook holds every number as a float, ids and station numbers too.
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
