"""Draws the after-action review on one page. What does not fit goes on a continuation page."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from domain.events.activation import Closed
from domain.events.coordination import SceneReleased
from domain.model.request import Offer, Request
from handlers.documents.after_action import timeline
from handlers.documents.after_action.coverage_gaps import Gap, coverage_gaps
from handlers.documents.folds.grievances import cases
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.redaction import WITHHELD
from handlers.documents.folds.request_fills import RequestFill, request_fills
from handlers.documents.form_scope import FormScope
from handlers.documents.formatting import duration_words
from handlers.documents.narrative import safety, scene
from handlers.documents.narrative.deadlines import missed_deadlines
from handlers.documents.narrative.requests import declines
from handlers.documents.pdf.form_writer import LEFT, TOP, FormWriter
from handlers.documents.pdf.writer import GREY, Font
from handlers.messages.wording import because, dotted, listed, order_words, present, sentence

_HEADING, _BODY = Font(9.5, "B"), Font(8.5)
_HEADING_HEIGHT = 20
"""The height that a section takes beyond its lines."""


def review(record: IncidentRecord, scope: FormScope) -> bytes:
    form = FormWriter(record, "AFTER-ACTION REVIEW", "Review")
    fills, gaps = request_fills(record.entries, record.incident), coverage_gaps(record)
    form.new_page()
    name = Font(12, "B")
    form.write(LEFT, TOP + 2, form.fit(record.title, 540, name), name)
    y = form.write_lines(LEFT, TOP + 18, form.wrap(_summary(record), form.span, _BODY)[:5], _BODY) + 8
    lanes = timeline.lanes(record, fills, gaps)
    height = timeline.height_of(len(lanes), 250)
    timeline.draw(form, y, height, lanes)
    sections = {
        "Emergencies and accountability": safety.summary(record),
        "Requests": list(_requests(record, fills)),
        "Declined": list(_declines(record, fills)),
        "Never answered": list(_unanswered(record)),
        "Deadlines missed": list(_deadlines(record)),
        "Coverage holes in the county": list(_holes(record, gaps)),
        "Self-dispatches": list(_self_dispatches(record)),
        "Debrief": scene.debrief(record),
    }
    if warnings := safety.warnings_given(record):
        sections["Warnings"] = warnings
    if record.words.sees_all:
        sections["Grievances and committee reviews"] = list(_cases(record))
    _sections(form, y + height + 4, form.bottom - 12, sections)
    form.write(LEFT, form.bottom - 6, WITHHELD[record.clearance], Font(6.5, colour=GREY))
    return form.finish()


def _sections(form: FormWriter, y: float, bottom: float, sections: dict[str, list[str]]) -> None:
    for size in (8.5, 7.5, 7):
        font = replace(_BODY, size=size)
        wrapped = {name: _hanging(form, items or ["None."], font) for name, items in sections.items()}
        room = int((bottom - y - _HEADING_HEIGHT * len(sections)) / font.leading)
        if sum(map(len, wrapped.values())) <= room:
            break
    # The longest sections give way first.
    most = max(
        n for n in range(2, room + 1) if n == 2 or sum(min(n, len(w)) for w in wrapped.values()) <= room
    )
    for name, lines in wrapped.items():
        if len(lines) > most:
            form.carry_over(name, "\n".join(sections[name]))
            lines = [*lines[: most - 1], f"All {len(sections[name])} are on the continuation page."]
        form.write(LEFT, y + 5, name, _HEADING)
        form.rule(LEFT + form.measure(name, _HEADING) + 5, y + 12, form.right, y + 12, 0.4, GREY)
        y = form.write_lines(LEFT, y + _HEADING_HEIGHT - 2, lines, font) + 2


def _hanging(form: FormWriter, items: Sequence[str], font: Font) -> list[str]:
    wrapped = (form.wrap(item, form.span - 12, font) for item in items)
    return [f"    {line}" if index else line for lines in wrapped for index, line in enumerate(lines)]


def _summary(record: IncidentRecord) -> str:
    incident = record.incident
    ended = f"closed {record.local(incident.closed_at)}" if incident.closed_at else "still open"
    units = {t.resource.key: t.resource for t in record.tours if t.served and not t.resource.is_person}
    lines = (
        dotted(
            record.plan.name,
            incident.agency,
            incident.commander and f"Command: {listed(incident.commanders)}",
        ),
        dotted(
            f"Activated {record.local(incident.activated_at)}, {ended}",
            duration_words(record.end - incident.activated_at),
            f"Units: {len(units)}",
            f"Agencies: {len({unit.agency for unit in units.values()})}",
        ),
        *_overrides(record),
        record.detail("size_up"),
    )
    return "\n".join(present(*lines))


def _requests(record: IncidentRecord, fills: Sequence[RequestFill]) -> Iterator[str]:
    for fill in fills:
        request = fill.request
        first = (
            f"First accept in {duration_words(fill.accepts[0] - request.placed_at)}"
            if fill.accepts
            else "No accept"
        )
        if fill.filled_at:
            outcome = f"filled in {duration_words(fill.filled_at - request.placed_at)}"
            outcome = f"the rest {outcome}" if fill.cancelled else outcome
        elif fill.wanted:
            outcome = f"NOT FILLED: {len(fill.filled)} of {fill.wanted}"
            outcome += ", unable to fill" if fill.unable else ""
        else:
            outcome = "cancelled"
        what = record.words(order_words(record.plan, request.order))
        what += because(fill.changes)
        yield f"{request.number}. {record.brief(request.placed_at)}, {what}. {first}; {outcome}."


def _declines(record: IncidentRecord, fills: Sequence[RequestFill]) -> Iterator[str]:
    for fill in fills:
        for offer, reason in declines(record, fill):
            yield _offer_line(record, fill.request, offer, reason or "no reason given")


def _unanswered(record: IncidentRecord) -> Iterator[str]:
    for request, offer in _offers(record, "no_answer", "undelivered"):
        asked = ", ".join(
            name + because("not reached" * (name in offer.unreached)) for name in offer.recipients
        )
        why = f"asked of {asked}" if offer.result == "no_answer" else "the offer did not reach them"
        yield _offer_line(record, request, offer, why)


def _offer_line(record: IncidentRecord, request: Request, offer: Offer, why: str) -> str:
    return f"{record.brief(offer.ended_at)} {offer.resource.label}, request {request.number}: {why}"


def _deadlines(record: IncidentRecord) -> Iterator[str]:
    if lapsed := len(_offers(record, "no_answer", "undelivered")):
        yield f"Offers never answered, as above: {lapsed}"
    times: dict[str, list[str]] = defaultdict(list)
    for entry in record.entries:
        for words in missed_deadlines(record, entry.event, with_unanswered=False):
            times[words].append(record.brief(entry.at))
    yield from (f"{', '.join(each)} {words}" for words, each in times.items())


def _holes(record: IncidentRecord, gaps: Sequence[Gap]) -> Iterator[str]:
    by_hole: dict[str, list[Gap]] = defaultdict(list)
    for gap in gaps:
        by_hole[f"{gap.hole.at.label}, no {gap.hole.lacks}"].append(gap)
    for name, each in by_hole.items():
        total = sum((gap.ends - gap.begins for gap in each), timedelta())
        spans = ", ".join(f"{record.brief(gap.begins)} to {record.brief(gap.ends)}" for gap in each)
        still = "" if each[-1].closed else ", and not covered by then"
        yield f"{name}: {duration_words(total)} ({spans}){still}"


def _self_dispatches(record: IncidentRecord) -> Iterator[str]:
    for tour in record.tours:
        if tour.self_dispatched:
            ended = "not ruled on" if tour.assignment.ending in (None, "closed") else tour.ending
            kept = "kept" if tour.assignment.sending == "kept" else ended
            yield f"{record.brief(tour.assignment.since)} {tour.resource.label}: {kept}"


def _cases(record: IncidentRecord) -> Iterator[str]:
    for case in cases(record.entries):
        filed, outcome = case.filed, "No outcome yet."
        if case.decided:
            decided = f"{case.decided.by}, {record.date(case.decided_at)}"
            outcome = f"Outcome ({decided}): {record.words(case.decided.outcome)}"
        who = f"{filed.by}, {record.date(case.filed_at)}"
        yield f"Case {filed.number}. {sentence(filed.kind)} ({who}): {record.words(filed.text)}\n{outcome}"


def _offers(record: IncidentRecord, *results: str) -> list[tuple[Request, Offer]]:
    requests = record.incident.requests
    return [(request, offer) for request in requests for offer in request.offers if offer.result in results]


def _overrides(record: IncidentRecord) -> list[str]:
    """Why it was ended though something would have kept it open."""
    endings = (entry.event for entry in record.entries if isinstance(entry.event, Closed | SceneReleased))
    did = {Closed: "Closed", SceneReleased: "Scene released"}
    return [f"{did[type(e)]} by override: {record.words(e.reason)}" for e in endings if e.reason]
