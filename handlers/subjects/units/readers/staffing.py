"""Which of an agency's units share a crew."""

from domain.model.resources import Resource
from domain.units.commands import staffing
from handlers.dialogue.registry import command, shape
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import table
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card
from handlers.subjects.units.cards import where_it_stands

_SHARED = table(
    {
        True: "share a crew|share crew|share one crew|are cross staffed|cross staffed|crossstaffed",
        False: "has its own crew|have their own crews|has own crew|own crew|is not cross staffed|"
        "are not cross staffed|not cross staffed",
    }
)


@command("cross staff|crossstaff|cross staffed|cross staffing")
def cross_staff(turn: Turn, scan: Scanner) -> None:
    scan.eat(":")
    units = _own_units(turn, scan)
    if scan.eat("with"):
        units += _own_units(turn, scan)
    if not scan.done:
        unknown = names.no_such_unit(turn.plan, scan.rest().removeprefix("and "), turn.person.agency)
        raise NotUnderstood(unknown.cause, unknown.hint)
    _change(turn, units, shared=True)


@shape()
def _shares_a_crew(turn: Turn, scan: Scanner) -> bool:
    """As in "Engine 1 and Brush 1 share a crew"."""
    start = scan.at
    units = _own_units(turn, scan) if scan.finds(_SHARED) else []
    scan.eat("is")
    shared = scan.take(_SHARED)
    if shared and scan.eat("with"):
        units += _own_units(turn, scan)
    if not units or shared is None or not scan.done:
        scan.at = start
        return False
    _change(turn, units, shared=shared)
    return True


def _own_units(turn: Turn, scan: Scanner) -> list[Resource]:
    return [name.settle(scan, lambda u: u.agency == turn.person.agency) for name in names.read_units(scan)]


def _change(turn: Turn, units: list[Resource], *, shared: bool) -> None:
    (staffing.share_crew if shared else staffing.give_own_crew)(turn.ledger, turn.person, units)
    turn.number = None
    turn.reply(
        Card(
            "While one of these is out, the others are not asked for" if shared else "Own crew recorded",
            tuple(f"{unit.label}: {where_it_stands(turn.view, unit)}" for unit in units),
            footer=f"To undo it: {units[0].name} has its own crew" if shared else "",
        )
    )
