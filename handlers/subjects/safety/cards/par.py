"""What crews and command see of a PAR, and the alarm when someone is missing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from domain.events import scene
from domain.events.base import Event
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.scene import Roll
from domain.queries.par import crew_of, keepers_of, open_par, unaccounted
from handlers.dialogue.registry import announces, button, live, on_board
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Button, Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.par_wording import ALARM_WORDS, alarm_lines, danger, par_line, short_words, verdict
from handlers.messages.rooms import incident_at
from handlers.messages.wording import View, contact_of, dotted, listed, present, sentence
from handlers.subjects.units.cards import short_key

MOST_BUTTONS = 8


@on_board("par")
def _on_board(view: View, incident: Incident) -> Iterator[Section]:
    if incident.scene.par:
        yield Section("PAR", (*alarm_lines(incident), par_line(view, incident)))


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


def _theirs(view: View, incident: Incident, name: str) -> list[Roll]:
    rolls = unaccounted(incident) if incident.open else []
    return [roll for roll in rolls if name in crew_of(view.county, incident, roll.resource)]


def _account_for(rolls: list[Roll]) -> str:
    return f"account for {listed(roll.resource.name for roll in rolls)} now"


def _example(incident: Incident, roll: Roll, *, in_full: bool = False) -> str:
    """With its own crew, because an example gets copied."""
    crew = 1 if roll.resource.is_person else roll.expected or incident.assignments[roll.resource.key].crew
    return f"{roll.resource.label if in_full else roll.resource.name} par {crew or 'N'}"


@live("par")
def commanders_card(view: View, key: Live) -> Card:
    """Only who is outstanding. A copy that names its reader also asks for their own units."""
    late, _, reader = key.about.partition(":")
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
    own = _theirs(view, incident, reader)[:MOST_BUTTONS]
    few = [roll for roll in silent if roll not in own] if len(silent) <= MOST_BUTTONS else []
    buttons = (
        *over,
        *(b for roll in own for b in _buttons(incident, par.number, roll, roll.resource.name)),
        *(_by_radio(incident, par.number, roll) for roll in few),
    )
    crews = [roll for roll in par.unaccounted if not roll.resource.is_person]
    example = _example(incident, crews[0], in_full=True) if crews else "UNIT par N"
    return Card(
        f"{danger(incident) or ('NO ANSWER. ' if late else '')}PAR at {incident.name}: "
        f"{len(par.unaccounted)} of {len(par.rolls)} outstanding since {view.time(par.began_at)}"
        + (f". {sentence(_account_for(own))}" if own else ""),
        alarm_lines(incident),
        tuple(
            Section(f"{place} ({len(labels)})", (", ".join(labels),))
            for place, labels in sorted(places.items())
        ),
        footer=f"Raise them by radio. Record an answer with a tap, or: {example} · division A has par",
        buttons=buttons if incident.open else (),
    )


@live("roll")
def crews_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    par, theirs = open_par(incident), _theirs(view, incident, key.about)
    if not (par and theirs):
        return Card(f"PAR at {incident.name}: nothing more is needed from you")
    return Card(
        f"PAR at {incident.name}: {_account_for(theirs)}",
        footer=f"Or type your count: {_example(incident, theirs[0])}",
        buttons=tuple(
            b
            for roll in theirs[:MOST_BUTTONS]
            for b in _buttons(incident, par.number, roll, roll.resource.name * (len(theirs) > 1))
        ),
    )


def _ask(
    turn: Turn, incident: Incident, units: list[Resource], keepers: Sequence[str] = (), late: str = ""
) -> Iterator[Notice]:
    """One card each, even for someone who both keeps the PAR and has a unit in it."""
    number = incident.number
    crews = dict.fromkeys(name for unit in units for name in crew_of(turn.county, incident, unit))
    for name in crews:
        kind, about = ("par", f"{late}:{name}") if name in keepers else ("roll", name)
        yield Notice(Live(kind, number, about=about), number, people=(name,), urgent=True)
    if others := tuple(name for name in keepers if name not in crews):
        yield Notice(Live("par", number, about=late), number, people=others, urgent=True)


@announces(scene.ParBegan)
def _began(turn: Turn, event: scene.ParBegan) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    units = [roll.resource for roll in unaccounted(incident) if roll.answer == "outstanding"]
    keepers = keepers_of(incident) or turn.coordinators
    if turn.sender and turn.source and turn.sender.name == event.by:
        has_units = any(event.by in crew_of(turn.county, incident, unit) for unit in units)
        in_room = incident_at(turn.county, turn.source) is incident
        if has_units and not turn.source.chat:
            keepers = (*keepers, event.by)
        else:
            # Each crew's own card sounds, so the room's need not.
            card, keepers = Live("par", incident.number), turn.others(*keepers)
            yield Notice(card, incident.number, sender=True, urgent=True, quiet=in_room)
    yield from _ask(turn, incident, units, keepers)


@announces(scene.RollChanged)
def _roll_changed(turn: Turn, event: scene.RollChanged) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield from _ask(turn, incident, list(event.checked_in))
    if event.checked_out:
        card = Card(
            f"{listed(r.label for r in event.checked_out)} left {incident.name} WITHOUT answering the PAR"
        )
        yield Notice(card, incident.number, people=keepers_of(incident), urgent=True)


def _good_news(turn: Turn, incident: Incident, news: str, by: str) -> Notice:
    """It says what still stands, or it would be taken for the all-clear."""
    card = Card(
        f"{danger(incident, still=True)}{news}",
        (*alarm_lines(incident), verdict(turn.view, incident)),
        footer=f"From {by}",
    )
    everyone = turn.others(*keepers_of(incident), *turn.coordinators)
    return Notice(card, incident.number, sender=True, room=True, alert=everyone, urgent=True)


@announces(scene.ParAnswered)
def _answered(turn: Turn, event: scene.ParAnswered) -> Iterator[Notice]:
    incident, unit = turn.county.incidents[event.incident], event.resource
    assignment, everyone = (
        incident.assignments[unit.key],
        turn.others(*keepers_of(incident), *turn.coordinators),
    )
    if event.answer == "short":
        card = Card(
            f"PAR FAILED, FIREFIGHTER MISSING at {incident.name}: "
            f"{short_words(Roll(unit, 'short', event.counted, event.expected))}",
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
        news = f"{unit.label} is now accounted for at {incident.name}: PAR {event.counted}"
        yield _good_news(turn, incident, news, event.by)
    else:
        yield Notice(
            Card(f"{unit.label}: PAR {event.counted or event.expected or 'all here'}"),
            incident.number,
            sender=True,
            quiet=True,
        )


@announces(scene.AlarmRaised)
def _alarm_raised(turn: Turn, event: scene.AlarmRaised) -> Iterator[Notice]:
    incident, alarm = turn.county.incidents[event.incident], event.alarm
    source = f"From {contact_of(turn.view, alarm.by)}"
    if status := turn.county.danger_reports.get(alarm.report or 0):
        said_at = turn.view.time(status.report.typed_at or status.at)
        source = f"From {contact_of(turn.view, status.report.by)} at {said_at}, raised by {alarm.by}"
    card = Card(
        f"{ALARM_WORDS[alarm.kind]} at {incident.name}: {alarm.text}",
        ("USE THE RADIO. A PAR is running.",),
        footer=f"{source}. Command or safety ends it with: alarm over",
    )
    everyone = turn.others(*keepers_of(incident), *turn.coordinators)
    yield Notice(card, incident.number, sender=True, room=True, alert=everyone, urgent=True, first=True)


@announces(scene.AlarmsEnded)
def _alarms_ended(turn: Turn, event: scene.AlarmsEnded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    # Only a count ends a short unit's alarm, so "over" would be untrue.
    news = (
        f"{event.by} ended one alarm at {incident.name}, but a crew is short"
        if danger(incident)
        else f"The alarm at {incident.name} is over, says {event.by}"
    )
    yield _good_news(turn, incident, news, event.by)


@announces(scene.ParChased)
def _chased(turn: Turn, event: scene.ParChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if par := open_par(incident):
        keepers = (*keepers_of(incident), *turn.coordinators) if par.chased > 1 else ()
        yield from _ask(turn, incident, [roll.resource for roll in par.unaccounted], keepers, "late")


@announces(scene.ParCompleted)
def _completed(turn: Turn, event: scene.ParCompleted) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if not any(_ends_an_alarm(each, incident) for each in turn.events):
        yield Notice(
            Card(verdict(turn.view, incident)), incident.number, room=True, alert=keepers_of(incident)
        )


def _ends_an_alarm(event: Event, incident: Incident) -> bool:
    """Its own card says that the PAR is complete."""
    if isinstance(event, scene.ParAnswered):
        return event.incident == incident.number and event.was_short and event.answer == "accounted"
    return isinstance(event, scene.AlarmsEnded) and event.incident == incident.number
