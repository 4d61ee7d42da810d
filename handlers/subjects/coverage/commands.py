"""`coverage`, moves by hand, and backfill."""

from domain.coverage import covers, move_ups
from domain.model.plan import Station
from domain.model.resources import Need
from domain.model.values import Refused
from domain.queries.availability import status_of
from domain.queries.coverage import STRUCTURE_ENGINE, quarters
from handlers.dialogue.registry import command, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import NEGATION, ORDER_VERBS
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice

_USAGE = "move AGENCY UNIT to AGENCY station 2"
_TO = any_of("up|to|into|over|cover|for")
_HOUSE = any_of("s|house|quarters|station")
_BACKFILL = any_of(
    "backfill|back fill|change of quarters|cover co|cover company|cover engine|cover unit|station coverage|"
    "to cover|relocate|cover"
)
_IDLE = any_of("a|an|the|with|to|at|for|our|my|us|we|i|1|one|somewhere")
_UNMANNED = any_of("uncovered|unstaffed|unmanned|is uncovered|is unstaffed|is empty")


@command("coverage|move up board|moveup board|move ups")
def coverage(turn: Turn, scan: Scanner) -> None:
    scan.eat("map", "board", "?")
    scan.finish("coverage")
    turn.number = None
    turn.reply(Live("move_ups", 0, about="with map"))
    _send_map(turn, quiet=True)


@tap("coverage_map")
def _map(turn: Turn, arguments: list[str]) -> None:
    _send_map(turn, quiet=False)


def _send_map(turn: Turn, *, quiet: bool) -> None:
    if any(station.position for station in turn.plan.stations):
        turn.tell(Notice(Card("Coverage map"), sender=True, quiet=quiet, file="coverage_map"))


@command("offer move ups|offer moves|offer the move ups")
def offer(turn: Turn, scan: Scanner) -> None:
    scan.finish("offer move-ups")
    move_ups.offer(turn.ledger, turn.person, None)


@tap("move_ups")
def _offer(turn: Turn, arguments: list[str]) -> None:
    move_ups.offer(turn.ledger, turn.person, int(arguments[0]))


def _read_quarters(scan: Scanner, own: str = "") -> Station | None:
    """[AGENCY] [station] N, or an agency that has but one. `own` settles a number that several use."""
    start = scan.at
    agency = names.read_agency(scan)
    scan.eat("s")
    after = scan.at
    station = (own and not agency and names.read_station(scan, own)) or names.read_station(scan, agency)
    theirs = [s for s in scan.plan.stations if s.agency == agency]
    if not station and agency and scan.sees(names.STATION) and scan.word(1).plain not in ("", ","):
        known = ", ".join(s.name for s in theirs) or "none"
        raise Refused(f"{agency} has no station “{scan.text(scan.at + 1)}”.", f"Its stations: {known}.")
    if not station and len(theirs) > 1:
        raise scan.which(f"Which {agency} station?", start, after, (quarters(s).label for s in theirs))
    scan.skip(_HOUSE)
    station = station or next(iter(theirs), None)
    scan.at = scan.at if station else start
    return station


@command("move|move up")
def move(turn: Turn, scan: Scanner) -> None:
    unit, start = names.read_unit(scan), scan.at
    origin = None if unit else _read_quarters(scan)
    end = scan.at
    scan.skip(_TO)
    home = scan.eat("home") or (scan.eat("back") and scan.eat("home"))
    to = None if home or not (unit or origin) else _read_quarters(scan)
    if not (to or (home and unit)):
        raise NotUnderstood(
            "Say which unit moves, and to which station. Nothing was moved.", f"Try: {_USAGE}"
        )
    scan.finish(_USAGE)
    if origin:
        there = [u.resource for u in turn.plan.units if turn.county.station_of(u.resource) == origin]
        free = [each for each in there if status_of(turn.county, each) == "available"]
        if not free:
            raise Refused(f"{quarters(origin).label} has no unit free.", f"Try: {_USAGE}")
        if len(free) > 1:
            raise scan.which("Which unit moves?", start, end, (each.label for each in free))
    resource = (
        unit.settle(scan, lambda u: u.agency == turn.person.agency and not turn.person.coordinates)
        if unit
        else free[0]
    )
    turn.number = None
    if to:
        covers.move(turn.ledger, turn.person, resource, to)
    else:
        covers.send_home(turn.ledger, turn.person, resource)


