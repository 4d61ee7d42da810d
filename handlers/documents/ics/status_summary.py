"""ICS 209. Counts of casualties and damage, forecasts and costs are not in the journal, and stay blank."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from itertools import product

from domain.model.record import Period
from domain.model.resources import Need
from handlers.documents import safety, scene
from handlers.documents.activities import activities
from handlers.documents.dossier import Dossier
from handlers.documents.history import Tour
from handlers.documents.ics import status_layout as layout
from handlers.documents.paper import INK, Type
from handlers.documents.sheet import ENTRY, LABEL, LEFT, Sheet
from handlers.documents.wanted import Wanted
from handlers.messages.wording import counted, present, sentence

_AGENCIES, _SORTS = 17, 21
_HOURS = (12, 24, 48, 72)
_FIGURE = Type(8, colour=INK)
_GRID, _CELL, _ROW = LEFT + 94, 16.4, 26


def ics209(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet, period = (
        Sheet(dossier, "INCIDENT STATUS SUMMARY (ICS 209)", "ICS 209"),
        wanted.periods(dossier)[-1],
    )
    # A final report counts everything that served, since by then nothing is committed.
    final = not dossier.incident.open
    latest = {
        t.resource.key: t for t in dossier.tours if t.began_at and (t.served if final else not t.ended_at)
    }
    tours = list(latest.values())
    agencies = _pages_of(list(dict.fromkeys(tour.resource.agency for tour in tours)), _AGENCIES)
    units = (tour for tour in tours if not tour.resource.is_person)
    sorts = _pages_of(sorted({dossier.sort_of(tour.resource) for tour in units}), _SORTS)
    pages, values = 3 + len(agencies) * len(sorts), _values(dossier, period, tours)
    layout.first_page(sheet, values, pages)
    layout.second_page(sheet, values, pages)
    layout.third_page(sheet, values, pages)
    for some_agencies, some_sorts in product(agencies, sorts):
        layout.begin_page(sheet, "Incident Resource Commitment Summary", pages)
        _commitments(sheet, tours, some_agencies, some_sorts)
    return sheet.finish()


def _pages_of(names: list[str], most: int) -> list[list[str]]:
    return [names[start : start + most] for start in range(0, len(names), most)] or [[]]


def _values(dossier: Dossier, period: Period, tours: Sequence[Tour]) -> dict[str, str]:
    incident, position = dossier.incident, dossier.incident.position
    since = period.begins if period.number > 1 else None
    events = [a for a in activities(dossier) if a.major and (since is None or a.at >= since)]
    places = {"Command post": dossier.detail("command_post"), "Staging": dossier.detail("staging")}
    unknown = [
        tour.resource.label for tour in tours if not tour.resource.is_person and not tour.assignment.crew
    ]
    unseen = [tour.resource.label for tour in tours if not tour.arrived_at]
    needs: dict[int, list[Need]] = defaultdict(list)
    for request in incident.requests:
        ahead = ((request.order.report_at or dossier.end) - dossier.end) / timedelta(hours=1)
        needs[bisect_left(_HOURS, ahead)] += [place.need for place in request.places if place.open]
    return {
        "version": "Final" if not incident.open else "Initial" if period.number == 1 else "Update",
        "4": "\n".join(scene.commanders(dossier)),
        "5": "Unified Command" if len(incident.commanders) > 1 else "",
        "date": dossier.date(incident.activated_at),
        "time": dossier.clock(incident.activated_at),
        "zone": dossier.local(incident.activated_at, "%Z"),
        "from": dossier.local(period.begins),
        "to": dossier.local(min(period.ends or dossier.end, dossier.end)),
        "prepared": dossier.local(dossier.now),
        "17": incident.destination.area if incident.destination else dossier.plan.name,
        "20": incident.agency or "",
        "22": f"Longitude {position.lon:.5f}\nLatitude {position.lat:.5f} (decimal degrees)"
        if position
        else "",
        "25": ". ".join(f"{label}: {place}" for label, place in places.items() if place),
        "28": "\n".join(f"{dossier.brief(event.at)} {event.text}" for event in events),
        "29": "; ".join(scene.details(dossier, ["substance", "zones"])),
        "30": "\n".join(scene.details(dossier, ["threatened"])),
        "33": "\n".join(
            [
                *safety.warnings(dossier),
                *scene.details(dossier, ["patients", "evacuation"]),
                *safety.summary(dossier),
            ]
        ),
        "35": "\n".join(scene.details(dossier, ["wind"])),
        "37": "\n".join(scene.objectives(dossier)),
        "47": " ".join(
            present(
                f"Size-up: {dossier.detail('size_up')}." if "size_up" in incident.details else None,
                "Block 6 is when mutual aid was activated.",
                None if incident.open else "Blocks 48 to 52 count all that were sent and not turned back.",
                f"For {', '.join(unseen)}, no check-in is recorded."
                if unseen and not incident.open
                else None,
                "Where no count was confirmed, a unit's usual crew is given."
                if any(tour.assignment.crew and not tour.assignment.crew_confirmed for tour in tours)
                else None,
                f"Crew not known, so not in block 51: {', '.join(unknown)}." if unknown else None,
            )
        ),
    } | {f"39.{horizon}": counted(dossier.plan, each) for horizon, each in needs.items()}


def _commitments(sheet: Sheet, tours: Sequence[Tour], agencies: list[str], sorts: list[str]) -> None:
    top, extra = 212, _GRID + _SORTS * _CELL
    foot = top + _AGENCIES * _ROW
    sheet.block(LEFT, 88, 94, top - 88, "48. Agency or Organization:")
    sheet.block(_GRID, 88, extra - _GRID, 18, "49. Resources (number above, their personnel below):")
    sheet.box(extra, 88, 32, top - 88)
    sheet.write_upwards(
        extra, 88, 32, top - 88, "50. Additional Personnel not assigned to a resource:", LABEL
    )
    sheet.block(extra + 32, 88, sheet.right - extra - 32, top - 88, "51. Total Personnel:")
    for column in range(_SORTS):
        sheet.rule(_GRID + column * _CELL, 106, _GRID + column * _CELL, foot + _ROW)
    for column, sort in enumerate(sorts):
        sheet.write_upwards(
            _GRID + column * _CELL, 106, _CELL, top - 106, sentence(sort), Type(7, colour=INK)
        )
    for row in range(_AGENCIES + 1):
        y = top + row * _ROW
        sheet.rule(LEFT, y, sheet.right, y, 1.1 if row in (0, _AGENCIES) else 0.5)
        sheet.rule(_GRID, y + _ROW / 2, extra, y + _ROW / 2, 0.2)
    for x in (_GRID, extra, extra + 32):
        sheet.rule(x, top, x, foot + _ROW, 1.1)
    for row, agency in enumerate(agencies):
        sheet.fill(LEFT + 3, top + row * _ROW + 2, 88, _ROW - 2, agency, "48. Agency or Organization")
        _figures(sheet, top + row * _ROW, [tour for tour in tours if tour.resource.agency == agency], sorts)
    sheet.block(LEFT, foot, 94, _ROW, "52. Total Resources")
    _figures(sheet, foot, tours, sorts)
    sheet.box(LEFT, 88, 540, foot + _ROW - 88)
    label = "53. Additional Cooperating and Assisting Organizations Not Listed Above:"
    sheet.block(LEFT, foot + _ROW, 540, 730 - foot - _ROW, label)


def _figures(sheet: Sheet, y: float, tours: Sequence[Tour], sorts: list[str]) -> None:
    units = [tour for tour in tours if not tour.resource.is_person]
    for column, sort in enumerate(sorts):
        if alike := [tour for tour in units if sheet.dossier.sort_of(tour.resource) == sort]:
            x = _GRID + (column + 0.5) * _CELL
            sheet.write(x, y + 2, str(len(alike)), _FIGURE, "centre")
            sheet.write(x, y + 15, str(sum(t.assignment.crew or 0 for t in alike) or ""), _FIGURE, "centre")
    overhead, extra = len(tours) - len(units), _GRID + _SORTS * _CELL
    total = overhead + sum(tour.assignment.crew or 0 for tour in units)
    sheet.write(extra + 16, y + 8, str(overhead or ""), ENTRY, "centre")
    sheet.write(extra + 66, y + 8, str(total or ""), ENTRY, "centre")
