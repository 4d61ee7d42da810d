"""ICS 201. The sketch is left for whoever has seen the ground."""

from collections import Counter
from collections.abc import Iterator

from handlers.documents import findings, safety, scene
from handlers.documents.activities import activities
from handlers.documents.dossier import Dossier
from handlers.documents.findings import Filling
from handlers.documents.history import Tour
from handlers.documents.ics.organization import briefing_chart
from handlers.documents.sheet import CHECKED, LEFT, PRINT, TOP, Column, Sheet
from handlers.documents.wanted import Wanted
from handlers.messages.wording import present, sentence, sort_of, status_words

_ACTIONS = (Column("Time:", 70), Column("Actions:", 470))
_RESOURCES = (
    Column("Resource", 104),
    Column("Resource Identifier", 92),
    Column("Date/Time Ordered", 58),
    Column("ETA", 50),
    Column("", 22, ticked=True),
    Column("Notes (location/assignment/status)", 214),
)
_ARRIVED = 4
_SENT = {"dispatched": "sent by dispatch", "host": "host agency"}


def ics201(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet, position = Sheet(dossier, "INCIDENT BRIEFING (ICS 201)", "ICS 201"), dossier.incident.position
    top, bottom = _page(sheet, "1")
    places = scene.details(dossier, ["command_post", "staging", "secondary_staging"])
    places += [f"Position: {position.lat:.5f}, {position.lon:.5f}"] if position else []
    sheet.block(LEFT, top, 540, 420, "4. Map/Sketch:", "\n".join(places))
    situation = [*scene.details(dossier, ["size_up"]), *safety.warnings(dossier), *scene.hazards(dossier)]
    situation += safety.summary(dossier)
    label = "5. Situation Summary and Health and Safety Briefing:"
    sheet.block(LEFT, top + 420, 540, bottom - top - 420, label, "\n".join(situation))

    rows = sheet.rows(_ACTIONS, ((dossier.brief(a.at), a.text) for a in activities(dossier) if a.major))
    top, bottom = _page(sheet, "2")
    sheet.block(
        LEFT, top, 540, 200, "7. Current and Planned Objectives:", "\n".join(scene.objectives(dossier))
    )
    top += 200
    while True:
        y = sheet.band(top, "8. Current and Planned Actions, Strategies, and Tactics:")
        sheet.table(LEFT, sheet.headings(LEFT, y, 15, _ACTIONS), bottom, _ACTIONS, rows)
        if not rows:
            break
        top, bottom = _page(sheet, "2 (continued)")

    top, bottom = _page(sheet, "3")
    sheet.block(LEFT, top, 540, bottom - top, "9. Current Organization:")
    briefing_chart(sheet, top, bottom)
    _summary(sheet)
    return sheet.finish()


def _page(sheet: Sheet, number: str) -> tuple[float, float]:
    """Returns the top and bottom of the space between the blocks that every page has."""
    dossier = sheet.dossier
    sheet.new_page()
    sheet.block(LEFT, TOP, 176, 32, "1. Incident Name:", dossier.incident.label)
    sheet.block(LEFT + 176, TOP, 146, 32, "2. Incident Number:", dossier.reference)
    sheet.block(LEFT + 322, TOP, 218, 32, "3. Date/Time Initiated:")
    sheet.blank(LEFT + 326, TOP + 18, 86, "Date:", dossier.date(dossier.incident.activated_at), ruled=False)
    sheet.blank(LEFT + 416, TOP + 18, 86, "Time:", dossier.clock(dossier.incident.activated_at), ruled=False)
    return TOP + 32, sheet.prepared_by(6, f"ICS 201, Page {number}")


def _summary(sheet: Sheet) -> None:
    dossier, number = sheet.dossier, "4"
    fillings = findings.fillings(dossier.entries, dossier.incident)
    sent = (_resource(dossier, tour, fillings) for tour in dossier.tours)
    rows = sheet.rows(_RESOURCES, [*sent, *_on_order(dossier, fillings)])
    across = LEFT + sum(column.width for column in _RESOURCES[:_ARRIVED])
    while rows or number == "4":
        top, bottom = _page(sheet, number)
        y, number = sheet.band(top, "10. Resource Summary:"), "4 (continued)"
        sheet.write_upwards(across, y, 22, 37, "Arrived", PRINT)
        sheet.table(LEFT, sheet.headings(LEFT, y, 37, _RESOURCES), bottom, _RESOURCES, rows, least=30)


def _resource(dossier: Dossier, tour: Tour, fillings: list[Filling]) -> tuple[str, ...]:
    assignment, request, ending = tour.assignment, dossier.request_of(tour), tour.ending
    ordered_at = fillings[request.number - 1].ordered_at[tour.place or 0] if request else None
    condition = dossier.history.county.readiness_of(tour.resource, dossier.incident).condition
    notes = present(
        request.designator if request else _SENT.get(assignment.sending),
        "self-dispatched" if tour.self_dispatched else None,
        tour.division if ending else assignment.division,
        f"{ending} {dossier.brief(tour.ended_at)}" if ending else status_words(assignment.presence or ""),
        status_words(condition) if condition != "ready" and not ending else None,
        f"crew of {assignment.crew}" if assignment.crew_confirmed else None,
    )
    return (
        sentence(dossier.sort_of(tour.resource)),
        tour.resource.label,
        dossier.local(ordered_at),
        dossier.brief(assignment.eta),
        CHECKED if tour.arrived_at else "",
        sentence(", ".join(notes)),
    )


def _on_order(dossier: Dossier, fillings: list[Filling]) -> Iterator[tuple[str, ...]]:
    for filling in fillings:
        request, places = filling.request, zip(filling.request.places, filling.ordered_at, strict=True)
        for (need, unable, at), count in Counter(
            (p.need, p.unable, at) for p, at in places if p.open
        ).items():
            status = "unable to fill" if unable else "awaits approval" if request.hold else "on order"
            what = f"{count} {sort_of(dossier.plan, need, count)}"
            yield what, "", dossier.local(at), "", "", f"Request {request.number}: {status}"
