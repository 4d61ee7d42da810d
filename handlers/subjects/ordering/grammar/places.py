"""Tells a place to report to from a time, and from the rest of a reason."""

from handlers.language.clocks import looks_like_a_time
from handlers.language.days import STREET
from handlers.language.phrases import any_of
from handlers.language.positions import POSITION
from handlers.language.scanner import Scanner

LATER = any_of(
    "later|minutes|min|mins|hour|hours|hr|hrs|morning|afternoon|evening|night|overnight|shift|next week|"
    "op period|ops period|operational period|dark|dusk|dawn|daybreak|daylight|sunrise|sunset|first light|"
    "last light"
)
PART_OF_A_PLACE = any_of("gate|entrance|lot|parking|building|bldg|door|exit|corner|driveway|suite|apt|dock")
_PLACE = (
    STREET
    | PART_OF_A_PLACE
    | "staging|scene|command post|cp|icp|base|camp|station|division|div|sector|flank|rehab|lz|landing zone"
    | "helispot|drop point|fill site|dump site|hydrant|intersection|address|cr|fm|rm|route|rt|mile|floor"
    | "house|barn|store|hall|field|airport|fairgrounds|pond|river|alpha|bravo|charlie|delta"
)
# What follows "damage to" or "transport to" may be a place, but not the one where the unit reports.
_TAKES_TO = any_of("damage|exposed|due|threat|transport|transfer")
HARM = _TAKES_TO | (
    "burn|burns|cut|cuts|injury|injuries|wound|wounds|laceration|lacerations|trauma|blow|pain|gsw|bite|"
    "exposure|reaction"
)
_CLAUSE_ENDS = ("", ",", "to", "for", "with", "and", "at", "on", "in", "from")
_LONGEST_NAME = 5


def holds_a_time(scan: Scanner, start: int, end: int) -> bool:
    """As "first light" and "13/7" do, and "Sunrise Church" does not."""
    for index in range(start, end):
        if found := scan.sees(LATER, index - scan.at):
            rest = range(found.end, min(found.end + 2, end))
            if not any(_names_a_place(scan, each - scan.at) for each in rest):
                return True
    return looks_like_a_time(scan, start, end)


def continues_a_reason(scan: Scanner) -> bool:
    """At the "to" of "burns to the hands". Within a reason, only what is plainly a place begins one."""
    if scan.word().plain == "to" and scan.sees(_TAKES_TO, -1):
        return True
    if POSITION.match(scan.line, scan.word(1).start) or (scan.word(1).digits or 0) >= 100:
        return False
    for ahead in range(1, _LONGEST_NAME + 1):
        if scan.word(ahead).plain in _CLAUSE_ENDS:
            break
        if scan.sees(_PLACE, ahead) if scan.sees(HARM, -1) else _names_a_place(scan, ahead):
            return False
    return True


def _names_a_place(scan: Scanner, ahead: int) -> bool:
    word = scan.word(ahead)
    named = scan.line[word.start : word.end].istitle() and not scan.thing(ahead)
    return named or word.plain.startswith('"') or scan.sees(_PLACE, ahead) is not None
