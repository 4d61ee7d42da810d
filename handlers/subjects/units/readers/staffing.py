"""Reads which of an agency's units share a crew."""

from domain.model.resources import Resource
from domain.units.commands.staffing import CrossStaffUnits
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, verb
from handlers.language import names
from handlers.language.phrases import table
from handlers.language.scanner import NotUnderstood, Scanner

_SHARED = table(
    {
        True: "share a crew|share crew|share one crew|are cross staffed|cross staffed|crossstaffed",
        False: "has its own crew|have their own crews|has own crew|own crew|is not cross staffed|"
        "are not cross staffed|not cross staffed",
    }
)


@verb("cross staff|crossstaff|cross staffed|cross staffing")
def cross_staff(reading: Reading, scan: Scanner) -> None:
    scan.eat(":")
    named = names.read_units(scan)
    if scan.eat("with"):
        named += names.read_units(scan)
    units = _settled(reading, scan, named)
    if not scan.done:
        unknown = names.no_such_unit(reading.plan, scan.rest().removeprefix("and "), reading.person.agency)
        raise NotUnderstood(unknown.cause, unknown.hint)
    reading.do(CrossStaffUnits(units=units))


@shape(_SHARED)
def _shares_a_crew(reading: Reading, scan: Scanner) -> bool:
    """As in "Engine 1 and Brush 1 share a crew"."""
    named = names.read_units(scan)
    scan.eat("is")
    shared = scan.take(_SHARED)
    if shared and scan.eat("with"):
        named += names.read_units(scan)
    if not named or shared is None or not scan.done:
        return False
    reading.do(CrossStaffUnits(units=_settled(reading, scan, named), shared=shared))
    return True


def _settled(reading: Reading, scan: Scanner, named: list[names.UnitName]) -> tuple[Resource, ...]:
    return tuple(name.settle(scan, lambda unit: unit.agency == reading.person.agency) for name in named)
