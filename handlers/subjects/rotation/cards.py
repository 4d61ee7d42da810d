"""The rotation lists, and the word to those who come on deck or go off it."""

from collections.abc import Iterator

from domain.events import rotation as events
from domain.model.resources import Resource
from domain.model.rotation import Move
from domain.model.rules.rotation import RotationList
from domain.queries import rotation_lists
from handlers.dialogue.registry import announces, button, short_name
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import View, dotted, present, sentence

MOVES_SHOWN = 15


def overview(view: View) -> Card:
    known = rotation_lists.lists(view.county)
    sections = (Section(sentence(name), _places(view, name, rules)) for name, rules in known.items())
    return Card(
        "Rotation lists",
        sections=tuple(section for section in sections if section.lines),
        buttons=tuple(
            button(f"Moves: {name}", "rotation", short_name(name))
            for name in known
            if rotation_lists.state_of(view.county, name).moves
        ),
    )


def one_list(view: View, name: str) -> Card:
    rules, moves = rotation_lists.lists(view.county)[name], rotation_lists.state_of(view.county, name).moves
    resting = rules.on_deck and not rotation_lists.in_season(view.county, name, rules, view.now)
    history = tuple(
        f"{view.time(move.at)} {move.member}: {_moved(move)}" for move in reversed(moves[-MOVES_SHOWN:])
    )
    return Card(
        f"The {name} list",
        present(
            *_places(view, name, rules, moves=False), "Out of season: nobody is on deck." if resting else None
        ),
        (Section("Moves, newest first", history or ("None yet.",)),),
        footer=f"Each incident's log has the other {len(moves) - MOVES_SHOWN}."
        if len(moves) > MOVES_SHOWN
        else "",
    )


def _moved(move: Move) -> str:
    return f"{move.to}, {move.why}"


def _places(view: View, name: str, rules: RotationList, *, moves: bool = True) -> tuple[str, ...]:
    county, rotation = view.county, rotation_lists.state_of(view.county, name)
    held, last = rotation_lists.holdings(county, rules), {move.member: move for move in rotation.moves}
    lines = []
    for place, member in enumerate(rotation_lists.in_order(county, name, rules), 1):
        until = rotation.off_until.get(member)
        if member in rotation.off_until:
            state = "off the list" + (f" until {view.time(until)}" if until else "")
        elif not rotation_lists.can_go(county, name, member, held[member]):
            state = "not available"
        else:
            state = "on deck" if member in rotation.on_deck else ""
        lines.append(
            dotted(f"{place}. {member}", state, _moved(last[member]) if moves and member in last else None)
        )
    return tuple(lines)


def _people(turn: Turn, name: str, member: str) -> tuple[str, ...]:
    rules = rotation_lists.lists(turn.county).get(name)
    if rules and rules.by == "person":
        return (member,)
    return people_of(turn.county, [Resource(agency=member, name="", kind="")])


@announces(events.DeckChanged)
def _deck_changed(turn: Turn, event: events.DeckChanged) -> Iterator[Notice]:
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


@announces(events.Rotated)
def _rotated(turn: Turn, event: events.Rotated) -> Iterator[Notice]:
    card = Card(f"{event.member} goes to the bottom of the {event.name} list: {event.why}")
    yield Notice(card, event.incident, people=_people(turn, event.name, event.member), quiet=True)


@announces(events.PlaceRestored)
def _restored(turn: Turn, event: events.PlaceRestored) -> Iterator[Notice]:
    card = Card(f"{event.member} has its place back on the {event.name} list: {event.why}")
    yield Notice(
        card, event.incident, sender=True, people=_people(turn, event.name, event.member), quiet=True
    )


@announces(events.Corrected)
def _corrected(turn: Turn, event: events.Corrected) -> Iterator[Notice]:
    card = Card(
        f"{event.by} moved {event.member} to place {event.order.index(event.member) + 1} on the {event.name} "
        "list",
        present(event.why),
    )
    yield Notice(card, sender=True, people=_people(turn, event.name, event.member))


@announces(events.TakenOff)
def _taken_off(turn: Turn, event: events.TakenOff) -> Iterator[Notice]:
    until = f" until {turn.view.time(event.until)}" if event.until else ""
    days = turn.plan.outside.long_absence_days
    card = Card(
        f"{event.member} is off the {event.name} list{until}",
        present(f"The place is kept for an absence of under {days:g} days." if days else None),
        footer=f"To end it, type: put us back on the {event.name} list",
    )
    yield Notice(card, sender=True, people=turn.others(*turn.dispatchers), quiet=True)


@announces(events.PutBack)
def _put_back(turn: Turn, event: events.PutBack) -> Iterator[Notice]:
    card = Card(f"{event.member} is back on the {event.name} list")
    yield Notice(
        card,
        sender=event.by is not None,
        people=turn.others(*_people(turn, event.name, event.member)),
        quiet=True,
    )
