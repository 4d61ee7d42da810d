"""Who is told of an all-call."""

from collections.abc import Iterator

from domain.alarms.regions import designator
from domain.events.activation import ParticularsSet
from domain.events.alarms import AllCalled
from domain.model.resources import Resource
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import people_at
from handlers.messages.wording import (
    channel_lines,
    detail_lines,
    in_place,
    listed,
    present,
    real_or_drill,
    some_of,
)
from handlers.subjects.alarms.grammar.all_call import TO_FOLLOW


def _every_agency(turn: Turn) -> Iterator[str]:
    return (name for agency in turn.plan.fire_agencies for name in people_at(turn.county, agency))


@announces(AllCalled)
def _all_called(turn: Turn, event: AllCalled) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    teams = {designator(region) for region in event.regions}
    engines = sum(
        p.need.kind == "engine" for r in incident.requests if r.designator in teams for p in r.live_places
    )
    numbers = listed(designator(region)[2:].strip() for region in event.regions)
    regions = f"regions {numbers}" if len(event.regions) > 1 else f"region {numbers}"
    card = Card(
        f"ALL CALL for {in_place(incident)}: task forces of {regions}. Staging: "
        f"{incident.details.get('staging', TO_FOLLOW)}",
        present(
            real_or_drill(turn.view, incident),
            f"Need: {len(teams)} task forces, {engines} engines{f', {event.event}' if event.event else ''}",
            *detail_lines(incident, "size_up"),
            *channel_lines(incident, air=False),
            "Respond only if you get an offer and accept it. Otherwise follow your agency's all-call "
            "procedure.",
        ),
        footer=f"Asked for by {event.by}",
    )
    yield Notice(
        card,
        incident.number,
        people=(*_every_agency(turn), *turn.coordinators),
        sender=True,
        urgent=True,
        alerts_channel=True,
    )
    unreached = [
        a
        for a in turn.plan.fire_agencies
        if not any(map(turn.reachable, turn.county.answerers(Resource.any_of(a))))
    ]
    gaps = present(
        f"Not on chat, so tone or phone them: {some_of(unreached, 20)}" if unreached else None,
        f"Passed over, with no engine free: region {listed(event.passed_over)}"
        if event.passed_over
        else None,
    )
    if gaps:
        yield Notice(
            Card(f"All-call for {incident.name}. {gaps[0]}", gaps[1:]),
            incident.number,
            people=turn.coordinators,
            sender=True,
        )


@announces(ParticularsSet)
def _staging_set(turn: Turn, event: ParticularsSet) -> Iterator[Notice]:
    incident, place = turn.county.incidents[event.incident], event.particulars.details.get("staging")
    if place and incident.all_call is not None and not any(isinstance(e, AllCalled) for e in turn.events):
        paged = (name for name in _every_agency(turn) if name not in incident.participants)
        yield Notice(
            Card(f"All-call for {incident.name}. Staging: {place}"), incident.number, people=tuple(paged)
        )
