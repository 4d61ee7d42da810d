"""Draws the parts of a form: numbered blocks, blanks, check boxes, tables and continuation pages."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from domain.model.record import Period
from domain.model.values import Refused
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.formatting import DRILL_BANNER
from handlers.documents.pdf.writer import GREY, INK, Font, PdfWriter

LEFT, TOP = 36.0, 56.0
LABEL, PRINT, SMALL = Font(9, "B"), Font(9), Font(7.5)
ENTRY = Font(9, colour=INK)
_MARGINAL = Font(6.5, colour=GREY)
CHECKED = "X"
_SIZES = (9, 8, 7)


@dataclass(frozen=True)
class Column:
    heading: str
    width: float
    has_checkbox: bool = False
    """Each row has a check box, which `CHECKED` checks."""


Row = list[list[str]]
"""For each column, its lines."""


class FormWriter(PdfWriter):
    def __init__(self, record: IncidentRecord, title: str, code: str, *, landscape: bool = False) -> None:
        super().__init__(f"{code}: {record.incident.label}", record.now, landscape=landscape)
        self.record, self.title, self.code = record, title, code
        self.right, self.bottom = self.width - LEFT, self.height - 46
        self.span = self.right - LEFT
        self._left_over: dict[str, str] = {}

    @property
    def page(self) -> int:
        return self.pdf.page

    def new_page(self) -> None:
        self.pdf.add_page()
        self.write(self.width / 2, TOP - 19, self.title, Font(13.5, "B"), "centre")
        if self.record.incident.exercise:
            self.write(self.width / 2, 22, DRILL_BANNER, Font(10, "B", INK), "centre")

    def block(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        label: str,
        value: str = "",
        *,
        beside: bool = False,
    ) -> None:
        """`beside` puts the value on the label's line, for a block that is one line high."""
        self.box(x, y, width, height)
        below = self.write_lines(x + 4, y + 3, self.wrap(label, width - 7, LABEL), LABEL)
        if beside:
            indent = self.measure(label, LABEL) + 9
            self.fill(x + indent, y + 3, width - indent - 3, height - 3, value, label)
        else:
            self.fill(x + 4, below + 1, width - 8, y + height - below - 1, value, label)

    def fill(self, x: float, y: float, width: float, height: float, value: str, label: str) -> None:
        """Small type is tried first. What still does not fit is given whole on a continuation page."""
        for size in _SIZES:
            font = replace(ENTRY, size=size)
            lines, room = self.wrap(value, width, font), max(1, int(height / font.leading))
            if len(lines) <= room:
                break
        else:
            self.carry_over(label, value)
            mark = "(continued)"
            last = self.fit(f"{lines[room - 1]} …", max(10, width - self.measure(f" {mark}", font)), font)
            lines = [*lines[: room - 1], f"{last} {mark}"]
        self.write_lines(x, y, lines, font)

    def carry_over(self, label: str, value: str) -> None:
        label = label.strip("*: ")
        if value not in self._left_over.setdefault(label, value):
            self._left_over[label] += f"\n{value}"

    def blank(
        self, x: float, y: float, width: float, label: str, value: str = "", *, ruled: bool = True
    ) -> None:
        """A label and a line to write on."""
        self.write(x, y, label, PRINT)
        start = x + self.measure(label, PRINT) + 3
        if ruled:
            self.rule(start, y + 10, x + width, y + 10)
        self.fill(start + 1, y, x + width - start - 1, 11, value, label)

    def checkbox(
        self, x: float, y: float, label: str = "", checked: bool = False, font: Font = PRINT
    ) -> None:
        self.box(x, y + 0.5, 8.5, 8.5, 0.5)
        if checked:
            self.write(x + 4.25, y, "X", Font(9, "B", INK), "centre")
        self.write(x + 12, y, label, font)

    def band(self, y: float, label: str, x: float = LEFT) -> float:
        self.block(x, y, self.right - x, 16, label)
        return y + 16

    def rows(
        self, columns: Sequence[Column], values: Iterable[Sequence[str]], size: float = 8.5
    ) -> deque[Row]:
        font = replace(ENTRY, size=size)
        return deque(
            [self.wrap(value, column.width - 5, font) for column, value in zip(columns, row, strict=True)]
            for row in values
        )

    def headings(
        self, x: float, y: float, height: float, columns: Sequence[Column], font: Font = PRINT
    ) -> float:
        for column in columns:
            self.box(x, y, column.width, height, 0.5)
            lines = self.wrap(column.heading, column.width - 3, font)
            self.write_lines(
                x + column.width / 2, y + height - 2 - len(lines) * font.leading, lines, font, "centre"
            )
            x += column.width
        return y + height

    def table(
        self,
        x: float,
        top: float,
        bottom: float,
        columns: Sequence[Column],
        rows: deque[Row],
        least: float = 16,
        size: float = 8.5,
    ) -> None:
        """Takes as many rows as fit, and rules the rest for writing by hand."""
        font, y, width = replace(ENTRY, size=size), top, sum(column.width for column in columns)
        drawn: list[tuple[float, Row | None]] = []
        while rows:
            row, room = rows[0], int((bottom - y - 5) / font.leading)
            tallest = max(map(len, row))
            if tallest > room or y + least > bottom + 0.1:
                if drawn and (room < 3 or tallest * font.leading + 5 <= bottom - top):
                    break
                # Taller than a whole page, so it runs on.
                row, rows[0], tallest = [cell[:room] for cell in row], [cell[room:] for cell in row], room
            else:
                rows.popleft()
            left = x
            for column, cell in zip(columns, row, strict=True):
                self.write_lines(left + 2.5, y + 3, [] if column.has_checkbox else cell, font)
                left += column.width
            drawn.append((y, row))
            y += max(least, tallest * font.leading + 5)
        spare = int((bottom - y + 0.1) / least)
        drawn += [(y + n * (bottom - y) / spare, None) for n in range(spare)]
        for y, _ in drawn[1:]:
            self.rule(x, y, x + width, y)
        left = x
        for index, column in enumerate(columns):
            self.rule(left, top, left, bottom)
            for y, cells in drawn if column.has_checkbox else ():
                self.checkbox(left + column.width / 2 - 4, y + 5, checked=bool(cells and cells[index]))
            left += column.width
        self.box(x, top, width, bottom - top)

    def period_block(self, x: float, width: float, number: int, period: Period) -> None:
        """As the 207 and the 214 have it."""
        record = self.record
        self.block(x, TOP, width, 32, f"{number}. Operational Period:")
        self.period(x + 112, TOP + 3, min(width - 114, 236), period, gap=15)
        self.write(x + 14, TOP + 18, f"Period {period.number}" if len(record.periods) > 1 else "", ENTRY)

    def period(self, x: float, y: float, width: float, period: Period, gap: float) -> None:
        record, half = self.record, width / 2
        for left, word, moment in ((x, "From", period.begins), (x + half + 4, "To", period.ends)):
            self.blank(left, y, half - 2, f"Date {word}:", record.date(moment), ruled=False)
            self.blank(left, y + gap, half - 2, f"Time {word}:", record.clock(moment), ruled=False)

    def prepared_by(self, number: int, page_name: str) -> float:
        """The name and the signature stay blank. Returns the block's top."""
        y = self.bottom - 36
        self.box(LEFT, y, self.span, 36)
        self.write(LEFT + 4, y + 4, f"{number}. Prepared by:", LABEL)
        third = (self.span - 84) / 3
        for index, label in enumerate(("Name:", "Position/Title:", "Signature:")):
            self.blank(LEFT + 82 + index * third, y + 4, third - 4, label)
        self.block(LEFT, y + 20, 216, 16, page_name)
        self.blank(LEFT + 222, y + 22, self.span - 228, "Date/Time:", self.record.local(self.record.now))
        return y

    def prepared_on_one_line(self, x: float, number: int) -> None:
        y = self.bottom - 18
        self.block(x, y, self.right - x, 18, f"{number}. Prepared by:")
        quarter, made = (self.right - x - 84) / 4, self.record.local(self.record.now)
        for index, label in enumerate(("Name:", "Position/Title:", "Signature:", "Date/Time:")):
            self.blank(x + 82 + index * quarter, y + 3, quarter - 4, label, made if index == 3 else "")

    def continuation_pages(self, of: str = "") -> None:
        """Gives in full each block that was too long for its place."""
        columns = (Column("Block", 130), Column("In full", self.span - 130))
        rows, self._left_over = self.rows(columns, self._left_over.items()), {}
        while rows:
            self.new_page()
            self.box(LEFT, TOP, self.span, 18)
            heading = f"{self.code} continuation: {', '.join(filter(None, (of, self.record.incident.label)))}"
            self.write(LEFT + 4, TOP + 4, self.fit(heading, self.span - 8, LABEL), LABEL)
            self.table(LEFT, self.headings(LEFT, TOP + 18, 15, columns), self.bottom, columns, rows)

    def finish(self) -> bytes:
        self.continuation_pages()
        record, pages = self.record, self.page
        made = f"Drawn by Toneout, {record.stamp(record.now)}. Times are {record.plan.timezone}."
        for page in range(1, pages + 1):
            self.turn_to(page)
            self.write_lines(LEFT, self.bottom + 4, [made, f"Journal head: {record.head}"], _MARGINAL)
            self.write(self.right, self.bottom + 4, f"Sheet {page} of {pages}", _MARGINAL, "right")
        return self.output()


def refusal_page(refusal: Refused, now: datetime) -> bytes:
    """Stands in for a form that cannot be made, and says why."""
    writer = PdfWriter("No form", now)
    writer.pdf.add_page()
    words = "\n".join(("This form cannot be made.", refusal.cause, refusal.hint))
    writer.write_lines(LEFT, TOP, writer.wrap(words, writer.width - 2 * LEFT, Font(14)), Font(14))
    return writer.output()
