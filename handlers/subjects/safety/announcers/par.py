"""Who is told of a PAR, of a short count and of an alarm."""

from collections.abc import Iterator, Sequence

from domain.events.base import Event
from domain.events.safety import (
    AlarmRaised,
    AlarmsEnded,
    ParAnswered,
    ParBegan,
    ParChased,
    ParCompleted,
    RollChanged,
)
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.scene import Roll
from domain.queries.par import command_and_safety, crew_of, open_par, unaccounted
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.par_wording import ALARM_WORDS, alarm_lines, alarm_prefix, par_result, short_words
from handlers.messages.rooms import incident_at
from handlers.messages.wording import contact_of, dotted, listed, present


def _ask(
    turn: Turn, incident: Incident, units: list[Resource], staff: Sequence[str] = (), late: str = ""
) -> Iterator[Notice]:
    """One card each, even for someone who is among the `staff` who run the PAR and also has a unit in it."""
    number = incident.number
    crews = dict.fromkeys(name for unit in units for name in crew_of(turn.county, incident, unit))
    for name in crews:
        kind, about = ("par", f"{late}:{name}") if name in staff else ("roll", name)
        yield Notice(Live(kind, number, about=about), people=(name,), urgent=True)
    if others := tuple(name for name in staff if name not in crews):
        yield Notice(Live("par", number, about=late), people=others, urgent=True)


@announces(ParBegan)
def _began(turn: Turn, event: ParBegan) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    units = [roll.resource for roll in unaccounted(incident) if roll.answer == "outstanding"]
    staff = command_and_safety(incident) or turn.coordinators
    if turn.sender and turn.source and turn.sender.name == event.by:
        has_units = any(event.by in crew_of(turn.county, incident, unit) for unit in units)
        in_room = incident_at(turn.county, turn.source) is incident
        if has_units and not turn.source.chat:
            staff = (*staff, event.by)
        else:
            # Each crew's own card sounds, so the room's need not.
            card, staff = Live("par", incident.number), turn.others(*staff)
            yield Notice(card, incident.number, sender=True, urgent=True, quiet=in_room)
    yield from _ask(turn, incident, units, staff)


@announces(RollChanged)
def _roll_changed(turn: Turn, event: RollChanged) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield from _ask(turn, incident, list(event.checked_in))
    if event.checked_out:
        card = Card(
            f"{listed(r.label for r in event.checked_out)} left {incident.name} WITHOUT answering the PAR"
        )
        yield Notice(card, incident.number, people=command_and_safety(incident), urgent=True)


def _to_command(turn: Turn, incident: Incident, card: Card, *, first: bool = False) -> Notice:
    everyone = turn.others(*command_and_safety(incident), *turn.coordinators)
    return Notice(card, incident.number, sender=True, room=True, alert=everyone, urgent=True, first=first)


def _alarm_update(turn: Turn, incident: Incident, news: str, by: str, *, for_real: bool = False) -> Notice:
    """It also says which alarms still stand, or it would be taken for the all-clear."""
    card = Card(
        f"{alarm_prefix(incident, still=True)}{news}",
        (*alarm_lines(incident), par_result(turn.view, incident)),
        footer=f"From {by}",
        for_real=for_real or (incident.scene.par is not None and incident.scene.par.for_real),
    )
    return _to_command(turn, incident, card)


@announces(ParAnswered)
def _answered(turn: Turn, event: ParAnswered) -> Iterator[Notice]:
    incident, unit = turn.county.incidents[event.incident], event.resource
    assignment = incident.assignments[unit.key]
    if event.answer == "short":
        card = Card(
            f"PAR FAILED, FIREFIGHTER MISSING at {incident.name}: "
            f"{short_words(Roll(unit, 'short', event.counted, event.expected))}",
            present(
                event.text,
                f"Last assigned to {assignment.post}" if assignment.division else None,
                f"Passport: {assignment.names}" if assignment.members else None,
                "USE THE RADIO.",
            ),
            footer=dotted(
                f"From {event.by}",
                f"When all are found: {unit.name} par {event.expected or 'N'}",
                f"If the passport is wrong, command types: {unit.name} crew N",
            ),
        )
        yield _to_command(turn, incident, card, first=True)
    elif event.was_short:
        news = f"{unit.label} is now accounted for at {incident.name}: PAR {event.counted}"
        yield _alarm_update(turn, incident, news, event.by)
    else:
        yield Notice(
            Card(f"{unit.label}: PAR {event.counted or event.expected or 'all here'}"),
            incident.number,
            sender=True,
            quiet=True,
        )


@announces(AlarmRaised)
def _alarm_raised(turn: Turn, event: AlarmRaised) -> Iterator[Notice]:
    incident, alarm = turn.county.incidents[event.incident], event.alarm
    source = f"From {contact_of(turn.view, alarm.by)}"
    if status := turn.county.danger_reports.get(alarm.report or 0):
        said_at = turn.view.time(status.report.typed_at or status.at)
        source = f"From {contact_of(turn.view, status.report.by)} at {said_at}, raised by {alarm.by}"
    card = Card(
        f"{ALARM_WORDS[alarm.kind]} at {incident.name}: {alarm.text}",
        ("USE THE RADIO. A PAR is running.",),
        footer=f"{source}. Command or safety ends it with: alarm over",
        for_real=alarm.for_real,
    )
    yield _to_command(turn, incident, card, first=True)


@announces(AlarmsEnded)
def _alarms_ended(turn: Turn, event: AlarmsEnded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    # Only a count ends a short unit's alarm, so "over" would be untrue.
    news = (
        f"{event.by} ended one alarm at {incident.name}, but a crew is short"
        if alarm_prefix(incident)
        else f"The alarm at {incident.name} is over, says {event.by}"
    )
    yield _alarm_update(turn, incident, news, event.by, for_real=event.for_real)


@announces(ParChased)
def _chased(turn: Turn, event: ParChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if par := open_par(incident):
        staff = (*command_and_safety(incident), *turn.coordinators) if par.chased > 1 else ()
        yield from _ask(turn, incident, [roll.resource for roll in par.unaccounted], staff, "late")


@announces(ParCompleted)
def _completed(turn: Turn, event: ParCompleted) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if not any(_ends_an_alarm(each, incident) for each in turn.events):
        yield Notice(
            Card(par_result(turn.view, incident)),
            incident.number,
            room=True,
            alert=command_and_safety(incident),
        )


def _ends_an_alarm(event: Event, incident: Incident) -> bool:
    """Its own card says that the PAR is complete."""
    if isinstance(event, ParAnswered):
        return event.incident == incident.number and event.was_short and event.answer == "accounted"
    return isinstance(event, AlarmsEnded) and event.incident == incident.number
