"""Reads `coverage`, moves by hand, requests for backfill, and an agency's answer to a move-up."""

from domain.coverage.commands import AnswerCover, MoveUpUnit, OfferMoveUps, RequestBackfill, SendCoverHome
from domain.model.coverage import Cover
from domain.model.plan import Station
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from domain.queries import access
from domain.queries.availability import status_of
from domain.queries.coverage import STRUCTURE_ENGINE, quarters
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, tap, verb
from handlers.dialogue.talk import offer_order_within
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import ARTICLE, COURTESY, NEGATION, ORDER_VERBS, WE
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.subjects.ordering.cards.request import names_of
from handlers.subjects.ordering.grammar.answer import PLAIN_NO, PLAIN_YES, read_answer
from handlers.subjects.ordering.readers import answering

_USAGE = "move AGENCY UNIT to AGENCY station 2"
_TO = any_of("up|to|into|over|cover|for")
_HOUSE = any_of("s|house|quarters|station")
_BACKFILL = any_of(
    "backfill|back fill|change of quarters|cover co|cover company|cover engine|cover unit|station coverage|"
    "to cover|relocate|cover"
)
_BACKFILL_FILLER = ARTICLE | WE | "with|to|at|for|our|my|us|1|one|somewhere"
_COVER = any_of("cover|covering|move up|moveup|backfill")
_UNSTAFFED = any_of("uncovered|unstaffed|unmanned|is uncovered|is unstaffed|is empty")


@verb("coverage|move up board|moveup board|move ups")
def coverage(reading: Reading, scan: Scanner) -> None:
    scan.eat("map", "board", "?")
    scan.finish("coverage")
    reading.number = None
    reading.reply(Live("move_ups", 0, about="with map"))
    _send_map(reading, quiet=True)


@tap("coverage_map")
def _map(reading: Reading, arguments: list[str]) -> None:
    _send_map(reading, quiet=False)


def _send_map(reading: Reading, *, quiet: bool) -> None:
    if any(station.position for station in reading.plan.stations):
        reading.tell(Notice(Card("Coverage map"), sender=True, quiet=quiet, file="coverage_map"))


@verb("offer move ups|offer moves|offer the move ups")
def offer(reading: Reading, scan: Scanner) -> None:
    scan.finish("offer move-ups")
    reading.do(OfferMoveUps())


@tap("move_ups")
def _offer(reading: Reading, arguments: list[str]) -> None:
    reading.do(OfferMoveUps(proposal=int(arguments[0])))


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
        words = scan.text(scan.at + 1)
        raise Refused(f"{agency} has no station “{words}”.", f"Its stations: {known}.", quoting=words)
    if not station and len(theirs) > 1:
        raise scan.which(f"Which {agency} station?", start, after, (quarters(s).label for s in theirs))
    scan.skip(_HOUSE)
    station = station or next(iter(theirs), None)
    scan.at = scan.at if station else start
    return station


@verb("move|move up")
def move(reading: Reading, scan: Scanner) -> None:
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
        there = [u.resource for u in reading.plan.units if reading.county.station_of(u.resource) == origin]
        free = [each for each in there if status_of(reading.county, each) == "available"]
        if not free:
            raise Refused(f"{quarters(origin).label} has no unit free.", f"Try: {_USAGE}")
        if len(free) > 1:
            raise scan.which("Which unit moves?", start, end, (each.label for each in free))
    resource = (
        unit.settle(scan, lambda u: u.agency == reading.person.agency and not reading.person.coordinates)
        if unit
        else free[0]
    )
    reading.number = None
    reading.do(MoveUpUnit(unit=resource, to=quarters(to)) if to else SendCoverHome(unit=resource))


@shape(_BACKFILL)
def _backfill(reading: Reading, scan: Scanner) -> bool:
    """As in "backfill station 2 with an engine" and "need an engine to cover station 1"."""
    if scan.finds(NEGATION) or "?" in scan.line or not (scan.take(ORDER_VERBS) or scan.sees(_BACKFILL)):
        return False
    need, to, central, said = None, None, False, False
    while not scan.done and scan.word().plain != ",":
        if scan.take(_BACKFILL):
            said = True
        elif scan.eat("central"):
            central = True
        elif (
            to is None
            and scan.word().plain not in ("1", "one")
            and (to := _read_quarters(scan, reading.person.agency))
        ):
            pass
        elif need is None and (found := scan.thing()) and len(found.meanings) == 1 and not found.plural:
            need, scan.at = found.meanings[0], found.end
        elif not (scan.match(_BACKFILL_FILLER) or scan.match(COURTESY) or scan.match(names.STATION)):
            return False
    if not said or isinstance(need, str) or (need and need.position) or scan.finds(ORDER_VERBS):
        return False
    if need is None or need == Need(kind="engine"):
        need = Need(kind=STRUCTURE_ENGINE.kind, types=STRUCTURE_ENGINE.types)
    stations = [to] if to else _likely_stations(reading, central=central)
    requests = [RequestBackfill(need=need, to=quarters(station)) for station in stations]
    if not requests:
        raise Refused("Say which station is to be covered.", "Try: backfill AGENCY station 2 with an engine")
    if to is None and (len(requests) > 1 or central):
        raise Unclear("Cover which station?", ((request.to.label, [request]) for request in requests))
    reading.do(requests[0])
    return True


