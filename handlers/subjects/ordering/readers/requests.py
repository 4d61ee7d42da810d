"""Looking at a request, and steering how it is filled."""

from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.values import Refused
from domain.ordering import requests
from domain.ordering.commands import answers
from handlers.dialogue.registry import command, tap
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import counted
from handlers.subjects.ordering.cards import why as explaining

REQUEST = any_of("request|req|order|request #|req #|request number|#")
_ABOUT = any_of("for|on|of|to|from|the")
_AND_ETA = any_of("and get me an eta|get me an eta|with an eta|and an eta")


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
        turn.tell(Notice(card, incident.number, sender=True, quiet=request is not wanted[0]))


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
