"""ICS 211: those who have arrived. A team takes one line, with its members under it."""

from collections.abc import Iterator

from domain.model.request import Request
from handlers.documents import scene
from handlers.documents.dossier import Dossier
from handlers.documents.history import Tour
from handlers.documents.paper import Type
from handlers.documents.sheet import LABEL, LEFT, TOP, Column, Sheet
from handlers.documents.wanted import Wanted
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
_HEADING = Type(8.5, "B")
_CATEGORIES = {"overhead": "O", "crew": "C", "manpower": "C", "helicopter": "A", "air_tanker": "A"}
_TEAMS = {"strike team": "ST", "task force": "TF"}


def ics211(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet, columns = (
        Sheet(dossier, "INCIDENT CHECK-IN LIST (ICS 211)", "ICS 211", landscape=True),
        _RESOURCE + _REST,
    )
    here = (t for t in dossier.tours if t.was_there)
    arrived = sorted(here, key=lambda tour: tour.arrived_at or tour.assignment.since)
    rows = sheet.rows(columns, _lines(dossier, arrived), 7.5)
    places = {"Staging Area": "staged", "Other": "on_scene"}
    stagings = (
        dossier.staging_at(t.arrived_at) for t in arrived if t.arrived_at and t.arrived_as == "staged"
    )
    staged_at = "; ".join(dict.fromkeys(filter(None, stagings)))
    while rows or not sheet.page:
        sheet.new_page()
        sheet.block(LEFT, TOP, 130, 50, "1. Incident Name:", dossier.incident.label)
        sheet.block(LEFT + 130, TOP, 114, 50, "2. Incident Number:", dossier.reference)
        sheet.block(LEFT + 244, TOP, 324, 50, "3. Check-In Location:")
        for across, place in (
            (6, "Base"),
            (56, "Staging Area"),
            (140, "ICP"),
            (186, "Helibase"),
            (258, "Other"),
        ):
            used = place in places and any(tour.arrived_as == places[place] for tour in arrived)
            sheet.tick(LEFT + 244 + across, TOP + 18, place, used)
            if used:
                where = staged_at if place == "Staging Area" else "On scene"
                sheet.fill(
                    LEFT + 244 + across,
                    TOP + 30,
                    190 if across < 200 else 62,
                    20,
                    where,
                    "3. Check-In Location",
                )
        start = next((tour.arrived_at for tour in arrived if tour.arrived_at), None)
        sheet.block(LEFT + 568, TOP, 152, 50, "4. Start Date/Time:")
        sheet.blank(LEFT + 572, TOP + 18, 140, "Date:", dossier.date(start), ruled=False)
        sheet.blank(LEFT + 572, TOP + 33, 140, "Time:", dossier.clock(start), ruled=False)
        sheet.shade(LEFT, TOP + 50, 720, 16)
        sheet.box(LEFT, TOP + 50, 720, 16)
        sheet.write(
            sheet.width / 2,
            TOP + 53,
            "Check-In Information (* is the usual crew, not a confirmed count)",
            LABEL,
            "centre",
        )
        y, x = TOP + 66, LEFT
        sheet.block(
            x,
            y,
            sum(column.width for column in _RESOURCE),
            36,
            "5. Resources and Overhead:",
        )
        for column in columns:
            top, face = (y + 36, Type(8.5)) if column in _RESOURCE else (y, _HEADING)
            sheet.box(x, top, column.width, y + 100 - top, 0.5 if column in _RESOURCE else 1.1)
            sheet.write_upwards(x, top, column.width, y + 100 - top, column.heading, face)
            x += column.width
        sheet.table(LEFT, y + 100, sheet.bottom - 18, columns, rows, least=32, size=7.5)
        sheet.block(LEFT, sheet.bottom - 18, 54, 18, "ICS 211")
        sheet.prepared_on_one_line(LEFT + 54, 17)
    return sheet.finish()


def _team_of(dossier: Dossier, tour: Tour) -> tuple[Request, str] | None:
    request = dossier.request_of(tour)
    package = dossier.plan.packages.get(request.order.package or "") if request else None
    return (request, _TEAMS[package.family]) if request and package and package.family in _TEAMS else None


def _lines(dossier: Dossier, arrived: list[Tour]) -> Iterator[list[str]]:
    groups: dict[int, list[Tour]] = {}
    for index, tour in enumerate(arrived):
        team = _team_of(dossier, tour)
        groups.setdefault(-team[0].number if team else index, []).append(tour)
    for tours in groups.values():
        team = _team_of(dossier, tours[0])
        if team:
            yield _team_line(dossier, *team, tours)
        yield from (_line(dossier, tour, team[1] if team else "") for tour in tours)


def _crew(tours: list[Tour]) -> str:
    crews = [1 if tour.resource.is_person else tour.assignment.crew or 0 for tour in tours]
    confirmed = all(tour.resource.is_person or tour.assignment.crew_confirmed for tour in tours)
    return f"{sum(crews)}{'' if confirmed else '*'}" if all(crews) else ""


def _team_line(dossier: Dossier, request: Request, letters: str, tours: list[Tour]) -> list[str]:
    leader = next(
        (p.filled_by.name for p in request.live_places if p.filled_by and p.filled_by.is_person), ""
    )
    return [
        *[""] * 5,
        request.designator,
        letters,
        dossier.order_number(tours[0]),
        dossier.local(tours[0].arrived_at),
        leader,
        _crew(tours),
        dossier.phone(leader),
        *[""] * 6,
    ]


def _line(dossier: Dossier, tour: Tour, letters: str) -> list[str]:
    resource, kind = tour.resource, dossier.plan.kinds.get(tour.resource.kind)
    person = dossier.people.get(resource.name) if resource.is_person else None
    leader = scene.leader_of(tour)
    return [
        "",
        resource.agency,
        _CATEGORIES.get(resource.kind, "E"),
        sentence(dossier.sort_of(resource) if resource.is_person or not kind else kind.label),
        str(resource.type or ""),
        resource.name,
        letters,
        dossier.order_number(tour),
        dossier.local(tour.arrived_at) or "Not reported",
        leader,
        _crew([tour]),
        dossier.phone(leader),
        dossier.home_of(resource),
        dossier.local(tour.enroute_at),
        "",
        "; ".join(present(tour.division, "Self-dispatched" if tour.self_dispatched else None)),
        ", ".join(person.qualifications) if person else "",
        "",
    ]
