"""Draws the rotation lists."""

from domain.model.rotation import Move
from domain.model.rules.rotation import RotationList
from domain.queries import rotation_lists
from domain.rotation.on_deck import can_go, in_season
from handlers.dialogue.registry import button, short_name
from handlers.messages.cards import Card, Section, non_empty
from handlers.messages.wording import View, dotted, present, sentence

MOVES_SHOWN = 15


def overview(view: View) -> Card:
    known = rotation_lists.lists(view.county)
    sections = (Section(sentence(name), _places(view, name, rules)) for name, rules in known.items())
    return Card(
        "Rotation lists",
        sections=non_empty(sections),
        buttons=tuple(
            button(f"Moves: {name}", "rotation", short_name(name))
            for name in known
            if rotation_lists.state_of(view.county, name).moves
        ),
    )


def one_list(view: View, name: str) -> Card:
    rules, moves = rotation_lists.lists(view.county)[name], rotation_lists.state_of(view.county, name).moves
    off_season = rules.on_deck and not in_season(view.county, name, rules, view.now)
    history = tuple(
        f"{view.time(move.at)} {move.member}: {_moved(move)}" for move in reversed(moves[-MOVES_SHOWN:])
    )
    return Card(
        f"The {name} list",
        present(
            *_places(view, name, rules, moves=False),
            "Out of season: nobody is on deck." if off_season else None,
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
    held = rotation_lists.resources_by_member(county, rules)
    last = {move.member: move for move in rotation.moves}
    lines = []
    for place, member in enumerate(rotation_lists.in_order(county, name, rules), 1):
        until = rotation.off_until.get(member)
        if member in rotation.off_until:
            state = "off the list" + (f" until {view.time(until)}" if until else "")
        elif not can_go(county, name, member, held[member]):
            state = "not available"
        else:
            state = "on deck" if member in rotation.on_deck else ""
        lines.append(
            dotted(f"{place}. {member}", state, _moved(last[member]) if moves and member in last else None)
        )
    return tuple(lines)
