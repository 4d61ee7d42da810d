"""Says who is told when a move-up is proposed, offered, answered or ended."""

from collections.abc import Iterator

from domain.events import coverage
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import because, contacts_for, present


@announces(coverage.CoordinatorsTold)
def _told(turn: Turn, event: coverage.CoordinatorsTold) -> Iterator[Notice]:
    if not event.seen:
        yield Notice(Live("move_ups", 0), people=turn.coordinators, urgent=True)


@announces(coverage.CoverAsked)
def _asked(turn: Turn, event: coverage.CoverAsked) -> Iterator[Notice]:
    cover = turn.county.coverage.covers.get(event.number)
    if cover and cover.awaits_answer:
        yield Notice(Live("cover", 0, about=str(event.number)), people=event.recipients, urgent=True)
        asked = [
            e
            for e in turn.events
            if isinstance(e, coverage.CoverAsked) and e.number in turn.county.coverage.covers
        ]
        first, *rest = (
            f"{e.resource.label} {'is moved up to' if e.by_hand else 'is being asked to cover'} {e.to.label}"
            for e in asked
        )
        mine = turn.sender is not None and turn.sender.name == event.by
        yield Notice(
            Card(first, tuple(rest)),
            sender=mine,
            people=turn.others(*turn.coordinators, event.by),
            quiet=True,
        )


@announces(coverage.CoverAccepted)
def _accepted(turn: Turn, event: coverage.CoverAccepted) -> Iterator[Notice]:
    if cover := turn.county.coverage.covers.get(event.number):
        theirs = people_of(turn.county, [cover.resource])
        yield Notice(Live("cover", 0, about=str(cover.number)), people=theirs, urgent=True)
        hosts = (person.name for person in turn.county.directory.officers(cover.to.agency))
        told = tuple(name for name in (*turn.coordinators, *hosts) if name not in theirs)
        yield Notice(
            Card(f"{cover.resource.label} is covering {cover.to.label}", footer=f"By {event.by}"),
            people=told,
            quiet=True,
        )


@announces(coverage.CoverUnconfirmed)
def _unconfirmed(turn: Turn, event: coverage.CoverUnconfirmed) -> Iterator[Notice]:
    if cover := turn.county.coverage.covers.get(event.number):
        phones = contacts_for(turn.view, cover.resource)
        unit = cover.resource
        title = f"{unit.agency} has not confirmed that {unit.name} is going to {cover.to.label}: phone them"
        yield Notice(Card(title, present(f"Call: {phones}" if phones else None)), people=(cover.by,))


@announces(coverage.CoverEnded)
def _ended(turn: Turn, event: coverage.CoverEnded) -> Iterator[Notice]:
    unit, place = event.resource, event.to.label
    if event.outcome == "moved_on":
        return
    told = {
        "declined": f"{unit.agency} declined to cover {place} with {unit.name}{because(event.reason)}",
        "no_answer": f"No answer from {unit.agency} on covering {place} with {unit.name}",
        "undelivered": f"Not delivered to {unit.agency}: phone them about covering {place} with {unit.name}",
        "not_needed": f"{unit.label} is no longer needed at {place}"
        + (", and is sent home" * event.was_standing),
        "called_away": f"{unit.label} can no longer cover {place}",
    }[event.outcome]
    lapsed = event.outcome in ("no_answer", "undelivered")
    phones = contacts_for(turn.view, unit)
    lines = (
        (f"Call: {phones}", f"If they can go, type: move {unit.label} to {place}")
        if lapsed and phones
        else ()
    )
    yield Notice(
        Card(told, lines), people=turn.coordinators, quiet=event.outcome in ("not_needed", "called_away")
    )
    if event.outcome != "undelivered" and not (event.outcome == "called_away" and event.was_standing):
        then = "Return to quarters." if event.was_standing else "Do not respond."
        yield Notice(
            Card(f"{unit.label}: the move-up to {place} is over. {then}"),
            people=people_of(turn.county, [unit]),
            urgent=True,
        )
