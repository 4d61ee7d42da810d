"""The briefing, organization chart, passport, checklist, staging and status cards."""

from collections import defaultdict
from collections.abc import Iterator

from domain.model.assignment import Assignment
from domain.model.incident import HAZARDS, Incident
from domain.model.resources import MANPOWER
from domain.model.scene import OPERATIONS, STAGING
from domain.queries.availability import is_free, status_of
from domain.scene.manpower import pool_of
from domain.scene.organization import TOP, divisions, is_division, narrow_spans, spans
from handlers.dialogue.registry import button, live, on_board, short_name
from handlers.messages.cards import Card, Section, non_empty
from handlers.messages.notices import Live
from handlers.messages.par_wording import alarm_lines, alarm_prefix, par_line
from handlers.messages.wording import (
    View,
    assignment_words,
    channel_lines,
    command_name,
    contact_of,
    contacts_of,
    counted,
    detail_lines,
    dotted,
    listed,
    present,
    sentence,
)
from handlers.subjects.ordering.cards.request import progress
from handlers.subjects.scene.grammar import STAFF
from handlers.subjects.units.cards import unit_sections, units_by_place

ROMAN = {1: "I", 2: "II"}
_STATUSES = ("Status 1, available now", "Status 2, busy but can respond", "Status 3, not available")


def _numbered(incident: Incident) -> tuple[str, ...]:
    return tuple(f"{n}. {text}" for n, text in enumerate(incident.scene.objectives, 1))


def objectives_card(incident: Incident) -> Card:
    return Card(
        f"Objectives at {incident.name}, in order",
        _numbered(incident) or ("None. Set them with: objectives FIRST; SECOND",),
    )


@live("briefing")
def briefing_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    waiting = (
        incident.open and incident.scene.transfer is not None and incident.scene.transfer.to == key.about
    )
    if not waiting:
        return Card(
            f"{command_name(incident)} is {incident.commander or 'not named yet'}"
            if incident.open
            else f"{incident.name} is closed"
        )
    outstanding = tuple(
        f"{r.number}. {counted(view.plan, (r.places[i].need for i in r.open_places()))}: {progress(r)}"
        for r in incident.requests
        if r.open_places()
    )
    situation = (
        *detail_lines(incident, "size_up", *HAZARDS, "command_post", "staging", "secondary_staging"),
        *channel_lines(incident),
    )
    sections = (
        Section("Situation", situation),
        Section("Objectives", _numbered(incident)),
        Section("Staff", _staff_lines(incident)),
        *(unit_sections(view, incident) or [Section("Assignments", ("No units yet.",))]),
        Section("Outstanding orders", outstanding or ("None.",)),
        Section("Last PAR", (par_line(view, incident),)),
    )
    relieved = incident.commander or "dispatch"
    return Card(
        f"{alarm_prefix(incident)}Will you take {command_name(incident)} from {relieved}?",
        present(
            *alarm_lines(incident),
            f"Brief by radio or face to face too: {contact_of(view, incident.commander)}"
            if incident.commander
            else None,
        ),
        non_empty(sections),
        buttons=(
            button("Assume command", "transfer", incident.number, "yes", style="primary"),
            button("Not now", "transfer", incident.number, "no"),
        ),
    )


def _staff_lines(incident: Incident) -> tuple[str, ...]:
    return tuple(
        f"{sentence(role)}: {listed(holders)}"
        for role in STAFF
        if (holders := incident.scene.roles.get(role))
    )


def wide_span_line(view: View, incident: Incident, name: str) -> str:
    fix = "Split it." if is_division(name) and name != TOP else "Form divisions or groups."
    fix += " Or name an operations chief." * (name == TOP and not incident.scene.holder(OPERATIONS))
    count, most = spans(incident)[name], view.plan.scene.span_of_control
    return f"Span of control: {sentence(name)} has {count}, past {most}. {fix}"


def narrow_span_line(view: View, incident: Incident, name: str) -> str:
    count, least = spans(incident)[name], view.plan.scene.least_span
    return f"Span of control: {sentence(name)} has {count}, below {least}. Add to it, or do without it."


def organization_card(view: View, incident: Incident) -> Card:
    occupied = units_by_place(view, incident)
    empty = (name for name in divisions(incident) if name not in occupied)
    sections = (
        Section("Staff", _staff_lines(incident)),
        *unit_sections(view, incident),
        *(Section(f"{n} (0) · {incident.scene.holder(n)}", ("No units.",)) for n in empty),
    )
    commanders = contacts_of(view, incident.commanders) or "not named yet"
    return Card(
        f"{command_name(incident)}{', unified' * bool(incident.scene.unified)}: {commanders}",
        (
            *(wide_span_line(view, incident, name) for name in incident.scene.wide_spans),
            *(narrow_span_line(view, incident, name) for name in narrow_spans(view.plan, incident)),
        ),
        non_empty(sections),
    )


