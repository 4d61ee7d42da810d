"""Who is told of changes in command, roles, passports, staging and risks to the public."""

from collections.abc import Iterator

from domain.events import scene
from domain.events.units import BottlesCounted, Reported
from domain.model.incident import Incident
from domain.model.scene import OPERATIONS, STAGING
from domain.model.values import AUTOMATIC
from domain.queries.par import crew_of
from domain.scene.organization import narrow_spans, spans
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.par_wording import alarm_lines, alarm_prefix
from handlers.messages.recipients import crews_of
from handlers.messages.wording import command_name, contact_of, detail_lines, listed, present
from handlers.subjects.scene.cards import (
    ROMAN,
    narrow_span_line,
    objectives_card,
    passport_card,
    wide_span_line,
)
from handlers.subjects.scene.grammar import (
    title_of,
)
from handlers.subjects.units.cards import short_key


@announces(scene.TransferOffered)
def _transfer_offered(turn: Turn, event: scene.TransferOffered) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield Notice(Live("briefing", incident.number, about=event.to), people=(event.to,), urgent=True)
    on_chat = turn.reachable(turn.county.people[event.to])
    card = Card(
        f"{event.to} has the briefing. {incident.commander or 'Nobody'} commands {incident.name} until they "
        "assume command."
        if on_chat
        else f"{event.to} is not on chat, so has no briefing and cannot tap",
        () if on_chat else (f"Once they have taken it by radio, record that: set commander {event.to}",),
    )
    yield Notice(card, incident.number, sender=True, quiet=on_chat)


@announces(scene.TransferChased)
def _transfer_repeated(turn: Turn, event: scene.TransferChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if waiting := incident.scene.transfer:
        yield Notice(Live("briefing", incident.number, about=waiting.to), people=(waiting.to,), urgent=True)
        card = Card(f"{waiting.to} has not assumed command. You still command {incident.name}.")
        yield Notice(card, incident.number, people=present(incident.commander))


@announces(scene.TransferDropped)
def _transfer_cancelled(turn: Turn, event: scene.TransferDropped) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Command of {incident.name} is NOT transferred to {event.to}. It stays with "
        f"{incident.commander or 'nobody'}."
    )
    yield Notice(
        card,
        incident.number,
        sender=event.by is not None,
        people=turn.others(event.to, incident.commander),
        urgent=True,
    )


@announces(scene.CommandAssumed)
def _command_assumed(turn: Turn, event: scene.CommandAssumed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    commander = contact_of(turn.view, event.by)
    card = Card(
        f"{alarm_prefix(incident, still=True)}{commander} is now {command_name(incident)}",
        present(
            *alarm_lines(incident),
            f"{event.relieved} is relieved, and no longer orders for it." if event.relieved else None,
        ),
    )
    staff = (name for holders in incident.scene.roles.values() for name in holders)
    alert = turn.others(event.relieved, *incident.commanders, *staff, *turn.coordinators)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)


@announces(scene.CommandUnified)
def _command_unified(turn: Turn, event: scene.CommandUnified) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"{command_name(incident)} is {'unified' if event.others else 'single'}: "
        f"{listed(incident.commanders)}",
        ("Each of them can order.",) if event.others else (),
    )
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(*event.others))


@announces(scene.ObjectivesSet)
def _objectives_set(turn: Turn, event: scene.ObjectivesSet) -> Iterator[Notice]:
    yield Notice(
        objectives_card(turn.county.incidents[event.incident]),
        event.incident,
        sender=True,
        room=True,
        quiet=True,
    )


@announces(scene.RoleGiven)
def _role_given(turn: Turn, event: scene.RoleGiven) -> Iterator[Notice]:
    incident, role = turn.county.incidents[event.incident], title_of(event.role)
    if event.came is None:
        card = Card(f"{event.went} is no longer {role} at {incident.name}")
    else:
        card = Card(
            f"{event.came} is {role} at {incident.name}",
            present(
                f"{event.went} is relieved." if event.went else None,
                "As the first officer there, until relieved." if event.by == AUTOMATIC else None,
                "On the radio: Staging. To see who is there, type: staging"
                if event.role == STAGING
                else None,
            ),
        )
    # A post that nobody gave them is news even to the sender.
    alert = present(event.came, event.went) if event.by == AUTOMATIC else turn.others(event.came, event.went)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)
    yield from _if_narrow(turn, incident, event.role)


@announces(scene.UnitsAssigned)
def _units_assigned(turn: Turn, event: scene.UnitsAssigned) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    supervisor = incident.scene.holder(event.division)
    card = Card(
        f"{listed(r.label for r in event.resources)}: to {event.post} at {incident.name}",
        present(f"Report to {contact_of(turn.view, supervisor)}" if supervisor else None),
    )
    crews = (name for resource in event.resources for name in crew_of(turn.county, incident, resource))
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(supervisor, *crews))
    yield from _if_narrow(turn, incident, event.division)