@shape()
def _send_home(turn: Turn, scan: Scanner) -> bool:
    """`release` and `send home` of a unit that is covering."""
    if not (turn.county.coverage.covers and scan.eat("release", "send")):
        return False
    home = scan.word(-1).plain == "release" or scan.eat("home")
    unit = names.read_unit(scan)
    covering = [each for each in unit.fits if turn.county.coverage.cover_by(each)] if unit else []
    if len(covering) != 1 or not (scan.eat("home") or home) or not scan.done:
        return False
    covers.send_home(turn.ledger, turn.person, covering[0])
    return True


@shape()
def _backfill(turn: Turn, scan: Scanner) -> bool:
    """As in "backfill station 2 with an engine" and "need an engine to cover station 1"."""
    if not scan.finds(_BACKFILL) or scan.finds(NEGATION) or "?" in scan.line:
        return False
    led = scan.take(ORDER_VERBS) is not None or scan.sees(_BACKFILL) is not None
    need, to, central, said = None, None, False, False
    while not scan.done and scan.word().plain != ",":
        if scan.take(_BACKFILL):
            said = True
        elif scan.eat("central"):
            central = True
        elif (
            to is None
            and scan.word().plain not in ("1", "one")
            and (to := _read_quarters(scan, turn.person.agency))
        ):
            pass
        elif need is None and (found := scan.thing()) and len(found.meanings) == 1 and not found.plural:
            need, scan.at = found.meanings[0], found.end
        elif not (scan.match(_IDLE) or scan.match(COURTESY) or scan.match(names.STATION)):
            return False
    if not (led and said) or isinstance(need, str) or (need and need.position) or scan.finds(ORDER_VERBS):
        return False
    if need is None or need == Need(kind="engine"):
        need = Need(kind=STRUCTURE_ENGINE.kind, types=STRUCTURE_ENGINE.types)
    label = turn.plan.kinds[need.kind].label
    if to is None:
        ours = [s for s in turn.plan.stations if s.agency == turn.person.agency and not central]
        centre = turn.plan.centre
        if central and centre:
            ours = sorted(
                (s for s in turn.plan.stations if s.position),
                key=lambda s: centre.miles_to(s.position or centre),
            )[:3]
        if not ours:
            raise Refused(
                "Say which station is to be covered.", "Try: backfill AGENCY station 2 with an engine"
            )
        if len(ours) > 1 or central:
            raise Unclear(
                "Cover which station?",
                ((quarters(s).label, [f"backfill {quarters(s).label} with a {label}"]) for s in ours),
            )
        to = ours[0]
    turn.number = None
    covers.backfill(turn.ledger, turn.person, need, to)
    return True


@shape()
def _unmanned(turn: Turn, scan: Scanner) -> bool:
    """As in "station 4 uncovered", which only says that its units cannot go."""
    station = _read_quarters(scan, turn.person.agency) if scan.finds(_UNMANNED) else None
    if station is None or not scan.take(_UNMANNED) or not scan.done:
        return False
    there = [u.resource for u in turn.plan.units if turn.plan.home_of(u.resource) == station]
    free = ", ".join(unit.label for unit in there if status_of(turn.county, unit) == "available")
    if not free:
        raise Refused(
            f"{quarters(station).label} already has no unit available.",
            "For cover, type: backfill " + quarters(station).label,
        )
    raise Unclear(
        f"Nothing is recorded yet. Are these all without a crew: {free}?",
        [("Yes, none can go", [f"{free} busy"])],
    )
