"""What crews and command see of a PAR, and the alarm when someone is missing."""

from collections import defaultdict
from collections.abc import Iterator

from domain.activation.state import Incident
from domain.resources import Resource
from domain.scene import accountability, events
from domain.scene.accountability import ACCOUNTABILITY, crew_of, open_par
from domain.scene.state import ASSISTANT_SAFETY, SAFETY, Par, Roll
from handlers.cards import Button, Card, Section
from handlers.notices import Live, Notice
from handlers.registry import announces, button, live, on_board
from handlers.turn import Turn
from handlers.units.cards import short_key
from handlers.wording import View, contact_of, dotted, listed, present

MOST_BUTTONS = 8


def _short_words(roll: Roll) -> str:
    count = (
        f"counted {roll.counted} of {roll.expected}"
        if roll.counted is not None and roll.expected
        else "reports someone missing"
    )
    return f"{roll.resource.label} {count}"


def _left_words(par: Par) -> str:
    return f". NO ANSWER from {listed(unit.label for unit in par.left)}, which left" if par.left else ""


def _alarm_lines(par: Par) -> tuple[str, ...]:
    alarms = (
        f"{'MAYDAY' if alarm.mayday else 'MISSING'}, from {alarm.by}: {alarm.text}" for alarm in par.alarms
    )
    return (
        *alarms,
        *(f"MISSING: {_short_words(roll)}" for roll in par.unaccounted if roll.answer == "short"),
    )


def par_line(view: View, incident: Incident) -> str:
    par = incident.scene.par
    if par is None:
        return "None has been taken."
    if par.completed_at:
        return f"Complete at {view.time(par.completed_at)}: units {len(par.rolls)}{_left_words(par)}"
    labels = accountability.in_doubt(incident)
    return f"NOT COMPLETE since {view.time(par.began_at)}: " + (
        listed(labels) if len(labels) <= 3 else f"{len(labels)} units outstanding"
    )


@on_board
def _on_board(view: View, incident: Incident) -> Iterator[Section]:
    if par := incident.scene.par:
        yield Section("PAR", (*_alarm_lines(par), par_line(view, incident)))


def _buttons(incident: Incident, number: int, roll: Roll, name: str) -> Iterator[Button]:
    unit, assignment = roll.resource, incident.assignments[roll.resource.key]
    crew, ids = (
        0 if unit.is_person else assignment.crew or 0,
        (incident.number, number, short_key(roll.resource)),
    )
    tail = f": {name}" if name else ""
    yield button(f"PAR {crew or 'all here'}{tail}", "par", *ids, crew, style="primary")
    if not unit.is_person and roll.answer != "short":
        yield button(f"Someone missing{tail}", "par", *ids, "missing", style="danger")


def _by_radio(incident: Incident, number: int, roll: Roll) -> Button:
    """Unlike a crew's own button, because this card can be in the room, where they see it too."""
    own = next(_buttons(incident, number, roll, ""))
    return Button(f"Radio: {roll.resource.label}, {own.label}", own.action)


@live("par")
def commanders_card(view: View, key: Live) -> Card:
    """Only who is outstanding."""
    incident = view.county.incidents[key.incident]
    par = incident.scene.par
    if par is None or par.completed_at:
        return Card(f"PAR at {incident.name}. {par_line(view, incident)}")
    silent, places = [roll for roll in par.unaccounted if roll.answer == "outstanding"], defaultdict(list)
    for roll in silent:
        assignment = incident.assignments[roll.resource.key]
        places[
            assignment.division or ("Staging" if assignment.presence == "staged" else "Not in a division")
        ].append(roll.resource.label)
    over = [button("Alarm is over", "alarm_over", incident.number)] if par.alarms else []
    few = silent if len(silent) <= MOST_BUTTONS else []
    return Card(
        f"{'NO ANSWER. ' if key.about == 'late' else ''}PAR at {incident.name}: {len(par.unaccounted)} of "
        f"{len(par.rolls)} outstanding since {view.time(par.began_at)}",
        _alarm_lines(par),
        tuple(
            Section(f"{place} ({len(labels)})", (", ".join(labels),))
            for place, labels in sorted(places.items())
        ),
        footer="Raise them by radio. Record an answer with a tap, or: UNIT par 4 · division A has par",
        buttons=(*over, *(_by_radio(incident, par.number, roll) for roll in few)) if incident.open else (),
    )


@live("roll")
def crews_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    par = open_par(incident) if incident.open else None
    theirs = (
        [roll for roll in par.unaccounted if key.about in crew_of(view.county, incident, roll.resource)]
        if par
        else []
    )
    if not (par and theirs):
        return Card(f"PAR at {incident.name}: nothing more is needed from you")
    return Card(
        f"PAR at {incident.name}: account for {listed(roll.resource.name for roll in theirs)} now",
        footer=f"Or type your count: {theirs[0].resource.name} par 4",
        buttons=tuple(
            b
            for roll in theirs[:MOST_BUTTONS]
            for b in _buttons(incident, par.number, roll, roll.resource.name * (len(theirs) > 1))
        ),
    )


