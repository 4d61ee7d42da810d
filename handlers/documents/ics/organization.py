"""The organization chart: ICS 207, and block 9 of the ICS 201."""

from collections.abc import Sequence
from itertools import pairwise

from domain.model.scene import OPERATIONS, SAFETY, STAGING
from domain.scene.organization import is_division
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.narrative import scene
from handlers.documents.pdf.form_writer import LEFT, TOP, FormWriter
from handlers.documents.pdf.writer import INK, Font
from handlers.messages.wording import sentence

_COMMAND_STAFF = {
    "Liaison Officer": "liaison officer",
    "Safety Officer": SAFETY,
    "Public Information Officer": "public information officer",
}
_CHIEFS = {
    "Operations Section Chief": OPERATIONS,
    "Planning Section Chief": "planning chief",
    "Logistics Section Chief": "logistics chief",
    "Finance/Admin Section Chief": "finance chief",
}
_UNITS = (
    ("Resources Unit Ldr.", "Situation Unit Ldr.", "Documentation Unit Ldr.", "Demobilization Unit Ldr.", ""),
    (
        "Support Branch Dir.",
        "Supply Unit Ldr.",
        "Facilities Unit Ldr.",
        "Ground Spt. Unit Ldr.",
        "Service Branch Dir.",
        "Comms Unit Ldr.",
        "Medical Unit Ldr.",
        "Food Unit Ldr.",
    ),
    ("Time Unit Ldr.", "Procurement Unit Ldr.", "Comp./Claims Unit Ldr.", "Cost Unit Ldr.", ""),
)
_COMMS = "communications officer"
_TITLE, _NAME = Font(7, "B"), Font(8, colour=INK)
_GAP = 8


class _Chart:
    def __init__(self, form: FormWriter, block: str) -> None:
        self.form, self.block = form, block
        self.roles = form.record.incident.scene.roles
        self.placed: set[str] = set()

    def holders(self, role: str) -> list[str]:
        self.placed.add(role)
        return self.roles.get(role, [])

    def box(
        self, x: float, y: float, width: float, height: float, title: str, names: Sequence[str] = ()
    ) -> None:
        form = self.form
        form.box(x, y, width, height, 0.8)
        top = (
            form.write_lines(x + width / 2, y + 3, form.wrap(title, width - 2, _TITLE), _TITLE, "centre") + 1
        )
        lines = form.wrap("\n".join(names), width - 6, _NAME)
        if len(lines) * _NAME.leading <= y + height - top:
            form.write_lines(x + width / 2, top, lines, _NAME, "centre")
        else:
            form.fill(x + 3, top, width - 6, y + height - top, ", ".join(names), f"{self.block}: {title}")

    def path(self, *points: tuple[float, float]) -> None:
        for start, end in pairwise(points):
            self.form.rule(*start, *end)

    def command(self, x: float, y: float, width: float) -> float:
        """The commander, with the command staff to the right. Returns the middle of its box."""
        deputies = [f"Deputy: {name}" for name in self.holders("deputy commander")]
        self.box(
            x, y + 8, width, 76, "Incident Commander(s)", [*scene.commanders(self.form.record), *deputies]
        )
        spine = x + width + 8
        self.path((x + width, y + 52), (spine, y + 52))
        for index, (title, role) in enumerate(_COMMAND_STAFF.items()):
            self.box(spine + 8, y + 36 * index, 120, 32, title, self.holders(role))
            self.path((spine, y + 52), (spine, y + 16 + 36 * index), (spine + 8, y + 16 + 36 * index))
        return x + width / 2

    def operations(
        self, trunk: tuple[float, float], x: float, span: float, bottom: float, least: int
    ) -> None:
        """Divisions and groups in rows of four under the section's chief, and then every other position."""
        boxes = list(scene.divisions(self.form.record).items())
        boxes += [("", [])] * (least - len(boxes))
        width, y = (span - 4 * _GAP) / 4, trunk[1]
        others = [
            f"{sentence(role)}: {', '.join(holders)}"
            for role, holders in self.roles.items()
            if holders and role not in self.placed and not is_division(role)
        ]
        floor = bottom - (60 if others else 0)
        for start in range(0, len(boxes), 4):
            row = boxes[start : start + 4]
            lines = max(len(self.form.wrap("\n".join(names), width - 6, _NAME)) for _, names in row)
            height = min(max(32, 24 + lines * _NAME.leading), floor - y - _GAP)
            if height < 32:
                self.form.write(x + _GAP, y, "More are on the continuation page.", _NAME)
                self.form.carry_over(self.block, "\n".join(f"{t}: {', '.join(n)}" for t, n in boxes[start:]))
                break
            if start:
                self.path(trunk, (x + 2, trunk[1]), (x + 2, y))
            for index, (title, names) in enumerate(row):
                left = x + _GAP + index * (width + _GAP)
                self.path(
                    (x + 2 if start else trunk[0], y), (left + width / 2, y), (left + width / 2, y + _GAP)
                )
                self.box(left, y + _GAP, width, height, title, names)
            y += height + 2 * _GAP
        if others:
            self.form.write(x + _GAP, floor + 12, "Other positions", _TITLE)
            self.form.fill(x + _GAP, floor + 22, span - _GAP, 38, "; ".join(others), self.block)


