"""The PAR, and a safety officer's word to everyone."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from typing import Literal

from domain.events import scene as events
from domain.events.ledger import Deadline, Ledger
from domain.events.units import Reported
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.scene import ACCOUNTABILITY, Alarm, Roll
from domain.model.values import AUTOMATIC, Refused, Text
from domain.queries import access
from domain.queries.par import crew_of, open_par

MOST_CHASES = 5
SAFETY_CHASE = timedelta(minutes=1)
SAFETY_CHASES = 2


def begin_par(ledger: Ledger, person: Person, incident: Incident) -> None:
    if not {ACCOUNTABILITY, "operations chief", "deputy commander"} & {*incident.scene.roles_of(person.name)}:
        access.require_safety(person, incident, "call a PAR")
    if not incident.checked_in and not open_par(incident):
        raise Refused(
            f"No unit has checked in at {incident.name}, so there is nobody to count.",
            "Record them first: UNIT on scene",
        )
    _begin(ledger, incident, person.name)


def _begin(ledger: Ledger, incident: Incident, by: str = AUTOMATIC) -> None:
    number = incident.scene.par.number + 1 if incident.scene.par else 1
    resources = tuple(assignment.resource for assignment in incident.checked_in)
    ledger.record(events.ParBegan(incident=incident.number, number=number, resources=resources, by=by))


def answer(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    resource: Resource,
    counted: int | None,
    *,
    missing: bool = False,
) -> None:
    """With no count, all on the passport. `missing` is never counted as accounted for, whatever the count."""
    assignment, par = incident.assignments.get(resource.key), incident.scene.par
    # Anyone may raise the alarm. Only those who can know may end it.
    if not missing:
        access.require_report(person, resource, incident)
    roll = par.rolls.get(resource.key) if par else None
    if not (roll or (assignment and assignment.active)):
        raise Refused(
            f"{resource.label} is not assigned to {incident.name}.",
            f"If it is there, type: {resource.name} on scene",
        )
    expected = 1 if resource.is_person else assignment.crew if assignment else None
    was_short = roll is not None and roll.answer == "short"
    # Or a crew could end its own alarm by making its passport smaller.
    if roll and was_short and not access.may_act_for_safety(person, incident):
        expected = max(expected or 0, roll.expected or 0) or None
    short = missing or (counted is not None and counted < (expected or 1))
    if assignment and assignment.active and assignment not in incident.checked_in:
        ledger.record(
            Reported(incident=incident.number, resource=resource, by=person.name, presence="on_scene")
        )
    if open_par(incident) is None:
        if not short:
            raise Refused(
                f"No PAR is running at {incident.name}, and {resource.label} is not reported short.",
                "Command calls one with: par",
            )
        _begin(ledger, incident)
    if was_short and counted is None and not missing:
        raise Refused(
            f"{resource.label} was reported short, so it takes a count.",
            f"Type: {resource.name} par {expected or 'N'}",
        )
    if (
        assignment
        and assignment.active
        and not short
        and counted
        and counted != assignment.crew
        and not resource.is_person
    ):
        ledger.record(Reported(incident=incident.number, resource=resource, by=person.name, crew=counted))
    ledger.record(
        events.ParAnswered(
            incident=incident.number,
            resource=resource,
            answer="short" if short else "accounted",
            counted=counted,
            expected=expected,
            was_short=was_short,
            by=person.name,
        )
    )


def raise_alarm(ledger: Ledger, incident: Incident, alarm: Alarm) -> None:
    """Anyone may. Every unit is counted afresh, since nobody knows whose it is."""
    if not ((par := open_par(incident)) and par.alarms):
        _begin(ledger, incident)
    ledger.record(events.AlarmRaised(incident=incident.number, alarm=alarm))


def end_alarms(ledger: Ledger, person: Person, incident: Incident) -> None:
    access.require_safety(person, incident, "end an alarm")
    if not ((par := open_par(incident)) and par.alarms):
        if par and par.short:
            roll = par.short[0]
            raise Refused(
                f"A FIREFIGHTER IS STILL MISSING from {', '.join(r.resource.label for r in par.short)}. "
                "Only a full count ends that alarm.",
                f"When all are found: {roll.resource.name} par {roll.expected or 'N'}",
            )
        raise Refused(f"No alarm stands at {incident.name}.", "To see how the PAR stands, type: par?")
    ledger.record(events.AlarmsEnded(incident=incident.number, by=person.name))


def review(ledger: Ledger) -> None:
    """Keeps a running PAR's roll equal to who is checked in, and ends it only when all have answered."""
    for incident in ledger.county.open_incidents:
        if (par := open_par(incident)) is None:
            continue
        here = {assignment.resource.key: assignment.resource for assignment in incident.checked_in}
        came = tuple(
            resource
            for key, resource in here.items()
            if key not in par.rolls or _has_grown(incident, par.rolls[key])
        )
        left = tuple(
            roll.resource
            for key, roll in par.rolls.items()
            if key not in here and roll.answer == "outstanding"
        )
        if came or left:
            ledger.record(events.RollChanged(incident=incident.number, checked_in=came, checked_out=left))
        if not (par.unaccounted or par.alarms):
            ledger.record(events.ParCompleted(incident=incident.number))


