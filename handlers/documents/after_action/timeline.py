"""Draws the review's timeline: a lane for each request, unit and coverage hole."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from handlers.documents.after_action.coverage_gaps import Gap
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.request_fills import RequestFill
from handlers.documents.pdf.form_writer import LEFT, FormWriter
from handlers.documents.pdf.writer import BLACK, GREY, SHADE, Colour, Font

_NAMES = 112
_TEXT = Font(7)
_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080, 43200, 525600)
_BARS: dict[str, tuple[Colour, float]] = {
    "waiting to fill": ((240, 180, 80), 4),
    "committed": ((120, 155, 205), 2.5),
    "checked in": ((25, 60, 130), 6),
    "no cover": ((150, 150, 150), 5),
}
_MARKS = ("accepted", "declined", "no answer")


@dataclass
class Lane:
    name: str
    bars: list[tuple[str, datetime, datetime]] = field(default_factory=list)
    marks: list[tuple[str, datetime]] = field(default_factory=list)


def lanes(record: IncidentRecord, fills: Sequence[RequestFill], gaps: Sequence[Gap]) -> list[Lane]:
    found, end = [], record.end
    for fill in fills:
        request = fill.request
        answers = [(o.result.replace("_", " "), o.ended_at) for o in request.offers if o.ended_at]
        last = max((at for _, at in answers), default=request.placed_at)
        until = fill.filled_at or (end if fill.wanted and not fill.unable else last)
        marks = [answer for answer in answers if answer[0] in _MARKS[1:]]
        marks += [("accepted", at) for at in fill.accepts]
        found.append(
            Lane(f"Request {request.number}", [("waiting to fill", request.placed_at, until)], marks)
        )
    by_name: dict[str, Lane] = {}
    for tour in (tour for tour in record.tours if tour.began_at):
        lane = by_name.setdefault(tour.resource.label, Lane(tour.resource.label))
        spans = (("committed", tour.began_at), ("checked in", tour.arrived_at))
        lane.bars += [(kind, start, tour.ended_at or end) for kind, start in spans if start]
    for gap in gaps:
        by_name.setdefault(gap.hole.at.label, Lane(gap.hole.at.label)).bars.append(
            ("no cover", gap.begins, gap.ends)
        )
    return [*found, *by_name.values()]


def height_of(count: int, most: float) -> float:
    return min(most, 34 + 11 * count)


def draw(form: FormWriter, top: float, height: float, shown: Sequence[Lane]) -> None:
    record = form.record
    start = record.incident.activated_at
    length = max(record.end - start, timedelta(minutes=5))
    left, width, foot = LEFT + _NAMES, form.span - _NAMES - 12, top + height - 26

    def across(moment: datetime) -> float:
        return left + width * min(1, max(0, (moment - start) / length))

    for moment in _ticks(record, start, length):
        form.rule(across(moment), top, across(moment), foot, 0.4, SHADE)
        form.write(across(moment), foot + 2, record.brief(moment), _TEXT, "centre")
    form.rule(left, foot, left + width, foot)
    pitch = min(11, (foot - top - 4) / max(1, len(shown)))
    # With more lanes than there is room to name, the shape of the incident is still worth seeing.
    named_every = 1 + int(5.5 / pitch) if pitch < 5.5 else 1
    font = Font(min(7, pitch * named_every))
    for index, lane in enumerate(shown):
        y = top + 2 + pitch * (index + 0.5)
        if index % named_every == 0:
            form.write(left - 6, y - font.size * 0.6, form.fit(lane.name, _NAMES - 8, font), font, "right")
        _lane(form, lane, y, min(1, pitch / 9), across)
    _key(form, left, foot + 19)


def _lane(form: FormWriter, lane: Lane, y: float, scale: float, across: Callable[[datetime], float]) -> None:
    for kind, begins, ends in lane.bars:
        colour, thick = _BARS[kind]
        form.shade(
            across(begins),
            y - thick * scale / 2,
            max(1, across(ends) - across(begins)),
            thick * scale,
            colour,
        )
    for kind, moment in lane.marks:
        # Accepts ride above the bar and the rest below, since they often come in the same minute.
        _mark(form, kind, across(moment), y + (-2.6 if kind == "accepted" else 2.6) * scale, 2.5 * scale)


def _mark(form: FormWriter, kind: str, x: float, y: float, size: float) -> None:
    """Told apart by shape, so that a black and white copy loses nothing."""
    if kind == "declined":
        for lean in (size, -size):
            form.rule(x - size, y - lean, x + size, y + lean, 1.2, (175, 20, 20))
    elif kind == "accepted":
        form.shape([(x, y - size), (x + size, y + size), (x - size, y + size)], (15, 105, 50))
    else:
        form.shape([(x, y - size), (x + size, y), (x, y + size), (x - size, y)], BLACK, hollow=True)


def _key(form: FormWriter, x: float, y: float) -> None:
    for name in (*_MARKS, *_BARS):
        if name in _BARS:
            form.shade(x, y - _BARS[name][1] / 2, 10, _BARS[name][1], _BARS[name][0])
        else:
            _mark(form, name, x + 6, y, 3)
        form.write(x + 13, y - 4, name, Font(7, colour=GREY))
        x += form.measure(name, _TEXT) + 23


def _ticks(record: IncidentRecord, start: datetime, length: timedelta) -> Iterator[datetime]:
    step = next((s for m in _STEPS if length / (s := timedelta(minutes=m)) <= 8), length)
    local = start.astimezone(record.plan.zone)
    moment = local.replace(hour=0, minute=0, second=0, microsecond=0)
    moment += step * -((moment - local) // step)
    while moment <= start + length:
        yield moment
        moment += step
