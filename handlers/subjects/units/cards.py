from collections import defaultdict
from collections.abc import Sequence

from domain.model.assignment import Assignment
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.queries.availability import crew_is_on, status_of
from handlers.dialogue.registry import button, short_name
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Button, Card, Section
from handlers.messages.wording import View, because, dotted, listed, sentence, standing, status_words

MOST_UNIT_LINES = 14
_ORDER = ("On scene", "Rehab", "Contaminated", "Out of service", "Staged", "En route", "Assigned")
_NEXT = {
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
        steps = _NEXT.get(assignment.presence, ("available",))
        steps = tuple(step for step in steps if not (step == "available" and assignment.ready_for_task))
        for step in steps[:1] if several and assignment.presence is None else steps:
            label = sentence(status_words(step)) + (
                f": {assignment.resource.name}" if several or named else ""
            )
            buttons.append(button(label, "status", incident.number, step, short_key(assignment.resource)))
    return tuple(buttons)


def unit_sections(view: View, incident: Incident) -> list[Section]:
    """Who is where. On a large incident each place is one run of call signs, so that it fits a phone."""
    places: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for assignment in incident.active_assignments:
        condition = view.county.readiness_of(assignment.resource, incident).condition
        if condition != "ready" and assignment in incident.checked_in:
            heading = sentence(status_words(condition))
        elif assignment.division and assignment.arrived:
            heading = assignment.division
        else:
            heading = sentence(status_words(assignment.presence or "assigned"))
        said = (heading.lower(), heading, "on scene")
        detail = ", ".join(
            part for part in standing(view, incident, assignment).split(", ") if part not in said
        )
        places[heading].append((assignment.resource.label, detail))
    crowded = len(incident.active_assignments) > MOST_UNIT_LINES
    sections = []
    for heading in sorted(places, key=lambda h: (_ORDER.index(h) if h in _ORDER else -1, h)):
        units, boss = places[heading], incident.scene.holder(heading)
        lines = tuple(dotted(*unit) for unit in units)
        if crowded:
            lines = (_by_agency(incident, units),)
        sections.append(Section(dotted(f"{heading} ({len(units)})", boss), lines))
    return sections


def _by_agency(incident: Incident, units: list[tuple[str, str]]) -> str:
    resources = {a.resource.label: a.resource for a in incident.active_assignments}
    agencies: dict[str, list[str]] = defaultdict(list)
    for label, detail in units:
        agencies[resources[label].agency].append(resources[label].name + because(detail))
    return " · ".join(f"{agency} {', '.join(names)}" for agency, names in agencies.items())


def where_it_stands(view: View, unit: Resource, seen_from: Incident | None = None) -> str:
    """Its assignment, or whether it can be asked for."""
    county = view.county
    if held := county.assignments_of(unit, exercises=bool(seen_from and seen_from.exercise)):
        incident, assignment = held[0]
        crew = f"crew {assignment.crew}" if assignment.crew_confirmed else None
        sent = "dispatched" if assignment.sending == "dispatched" else "assigned"
        return dotted(standing(view, incident, assignment) or sent, crew, incident.name)
    status, readiness = status_of(county, unit, seen_from), county.readiness_of(unit, seen_from)
    if status == "busy" and not readiness.busy and (mate := crew_is_on(county, unit, seen_from)):
        return f"its crew is on {mate.name}"
    if status == "covering" and (cover := county.coverage.cover_by(unit)):
        return f"covering {cover.to.label}"
    if status != "available":
        return status_words(status) + (f" until {view.time(readiness.until)}" if readiness.until else "")
    said = county.staffing.get(unit.key)
    mates, usual = listed(mate.name for mate in county.crew_mates(unit)), county.crew_of(unit)
    return dotted(
        status,
        "Status 2" if readiness.occupied else None,
        f"on {said.reserve}" if said and said.reserve else None,
        f"crew {usual}" if usual else None,
        f"shares a crew with {mates}" if mates else None,
    )


def agency_units(turn: Turn, agency: str) -> Card:
    theirs = turn.plan.units_by_agency.get(agency, ())
    if not theirs:
        return Card(f"{agency} has no units in the plan")
    return Card(
        f"{agency}'s units",
        tuple(dotted(unit.name, where_it_stands(turn.view, unit.resource)) for unit in theirs),
        footer="To change one: UNIT out of service until Friday · UNIT available · "
        "UNIT crew 3 · cross staff UNIT and UNIT",
    )