def _has_grown(incident: Incident, roll: Roll) -> bool:
    """Someone has joined it since it answered."""
    answered_for = roll.counted or roll.expected
    crew = incident.assignments[roll.resource.key].crew
    return roll.answer == "accounted" and bool(answered_for and crew and crew > answered_for)


def send_safety_message(
    ledger: Ledger, person: Person, incident: Incident, order: Literal["evacuate", "stop"], text: Text
) -> None:
    access.require_safety(person, incident, "send that to everyone")
    county = ledger.county
    crews = (name for a in incident.active_assignments for name in crew_of(county, incident, a.resource))
    staff = (name for holders in incident.scene.roles.values() for name in holders)
    everyone = dict.fromkeys([*crews, *staff, *incident.commanders, *incident.team.on_scene])
    to = tuple(name for name in everyone if name != person.name and name in county.people)
    number = len(incident.scene.safety_messages) + 1
    ledger.record(
        events.SafetyMessageSent(
            incident=incident.number, number=number, order=order, text=text, to=to, by=person.name
        )
    )


def acknowledge_safety(ledger: Ledger, person: Person, incident: Incident, number: int) -> None:
    if not 0 < number <= len(incident.scene.safety_messages):
        raise Refused(f"{incident.name} has no such safety message.")
    if person.name not in incident.scene.safety_messages[number - 1].acknowledged:
        ledger.record(events.SafetyAcknowledged(incident=incident.number, number=number, by=person.name))


def deadlines(county: County) -> Iterator[Deadline]:
    rules = county.plan.scene
    for incident in county.open_incidents:
        scene, par = incident.scene, open_par(incident)
        if par and par.chased < MOST_CHASES:
            chased = events.ParChased(incident=incident.number)
            yield Deadline(
                (par.chase_from or par.began_at) + timedelta(minutes=rules.chase_minutes),
                partial(Ledger.record, event=chased),
            )
        elif par is None and rules.par_minutes and not incident.destination and (here := incident.checked_in):
            first = min(a.since if a.sending == "dispatched" else a.checked_in_at or a.since for a in here)
            since = max(first, scene.par.completed_at or first) if scene.par else first
            yield Deadline(since + timedelta(minutes=rules.par_minutes), partial(_begin, incident=incident))
        for message in scene.safety_messages:
            if message.waiting_on and message.chased < SAFETY_CHASES:
                again = events.SafetyChased(incident=incident.number, number=message.number)
                yield Deadline(
                    message.sent_at + SAFETY_CHASE * (message.chased + 1), partial(Ledger.record, event=again)
                )
