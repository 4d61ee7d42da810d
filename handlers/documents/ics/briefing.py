"""ICS 201, the incident briefing. The sketch is left blank."""

from collections import Counter
from collections.abc import Iterator

from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.request_fills import RequestFill, request_fills
from handlers.documents.form_scope import FormScope
from handlers.documents.ics.organization import briefing_chart
from handlers.documents.narrative import safety, scene
from handlers.documents.narrative.activities import activities
from handlers.documents.pdf.form_writer import CHECKED, LEFT, PRINT, TOP, Column, FormWriter
from handlers.messages.wording import present, sentence, sort_of, status_words

_ACTIONS = (Column("Time:", 70), Column("Actions:", 470))
_RESOURCES = (
    Column("Resource", 104),
    Column("Resource Identifier", 92),
    Column("Date/Time Ordered", 58),
    Column("ETA", 50),
    Column("", 22, has_checkbox=True),
    Column("Notes (location/assignment/status)", 214),
)
_ARRIVED = 4
_SENT = {"dispatched": "sent by dispatch", "host": "host agency"}


def ics201(record: IncidentRecord, scope: FormScope) -> bytes:
    form, position = FormWriter(record, "INCIDENT BRIEFING (ICS 201)", "ICS 201"), record.incident.position
    top, bottom = _page(form, "1")
    places = scene.details(record, ["command_post", "staging", "secondary_staging"])
    places += [f"Position: {position.lat:.5f}, {position.lon:.5f}"] if position else []
    form.block(LEFT, top, 540, 420, "4. Map/Sketch:", "\n".join(places))
    situation = [*scene.details(record, ["size_up"]), *safety.warnings(record), *scene.hazards(record)]
    situation += safety.summary(record)
    label = "5. Situation Summary and Health and Safety Briefing:"
    form.block(LEFT, top + 420, 540, bottom - top - 420, label, "\n".join(situation))

    rows = form.rows(_ACTIONS, ((record.brief(a.at), a.text) for a in activities(record) if a.major))
    top, bottom = _page(form, "2")
    form.block(LEFT, top, 540, 200, "7. Current and Planned Objectives:", "\n".join(scene.objectives(record)))
    top += 200
    while True:
        y = form.band(top, "8. Current and Planned Actions, Strategies, and Tactics:")
        form.table(LEFT, form.headings(LEFT, y, 15, _ACTIONS), bottom, _ACTIONS, rows)
        if not rows:
            break
        top, bottom = _page(form, "2 (continued)")

    top, bottom = _page(form, "3")
    form.block(LEFT, top, 540, bottom - top, "9. Current Organization:")
    briefing_chart(form, top, bottom)
    _summary(form)
    return form.finish()


def _page(form: FormWriter, number: str) -> tuple[float, float]:
    """Returns the top and bottom of the space between the blocks that every page has."""
    record = form.record
    form.new_page()
    form.block(LEFT, TOP, 176, 32, "1. Incident Name:", record.incident.label)
    form.block(LEFT + 176, TOP, 146, 32, "2. Incident Number:", record.reference)
    form.block(LEFT + 322, TOP, 218, 32, "3. Date/Time Initiated:")
    form.blank(LEFT + 326, TOP + 18, 86, "Date:", record.date(record.incident.activated_at), ruled=False)
    form.blank(LEFT + 416, TOP + 18, 86, "Time:", record.clock(record.incident.activated_at), ruled=False)
    return TOP + 32, form.prepared_by(6, f"ICS 201, Page {number}")


def _summary(form: FormWriter) -> None:
    record, number = form.record, "4"
    fills = request_fills(record.entries, record.incident)
    sent = (_resource(record, tour, fills) for tour in record.tours)
    rows = form.rows(_RESOURCES, [*sent, *_on_order(record, fills)])
    across = LEFT + sum(column.width for column in _RESOURCES[:_ARRIVED])
    while rows or number == "4":
        top, bottom = _page(form, number)
        y, number = form.band(top, "10. Resource Summary:"), "4 (continued)"
        form.write_upwards(across, y, 22, 37, "Arrived", PRINT)
        form.table(LEFT, form.headings(LEFT, y, 37, _RESOURCES), bottom, _RESOURCES, rows, least=30)


def _resource(record: IncidentRecord, tour: Tour, fills: list[RequestFill]) -> tuple[str, ...]:
    assignment, request, ending = tour.assignment, record.request_of(tour), tour.ending
    ordered_at = fills[request.number - 1].ordered_at[tour.place or 0] if request else None
    condition = record.history.county.readiness_of(tour.resource, record.incident).condition
    notes = present(
        request.designator if request else _SENT.get(assignment.sending),
        "self-dispatched" if tour.self_dispatched else None,
        tour.division if ending else assignment.division,
        f"{ending} {record.brief(tour.ended_at)}" if ending else status_words(assignment.presence or ""),
        status_words(condition) if condition != "ready" and not ending else None,
        f"crew of {assignment.crew}" if assignment.crew_confirmed else None,
    )
    return (
        sentence(record.kind_of(tour.resource)),
        tour.resource.label,
        record.local(ordered_at),
        record.brief(assignment.eta),
        CHECKED if tour.arrived_at else "",
        sentence(", ".join(notes)),
    )


def _on_order(record: IncidentRecord, fills: list[RequestFill]) -> Iterator[tuple[str, ...]]:
    for fill in fills:
        request, places = fill.request, zip(fill.request.places, fill.ordered_at, strict=True)
        for (need, unable, at), count in Counter(
            (p.need, p.unable, at) for p, at in places if p.open
        ).items():
            status = "unable to fill" if unable else "awaits approval" if request.hold else "on order"
            what = f"{count} {sort_of(record.plan, need, count)}"
            yield what, "", record.local(at), "", "", f"Request {request.number}: {status}"
