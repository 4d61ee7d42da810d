"""Draws wrapped text, lines and boxes on letter-size PDF pages, in points from the top left."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Literal

from handlers.documents.formatting import LINE_BREAK

Colour = tuple[int, int, int]
Align = Literal["left", "centre", "right"]
BLACK: Colour = (0, 0, 0)
GREY: Colour = (90, 90, 90)
SHADE: Colour = (225, 225, 225)
WHITE: Colour = (255, 255, 255)
INK: Colour = (10, 35, 125)
"""What is filled in stands apart from the printed form, and still copies as black."""

_ENCODING = "windows-1252"
_UNSEEN = re.compile("[\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe0e\ufe0f\ufeff\xad]")


@dataclass(frozen=True)
class Font:
    size: float
    style: Literal["", "B", "I", "BI"] = ""
    colour: Colour = BLACK

    @property
    def leading(self) -> float:
        return self.size * 1.18


@cache
def _unicode_font(bold: bool) -> str:
    from font_source_sans_pro import font_files_ttf  # type: ignore[import-untyped]

    return str(font_files_ttf["SourceSansProBold" if bold else "SourceSansPro"])


@cache
def _drawable() -> frozenset[int]:
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

    with TTFont(_unicode_font(False), lazy=True) as file:
        return frozenset(file.getBestCmap())


def _is_western(text: str) -> bool:
    return text.isascii() or len(text.encode(_ENCODING, "ignore")) == len(text)


def legible(line: str) -> str:
    """A character that no font here has is given by its number, so that nothing is dropped in silence."""
    line = unicodedata.normalize("NFC", _UNSEEN.sub("", line.replace("\t", " ")))
    if line.isprintable() and _is_western(line):
        return line
    return "".join(
        c
        if unicodedata.category(c) != "Cc" and (_is_western(c) or ord(c) in _drawable())
        else f"[U+{ord(c):04X}]"
        for c in line
    )


class PdfWriter:
    """Helvetica, as on the official forms. A font is embedded only for a line that needs more letters,
    because reading and subsetting one takes longer than drawing a whole form."""

    def __init__(self, title: str, made: datetime, *, landscape: bool = False) -> None:
        from fpdf import FPDF

        self.pdf = FPDF("L" if landscape else "P", "pt", "letter")
        self.pdf.core_fonts_encoding = _ENCODING
        self.pdf.set_auto_page_break(False)
        # Otherwise "{nb}" in somebody's words would become the number of pages.
        self.pdf.alias_nb_pages(None)  # type: ignore[arg-type]
        self.pdf.set_title(legible(title))
        self.pdf.set_creator("Toneout")
        self.pdf.set_creation_date(made)
        self.width, self.height = self.pdf.w, self.pdf.h
        self._embedded: set[str] = set()
        self._widths: dict[tuple[str, str, bool], float] = {}

    def turn_to(self, page: int) -> None:
        self.pdf.page = page
        self.pdf.current_font_is_set_on_page = False

    def _set_font(self, font: Font, western: bool) -> None:
        if western:
            self.pdf.set_font("helvetica", font.style, font.size)
            return
        style = "B" if "B" in font.style else ""
        if style not in self._embedded:
            self._embedded.add(style)
            self.pdf.add_font("wide", style, _unicode_font(bool(style)))
        self.pdf.set_font("wide", style, font.size)

    def _width(self, word: str, font: Font, western: bool) -> float:
        key = word, font.style, western
        if key not in self._widths:
            self._set_font(font, western)
            self._widths[key] = self.pdf.get_string_width(word) / font.size
        return self._widths[key] * font.size

    def measure(self, line: str, font: Font) -> float:
        line = legible(line)
        western = _is_western(line)
        return sum(self._width(character, font, western) for character in line)

    def wrap(self, text: str, width: float, font: Font) -> list[str]:
        lines: list[str] = []
        for paragraph in map(legible, LINE_BREAK.split(text) if text else ()):
            line, used = "", 0.0
            for word in paragraph.split(" "):
                span = sum(self._letter_width(character, font) for character in word)
                gap = self._letter_width(" ", font) if line else 0
                if line and used + gap + span > width:
                    lines.append(line)
                    line, used, gap = "", 0, 0
                if span <= width:
                    line, used = f"{line} {word}" if line else word, used + gap + span
                    continue
                for character in word:
                    if line and used + self._letter_width(character, font) > width:
                        lines.append(line)
                        line, used = "", 0
                    line, used = line + character, used + self._letter_width(character, font)
            lines.append(line)
        return lines

    def _letter_width(self, character: str, font: Font) -> float:
        return self._width(character, font, _is_western(character))

    def fit(self, text: str, width: float, font: Font) -> str:
        """One line, cut short if it must be."""
        lines = self.wrap(" ".join(text.split()), width, font)
        return f"{lines[0][:-1]}…" if len(lines) > 1 else "".join(lines)

    def write(self, x: float, y: float, line: str, font: Font, align: Align = "left") -> None:
        """`y` is the top of the line."""
        if line := legible(line):
            if align != "left":
                x -= self.measure(line, font) / (2 if align == "centre" else 1)
            self._set_font(font, _is_western(line))
            self.pdf.set_text_color(*font.colour)
            self.pdf.text(x, y + font.size * 0.9, line)

    def write_lines(self, x: float, y: float, lines: list[str], font: Font, align: Align = "left") -> float:
        """Returns where the next line would go."""
        for index, line in enumerate(lines):
            self.write(x, y + index * font.leading, line, font, align)
        return y + len(lines) * font.leading

    def write_upwards(self, x: float, y: float, width: float, height: float, text: str, font: Font) -> None:
        """In a tall, narrow box."""
        lines = self.wrap(text, height - 6, font)
        left, bottom = x + (width - len(lines) * font.leading) / 2, y + height - 3
        with self.pdf.rotation(90, left, bottom):
            self.write_lines(left, bottom, lines, font)
        self.pdf.current_font_is_set_on_page = False

    def rule(
        self, x1: float, y1: float, x2: float, y2: float, weight: float = 0.5, colour: Colour = BLACK
    ) -> None:
        self._pen(weight, colour)
        self.pdf.line(x1, y1, x2, y2)

    def box(self, x: float, y: float, width: float, height: float, weight: float = 1.1) -> None:
        self._pen(weight, BLACK)
        self.pdf.rect(x, y, width, height)

    def shade(self, x: float, y: float, width: float, height: float, colour: Colour = SHADE) -> None:
        self.pdf.set_fill_color(*colour)
        self.pdf.rect(x, y, width, height, "F")
        self.pdf.set_fill_color(*BLACK)

    def shape(self, corners: list[tuple[float, float]], colour: Colour, *, hollow: bool = False) -> None:
        self._pen(0.8, colour)
        self.pdf.set_fill_color(*(WHITE if hollow else colour))
        self.pdf.polygon(corners, style="DF")
        self.pdf.set_fill_color(*BLACK)

    def _pen(self, weight: float, colour: Colour) -> None:
        self.pdf.set_line_width(weight)
        self.pdf.set_draw_color(*colour)

    def output(self) -> bytes:
        return bytes(self.pdf.output())