def briefing_chart(form: FormWriter, top: float, bottom: float) -> None:
    chart = _Chart(form, "9. Current Organization")
    middle = chart.command(LEFT + 205, top + 26, 126)
    chart.path((middle, top + 110), (middle, top + 146))
    for index, (title, role) in enumerate(_CHIEFS.items()):
        x = LEFT + 5 + 134 * index
        chart.path((middle, top + 146), (x + 64, top + 146), (x + 64, top + 166))
        chart.box(x, top + 166, 128, 44, title, chart.holders(role))
    if staging := chart.holders(STAGING):
        chart.path((LEFT + 69, top + 234), (LEFT + 90, top + 234))
        chart.box(LEFT + 90, top + 218, 110, 32, "Staging Area Manager", staging)
    divided = bool(scene.divisions(form.record))
    if staging or divided:
        chart.path((LEFT + 69, top + 210), (LEFT + 69, top + (262 if divided else 234)))
    chart.operations((LEFT + 69, top + 262), LEFT + 3, 532, bottom - 4, 0)


def ics207(record: IncidentRecord, scope: FormScope) -> bytes:
    form = FormWriter(record, "INCIDENT ORGANIZATION CHART (ICS 207)", "ICS 207", landscape=True)
    chart, top, bottom = _Chart(form, "3. Organization Chart"), TOP + 32, form.bottom - 18
    form.new_page()
    form.block(LEFT, TOP, 224, 32, "1. Incident Name:", record.incident.label)
    form.period_block(LEFT + 224, 496, 2, scope.periods(record)[-1])
    form.block(LEFT, top, 720, bottom - top, "3. Organization Chart")
    middle = chart.command(LEFT + 276, top + 5, 160)
    (title, role), *sections = _CHIEFS.items()
    chart.path(
        (middle, top + 89),
        (middle, top + 98),
        (LEFT + 252, top + 98),
        (LEFT + 252, top + 76),
        (LEFT + 230, top + 76),
    )
    chart.box(LEFT + 126, top + 57, 104, 38, title, chart.holders(role))
    chart.path((LEFT + 178, top + 95), (LEFT + 178, top + 144))
    chart.path((LEFT + 178, top + 120), (LEFT + 200, top + 120))
    chart.box(LEFT + 200, top + 104, 96, 32, "Staging Area Manager", chart.holders(STAGING))
    for index, ((title, role), units) in enumerate(zip(sections, _UNITS, strict=True)):
        x = LEFT + 384 + 111 * index
        chart.path((middle, top + 98), (middle, top + 118), (x + 52, top + 118), (x + 52, top + 126))
        chart.box(x, top + 126, 105, 38, title, chart.holders(role))
        for row, unit in enumerate(units):
            y, indent = top + 170 + 35.5 * row, 16 if index == 1 and "Branch" not in unit else 8
            stem = (x + 11, top + 201 + 142 * (row // 4)) if indent == 16 else (x + 3, top + 164)
            chart.path(stem, (stem[0], y + 15), (x + indent, y + 15))
            chart.box(x + indent, y, 105 - indent, 31, unit, chart.holders(_COMMS) if "Comms" in unit else ())
    chart.operations((LEFT + 178, top + 144), LEFT + 2, 374, bottom - 4, 4)
    form.block(LEFT, bottom, 50, 18, "ICS 207")
    form.block(LEFT + 50, bottom, 76, 18, "IAP Page ___")
    form.prepared_on_one_line(LEFT + 126, 4)
    return form.finish()