def passport_card(view: View, incident: Incident, assignment: Assignment) -> Card:
    unnamed = (assignment.crew or 0) - len(assignment.members)
    said = view.county.staffing.get(assignment.resource.key)
    return Card(
        f"Passport, {assignment.resource.label}: crew {assignment.crew or 'not given'}",
        present(
            *(
                dotted(m.name, f"team {m.team}" if m.team else None, "own vehicle" if m.own_vehicle else None)
                for m in assignment.members
            ),
            f"Not named: {unnamed}" if unnamed > 0 else None,
            f"Vehicle: {said.reserve}" if said and said.reserve else None,
        ),
        footer=dotted(assignment_words(view, incident, assignment), incident.name),
    )


@live("checklist")
def checklist_card(view: View, key: Live) -> Card:
    incident, items = view.county.incidents[key.incident], view.plan.scene.hazmat_checklist
    ticked = incident.scene.ticked
    return Card(
        f"Hazmat checklist for {incident.name}: {sum(item in ticked for item in items)} of {len(items)} done",
        tuple(
            f"{n}. {f'DONE ({ticked[item]}): ' if item in ticked else ''}{item}"
            for n, item in enumerate(items, 1)
        ),
        buttons=tuple(
            button(f"Done {n}", "tick", incident.number, short_name(item))
            for n, item in enumerate(items, 1)
            if item not in ticked and incident.open
        ),
    )


def staging_card(view: View, incident: Incident) -> Card:
    level, officer = incident.scene.staging_level, incident.scene.holder(STAGING)
    staged = [a for a in incident.active_assignments if a.presence == "staged"]
    coming = [a for a in incident.active_assignments if a not in incident.checked_in]
    sections = (
        Section(
            f"Checked in and waiting ({len(staged)})",
            tuple(dotted(a.resource.label, f"crew {a.crew}" if a.crew else None) for a in staged)
            or ("Nobody.",),
        ),
        Section(
            f"Incoming ({len(coming)})",
            tuple(dotted(a.resource.label, f"ETA {view.time(a.eta)}" if a.eta else None) for a in coming),
        ),
        *_pool(view, incident),
    )
    return Card(
        f"Staging at {incident.name}" + (f", Level {ROMAN[level]}" if level else ""),
        (
            *detail_lines(incident, "staging", "secondary_staging"),
            f"Staging officer: {contact_of(view, officer)}",
        ),
        non_empty(sections),
        footer="UNIT check in · UNIT check out",
    )


def status_board_card(view: View) -> Card:
    county = view.county
    columns: dict[str, dict[str, list[str]]] = {heading: defaultdict(list) for heading in _STATUSES}
    for unit in (each.resource for each in view.plan.units):
        occupied = county.readiness_of(unit).occupied or status_of(county, unit) == "returning"
        columns[_STATUSES[occupied if is_free(county, unit) else 2]][unit.agency].append(unit.name)
    sections = (
        Section(
            f"{heading} ({sum(map(len, by.values()))})",
            tuple(f"{agency}: {', '.join(names)}" for agency, names in by.items()) or ("None.",),
        )
        for heading, by in reversed(columns.items())
    )
    return Card(
        f"Status board, {view.plan.name}", sections=tuple(sections), footer=f"As of {view.time(view.now)}"
    )


def manpower_card(view: View, incident: Incident) -> Card:
    sections = tuple(_pool(view, incident))
    lines = () if sections else ("None is on order. Type: need manpower pool",)
    return Card(f"Manpower at {incident.name}", lines, sections)


@on_board("staff")
def _staff(view: View, incident: Incident) -> Iterator[Section]:
    yield Section("Staff", _staff_lines(incident))


@on_board("objectives")
def _objectives(view: View, incident: Incident) -> Iterator[Section]:
    yield Section("Objectives", _numbered(incident))


@on_board("public")
def _public(view: View, incident: Incident) -> Iterator[Section]:
    scene = incident.scene
    lines = [f"Evacuation: {each.area}, by {each.authority}" for each in scene.evacuations]
    yield Section(
        "The public",
        (*lines, *([f"EOC activated at {view.time(scene.eoc_since)}"] if scene.eoc_since else [])),
    )


@on_board("manpower")
def _pool(view: View, incident: Incident) -> Iterator[Section]:
    if incident.open and any(p.need.kind == MANPOWER for p in incident.live_places):
        found = pool_of(view.county, incident)
        short = f"SHORT of a pool by {found.departments_short} departments, "
        short += f"or {found.firefighters_short} firefighters"
        yield Section(
            "Manpower pool",
            present(
                f"Departments: {found.departments}. Firefighters: {found.firefighters}.",
                None if found.enough else short,
                f"Too few to be a group: {listed(a.resource.label for a in found.small)}"
                if found.small
                else None,
            ),
        )
