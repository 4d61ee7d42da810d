"""Finds the request that a line or tap means, shows it, and changes who is asked for it."""

from collections.abc import Callable

from domain.commands import Command
from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.values import Refused
from domain.ordering.commands.requests import (
    ChangeSearch,
    Search,
)
from handlers.dialogue.commands import look_up
from handlers.dialogue.context import Context
from handlers.dialogue.questions import Meaning
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap, verb
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import COURTESY
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import counted
from handlers.subjects.ordering.cards.why import why_card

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


def find_request(
    context: Context, number: int | None, retry: str | Callable[[Incident, Request], Command]
) -> tuple[Incident, Request]:
    """If it has to be asked, `retry` makes each button's command, or is a line with {} for the number."""
    if number is None and context.replying_to:
        number = context.replying_to.request or None
    incident = context.incident(lambda i: len(i.requests) >= (number or 1))
    if number is not None:
        return incident, incident.request(number)
    standing = [r for r in incident.requests if r.open_places()] or [
        r for r in incident.requests if r.live_places
    ]
    if not standing:
        raise Refused(f"{incident.name} has no open requests.", "Order with: need 2 tenders")
    if len(standing) > 1:
        meanings: list[Meaning] = [
            [retry.replace("{}", str(r.number), 1)] if isinstance(retry, str) else [retry(incident, r)]
            for r in standing
        ]
        labels = (request_label(context, request) for request in standing)
        raise Unclear("Which request?", zip(labels, meanings, strict=True))
    return incident, standing[0]


def request_label(context: Context, request: Request) -> str:
    what = request.order.package or counted(context.plan, (place.need for place in request.live_places))
    return f"{request.number}: {what}"


def tapped_request(context: Context, arguments: list[str]) -> tuple[Incident, Request]:
    incident = context.enter(int(arguments[0]))
    return incident, incident.request(int(arguments[1]))


@verb("why")
def why(reading: Reading, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.eat("?")
    scan.finish("why request 2")
    incident, request = find_request(reading, number, "why request {}")
    _show_why(reading, incident, request.number)


@look_up("why")
def _show_why(reading: Reading, incident: Incident, number: int) -> None:
    reading.reply(why_card(reading.view, incident, incident.request(number)))


@verb("roster|rosters")
def roster(reading: Reading, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.eat("?")
    scan.finish("roster")
    _show_roster(reading, reading.incident(), *([] if number is None else [number]))


@look_up("roster")
def _show_roster(reading: Reading, incident: Incident, number: int | None = None) -> None:
    wanted = (
        [incident.request(number)] if number is not None else [r for r in incident.requests if r.live_places]
    )
    if not wanted:
        raise Refused(f"Nothing is on order for {incident.name}.", "Order with: need 2 tenders")
    for request in wanted:
        card = Live("roster", incident.number, request.number)
        reading.tell(Notice(card, incident.number, sender=True, quiet=request is not wanted[0]))


@verb("ask everyone|ask everyone now|ask everybody")
def ask_everyone(reading: Reading, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.finish("ask everyone for request 2")
    _change_search(reading, number, "everyone")


@verb("closest instead")
def closest_instead(reading: Reading, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.finish("closest instead for request 2")
    _change_search(reading, number, "closest")


@verb("try again|retry|next closest|whoevers next closest|whoever is next closest")
def try_again(reading: Reading, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.skip(COURTESY, _AND_ETA)
    scan.finish("try again for request 2")
    _change_search(reading, number, "again")


def _change_search(reading: Reading, number: int | None, to: Search) -> None:
    def change(incident: Incident, request: Request) -> ChangeSearch:
        return ChangeSearch(incident=incident.number, request=request.number, to=to)

    reading.do(change(*find_request(reading, number, change)))


@tap("search")
def _search(reading: Reading, arguments: list[str]) -> None:
    incident, request = tapped_request(reading, arguments)
    for how in ("closest", "everyone", "again"):
        if how == arguments[2]:
            reading.do(ChangeSearch(incident=incident.number, request=request.number, to=how))
