"""Announces an activation, its pages, changes to its particulars, trouble with its room, and its close."""

from collections.abc import Iterator
from dataclasses import replace

from domain.coordination.posts import level_of
from domain.events.activation import (
    Activated,
    Closed,
    Joined,
    NotInvited,
    PageAcknowledged,
    Paged,
    PageUnanswered,
    ParticularsSet,
    RoomLost,
)
from domain.model.incident import HAZARDS, Incident
from domain.model.values import AUTOMATIC
from domain.queries.par import in_doubt
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Effect, Invite, Live, Notice, OpenRoom
from handlers.messages.par_wording import alarm_lines, alarm_prefix
from handlers.messages.recipients import crews_of
from handlers.messages.wording import (
    contact_of,
    detail_lines,
    label_of,
    listed,
    phone_of,
    present,
    whereabouts,
)
from handlers.subjects.activation.cards import headline


@announces(Activated)
def _activated(turn: Turn, event: Activated) -> Iterator[Effect]:
    incident = turn.county.incidents[event.incident]
    yield OpenRoom(incident.number)
    if not incident.destination:
        yield Notice(Live("activation", incident.number), sender=True)
    yield Notice(Live("board", incident.number), room=True, pin=True, quiet=True)
    announcement = Card(
        headline(incident),
        (f"Incident {incident.number}. Do not self-dispatch: agencies that are needed will be asked.",),
    )
    yield Notice(announcement, incident.number, alerts_channel=True)
    yield from _tell_commander(turn, incident, event.particulars.commander)


def _tell_commander(turn: Turn, incident: Incident, commander: str | None) -> Iterator[Notice]:
    card = Card(
        f"{alarm_prefix(incident)}You are recorded as commander of {incident.name}",
        (*alarm_lines(incident), "You can now order, as in: need 2 tenders"),
    )
    higher = [level for level in turn.plan.coordination.levels if incident.level and level > incident.level]
    if higher:
        started = (
            f"{incident.activated_by} has started Level {incident.level} coordination. Do you need more?"
        )
        upgrades = tuple(
            button(f"Upgrade to Level {level}", "level", incident.number, level) for level in higher
        )
        card = replace(card, lines=(started, *card.lines), buttons=upgrades)
    if people := turn.others(commander):
        yield Notice(card, incident.number, people=people)


@announces(Joined)
def _joined(turn: Turn, event: Joined) -> Iterator[Effect]:
    yield Invite(event.incident, event.people)
    yield Notice(Live("board", event.incident), newcomers=event.people, pin=True, quiet=True)


@announces(Paged)
def _paged(turn: Turn, event: Paged) -> Iterator[Notice]:
    count = turn.county.incidents[event.incident].page.count
    yield Notice(Live("page", event.incident, about=str(count)), people=event.people, urgent=True)


@announces(PageAcknowledged)
def _acknowledged(turn: Turn, event: PageAcknowledged) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if event.by != incident.activated_by and level_of(turn.county, incident) is None:
        sign = incident.team.designators.get(event.by)
        card = Card(
            f"{event.by} acknowledged, and is coordinating {incident.name}" + (f" as {sign}" if sign else ""),
            footer=phone_of(turn.view, event.by),
        )
        yield Notice(card, incident.number, room=True, quiet=True)


@announces(PageUnanswered)
def _unanswered(turn: Turn, event: PageUnanswered) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    others = [contact_of(turn.view, name) for name in turn.coordinators if name != incident.activated_by]
    cause = f"has answered {incident.page.count} pages" if incident.page.count else "can be paged by chat"
    card = Card(
        f"No coordinator {cause} for {incident.name}: use the radio or phone",
        present(f"Try: {'; '.join(others)}" if others else None, "Your orders go out all the same."),
    )
    yield Notice(card, incident.number, room=True, alert=present(incident.commander, incident.activated_by))


@announces(ParticularsSet)
def _particulars_set(turn: Turn, event: ParticularsSet) -> Iterator[Notice]:
    incident, given = turn.county.incidents[event.incident], event.particulars
    news = present(
        *(f"{label_of(incident, detail)}: {value}" for detail, value in given.details.items()),
        f"Area: {given.destination.area}" if given.destination and given.destination.area else None,
        f"Place: {whereabouts(incident)}" if given.agency or given.position else None,
        f"Commander: {given.commander}" if given.commander else None,
        f"Level: {given.level}" if given.level else None,
    )
    if not news:
        return
    were = (f"{label_of(incident, detail)} was: {text}" for detail, text in event.replaced.items())
    card = Card(f"{incident.name}. {news[0]}", (*news[1:], *were), footer=f"Set by {event.by}")
    retunes = {"channel", "tactical", *HAZARDS} & given.details.keys()
    redirects = given.position or {"staging", "secondary_staging", "command_post"} & given.details.keys()
    concerned = [a.resource for a in incident.active_assignments if retunes or (redirects and not a.arrived)]
    hazard = not given.details.keys().isdisjoint(HAZARDS)
    alert = turn.others(*crews_of(turn.county, incident, concerned), *(incident.commanders if hazard else ()))
    yield Notice(card, incident.number, sender=True, room=True, alert=alert, urgent=hazard, quiet=not hazard)
    yield from _tell_commander(turn, incident, given.commander)


@announces(RoomLost)
def _room_lost(turn: Turn, event: RoomLost) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if incident.open:
        card = Card(
            f"{incident.name} is running in direct messages on {event.platform.title()}",
            (
                f"Its channel cannot be used: {event.reason}.",
                "Nothing is lost. Type to me here as you would there.",
            ),
        )
        yield Notice(card, incident.number, people=present(incident.commander, *turn.coordinators))
        board = Live("board", incident.number)
        yield Notice(board, newcomers=tuple(incident.participants), pin=True, quiet=True)


@announces(NotInvited)
def _not_invited(turn: Turn, event: NotInvited) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"{listed(event.reasons)} could not be added to {incident.name}'s {event.platform.title()} channel",
        tuple(f"{name}: {reason}" for name, reason in event.reasons.items()),
        footer="Its traffic goes to them by direct message instead.",
    )
    yield Notice(card, incident.number, people=turn.coordinators)
    yield Notice(Live("board", incident.number), newcomers=tuple(event.reasons), quiet=True)


@announces(Closed)
def _closed(turn: Turn, event: Closed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    left = [unit.label for unit in incident.scene.par.left] if incident.scene.par else []
    missing = listed([*in_doubt(incident), *left])
    card = Card(
        f"{incident.name} is closed" + (", with people NOT ACCOUNTED FOR" if missing else ""),
        (
            f"Closed by {event.by} at {turn.view.time(turn.now)}. All units are released.",
            *present(f"NOT ACCOUNTED FOR: {missing}" if missing else None),
            *alarm_lines(incident),
            *present(f"Overridden: {event.reason}" if event.reason else None),
            *present(f"Reason: {event.note}" if event.note else None),
            *detail_lines(incident, "size_up"),
        ),
        footer=f"For the transcript, type: log {incident.number}",
    )
    yield Notice(
        card,
        incident.number,
        sender=event.by != AUTOMATIC,
        room=True,
        alert=(*turn.others(*incident.commanders), *(turn.coordinators if missing else ())),
        urgent=bool(missing),
        alerts_channel=True,
    )
