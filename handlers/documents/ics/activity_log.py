"""ICS 214: one log for each operational period."""

import re
from bisect import bisect_right
from collections import defaultdict

from domain.model.record import Period
from domain.model.resources import Resource
from handlers.documents import scene
from handlers.documents.activities import Activity, activities
from handlers.documents.dossier import Dossier
from handlers.documents.history import Tour
from handlers.documents.sheet import LEFT, TOP, Column, Sheet
from handlers.documents.wanted import Wanted
from handlers.messages.wording import present, sentence

_ASSIGNED = (Column("Name", 180), Column("ICS Position", 180), Column("Home Agency (and Unit)", 180))
_LOG = (Column("Date/Time", 94), Column("Notable Activities", 446))


def ics214(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet, subject = Sheet(dossier, "ACTIVITY LOG (ICS 214)", "ICS 214"), wanted.resource(dossier)
    logs: dict[int, list[Activity]] = defaultdict(list)
    for activity in _of(dossier, subject):
        logs[1 + bisect_right(dossier.turnovers, (activity.at, activity.index))].append(activity)
    periods = wanted.periods(dossier)
    for period in [each for each in periods if logs[each.number]] or periods[-1:]:
        _log(sheet, period, subject, logs[period.number])
    return sheet.finish()


def _of(dossier: Dossier, subject: Resource | None) -> list[Activity]:
    everything = activities(dossier, talk=True)
    if subject is None:
        return everything
    # A call sign alone is this unit's only if no other at the incident has it.
    shared = any(t.resource.name == subject.name and t.resource.key != subject.key for t in dossier.tours)
    named = re.compile(rf"(?<!\w){re.escape(subject.label if shared else subject.name)}(?!\w)", re.IGNORECASE)
    tours = [tour for tour in dossier.tours if tour.resource.key == subject.key]
    commands = subject.is_person and subject.name in dossier.incident.ever_commanded_by
    return [
        activity
        for activity in everything
        if any(resource.key == subject.key for resource in activity.resources)
        or (activity.for_all and (commands or any(tour.under_way(activity.at) for tour in tours)))
        or (
            activity.by == subject.name
            if subject.is_person
            else activity.typed and named.search(activity.text)
        )
    ]


def _log(sheet: Sheet, period: Period, subject: Resource | None, log: list[Activity]) -> None:
    dossier = sheet.dossier
    assigned = sheet.rows(_ASSIGNED, _assigned(dossier, period, subject))
    rows = sheet.rows(_LOG, ((dossier.local(activity.at), activity.text) for activity in log))
    page = 0
    while rows or assigned or not page:
        page += 1
        sheet.new_page()
        sheet.block(LEFT, TOP, 206, 32, "1. Incident Name:", dossier.incident.label)
        sheet.period_block(LEFT + 206, 334, 2, period)
        y, bottom = TOP + 32, sheet.prepared_by(8, f"ICS 214, Page {page}")
        if page == 1:
            labels = ("3. Name:", "4. ICS Position:", "5. Home Agency (and Unit):")
            for index, (label, value) in enumerate(
                zip(labels, _whose(dossier, period, subject), strict=True)
            ):
                sheet.block(LEFT + 180 * index, y, 180, 32, label, value)
            y += 32
        if page == 1 or assigned:
            y = sheet.band(
                y, "6. Resources Assigned:" if page == 1 else "6. Resources Assigned (continuation):"
            )
            y = sheet.headings(LEFT, y, 15, _ASSIGNED)
            height = 16 * max(8 if page == 1 else 1, min(sum(max(map(len, row)) for row in assigned), 24))
            sheet.table(LEFT, y, y + height, _ASSIGNED, assigned)
            y += height
        y = sheet.band(y, "7. Activity Log:" if page == 1 else "7. Activity Log (continuation):")
        sheet.table(LEFT, sheet.headings(LEFT, y, 15, _LOG), bottom, _LOG, rows)


def _last_entry(dossier: Dossier, period: Period) -> int | None:
    return dossier.turnovers[period.number - 1][1] if period.number < len(dossier.periods) else None


def _whose(dossier: Dossier, period: Period, subject: Resource | None) -> tuple[str, str, str]:
    if subject is None:
        return "Incident log", "", dossier.incident.agency or dossier.plan.name
    name = subject.name if subject.is_person else subject.label
    return name, scene.position_of(dossier, subject, _last_entry(dossier, period)), dossier.home_of(subject)


def _assigned(dossier: Dossier, period: Period, subject: Resource | None) -> list[tuple[str, str, str]]:
    tours = [tour for tour in dossier.tours if _during(tour, period)]
    if subject and subject.is_person:
        led = {t.assignment.request for t in tours if t.resource.key == subject.key and _is_team(dossier, t)}
        held = dossier.positions_at(_last_entry(dossier, period))
        supervised, commands = held.roles_of(subject.name), subject.name in held.commanders
        tours = [
            t
            for t in tours
            if t.resource.key != subject.key
            and (commands or t.assignment.request in led or t.division in supervised)
        ]
    elif subject:
        tours = [tour for tour in tours if tour.resource.key == subject.key]
    return list(
        dict.fromkeys(
            (
                ": ".join(present(tour.resource.name, dossier.words(tour.names_at(period.ends)))),
                sentence(dossier.sort_of(tour.resource)),
                dossier.home_of(tour.resource),
            )
            for tour in tours
        )
    )


def _is_team(dossier: Dossier, tour: Tour) -> bool:
    request = dossier.request_of(tour)
    return bool(request and request.designator)


def _during(tour: Tour, period: Period) -> bool:
    begun = tour.began_at is not None and (period.ends is None or tour.began_at <= period.ends)
    return begun and (tour.ended_at is None or tour.ended_at >= period.begins)
