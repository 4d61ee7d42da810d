"""A strip of the page to draw on, in points. The only part of the map that paints with Pillow."""

from collections.abc import Sequence
from io import BytesIO

from handlers.documents.maps.layout import Box
from handlers.documents.maps.lettering import GRAIN, Lettering
from handlers.documents.maps.projection import WIDTH, XY


class Canvas:
    def __init__(self, height: float, colour: str) -> None:
        from PIL import Image, ImageDraw

        self.image = Image.new("RGB", (WIDTH * GRAIN, round(height) * GRAIN), colour)
        self._draw = ImageDraw.Draw(self.image)

    def line(self, points: Sequence[XY], colour: str, width: float) -> None:
        self._draw.line(_pixels(points), colour, round(width * GRAIN))

    def polygon(self, points: Sequence[XY], colour: str) -> None:
        self._draw.polygon(_pixels(points), colour)

    def disc(self, at: XY, radius: float, colour: str) -> None:
        self._draw.ellipse([edge * GRAIN for edge in Box.around(at, radius)], colour)

    def box(self, box: Box, colour: str, outline: str | None = None) -> None:
        self._draw.rounded_rectangle([edge * GRAIN for edge in box], 2 * GRAIN, colour, outline, GRAIN)

    def text(self, at: XY, text: str, lettering: Lettering, colour: str, *, centred: bool = False) -> None:
        """`at` is halfway up the line."""
        baseline = (at[0] * GRAIN, (at[1] + lettering.size * 0.31) * GRAIN)
        self._draw.text(baseline, text, colour, lettering.font, anchor="ms" if centred else "ls")


def stack(strips: Sequence[Canvas]) -> bytes:
    """One PNG, with three pixels to the point as on most phones."""
    from PIL import Image

    images = [strip.image.reduce(GRAIN // 3) for strip in strips]
    page = Image.new("RGB", (images[0].width, sum(image.height for image in images)))
    top = 0
    for image in images:
        page.paste(image, (0, top))
        top += image.height
    png = BytesIO()
    page.save(png, "PNG")
    return png.getvalue()


def _pixels(points: Sequence[XY]) -> list[XY]:
    return [(x * GRAIN, y * GRAIN) for x, y in points]
