"""ICS 211, the check-in list. A team takes one line, with its members under it."""

from collections.abc import Iterator

from domain.model.request import Request
from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.narrative import scene
from handlers.documents.pdf.form_writer import LABEL, LEFT, TOP, Column, FormWriter
from handlers.documents.pdf.writer import Font
from handlers.messages.wording import present, sentence

_RESOURCE = (
    Column("State", 16),
    Column("Agency", 50),
    Column("Category", 18),
    Column("Kind", 44),
    Column("Type", 16),
    Column("Resource Name or Identifier", 58),
    Column("ST or TF", 18),
)
_REST = (
    Column("6. Order Request #", 30),
    Column("7. Date/Time Check-In", 48),
    Column("8. Leader’s Name", 52),
    Column("9. Total Number of Personnel", 26),
    Column("10. Incident Contact Information", 56),
    Column("11. Home Unit or Agency", 50),
    Column("12. Departure Point, Date and Time", 54),
    Column("13. Method of Travel", 34),
    Column("14. Incident Assignment", 62),
    Column("15. Other Qualifications", 54),
    Column("16. Data Provided to Resources Unit", 34),
)
_HEADING = Font(8.5, "B")
_CATEGORIES = {"overhead": "O", "crew": "C", "manpower": "C", "helicopter": "A", "air_tanker": "A"}
_TEAMS = {"strike team": "ST", "task force": "TF"}


def ics211(record: IncidentRecord, scope: FormScope) -> bytes:
    form, columns = (
        FormWriter(record, "INCIDENT CHECK-IN LIST (ICS 211)", "ICS 211", landscape=True),
        _RESOURCE + _REST,
    )
    here = (t for t in record.tours if t.was_there)
    arrived = sorted(here, key=lambda tour: tour.arrived_at or tour.assignment.since)
    rows = form.rows(columns, _lines(record, arrived), 7.5)
    places = {"Staging Area": "staged", "Other": "on_scene"}
    stagings = (record.staging_at(t.arrived_at) for t in arrived if t.arrived_at and t.arrived_as == "staged")
    staged_at = "; ".join(dict.fromkeys(filter(None, stagings)))
    while rows or not form.page:
        form.new_page()
        form.block(LEFT, TOP, 130, 50, "1. Incident Name:", record.incident.label)
        form.block(LEFT + 130, TOP, 114, 50, "2. Incident Number:", record.reference)
        form.block(LEFT + 244, TOP, 324, 50, "3. Check-In Location:")
        for across, place in (
            (6, "Base"),
            (56, "Staging Area"),
            (140, "ICP"),
            (186, "Helibase"),
            (258, "Other"),
        ):
            used = place in places and any(tour.arrived_as == places[place] for tour in arrived)
            form.checkbox(LEFT + 244 + across, TOP + 18, place, used)
            if used:
                where = staged_at if place == "Staging Area" else "On scene"
                form.fill(
                    LEFT + 244 + across,
                    TOP + 30,
                    190 if across < 200 else 62,
                    20,
                    where,
                    "3. Check-In Location",
                )
        start = next((tour.arrived_at for tour in arrived if tour.arrived_at), None)
        form.block(LEFT + 568, TOP, 152, 50, "4. Start Date/Time:")
        form.blank(LEFT + 572, TOP + 18, 140, "Date:", record.date(start), ruled=False)
        form.blank(LEFT + 572, TOP + 33, 140, "Time:", record.clock(start), ruled=False)
        form.shade(LEFT, TOP + 50, 720, 16)
        form.box(LEFT, TOP + 50, 720, 16)
        form.write(
            form.width / 2,
            TOP + 53,
            "Check-In Information (* is the usual crew, not a confirmed count)",
            LABEL,
            "centre",
        )
        y, x = TOP + 66, LEFT
        form.block(
            x,
            y,
            sum(column.width for column in _RESOURCE),
            36,
            "5. Resources and Overhead:",
        )
        for column in columns:
            top, font = (y + 36, Font(8.5)) if column in _RESOURCE else (y, _HEADING)
            form.box(x, top, column.width, y + 100 - top, 0.5 if column in _RESOURCE else 1.1)
            form.write_upwards(x, top, column.width, y + 100 - top, column.heading, font)
            x += column.width
        form.table(LEFT, y + 100, form.bottom - 18, columns, rows, least=32, size=7.5)
        form.block(LEFT, form.bottom - 18, 54, 18, "ICS 211")
        form.prepared_on_one_line(LEFT + 54, 17)
    return form.finish()


def _team_of(record: IncidentRecord, tour: Tour) -> tuple[Request, str] | None:
    request = record.request_of(tour)
    package = record.plan.packages.get(request.order.package or "") if request else None
    return (request, _TEAMS[package.family]) if request and package and package.family in _TEAMS else None


def _lines(record: IncidentRecord, arrived: list[Tour]) -> Iterator[list[str]]:
    groups: dict[int, list[Tour]] = {}
    for index, tour in enumerate(arrived):
        team = _team_of(record, tour)
        groups.setdefault(-team[0].number if team else index, []).append(tour)
    for tours in groups.values():
        team = _team_of(record, tours[0])
        if team:
            yield _team_line(record, *team, tours)
        yield from (_line(record, tour, team[1] if team else "") for tour in tours)


def _crew(tours: list[Tour]) -> str:
    crews = [1 if tour.resource.is_person else tour.assignment.crew or 0 for tour in tours]
    confirmed = all(tour.resource.is_person or tour.assignment.crew_confirmed for tour in tours)
    return f"{sum(crews)}{'' if confirmed else '*'}" if all(crews) else ""


def _team_line(record: IncidentRecord, request: Request, letters: str, tours: list[Tour]) -> list[str]:
    leader = next(
        (p.filled_by.name for p in request.live_places if p.filled_by and p.filled_by.is_person), ""
    )
    return [
        *[""] * 5,
        request.designator,
        letters,
        record.order_number(tours[0]),
        record.local(tours[0].arrived_at),
        leader,
        _crew(tours),
        record.phone(leader),
        *[""] * 6,
    ]


def _line(record: IncidentRecord, tour: Tour, letters: str) -> list[str]:
    resource, kind = tour.resource, record.plan.kinds.get(tour.resource.kind)
    person = record.people.get(resource.name) if resource.is_person else None
    leader = scene.leader_of(tour)
    return [
        "",
        resource.agency,
        _CATEGORIES.get(resource.kind, "E"),
        sentence(record.kind_of(resource) if resource.is_person or not kind else kind.label),
        str(resource.type or ""),
        resource.name,
        letters,
        record.order_number(tour),
        record.local(tour.arrived_at) or "Not reported",
        leader,
        _crew([tour]),
        record.phone(leader),
        record.home_of(resource),
        record.local(tour.enroute_at),
        "",
        "; ".join(present(tour.division, "Self-dispatched" if tour.self_dispatched else None)),
        ", ".join(person.qualifications) if person else "",
        "",
    ]
