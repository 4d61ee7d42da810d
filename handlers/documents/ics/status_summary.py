"""ICS 209, the status summary. Casualties, damage, forecasts and costs are not known, and stay blank."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from itertools import product

from domain.model.record import Period
from domain.model.resources import Need
from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.ics import status_layout as layout
from handlers.documents.narrative import safety, scene
from handlers.documents.narrative.activities import activities
from handlers.documents.pdf.form_writer import ENTRY, LABEL, LEFT, FormWriter
from handlers.documents.pdf.writer import INK, Font
from handlers.messages.wording import counted, present, sentence

_AGENCIES, _KINDS = 17, 21
_HOURS = (12, 24, 48, 72)
_FIGURE = Font(8, colour=INK)
_GRID, _CELL, _ROW = LEFT + 94, 16.4, 26


def ics209(record: IncidentRecord, scope: FormScope) -> bytes:
    form, period = (
        FormWriter(record, "INCIDENT STATUS SUMMARY (ICS 209)", "ICS 209"),
        scope.periods(record)[-1],
    )
    # A final report counts everything that served, since by then nothing is committed.
    final = not record.incident.open
    latest = {
        t.resource.key: t for t in record.tours if t.began_at and (t.served if final else not t.ended_at)
    }
    tours = list(latest.values())
    agencies = _pages_of(list(dict.fromkeys(tour.resource.agency for tour in tours)), _AGENCIES)
    units = (tour for tour in tours if not tour.resource.is_person)
    kinds = _pages_of(sorted({record.kind_of(tour.resource) for tour in units}), _KINDS)
    pages, values = 3 + len(agencies) * len(kinds), _values(record, period, tours)
    layout.first_page(form, values, pages)
    layout.second_page(form, values, pages)
    layout.third_page(form, values, pages)
    for some_agencies, some_kinds in product(agencies, kinds):
        layout.begin_page(form, "Incident Resource Commitment Summary", pages)
        _commitments(form, tours, some_agencies, some_kinds)
    return form.finish()


def _pages_of(names: list[str], most: int) -> list[list[str]]:
    return [names[start : start + most] for start in range(0, len(names), most)] or [[]]


def _values(record: IncidentRecord, period: Period, tours: Sequence[Tour]) -> dict[str, str]:
    incident, position = record.incident, record.incident.position
    since = period.begins if period.number > 1 else None
    events = [a for a in activities(record) if a.major and (since is None or a.at >= since)]
    places = {"Command post": record.detail("command_post"), "Staging": record.detail("staging")}
    unknown = [
        tour.resource.label for tour in tours if not tour.resource.is_person and not tour.assignment.crew
    ]
    unseen = [tour.resource.label for tour in tours if not tour.arrived_at]
    needs: dict[int, list[Need]] = defaultdict(list)
    for request in incident.requests:
        ahead = ((request.order.report_at or record.end) - record.end) / timedelta(hours=1)
        needs[bisect_left(_HOURS, ahead)] += [place.need for place in request.places if place.open]
    return {
        "version": "Final" if not incident.open else "Initial" if period.number == 1 else "Update",
        "4": "\n".join(scene.commanders(record)),
        "5": "Unified Command" if len(incident.commanders) > 1 else "",
        "date": record.date(incident.activated_at),
        "time": record.clock(incident.activated_at),
        "zone": record.local(incident.activated_at, "%Z"),
        "from": record.local(period.begins),
        "to": record.local(min(period.ends or record.end, record.end)),
        "prepared": record.local(record.now),
        "17": incident.destination.area if incident.destination else record.plan.name,
        "20": incident.agency or "",
        "22": f"Longitude {position.lon:.5f}\nLatitude {position.lat:.5f} (decimal degrees)"
        if position
        else "",
        "25": ". ".join(f"{label}: {place}" for label, place in places.items() if place),
        "28": "\n".join(f"{record.brief(event.at)} {event.text}" for event in events),
        "29": "; ".join(scene.details(record, ["substance", "zones"])),
        "30": "\n".join(scene.details(record, ["threatened"])),
        "33": "\n".join(
            [
                *safety.warnings(record),
                *scene.details(record, ["patients", "evacuation"]),
                *safety.summary(record),
            ]
        ),
        "35": "\n".join(scene.details(record, ["wind"])),
        "37": "\n".join(scene.objectives(record)),
        "47": " ".join(
            present(
                f"Size-up: {record.detail('size_up')}." if "size_up" in incident.details else None,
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
    } | {f"39.{horizon}": counted(record.plan, each) for horizon, each in needs.items()}


def _commitments(form: FormWriter, tours: Sequence[Tour], agencies: list[str], kinds: list[str]) -> None:
    top, extra = 212, _GRID + _KINDS * _CELL
    foot = top + _AGENCIES * _ROW
    form.block(LEFT, 88, 94, top - 88, "48. Agency or Organization:")
    form.block(_GRID, 88, extra - _GRID, 18, "49. Resources (number above, their personnel below):")
    form.box(extra, 88, 32, top - 88)
    form.write_upwards(extra, 88, 32, top - 88, "50. Additional Personnel not assigned to a resource:", LABEL)
    form.block(extra + 32, 88, form.right - extra - 32, top - 88, "51. Total Personnel:")
    for column in range(_KINDS):
        form.rule(_GRID + column * _CELL, 106, _GRID + column * _CELL, foot + _ROW)
    for column, kind in enumerate(kinds):
        form.write_upwards(_GRID + column * _CELL, 106, _CELL, top - 106, sentence(kind), Font(7, colour=INK))
    for row in range(_AGENCIES + 1):
        y = top + row * _ROW
        form.rule(LEFT, y, form.right, y, 1.1 if row in (0, _AGENCIES) else 0.5)
        form.rule(_GRID, y + _ROW / 2, extra, y + _ROW / 2, 0.2)
    for x in (_GRID, extra, extra + 32):
        form.rule(x, top, x, foot + _ROW, 1.1)
    for row, agency in enumerate(agencies):
        form.fill(LEFT + 3, top + row * _ROW + 2, 88, _ROW - 2, agency, "48. Agency or Organization")
        _figures(form, top + row * _ROW, [tour for tour in tours if tour.resource.agency == agency], kinds)
    form.block(LEFT, foot, 94, _ROW, "52. Total Resources")
    _figures(form, foot, tours, kinds)
    form.box(LEFT, 88, 540, foot + _ROW - 88)
    label = "53. Additional Cooperating and Assisting Organizations Not Listed Above:"
    form.block(LEFT, foot + _ROW, 540, 730 - foot - _ROW, label)


def _figures(form: FormWriter, y: float, tours: Sequence[Tour], kinds: list[str]) -> None:
    units = [tour for tour in tours if not tour.resource.is_person]
    for column, kind in enumerate(kinds):
        if alike := [tour for tour in units if form.record.kind_of(tour.resource) == kind]:
            x = _GRID + (column + 0.5) * _CELL
            form.write(x, y + 2, str(len(alike)), _FIGURE, "centre")
            form.write(x, y + 15, str(sum(t.assignment.crew or 0 for t in alike) or ""), _FIGURE, "centre")
    overhead, extra = len(tours) - len(units), _GRID + _KINDS * _CELL
    total = overhead + sum(tour.assignment.crew or 0 for tour in units)
    form.write(extra + 16, y + 8, str(overhead or ""), ENTRY, "centre")
    form.write(extra + 66, y + 8, str(total or ""), ENTRY, "centre")
