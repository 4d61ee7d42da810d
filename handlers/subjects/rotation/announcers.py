"""Says who is told when a member moves on a rotation list, or comes on or off deck."""

from collections.abc import Iterator

from domain.events.rotation import Corrected, DeckChanged, PlaceRestored, PutBack, Rotated, TakenOff
from domain.queries import rotation_lists
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import people_at
from handlers.messages.wording import present


def _people(turn: Turn, name: str, member: str) -> tuple[str, ...]:
    rules = rotation_lists.lists(turn.county).get(name)
    if rules and rules.by == "person":
        return (member,)
    return people_at(turn.county, member)


@announces(DeckChanged)
def _deck_changed(turn: Turn, event: DeckChanged) -> Iterator[Notice]:
    minutes = turn.plan.outside.assemble_minutes
    for member in event.came_on:
        card = Card(
            f"{member} is ON DECK on the {event.name} list",
            present(f"Be ready to reach an assembly point within {minutes:g} minutes." if minutes else None),
            footer=f"If you cannot be, type: take us off the {event.name} list until DATE",
        )
        yield Notice(card, people=_people(turn, event.name, member))
    for member in event.went_off:
        yield Notice(
            Card(f"{member} is off deck on the {event.name} list"),
            people=_people(turn, event.name, member),
            quiet=True,
        )


@announces(Rotated)
def _rotated(turn: Turn, event: Rotated) -> Iterator[Notice]:
    card = Card(f"{event.member} goes to the bottom of the {event.name} list: {event.why}")
    yield Notice(card, event.incident, people=_people(turn, event.name, event.member), quiet=True)


@announces(PlaceRestored)
def _restored(turn: Turn, event: PlaceRestored) -> Iterator[Notice]:
    card = Card(f"{event.member} has its place back on the {event.name} list: {event.why}")
    yield Notice(
        card, event.incident, sender=True, people=_people(turn, event.name, event.member), quiet=True
    )


@announces(Corrected)
def _corrected(turn: Turn, event: Corrected) -> Iterator[Notice]:
    card = Card(
        f"{event.by} moved {event.member} to place {event.order.index(event.member) + 1} on the {event.name} "
        "list",
        present(event.why),
    )
    yield Notice(card, sender=True, people=_people(turn, event.name, event.member))


@announces(TakenOff)
def _taken_off(turn: Turn, event: TakenOff) -> Iterator[Notice]:
    until = f" until {turn.view.time(event.until)}" if event.until else ""
    days = turn.plan.outside.long_absence_days
    card = Card(
        f"{event.member} is off the {event.name} list{until}",
        present(f"The place is kept for an absence of under {days:g} days." if days else None),
        footer=f"To end it, type: put us back on the {event.name} list",
    )
    yield Notice(card, sender=True, people=turn.others(*turn.dispatchers), quiet=True)


@announces(PutBack)
def _put_back(turn: Turn, event: PutBack) -> Iterator[Notice]:
    card = Card(f"{event.member} is back on the {event.name} list")
    yield Notice(
        card,
        sender=event.by is not None,
        people=turn.others(*_people(turn, event.name, event.member)),
        quiet=True,
    )
