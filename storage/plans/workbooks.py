"""Excel and OpenDocument workbooks, as text."""

import io

from storage.plans.problems import PlanError, Problem, choose_from, quoted
from storage.plans.text import MEGABYTE

MOST_UNPACKED = 200 * MEGABYTE
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(
    data: bytes, file: str, only: str | None, most_rows: int, most_columns: int
) -> dict[str, list[list[str]]]:
    """Each sheet that has anything in it, by name."""
    import zipfile

    from python_calamine import CalamineError, CalamineWorkbook

    too_large = "Remove what the county does not need."
    sheets = {}
    try:
        if data.startswith(_ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
                    cause = f"It is too large: the limit is {MOST_UNPACKED // MEGABYTE} MB unpacked."
                    raise PlanError(Problem(file, None, cause, too_large))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [name for name in book.sheet_names if not only or name.casefold() == only.casefold()]
        if only and not names:
            cause = f"It has no sheet {quoted(only)}."
            raise PlanError(Problem(file, None, cause, choose_from(only, book.sheet_names)))
        for name in names:
            sheet = book.get_sheet_by_name(name)
            if sheet.height > most_rows or sheet.width > most_columns:
                cause = f"Sheet {quoted(name)} is too large: {sheet.height:,} rows by {sheet.width} columns."
                raise PlanError(Problem(file, None, cause, too_large))
            if sheet.height:
                sheets[name] = [[*map(_text, row)] for row in sheet.to_python(skip_empty_area=False)]
    except (CalamineError, zipfile.BadZipFile):
        cause = "It is not a workbook that can be opened."
        raise PlanError(Problem(file, None, cause, "Save it as XLSX or CSV, with no password.")) from None
    return sheets or {"": []}


def _text(value: object) -> str:
    # A workbook holds every number as a float, ids and station numbers too.
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
