"""The after-action review: one page, with anything too long for it on a page behind."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from domain.model.request import Offer, Request
from handlers.documents import findings, safety, scene, timeline
from handlers.documents.dossier import Dossier, lasting
from handlers.documents.findings import Filling, Gap
from handlers.documents.paper import GREY, Type
from handlers.documents.privacy import WITHHELD
from handlers.documents.sheet import LEFT, TOP, Sheet
from handlers.documents.wanted import Wanted
from handlers.messages.wording import because, dotted, listed, order_words, present, sentence

_HEADING, _BODY = Type(9.5, "B"), Type(8.5)
_HEADED = 20
"""The height that a section takes beyond its lines."""


def review(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet = Sheet(dossier, "AFTER-ACTION REVIEW", "Review")
    fillings, gaps = findings.fillings(dossier.entries, dossier.incident), findings.coverage_gaps(dossier)
    sheet.new_page()
    name = Type(12, "B")
    sheet.write(
        LEFT, TOP + 2, sheet.fit(f"Incident {dossier.number}: {dossier.incident.name}", 540, name), name
    )
    y = sheet.write_lines(LEFT, TOP + 18, sheet.wrap(_summary(dossier), sheet.span, _BODY)[:5], _BODY) + 8
    lanes = timeline.lanes(dossier, fillings, gaps)
    height = timeline.height_of(len(lanes), 250)
    timeline.draw(sheet, y, height, lanes)
    sections = {
        "Emergencies and accountability": safety.summary(dossier),
        "Requests": list(_requests(dossier, fillings)),
        "Declined": list(_declines(dossier, fillings)),
        "Never answered": list(_unanswered(dossier)),
        "Deadlines missed": list(_deadlines(dossier)),
        "Coverage holes in the county": list(_holes(dossier, gaps)),
        "Self-dispatches": list(_self_dispatches(dossier)),
        "Debrief": scene.debrief(dossier),
    }
    if warnings := safety.warnings_given(dossier):
        sections["Warnings"] = warnings
    if dossier.words.sees_all:
        sections["Grievances and committee reviews"] = list(_cases(dossier))
    _sections(sheet, y + height + 4, sheet.bottom - 12, sections)
    sheet.write(LEFT, sheet.bottom - 6, WITHHELD[dossier.clearance], Type(6.5, colour=GREY))
    return sheet.finish()


def _sections(sheet: Sheet, y: float, bottom: float, sections: dict[str, list[str]]) -> None:
    for size in (8.5, 7.5, 7):
        face = replace(_BODY, size=size)
        wrapped = {name: _hanging(sheet, items or ["None."], face) for name, items in sections.items()}
        room = int((bottom - y - _HEADED * len(sections)) / face.leading)
        if sum(map(len, wrapped.values())) <= room:
            break
    # The longest sections give way first.
    most = max(
        n for n in range(2, room + 1) if n == 2 or sum(min(n, len(w)) for w in wrapped.values()) <= room
    )
    for name, lines in wrapped.items():
        if len(lines) > most:
            sheet.carry_over(name, "\n".join(sections[name]))
            lines = [*lines[: most - 1], f"All {len(sections[name])} are on the continuation page."]
        sheet.write(LEFT, y + 5, name, _HEADING)
        sheet.rule(LEFT + sheet.measure(name, _HEADING) + 5, y + 12, sheet.right, y + 12, 0.4, GREY)
        y = sheet.write_lines(LEFT, y + _HEADED - 2, lines, face) + 2


def _hanging(sheet: Sheet, items: Sequence[str], face: Type) -> list[str]:
    wrapped = (sheet.wrap(item, sheet.span - 12, face) for item in items)
    return [f"    {line}" if index else line for lines in wrapped for index, line in enumerate(lines)]


def _summary(dossier: Dossier) -> str:
    incident = dossier.incident
    ended = f"closed {dossier.local(incident.closed_at)}" if incident.closed_at else "still open"
    units = {t.resource.key: t.resource for t in dossier.tours if t.served and not t.resource.is_person}
    lines = (
        dotted(
            dossier.plan.name,
            incident.agency,
            incident.commander and f"Command: {listed(incident.commanders)}",
        ),
        dotted(
            f"Activated {dossier.local(incident.activated_at)}, {ended}",
            lasting(dossier.end - incident.activated_at),
            f"Units: {len(units)}",
            f"Agencies: {len({unit.agency for unit in units.values()})}",
        ),
        *findings.overrides(dossier),
        dossier.detail("size_up"),
    )
    return "\n".join(present(*lines))


def _requests(dossier: Dossier, fillings: Sequence[Filling]) -> Iterator[str]:
    for filling in fillings:
        request = filling.request
        first = (
            f"First accept in {lasting(filling.accepts[0] - request.placed_at)}"
            if filling.accepts
            else "No accept"
        )
        if filling.filled_at:
            outcome = f"filled in {lasting(filling.filled_at - request.placed_at)}"
            outcome = f"the rest {outcome}" if filling.cancelled else outcome
        elif filling.wanted:
            outcome = f"NOT FILLED: {len(filling.filled)} of {filling.wanted}"
            outcome += ", unable to fill" if filling.unable else ""
        else:
            outcome = "cancelled"
        what = dossier.words(order_words(dossier.plan, request.order))
        what += because(filling.changes)
        yield f"{request.number}. {dossier.brief(request.placed_at)}, {what}. {first}; {outcome}."


def _declines(dossier: Dossier, fillings: Sequence[Filling]) -> Iterator[str]:
    for filling in fillings:
        for offer, reason in findings.declines(dossier, filling):
            yield _refusal(dossier, filling.request, offer, reason or "no reason given")


def _unanswered(dossier: Dossier) -> Iterator[str]:
    for request, offer in findings.offers(dossier, "no_answer", "undelivered"):
        asked = ", ".join(
            name + because("not reached" * (name in offer.unreached)) for name in offer.recipients
        )
        why = f"asked of {asked}" if offer.result == "no_answer" else "the offer did not reach them"
        yield _refusal(dossier, request, offer, why)


def _refusal(dossier: Dossier, request: Request, offer: Offer, why: str) -> str:
    return f"{dossier.brief(offer.ended_at)} {offer.resource.label}, request {request.number}: {why}"


def _deadlines(dossier: Dossier) -> Iterator[str]:
    if lapsed := len(findings.offers(dossier, "no_answer", "undelivered")):
        yield f"Offers never answered, as above: {lapsed}"
    times: dict[str, list[str]] = defaultdict(list)
    for at, words in findings.deadlines_missed(dossier):
        times[words].append(dossier.brief(at))
    yield from (f"{', '.join(each)} {words}" for words, each in times.items())


def _holes(dossier: Dossier, gaps: Sequence[Gap]) -> Iterator[str]:
    by_hole: dict[str, list[Gap]] = defaultdict(list)
    for gap in gaps:
        by_hole[f"{gap.hole.at.label}, no {gap.hole.lacks}"].append(gap)
    for name, each in by_hole.items():
        total = sum((gap.ends - gap.begins for gap in each), timedelta())
        spans = ", ".join(f"{dossier.brief(gap.begins)} to {dossier.brief(gap.ends)}" for gap in each)
        yield f"{name}: {lasting(total)} ({spans}){'' if each[-1].closed else ', and not covered by then'}"


def _self_dispatches(dossier: Dossier) -> Iterator[str]:
    for tour in dossier.tours:
        if tour.self_dispatched:
            ended = "not ruled on" if tour.assignment.ending in (None, "closed") else tour.ending
            kept = "kept" if tour.assignment.sending == "kept" else ended
            yield f"{dossier.brief(tour.assignment.since)} {tour.resource.label}: {kept}"


def _cases(dossier: Dossier) -> Iterator[str]:
    for case in findings.cases(dossier.entries):
        filed, outcome = case.filed, "No outcome yet."
        if case.decided:
            decided = f"{case.decided.by}, {dossier.date(case.decided_at)}"
            outcome = f"Outcome ({decided}): {dossier.words(case.decided.outcome)}"
        who = f"{filed.by}, {dossier.date(case.filed_at)}"
        yield f"Case {filed.number}. {sentence(filed.kind)} ({who}): {dossier.words(filed.text)}\n{outcome}"
