"""Draws units: their status buttons, their part of the board, and the lists of units."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from domain.model.assignment import Assignment
from domain.model.incident import Incident
from domain.model.resources import Need, Resource
from domain.queries.availability import crew_is_on, is_free, status_of
from handlers.dialogue.context import Context
from handlers.dialogue.registry import button, live, short_name
from handlers.messages.cards import Button, Card, Section, non_empty
from handlers.messages.notices import Live
from handlers.messages.wording import (
    View,
    assignment_words,
    because,
    dotted,
    listed,
    sentence,
    some_of,
    sort_of,
    status_words,
)

MOST_UNIT_LINES = 14
MOST_LISTED = 12
_HEADINGS = ("On scene", "Rehab", "Contaminated", "Out of service", "Staged", "En route", "Assigned")
_NEXT_STATUSES = {
    None: ("enroute", "staged", "on_scene"),
    "enroute": ("staged", "on_scene"),
    "staged": ("on_scene", "available"),
}


def short_key(resource: Resource) -> str:
    return short_name(resource.key)


def status_buttons(
    incident: Incident, assignments: Sequence[Assignment], *, named: bool = False
) -> tuple[Button, ...]:
    several = len(assignments) > 1
    buttons = []
    for assignment in assignments:
        steps = _NEXT_STATUSES.get(assignment.presence, ("available",))
        steps = tuple(step for step in steps if not (step == "available" and assignment.ready_for_task))
        for step in steps[:1] if several and assignment.presence is None else steps:
            label = sentence(status_words(step)) + (
                f": {assignment.resource.name}" if several or named else ""
            )
            buttons.append(button(label, "status", incident.number, step, short_key(assignment.resource)))
    return tuple(buttons)


def units_by_place(view: View, incident: Incident) -> dict[str, list[tuple[Resource, str]]]:
    """By division or status, each unit with what else there is to say of it."""
    places = defaultdict(list)
    for assignment in incident.active_assignments:
        condition = view.county.readiness_of(assignment.resource, incident).condition
        if condition != "ready" and assignment in incident.checked_in:
            fact, place = "condition", sentence(status_words(condition))
        elif assignment.division and assignment.arrived:
            fact, place = "division", assignment.division
        else:
            fact, place = "presence", sentence(status_words(assignment.presence or "assigned"))
        omit = (fact, "presence") if assignment.presence == "on_scene" else (fact,)
        places[place].append((assignment.resource, assignment_words(view, incident, assignment, omit=omit)))
    return places


def unit_sections(view: View, incident: Incident) -> list[Section]:
    """Who is where. On a large incident each place is one run of call signs, so that it fits a phone."""
    places = units_by_place(view, incident)
    crowded = len(incident.active_assignments) > MOST_UNIT_LINES
    sections = []
    for heading in sorted(places, key=lambda h: (_HEADINGS.index(h) if h in _HEADINGS else -1, h)):
        units, supervisor = places[heading], incident.scene.holder(heading)
        lines = (_on_one_line(units),) if crowded else tuple(dotted(u.label, detail) for u, detail in units)
        sections.append(Section(dotted(f"{heading} ({len(units)})", supervisor), lines))
    return sections


def _on_one_line(units: list[tuple[Resource, str]]) -> str:
    agencies: dict[str, list[str]] = defaultdict(list)
    for unit, detail in units:
        agencies[unit.agency].append(unit.name + because(detail))
    return " · ".join(f"{agency} {', '.join(names)}" for agency, names in agencies.items())


def unit_status(view: View, unit: Resource, seen_from: Incident | None = None) -> str:
    """Its assignment, or whether it can be asked for."""
    county = view.county
    if held := county.assignments_of(unit, exercises=bool(seen_from and seen_from.exercise)):
        incident, assignment = held[0]
        crew = f"crew {assignment.crew}" if assignment.crew_confirmed else None
        sent = "dispatched" if assignment.sending == "dispatched" else "assigned"
        return dotted(assignment_words(view, incident, assignment) or sent, crew, incident.name)
    status, readiness = status_of(county, unit, seen_from), county.readiness_of(unit, seen_from)
    if status == "busy" and not readiness.busy and (mate := crew_is_on(county, unit, seen_from)):
        return f"its crew is on {mate.name}"
    if status == "covering" and (cover := county.coverage.cover_by(unit)):
        return f"covering {cover.to.label}"
    if status != "available":
        return status_words(status) + (f" until {view.time(readiness.until)}" if readiness.until else "")
    said = county.staffing.get(unit.key)
    mates, usual = listed(mate.name for mate in county.crew_mates(unit)), county.crew_size(unit)
    return dotted(
        status,
        "Status 2" if readiness.occupied else None,
        f"on {said.reserve}" if said and said.reserve else None,
        f"crew {usual}" if usual else None,
        f"shares a crew with {mates}" if mates else None,
    )


def agency_units(context: Context, agency: str) -> Card:
    theirs = context.plan.units_by_agency.get(agency, ())
    if not theirs:
        return Card(f"{agency} has no units in the plan")
    return Card(
        f"{agency}'s units",
        tuple(dotted(unit.name, unit_status(context.view, unit.resource)) for unit in theirs),
        footer="To change one: UNIT out of service until Friday · UNIT available · "
        "UNIT crew 3 · cross staff UNIT and UNIT",
    )


def county_units(view: View, only: Sequence[Resource] | None) -> Card:
    county = view.county
    shown = [unit.resource for unit in view.plan.units] if only is None else only
    free = [unit for unit in shown if is_free(county, unit)]
    down = [unit for unit in shown if not (is_free(county, unit) or county.commitment_of(unit))]
    sections = (
        *_committed(view, only),
        Section("Not available", _unit_lines([(u.label, unit_status(view, u)) for u in down])),
        Section("Available", _counts(view, free) if only is None else _by_agency(view, free)),
    )
    kinds = {unit.kind for unit in shown}
    what = sort_of(view.plan, Need(kind=kinds.pop()), 2) if len(kinds) == 1 else "units"
    return Card(
        f"{view.plan.name}: {len(free)} of {len(shown)} {what} available",
        sections=non_empty(sections),
        footer=dotted(
            f"As of {view.time(view.now)}",
            "For call signs: units tenders, or: units AGENCY" if only is None else None,
        ),
    )


def _committed(view: View, only: Sequence[Resource] | None) -> Iterator[Section]:
    for incident in view.county.open_incidents:
        here = [
            a for a in incident.active_assignments if not a.booked and (only is None or a.resource in only)
        ]
        if not incident.exercise:
            units = [(a.resource.label, assignment_words(view, incident, a) or "assigned") for a in here]
            yield Section(f"{incident.number}: {incident.name} ({len(here)})", _unit_lines(units))


def _unit_lines(units: Sequence[tuple[str, str]]) -> tuple[str, ...]:
    if len(units) > MOST_LISTED:
        return (some_of([label for label, _ in units], 3 * MOST_LISTED),)
    return tuple(dotted(*unit) for unit in units)


def _counts(view: View, free: Sequence[Resource]) -> tuple[str, ...]:
    """Engines go by type, because a brush truck is one."""
    by_kind: dict[str, list[Resource]] = defaultdict(list)
    for unit in free:
        by_kind[unit.kind].append(unit)
    engines = by_kind.pop("engine", [])
    types = sorted({unit.type for unit in engines if unit.type})
    by_type = ", ".join(f"{sum(unit.type == each for unit in engines)} Type {each}" for each in types)
    rest = ", ".join(
        f"{len(of)} {sort_of(view.plan, Need(kind=kind), len(of))}" for kind, of in by_kind.items()
    )
    first = dotted(f"{len(engines)} {sort_of(view.plan, Need(kind='engine'), len(engines))}", by_type)
    return tuple(sentence(line) for line in (first if engines else "", rest) if line)


def _by_agency(view: View, free: Sequence[Resource]) -> tuple[str, ...]:
    asked = view.county.being_asked()
    agencies: dict[str, list[str]] = defaultdict(list)
    for unit in free:
        agencies[unit.agency].append(unit.name + " (being asked)" * (unit in asked))
    return tuple(f"{agency}: {', '.join(theirs)}" for agency, theirs in agencies.items())


@live("self_dispatched")
def self_dispatched(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    assignment = incident.assignments[key.about]
    label, ids = assignment.resource.label, (incident.number, short_key(assignment.resource))
    if not assignment.active or assignment.sending != "self_dispatched":
        return Card(
            f"{label} self-dispatched to {incident.name}, "
            f"and was {'kept' if assignment.active else 'sent home'}"
        )
    return Card(
        f"{label} has self-dispatched to {incident.name}",
        (f"It was not asked for, and is {status_words(assignment.presence or 'assigned')}.",),
        buttons=(button("Keep it", "keep", *ids), button("Send it home", "release", *ids, style="danger")),
    )
