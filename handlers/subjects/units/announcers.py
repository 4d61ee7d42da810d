"""Says who is told when a unit joins, reports, changes condition, is released or is diverted."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from domain.events.units import (
    AssignmentsEnded,
    Attached,
    BackInService,
    Diverted,
    Kept,
    ReadinessChanged,
    Reported,
)
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.scene import SAFETY
from domain.queries.par import crew_of
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.par_wording import alarm_prefix, short_words
from handlers.messages.recipients import crews_of, people_of
from handlers.messages.rooms import incident_at
from handlers.messages.wording import assignment_words, because, dotted, listed, present, status_words
from handlers.subjects.units.cards import short_key


@announces(Attached)
def _attached(turn: Turn, event: Attached) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if turn.county.readiness_of(event.resource, incident).condition == "contaminated":
        hint = f"It stays so until someone types: {event.resource.name} cleared"
        yield _sent_while(turn, incident, event.resource, event.by, "contaminated", hint)
    if event.sending == "self_dispatched":
        flag = Live("self_dispatched", incident.number, about=event.resource.key)
        yield Notice(flag, room=True, alert=present(incident.commander, *turn.coordinators))
        card = Card(
            f"{event.resource.label} was not asked for at {incident.name}, and is flagged as self-dispatched",
            ("The commander has been told. Wait for their word.",),
        )
        yield Notice(
            card, incident.number, sender=True, people=turn.others(*people_of(turn.county, [event.resource]))
        )


def _sent_while(turn: Turn, incident: Incident, unit: Resource, by: str, status: str, hint: str) -> Notice:
    """Whoever sent it may not know, and its own officers may not know that it was sent."""
    card = Card(
        f"{by} shows {unit.label} as sent to {incident.name}, but it was {status_words(status)}", (hint,)
    )
    told = turn.others(*people_of(turn.county, [unit]), incident.commander)
    return Notice(card, incident.number, sender=True, people=told, urgent=True)


@announces(Kept)
def _kept(turn: Turn, event: Kept) -> Iterator[Notice]:
    card = Card(
        f"{event.by} is keeping {event.resource.label} at {turn.county.incidents[event.incident].name}"
    )
    yield Notice(card, event.incident, sender=True, people=people_of(turn.county, [event.resource]))


@announces(Reported)
def _reported(turn: Turn, event: Reported) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    assignment = incident.assignments[event.resource.key]
    # Crew and ETA alone change the roster and the board, which is enough.
    if event.presence or event.ready_for_task:
        under = Live("request", incident.number, assignment.request) if assignment.request else None
        card = Card(
            dotted(
                f"{event.resource.label}: {assignment_words(turn.view, incident, assignment)}", event.remark
            )
        )
        yield Notice(card, incident.number, room=True, under=under, quiet=True, relay=True)


@announces(ReadinessChanged)
def _readiness(turn: Turn, event: ReadinessChanged) -> Iterator[Notice]:
    incident = turn.county.incidents.get(event.incident or 0)
    unit, by = event.resource, turn.county.people.get(event.by)
    # Its own people know when it has cleared another call.
    if event.sent_while and not (event.sent_while == "busy" and by and by.agency == unit.agency):
        hint = f"It now counts as going. If it cannot go, type: {unit.name} {status_words(event.sent_while)}"
        for sent_to, _ in turn.county.assignments_of(unit, exercises=incident is not None)[-1:]:
            yield _sent_while(turn, sent_to, unit, event.by, event.sent_while, hint)
    elif incident and any(a.resource.key == event.resource.key for a in incident.active_assignments):
        state = {"ready": "back in service", "rehab": "sent to REHAB"}.get(
            event.condition, status_words(event.condition)
        )
        held = event.condition in ("rehab", "contaminated")
        card = Card(
            f"{event.resource.label} is {state} at {incident.name}{because(event.remark)}",
            ("It takes no assignment until it is cleared.",) if held else (),
        )
        crew = crew_of(turn.county, incident, event.resource) if held else []
        yield Notice(
            card,
            incident.number,
            room=True,
            alert=turn.others(*incident.commanders, incident.scene.holder(SAFETY), *crew),
        )


@announces(BackInService)
def _back_in_service(turn: Turn, event: BackInService) -> Iterator[Notice]:
    unit = event.resource
    if event.from_returning:
        return
    card = Card(
        f"{unit.label} is back in service, as was planned, and can be asked again",
        (f"If it is not ready, type: {unit.name} out of service",),
    )
    yield Notice(card, people=people_of(turn.county, [unit]))


def _missing(incident: Incident, resources: Sequence[Resource]) -> tuple[str, ...]:
    short = incident.scene.par.short if incident.scene.par else []
    return tuple(f"STILL MISSING: {short_words(roll)}" for roll in short if roll.resource in resources)


def _sent_home(turn: Turn, event: AssignmentsEnded, did: str, name: str, theirs: list[Resource]) -> Notice:
    incident = turn.county.incidents[event.incident]
    there = listed(r.label for r in theirs if incident.assignments[r.key].presence == "checked_out")
    coming = listed(r.label for r in theirs if incident.assignments[r.key].presence != "checked_out")
    missing = _missing(incident, theirs)
    card = Card(
        " ".join(
            present(
                alarm_prefix(incident, still=True).strip() if missing else None,
                f"{coming}: {did} {incident.name}. Do not respond." if coming else None,
                f"{there}: {did} {incident.name}. Return to quarters." if there else None,
            )
        ),
        present(
            *missing,
            # It may have arrived without saying so.
            f"{coming}: if on the way or already there, return to quarters."
            if coming and event.ending != "dropped_out"
            else None,
        ),
        footer=f"By {event.by} at {turn.view.time(turn.now)}",
    )
    return Notice(card, incident.number, people=(name,), urgent=bool(coming or missing))


@announces(AssignmentsEnded)
def _ended(turn: Turn, event: AssignmentsEnded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    did = {"cancelled": "cancelled for", "dropped_out": "taken off"}.get(event.ending, "released from")
    told = defaultdict(list)
    for resource in event.resources:
        for name in crews_of(turn.county, incident, [resource]):
            told[name].append(resource)
    for name, resources in told.items():
        if name != event.by or event.ending == "dropped_out":
            yield _sent_home(turn, event, did, name, resources)

    labels = listed(resource.label for resource in event.resources)
    if event.ending == "released":
        yield Notice(
            Card(f"{event.by} released {labels} from {incident.name}", _missing(incident, event.resources)),
            incident.number,
            room=True,
            sender=True,
            quiet=True,
        )
    elif event.ending == "dropped_out" and incident.assignments[event.resources[0].key].request is None:
        yield Notice(
            Card(f"{labels} is NOT COMING to {incident.name}"),
            incident.number,
            room=True,
            alert=turn.others(incident.commander),
        )
    if event.ending != "dropped_out" and (card := _tell_by_radio(turn, event, f"{did} {incident.name}")):
        yield Notice(card, incident.number, sender=True, people=turn.others(*turn.coordinators))


def _tell_by_radio(turn: Turn, event: AssignmentsEnded, news: str) -> Card | None:
    """For the units that have nobody on chat, if there are any."""
    units = [r.label for r in event.resources if not any(map(turn.reachable, turn.county.answerers(r)))]
    if not units:
        return None
    return Card(f"Tell {listed(units)} by radio or phone: {news}", ("They are not on chat.",))


@announces(Diverted)
def _diverted(turn: Turn, event: Diverted) -> Iterator[Notice]:
    incident, to = turn.county.incidents[event.incident], turn.county.incidents[event.to]
    by = f"By {event.by} at {turn.view.time(turn.now)}"
    for name in turn.others(*crews_of(turn.county, incident, event.resources)):
        theirs = listed(
            unit.label for unit in event.resources if name in crews_of(turn.county, incident, [unit])
        )
        card = Card(
            f"DIVERTED: {theirs} to {to.name}. Do not respond to {incident.name}.",
            (f"If you are there, tell {incident.name}'s command before you leave. New orders follow.",),
            footer=by,
        )
        yield Notice(card, incident.number, people=(name,), urgent=True)

    # A place that is offered again has an announcement of its own.
    filled = {place.filled_by for place in incident.live_places}
    lost = [u for u in event.resources if u in filled or incident.assignments[u.key].request is None]
    labels = listed(unit.label for unit in event.resources)
    card = Card(
        f"{labels}: DIVERTED from {incident.name} to {to.name}",
        (f"Nothing is ordered in place of {listed(unit.label for unit in lost)}.",) if lost else (),
        footer=by,
        buttons=tuple(button(f"Replace {u.name}", "replace", incident.number, short_key(u)) for u in lost),
    )
    alert = turn.others(*incident.commanders) if lost else ()
    yield Notice(card, incident.number, room=True, alert=alert, quiet=not lost)
    if not (turn.source and incident_at(turn.county, turn.source) is incident):
        done = Card(f"Diverted {labels} from {incident.name} to {to.name}", card.lines)
        yield Notice(done, incident.number, sender=True, quiet=True)
    card = Card(f"{labels}: on the way to {to.name}, diverted from {incident.name}", footer=by)
    yield Notice(card, to.number, room=True, quiet=True)
    if by_radio := _tell_by_radio(turn, event, f"diverted to {to.name}"):
        yield Notice(by_radio, incident.number, sender=True)