def _likely_stations(reading: Reading, *, central: bool) -> list[Station]:
    """The sender's own, or the three nearest to the middle of the county."""
    stations, centre = reading.plan.stations, reading.plan.centre
    if not central:
        return [station for station in stations if station.agency == reading.person.agency]
    if centre is None:
        return []
    return sorted((s for s in stations if s.position), key=lambda s: centre.miles_to(s.position or centre))[
        :3
    ]


@shape(_UNSTAFFED)
def _unstaffed(reading: Reading, scan: Scanner) -> bool:
    """As in "station 4 uncovered", which only says that its units cannot go."""
    start = scan.at
    names.read_agency(scan)
    # Otherwise any line that began with an agency would be asked which of its stations is meant.
    if not any(map(scan.sees, (_UNSTAFFED, _HOUSE, names.STATION))) and not scan.sees(scan.lexicon.stations):
        return False
    scan.at = start
    station = _read_quarters(scan, reading.person.agency)
    if station is None or not scan.take(_UNSTAFFED) or not scan.done:
        return False
    there = [u.resource for u in reading.plan.units if reading.plan.home_of(u.resource) == station]
    free = ", ".join(unit.label for unit in there if status_of(reading.county, unit) == "available")
    if not free:
        raise Refused(
            f"{quarters(station).label} already has no unit available.",
            "For cover, type: backfill " + quarters(station).label,
        )
    # A line and no command, since during an exercise a status report has a question of its own.
    raise Unclear(
        f"Nothing is recorded yet. Are these all without a crew: {free}?",
        [("Yes, none can go", [f"{free} busy"])],
    )


@tap("cover")
def _answer(reading: Reading, arguments: list[str]) -> None:
    reading.do(AnswerCover(number=int(arguments[0]), accepts=arguments[1] == "yes"))


@shape()
def _answer_in_words(reading: Reading, scan: Scanner) -> bool:
    waiting = [cover for cover in reading.county.coverage.covers.values() if cover.awaits_answer]
    if not waiting:
        return False
    start = scan.at
    agency = names.read_agency(scan) if reading.person.coordinates else None
    if not (agency and (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO))):
        agency, scan.at = None, start
    waiting = [
        c
        for c in waiting
        if (
            c.resource.agency == agency
            if agency
            else access.speaks_for(reading.county, reading.person, c.resource)
        )
    ]
    to_it = reading.replying_to is not None and reading.replying_to.kind == "cover"
    if to_it and reading.replying_to:
        waiting = [cover for cover in waiting if str(cover.number) == reading.replying_to.about]
    others = [] if to_it or scan.finds(_COVER, 0) else answering.open_offers(reading, agency)
    if not waiting:
        return False
    said = scan.text(scan.at)
    answer = read_answer(scan, reading.now)
    if answer is None or answer.unknown:
        return False
    named: set[Resource] = {unit for name in answer.units for unit in name.fits}
    meant: list[Cover] = [cover for cover in waiting if not named or cover.resource in named]
    offered = {offer.resource for asked in others for offer in asked.offers if offer.pending}
    # An offer for an incident has the first claim on a no, and on an answer in its room or under its card.
    if offered and (answer.says == "no" or reading.replying_to or reading.number):
        return False
    if {unit.kind for unit in named} & {unit.kind for unit in offered}:
        return False  # it is sent in place of the one that was asked for
    if meant and others and answer.says == "yes" and not named:
        lead = f"{agency} " if agency else ""
        to_incidents = (
            choice(
                reading,
                f"{names_of(asked.offers)} to {asked.incident.label}",
                [f"request {asked.request.number}: {lead}{said}"],
                asked.incident.number,
            )
            for asked in others
        )
        to_cover = (
            choice(
                reading,
                f"{c.resource.name} to cover {c.to.label}",
                [AnswerCover(number=c.number, accepts=True)],
            )
            for c in meant
        )
        ask(reading, scan.line, "Nothing is answered yet. Which is accepted?", [*to_incidents, *to_cover])
        return True
    accepts = answer.says == "yes"
    for cover in meant:
        reason = "" if accepts else reading.keep(answer.reason)
        reading.do(AnswerCover(number=cover.number, accepts=accepts, reason=reason))
    if meant:
        offer_order_within(reading, answer.reason)
    return bool(meant)