def _if_narrow(turn: Turn, incident: Incident, name: str) -> Iterator[Notice]:
    """Only to whoever is organizing, and not while it is empty, as each is at first."""
    if name in narrow_spans(turn.plan, incident) and spans(incident)[name]:
        yield Notice(
            Card(narrow_span_line(turn.view, incident, name)), incident.number, sender=True, quiet=True
        )


@announces(scene.SpanWidened)
def _span_widened(turn: Turn, event: scene.SpanWidened) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    for name in event.newly:
        people = present(*incident.commanders, incident.scene.holder(OPERATIONS))
        yield Notice(
            Card(wide_span_line(turn.view, incident, name), footer=incident.name),
            incident.number,
            people=people,
        )


@announces(scene.PassportChanged)
def _passport_changed(turn: Turn, event: scene.PassportChanged) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield Notice(
        passport_card(turn.view, incident, incident.assignments[event.resource.key]),
        incident.number,
        sender=True,
        quiet=True,
    )
    if event.joined and event.joined.own_vehicle and not turn.plan.scene.own_vehicles:
        card = Card(
            f"FLAGGED: {event.joined.name} came to {incident.name} in their own vehicle",
            (
                "The county's plan allows that only at the commander's request.",
                f"They are on {event.resource.label}'s passport, and count in its PAR.",
            ),
        )
        yield Notice(
            card, incident.number, sender=True, people=turn.others(*incident.commanders, *turn.coordinators)
        )


@announces(scene.ReservePutIn)
def _reserve_put_in(turn: Turn, event: scene.ReservePutIn) -> Iterator[Notice]:
    unit = event.resource.label
    card = Card(
        f"{unit} is running on {event.vehicle}" if event.vehicle else f"{unit} has its own vehicle back"
    )
    yield Notice(card, event.incident, sender=True, room=event.incident is not None, quiet=True)


@announces(BottlesCounted)
def _bottle_changed(turn: Turn, event: BottlesCounted) -> Iterator[Notice]:
    most = turn.plan.scene.bottles
    if event.bottles:
        then = "" if not most else ". Go to REHAB now." if event.bottles >= most else f". Rehab at {most}."
        yield Notice(
            Card(f"{event.resource.label}: air bottle {event.bottles}{then}"), event.incident, sender=True
        )


@announces(scene.ManagementTold)
def _hazmat_began(turn: Turn, event: scene.ManagementTold) -> Iterator[Notice]:
    if turn.plan.scene.hazmat_checklist:
        commanders = turn.county.incidents[event.incident].commanders
        yield Notice(Live("checklist", event.incident), people=commanders or turn.coordinators)


@announces(scene.EocActivated)
def _eoc_activated(turn: Turn, event: scene.EocActivated) -> Iterator[Notice]:
    card = Card(f"{event.by} has activated the EOC for {turn.county.incidents[event.incident].name}")
    yield Notice(card, event.incident, sender=True, room=True, alert=turn.others(*turn.approvers))


@announces(scene.EvacuationOrdered)
def _evacuation_ordered(turn: Turn, event: scene.EvacuationOrdered) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Evacuation order at {incident.name}: {event.area}",
        (f"On the authority of {event.authority}",),
        footer=f"Recorded by {event.by}",
    )
    management = (person.name for person in turn.county.directory.staff(turn.plan.scene.emergency_management))
    alert = turn.others(*incident.commanders, *turn.coordinators, *management)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert, urgent=True)


@announces(scene.StagingLevelSet)
def _staging_level_set(turn: Turn, event: scene.StagingLevelSet) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    what = (
        "Incoming units report to the staging area.",
        "Units already staged stay until they are assigned.",
    )
    card = Card(
        f"{incident.name}: Level {ROMAN[event.level]} staging",
        (
            *(what if event.level == 2 else ("Arriving units hold short of the scene for orders.",)),
            *detail_lines(incident, "staging", "secondary_staging"),
        ),
    )
    incoming = (a.resource for a in incident.active_assignments if not a.arrived)
    yield Notice(
        card,
        incident.number,
        sender=True,
        room=True,
        alert=turn.others(*crews_of(turn.county, incident, incoming)),
    )


@announces(Reported)
def _ask_head_count(turn: Turn, event: Reported) -> Iterator[Notice]:
    incident, unit, rules = turn.county.incidents[event.incident], event.resource, turn.plan.scene
    uncounted = not (incident.assignments[unit.key].crew_confirmed or unit.is_person)
    if event.presence == "enroute" and event.by_its_own and rules.ask_crew_enroute and uncounted:
        buttons = tuple(button(f"Crew {n}", "crew", incident.number, short_key(unit), n) for n in range(1, 7))
        yield Notice(Card(f"How many are on {unit.name}?", buttons=buttons), incident.number, sender=True)
