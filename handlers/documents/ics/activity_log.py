"""ICS 214, the activity log: one for each operational period."""

import re
from bisect import bisect_right
from collections import defaultdict

from domain.model.record import Period
from domain.model.resources import Resource
from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.narrative import scene
from handlers.documents.narrative.activities import Activity, activities
from handlers.documents.pdf.form_writer import LEFT, TOP, Column, FormWriter
from handlers.messages.wording import present, sentence

_ASSIGNED = (Column("Name", 180), Column("ICS Position", 180), Column("Home Agency (and Unit)", 180))
_LOG = (Column("Date/Time", 94), Column("Notable Activities", 446))


def ics214(record: IncidentRecord, scope: FormScope) -> bytes:
    form, subject = FormWriter(record, "ACTIVITY LOG (ICS 214)", "ICS 214"), scope.resource(record)
    logs: dict[int, list[Activity]] = defaultdict(list)
    for activity in _of(record, subject):
        logs[1 + bisect_right(record.period_starts, (activity.at, activity.index))].append(activity)
    periods = scope.periods(record)
    for period in [each for each in periods if logs[each.number]] or periods[-1:]:
        _log(form, period, subject, logs[period.number])
    return form.finish()


def _of(record: IncidentRecord, subject: Resource | None) -> list[Activity]:
    everything = activities(record, talk=True)
    if subject is None:
        return everything
    # A call sign alone is this unit's only if no other at the incident has it.
    shared = any(t.resource.name == subject.name and t.resource.key != subject.key for t in record.tours)
    named = re.compile(rf"(?<!\w){re.escape(subject.label if shared else subject.name)}(?!\w)", re.IGNORECASE)
    tours = [tour for tour in record.tours if tour.resource.key == subject.key]
    commands = subject.is_person and subject.name in record.incident.ever_commanded_by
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


def _log(form: FormWriter, period: Period, subject: Resource | None, log: list[Activity]) -> None:
    record = form.record
    assigned = form.rows(_ASSIGNED, _assigned(record, period, subject))
    rows = form.rows(_LOG, ((record.local(activity.at), activity.text) for activity in log))
    page = 0
    while rows or assigned or not page:
        page += 1
        form.new_page()
        form.block(LEFT, TOP, 206, 32, "1. Incident Name:", record.incident.label)
        form.period_block(LEFT + 206, 334, 2, period)
        y, bottom = TOP + 32, form.prepared_by(8, f"ICS 214, Page {page}")
        if page == 1:
            labels = ("3. Name:", "4. ICS Position:", "5. Home Agency (and Unit):")
            for index, (label, value) in enumerate(zip(labels, _whose(record, period, subject), strict=True)):
                form.block(LEFT + 180 * index, y, 180, 32, label, value)
            y += 32
        if page == 1 or assigned:
            y = form.band(
                y, "6. Resources Assigned:" if page == 1 else "6. Resources Assigned (continuation):"
            )
            y = form.headings(LEFT, y, 15, _ASSIGNED)
            height = 16 * max(8 if page == 1 else 1, min(sum(max(map(len, row)) for row in assigned), 24))
            form.table(LEFT, y, y + height, _ASSIGNED, assigned)
            y += height
        y = form.band(y, "7. Activity Log:" if page == 1 else "7. Activity Log (continuation):")
        form.table(LEFT, form.headings(LEFT, y, 15, _LOG), bottom, _LOG, rows)


def _last_entry(record: IncidentRecord, period: Period) -> int | None:
    return record.period_starts[period.number - 1][1] if period.number < len(record.periods) else None


def _whose(record: IncidentRecord, period: Period, subject: Resource | None) -> tuple[str, str, str]:
    if subject is None:
        return "Incident log", "", record.incident.agency or record.plan.name
    name = subject.name if subject.is_person else subject.label
    return name, scene.position_of(record, subject, _last_entry(record, period)), record.home_of(subject)


def _assigned(record: IncidentRecord, period: Period, subject: Resource | None) -> list[tuple[str, str, str]]:
    tours = [tour for tour in record.tours if _during(tour, period)]
    if subject and subject.is_person:
        led = {t.assignment.request for t in tours if t.resource.key == subject.key and _is_team(record, t)}
        held = record.positions_at(_last_entry(record, period))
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
                ": ".join(present(tour.resource.name, record.words(tour.names_at(period.ends)))),
                sentence(record.kind_of(tour.resource)),
                record.home_of(tour.resource),
            )
            for tour in tours
        )
    )


def _is_team(record: IncidentRecord, tour: Tour) -> bool:
    request = record.request_of(tour)
    return bool(request and request.designator)


def _during(tour: Tour, period: Period) -> bool:
    begun = tour.began_at is not None and (period.ends is None or tour.began_at <= period.ends)
    return begun and (tour.ended_at is None or tour.ended_at >= period.begins)
