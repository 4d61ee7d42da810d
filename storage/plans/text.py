"""Reads a user's file as text, in whatever encoding it was saved."""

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
# What Excel's "CSV (Macintosh)" and "CSV (MS-DOS)" write in the Americas and western Europe.
_OTHER_WESTERN = ("mac_roman", "cp850")
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# What western text read in the wrong code page has: runs of accents, a capital or dash mid-word, rare signs.
_ODD = re.compile(
    r"[^\x00-\x7f]{4}|[a-z][À-Þ]|[^\W\d][–—“”°·•§£®©™…][a-zà-ÿ]"
    r"|[^\x00-\x7fÀ-ÖØ-öø-ÿŒœ‘’“”–—…°º·•½®™©§€£µ\xa0]"
)
_CONTROL = re.compile(r"[\x01-\x08]")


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
    text = text.replace("\ufeff", "").replace("\x00", "").rstrip("\x1a")
    if len(_CONTROL.findall(text, 0, 4000)) > 2:
        raise _not_text(file)
    text = re.sub(r"\r\r?\n|\r", "\n", text)
    # A code fence, copied with an example, is blanked so that the lines keep their numbers.
    return unicodedata.normalize("NFC", re.sub(r"(?m)^```\w*$", "", text)), doubt


def _unicode_form(data: bytes) -> str:
    if marked := next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None):
        return marked
    # With no mark, UTF-16 still shows itself: every other byte of plain letters is zero.
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros):
            return encoding
    return "utf-8"


def _legacy(data: bytes, file: str) -> tuple[str, Problem | None]:
    # Windows-1252, even where it was pasted into UTF-8. A few accents are too few for statistics,
    # which take them for Polish, so the western code pages are tried first.
    text = data.decode("utf-8", "surrogateescape").translate(_STRAYS)
    if not _ODD.search(text):
        return text, None
    encoding = next((name for name in _OTHER_WESTERN if not _ODD.search(data.decode(name))), None)
    if encoding is None:
        from charset_normalizer import from_bytes

        best = from_bytes(b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", data[:MEGABYTE]))).best()
        encoding = best.encoding if best and best.coherence else None
    if encoding:
        text = data.decode(encoding, "replace")
    word = re.search(r"\w{0,20}[^\x00-\x7f]\S{0,20}", text)
    cause = f'It is not UTF-8, so its encoding was guessed: it has "{word[0] if word else ""}".'
    return text, Problem(file, None, cause, "If that looks wrong, save the file as UTF-8.")


def _not_text(file: str) -> PlanError:
    return PlanError(Problem(file, None, "It is not a text file, or is damaged.", "Save it again as UTF-8."))
