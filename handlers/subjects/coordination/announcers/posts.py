"""Announces posts that are filled, left unfilled or released, and a second duty officer."""

from collections.abc import Iterator

from domain.coordination.posts import fits, level_of
from domain.events import coordination
from domain.model.incident import Incident
from domain.workflows.closing import outstanding
from handlers.dialogue.registry import (
    announces,
    button,
)
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import (
    contact_of,
    listed,
    present,
    some_of,
)


@announces(coordination.PostsFilled)
def _filled(turn: Turn, event: coordination.PostsFilled) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    for name in event.changed:
        yield Notice(Live("post", incident.number, about=name), people=(name,), urgent=True)
    if event.command in event.changed:
        card = Card(f"{contact_of(turn.view, event.command)} is command coordinator for {incident.name}")
        yield Notice(card, incident.number, room=True, alert=turn.others(incident.commander))


@announces(coordination.SceneReleased)
def _scene_released(turn: Turn, event: coordination.SceneReleased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if incident.open:
        card = Card(
            f"{event.by} has released the scene at {incident.name}. Coordination stays open until cover is "
            "back.",
            ("Coordinators at the scene are released.",),
            (Section("Waiting on", tuple(outstanding(turn.county, incident))),),
            footer="Units report: UNIT in quarters. To override: close anyway, REASON",
        )
        yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(*incident.team.posts))


@announces(coordination.OfficerWanted)
def _officer_wanted(turn: Turn, event: coordination.OfficerWanted) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    signs = incident.team.designators
    if len(signs) < event.officers:
        yield Notice(Card(f"Another duty officer is paged for {incident.name}"), incident.number, sender=True)
    else:
        name = [*signs][-1]
        card = Card(f"{name} is also a duty officer for {incident.name}, as {signs[name]}")
        yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(name))


@announces(coordination.CoordinatorsReleased)
def _released(turn: Turn, event: coordination.CoordinatorsReleased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Released from coordinating {incident.name}: {listed(event.people)}",
        present(
            "If you are named here and still on the way, do not respond.",
            f"Staying until cover is back: {listed(incident.team.posts)}." if incident.team.posts else None,
            "No unit is released.",
        ),
        footer=f"From {event.by}",
    )
    alert = turn.others(*event.people, incident.team.command)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)


@announces(coordination.VacanciesChased)
def _unstaffed(turn: Turn, event: coordination.VacanciesChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    team = incident.team
    if level_of(turn.county, incident) is None:
        card = Card(f"No other duty officer has answered for {incident.name}: use the radio or phone")
        yield Notice(card, incident.number, people=(*incident.commanders, *turn.dispatchers), urgent=True)
        return
    card = Card(
        f"UNSTAFFED at {incident.name}: {listed(event.posts)}",
        tuple(_remedies(turn, incident, event.posts)),
        buttons=(button("Retone", "retone", incident.number),),
    )
    deciding = present(team.command) or tuple(name for name in team.posts if name in turn.approvers)
    yield Notice(
        card, incident.number, people=tuple(dict.fromkeys((*deciding, *turn.dispatchers))), urgent=True
    )


def _remedies(turn: Turn, incident: Incident, vacant: tuple[str, ...]) -> Iterator[str]:
    team, level = incident.team, level_of(turn.county, incident)
    assert level
    spare = [name for name, held in team.posts.items() if held == level.others]
    command = turn.county.people.get(team.command or "")
    post = next((p for p in level.posts if p.name in vacant and not p.holders), None)
    if post and spare:
        yield f"Free: {some_of(spare)}. Type: post {spare[0]} to {post.name}"
        if command and post.assigned and fits(turn.county, command, post):
            yield f"Or {command.name} can take it, after: hand over to {spare[0]}"
    yield "A retone pages those who have not answered."
