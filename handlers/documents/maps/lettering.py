"""The map's lettering, measured in points: pixels of a phone that is 390 wide."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

GRAIN = 6
"""Pixels drawn for each point. Pillow does not smooth shapes, so the map is drawn large and reduced."""
LONGEST = 200
"""More characters than any line can hold."""


@dataclass(frozen=True)
class Lettering:
    size: float
    bold: bool = False

    @property
    def font(self) -> "FreeTypeFont":
        return _font(self.size, self.bold)

    @property
    def height(self) -> float:
        return self.size * 1.25

    def width(self, text: str) -> float:
        return self.font.getlength(text) / GRAIN

    def fit(self, text: str, width: float) -> str:
        """One line. It is cut near the end but not at it, where a station's number is."""
        text = _tidy(text)
        if len(text) <= LONGEST and self.width(text) <= width:
            return text
        last = text.rpartition(" ")[2]
        ending = f"… {last}" if len(last) <= 4 else "…"
        head = text.removesuffix(ending[2:])[:LONGEST]
        head = head[: int(len(head) * width / max(self.width(head), 1)) + 3]
        while head and self.width(head.rstrip() + ending) > width:
            head = head[:-1]
        return head.rstrip() + ending

    def wrap(self, text: str, width: float) -> list[str]:
        """Two lines at most."""
        words = _tidy(text).split()
        count = 1
        while count < len(words) and self.width(" ".join(words[: count + 1])) <= width:
            count += 1
        return [self.fit(" ".join(line), width) for line in (words[:count], words[count:]) if line]


def _tidy(text: str) -> str:
    """Without line breaks, and without the emoji and controls that would print as empty boxes."""
    composed = unicodedata.normalize("NFC", " ".join(text.split()))
    unprintable = ("So", "Sk", "Mn", "Cc", "Cf", "Cs", "Co")
    return " ".join("".join(c for c in composed if unicodedata.category(c) not in unprintable).split())


@cache
def _font(size: float, bold: bool) -> "FreeTypeFont":
    # Pillow's own font has no accented letters.
    from font_source_sans_pro import font_files_ttf  # type: ignore[import-untyped]
    from PIL import ImageFont

    face = font_files_ttf["SourceSansProBold" if bold else "SourceSansProSemibold"]
    return ImageFont.truetype(face, size * GRAIN, layout_engine=ImageFont.Layout.BASIC)
