"""The one place where a user's file becomes text."""

import codecs
import re
import unicodedata
from pathlib import Path

from storage.plans.problems import PlanError, Problem

MEGABYTE = 1_000_000
MOST_BYTES = 5 * MEGABYTE

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" write in the Americas and western Europe.
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "MS-DOS 850"}
_BINARY = re.compile(r"[\x00-\x08]")


def read_text(path: Path, most_bytes: int = MOST_BYTES) -> str:
    """The file in any usual encoding, with plain line ends. Raises PlanError."""
    return decode(read_bytes(path, most_bytes), path.name)[0]


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise PlanError(Problem(str(path), None, "There is no such file.", "Check the path.")) from None
    except OSError as error:
        cause = f"It cannot be read ({error.strerror})."
        raise PlanError(Problem(str(path), None, cause, "Name a file that you may open.")) from None
    if len(data) > most_bytes:
        cause = f"It is too large: the limit is {most_bytes / MEGABYTE:g} MB."
        raise PlanError(Problem(path.name, None, cause, "Remove what the county does not need."))
    return data


def decode(data: bytes, file: str) -> tuple[str, Problem | None]:
    """The text, and a warning if its code page had to be guessed."""
    encoding, doubt = _unicode_form(data), None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise _not_text(file) from None
        text, doubt = _legacy(data, file)
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if _BINARY.search(text):
        raise _not_text(file)
    return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text)), doubt


def _unicode_form(data: bytes) -> str:
    if marked := next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None):
        return marked
    # With no mark, UTF-16 still shows itself: every other byte of plain letters is zero.
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros):
            return encoding
    return "utf-8"


def _legacy(data: bytes, file: str) -> tuple[str, Problem]:
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=list(_CODE_PAGES)).best()
    encoding = best.encoding if best else "cp1252"
    text = data.decode(encoding, errors="replace")
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    cause = f'It is not UTF-8, and was read as {_CODE_PAGES[encoding]}: "{word[0] if word else ""}".'
    return text, Problem(file, None, cause, "If that looks wrong, save the file as UTF-8.")


def _not_text(file: str) -> PlanError:
    return PlanError(Problem(file, None, "It is not a text file, or is damaged.", "Save it again as UTF-8."))
