"""Looking at a request, and steering how it is filled."""

from domain.activation.state import Incident
from domain.ordering import answers, requests
from domain.ordering.state import Request
from domain.resources import OVERHEAD, Need, Resource
from domain.values import Refused
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner, Unclear
from handlers.notices import Live, Notice
from handlers.ordering import explaining
from handlers.registry import command, tap
from handlers.turn import Turn
from handlers.units.grammar import Extras, read_extras
from handlers.wording import counted

REQUEST = any_of("request|req|order|request #|req #|request number|#")
_ABOUT = any_of("for|on|of|to|from|the")
_AND_ETA = any_of("and get me an eta|get me an eta|with an eta|and an eta")
LONGEST_OUTSIDE_NAME = 60


def read_request_number(scan: Scanner, *, bare: bool = False) -> int | None:
    start = scan.at
    scan.skip(_ABOUT)
    called = scan.take(REQUEST) is not None
    number = scan.number() if called or bare else None
    scan.at = start if number is None else scan.at
    return number


def find_request(turn: Turn, number: int | None, retry: str) -> tuple[Incident, Request]:
    """`retry` is the command with {} where the request's number goes, for when it has to be asked."""
    if number is None and turn.replying_to:
        number = turn.replying_to.request or None
    incident = turn.incident(lambda i: len(i.requests) >= (number or 1))
    if number is not None:
        return incident, incident.request(number)
    standing = [r for r in incident.requests if r.open_places()] or [
        r for r in incident.requests if r.live_places
    ]
    if not standing:
        raise Refused(f"{incident.name} has no open requests.", "Order with: need 2 tenders")
    if len(standing) > 1:
        raise Unclear(
            "Which request?",
            ((request_label(turn, r), [retry.replace("{}", str(r.number), 1)]) for r in standing),
        )
    return incident, standing[0]


def request_label(turn: Turn, request: Request) -> str:
    what = request.order.package or counted(turn.plan, (place.need for place in request.live_places))
    return f"{request.number}: {what}"


def tapped_request(turn: Turn, arguments: list[str]) -> tuple[Incident, Request]:
    incident = turn.enter(int(arguments[0]))
    return incident, incident.request(int(arguments[1]))


@command("why")
def why(turn: Turn, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.eat("?")
    scan.finish("why request 2")
    turn.reply(explaining.why(turn.view, *find_request(turn, number, "why request {}")))


@command("roster|rosters")
def roster(turn: Turn, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.eat("?")
    scan.finish("roster")
    incident = turn.incident()
    wanted = (
        [incident.request(number)] if number is not None else [r for r in incident.requests if r.live_places]
    )
    if not wanted:
        raise Refused(f"Nothing is on order for {incident.name}.", "Order with: need 2 tenders")
    for request in wanted:
        card = Live("roster", incident.number, request.number)
        turn.errands.append(Notice(card, incident.number, sender=True, quiet=request is not wanted[0]))


@command("ask everyone|ask everyone now|ask everybody")
def ask_everyone(turn: Turn, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.finish("ask everyone for request 2")
    requests.change_search(
        turn.ledger, turn.person, *find_request(turn, number, "ask everyone {}"), "everyone"
    )


@command("closest instead")
def closest_instead(turn: Turn, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.finish("closest instead for request 2")
    requests.change_search(
        turn.ledger, turn.person, *find_request(turn, number, "closest instead {}"), "closest"
    )


@command("try again|retry|next closest|whoevers next closest|whoever is next closest")
def try_again(turn: Turn, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.skip(COURTESY, _AND_ETA)
    scan.finish("try again for request 2")
    requests.change_search(turn.ledger, turn.person, *find_request(turn, number, "try again {}"), "again")


@tap("search")
def _search(turn: Turn, arguments: list[str]) -> None:
    incident, request = tapped_request(turn, arguments)
    for how in ("closest", "everyone", "again"):
        if how == arguments[2]:
            requests.change_search(turn.ledger, turn.person, incident, request, how)


@tap("rule")
def _rule(turn: Turn, arguments: list[str]) -> None:
    incident, request = tapped_request(turn, arguments)
    answers.rule_on(
        turn.ledger, turn.person, incident, request, int(arguments[2]), approve=arguments[3] == "yes"
    )


@command("fill")
def fill(turn: Turn, scan: Scanner) -> None:
    usage = "fill request 2 with AGENCY UNIT, crew 3, eta 20"
    number = read_request_number(scan, bare=True)
    if not scan.eat("with") or scan.done:
        raise NotUnderstood("Say which unit fills the place.", f"Try: {usage}")
    start = scan.at
    incident, request = find_request(turn, number, f"fill request {{}} with {scan.text(start)}")
    unit = names.read_unit(scan)
    person = None if unit else names.read_person(scan, turn.county.people.values())
    resource = unit.settle(scan) if unit else person.resource if person else _outsider(turn, scan, request)
    extras = Extras()
    read_extras(scan, turn.now, extras)
    scan.finish(usage)
    answers.fill_by_hand(turn.ledger, turn.person, incident, request, resource, extras.crew, extras.eta)


def _outsider(turn: Turn, scan: Scanner, request: Request) -> Resource:
    """[outside] AGENCY CALL SIGN [as KIND], where the agency is not in the plan."""
    scan.eat("outside")
    start = scan.at
    while not scan.done and scan.word().plain not in (",", "with", "eta", "as"):
        scan.at += 1
    end, scan.at = scan.at, start
    agency = names.read_agency(scan)
    if agency in turn.plan.fire_agencies and scan.word().plain not in ("county", "co"):
        raise names.no_such_unit(turn.plan, scan.text(scan.at, end), agency)
    scan.at = start
    sign = next((i for i in reversed(range(start + 1, end)) if scan.thing(i - start)), None)
    named = scan.thing(sign - start) if sign else None
    pieces = scan.text(start, end).split()
    agency, name = (
        (scan.text(start, sign), scan.text(sign, end))
        if sign
        else (" ".join(pieces[:-1]), "".join(pieces[-1:]))
    )
    if name.isdigit() and len(pieces) > 2:
        agency, name = " ".join(pieces[:-2]), " ".join(pieces[-2:])
    if not agency or len(agency + name) > LONGEST_OUTSIDE_NAME:
        raise names.no_such_unit(turn.plan, scan.text(start, end), None)

    scan.at = end
    if scan.eat("as"):
        scan.eat("a", "an")
        named = scan.match(scan.lexicon.things)
    open_needs = list(dict.fromkeys(request.places[index].need for index in request.open_places()))
    stated = [thing for thing in named.meanings if isinstance(thing, Need)] if named else []
    fitting = [need for need in open_needs if any(need.kind == thing.kind for thing in stated)]
    kinds = list(dict.fromkeys(need.kind for need in fitting or stated or open_needs))
    if len(kinds) > 1:
        labels = (turn.plan.kinds[k].label if k != OVERHEAD else "strike team leader" for k in kinds)
        raise Unclear(
            f"What is {agency} {name}?",
            ((label, [scan.replacing(end, scan.at, f"as {label}")]) for label in labels),
        )
    types = fitting[0].types if len(fitting) == 1 else ()
    kind = kinds[0] if kinds else "engine"
    return Resource(
        agency=agency, name=name, kind=kind, type=types[0] if len(types) == 1 else None, outside=True
    )