def _keepers(incident: Incident) -> tuple[str, ...]:
    roles = incident.scene.roles
    return (
        *incident.commanders,
        *(name for role in (SAFETY, ASSISTANT_SAFETY, ACCOUNTABILITY) for name in roles.get(role, ())),
    )


def _ask_crews(turn: Turn, incident: Incident, units: list[Resource]) -> Iterator[Notice]:
    for name in dict.fromkeys(name for unit in units for name in crew_of(turn.county, incident, unit)):
        yield Notice(Live("roll", incident.number, about=name), incident.number, people=(name,), urgent=True)


@announces(events.ParBegan)
def _began(turn: Turn, event: events.ParBegan) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield from _ask_crews(
        turn,
        incident,
        [roll.resource for roll in accountability.unaccounted(incident) if roll.answer == "outstanding"],
    )
    asked = turn.sender is not None and turn.sender.name == event.by
    people = _keepers(incident) or turn.coordinators
    yield Notice(
        Live("par", incident.number),
        incident.number,
        sender=asked,
        people=turn.others(*people) if asked else people,
        urgent=True,
    )


@announces(events.RollChanged)
def _roll_changed(turn: Turn, event: events.RollChanged) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield from _ask_crews(turn, incident, list(event.checked_in))
    if event.checked_out:
        card = Card(
            f"{listed(r.label for r in event.checked_out)} left {incident.name} WITHOUT answering the PAR"
        )
        yield Notice(card, incident.number, people=_keepers(incident), urgent=True)


@announces(events.ParAnswered)
def _answered(turn: Turn, event: events.ParAnswered) -> Iterator[Notice]:
    incident, unit = turn.county.incidents[event.incident], event.resource
    assignment, everyone = (
        incident.assignments[unit.key],
        turn.others(*_keepers(incident), *turn.coordinators),
    )
    if event.answer == "short":
        card = Card(
            f"PAR FAILED, FIREFIGHTER MISSING at {incident.name}: "
            f"{_short_words(Roll(unit, 'short', event.counted, event.expected))}",
            present(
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
        yield Notice(card, incident.number, sender=True, room=True, alert=everyone, urgent=True, first=True)
    elif event.was_short:
        changed = f"The passport now says {event.expected}." if event.counted == event.expected else None
        card = Card(
            f"{unit.label} is now accounted for at {incident.name}: PAR {event.counted}",
            present(changed),
            footer=f"From {event.by}",
        )
        yield Notice(card, incident.number, sender=True, room=True, alert=everyone, urgent=True)
    else:
        yield Notice(
            Card(f"{unit.label}: PAR {event.counted or event.expected or 'all here'}"),
            incident.number,
            sender=True,
            quiet=True,
        )


@announces(events.AlarmRaised)
def _alarm_raised(turn: Turn, event: events.AlarmRaised) -> Iterator[Notice]:
    incident, alarm = turn.county.incidents[event.incident], event.alarm
    card = Card(
        f"{'MAYDAY' if alarm.mayday else 'FIREFIGHTER MISSING'} at {incident.name}: {alarm.text}",
        ("USE THE RADIO. A PAR is running.",),
        footer=f"From {contact_of(turn.view, alarm.by)}. Command or safety ends it with: alarm over",
    )
    everyone = turn.others(*_keepers(incident), *turn.coordinators)
    yield Notice(card, incident.number, sender=True, room=True, alert=everyone, urgent=True, first=True)


@announces(events.AlarmsEnded)
def _alarms_ended(turn: Turn, event: events.AlarmsEnded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(f"The alarm at {incident.name} is over, says {event.by}")
    yield Notice(
        card,
        incident.number,
        sender=True,
        room=True,
        alert=turn.others(*_keepers(incident), *turn.coordinators),
        urgent=True,
    )


@announces(events.ParChased)
def _chased(turn: Turn, event: events.ParChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    par = open_par(incident)
    if par:
        yield from _ask_crews(turn, incident, [roll.resource for roll in par.unaccounted])
    if par and par.chased > 1:
        people = (*_keepers(incident), *turn.coordinators)
        yield Notice(Live("par", incident.number, about="late"), incident.number, people=people, urgent=True)


@announces(events.ParCompleted)
def _completed(turn: Turn, event: events.ParCompleted) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    par = incident.scene.par
    units = (
        f"all {len(par.rolls)} units still there are"
        if par and len(par.rolls) != 1
        else "the one unit there is"
    )
    yield Notice(
        Card(f"PAR complete at {incident.name}: {units} accounted for" + (_left_words(par) if par else "")),
        incident.number,
        room=True,
        alert=_keepers(incident),
    )
