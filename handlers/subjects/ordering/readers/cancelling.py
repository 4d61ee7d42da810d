"""Taking back a request, part of one, or a unit on its way."""

from collections import Counter

from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from domain.operations import requests as operations_requests
from domain.operations.requests import cancellable
from domain.ordering import requests
from domain.queries import access
from handlers.dialogue import stand_down
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.registry import command, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner, Unclear
from handlers.messages.wording import sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.readers import placing
from handlers.subjects.ordering.readers.requests import (
    find_request,
    read_request_number,
    request_label,
    tapped_request,
)
from handlers.subjects.units.readers.lookup import visitors

_THAT = any_of("that|it|my last|the last|last|last order|my last order|the last order|that order|the order")
_THE_REST = any_of("rest|the rest|remainder|the remainder|balance|the balance")
_EVERYONE = any_of(
    "all|everyone|everybody|everything|everyone else|everybody else|all units|all other units|all incoming|"
    "all incoming units|all requests|mutual aid"
)
_WHY = any_of("fires out|fire is out|fire out|its out|not needed|no longer needed|we can handle|false alarm")
_CAN_HANDLE = any_of("with|units|at scene|on scene|it|what we have|the|here")


def last_request(turn: Turn, incident: Incident) -> Request:
    if turn.replying_to and turn.replying_to.request:
        return incident.request(turn.replying_to.request)
    standing = [request for request in incident.requests if request.live_places]
    if not standing:
        raise Refused(f"{incident.name} has no order to change.", placing.ORDER_HINT)
    return next((r for r in reversed(standing) if r.by == turn.person.name), standing[-1])


def cancel_some(turn: Turn, incident: Incident, request: Request, like: Need, count: int | None) -> None:
    places = cancellable(incident, request, like)
    if count is not None and not 0 < count <= len(places):
        raise Refused(
            f"Request {request.number} has {len(places)} {sort_of(turn.plan, like, len(places))} that can be "
            f"cancelled, not {count}.",
            "Units that have arrived go home with: release AGENCY UNIT",
        )
    operations_requests.cancel(turn.ledger, turn.person, incident, request, places[:count])


@command("cancel|disregard|recall|scratch that|scratch the|stand down|never mind the|nevermind the")
def cancel(turn: Turn, scan: Scanner) -> None:
    usage = "cancel request 2, or: cancel 1 tender from request 2, or: cancel AGENCY UNIT"
    start = scan.at
    for read in (_cancel_named, _cancel_everything, _cancel_request, _cancel_kind):
        if read(turn, scan):
            return
        scan.at = start
    incident = turn.incident()
    access.require_command(turn.person, incident, "cancel")
    standing = [r for r in incident.requests if cancellable(incident, r)]
    typed = scan.rest()
    if not standing or (typed and turn.overheard):
        cause = (
            f"I did not understand “{typed}”"
            if typed and standing
            else f"{incident.name} has nothing on the way"
        )
        raise NotUnderstood(f"{cause}, so nothing was cancelled.", f"Try: {usage}")
    choices = [
        (f"Request {request_label(turn, r)}", [f"cancel request {r.number}"]) for r in reversed(standing)
    ]
    if len(standing) > 1:
        choices.append(("Everything on the way", ["cancel all"]))
    raise Unclear(
        "Nothing is cancelled yet. Cancel what?", choices, [f"Not understood: “{typed}”"] if typed else []
    )


def _ends(scan: Scanner) -> bool:
    scan.skip(COURTESY, _WHY)
    return scan.done


def _cancel_request(turn: Turn, scan: Scanner) -> bool:
    rest = scan.take(_THE_REST) is not None
    named = read_designator(turn, scan)
    count = scan.word().number
    number = named.number if named else read_request_number(scan, bare=True)
    last = number is None and (scan.take(_THAT) is not None or scan.word(-1).plain == "that")
    if not _ends(scan) or not (rest or last or number is not None or turn.replying_to):
        return False
    if last:
        incident = turn.incident()
        if question := waiting_orders.last_said(turn, incident):
            waiting_orders.drop(turn, question, "Earlier requests stand.")
            return True
        request = last_request(turn, incident)
    else:
        if count and not (rest or named):
            _ask_if_a_count(turn, count)
        incident, request = find_request(turn, number, f"cancel {'the rest of ' * rest}request {{}}")
    operations_requests.cancel(
        turn.ledger, turn.person, incident, request, request.open_places() if rest else None
    )
    return True


def _ask_if_a_count(turn: Turn, number: int) -> None:
    """ "Cancel 1" may be request 1, or one of the units just ordered."""
    incident = turn.incident(lambda i: len(i.requests) >= number)
    access.require_command(turn.person, incident, "cancel")
    choices = []
    for request in reversed(incident.requests):
        held = Counter(request.places[index].need for index in cancellable(incident, request))
        if request.number == number and held:
            choices.append((f"All of request {request_label(turn, request)}", [f"cancel request {number}"]))
        for need, count in held.items():
            if count >= number and not need.position and (request.number, held.total()) != (number, number):
                some = f"{number} {sort_of(turn.plan, Need(kind=need.kind), number)}"
                choices.append(
                    (f"{some} of request {request.number}", [f"cancel {some} from request {request.number}"])
                )
    if any(not label.startswith("All") for label, _ in choices):
        raise Unclear("Nothing is cancelled yet. Cancel what?", dict(choices).items())


def _cancel_everything(turn: Turn, scan: Scanner) -> bool:
    if not (scan.take(_EVERYONE) and _ends(scan)):
        return False
    incident = turn.incident()
    access.require_command(turn.person, incident, "cancel")
    standing = [request for request in incident.requests if cancellable(incident, request)]
    if not standing:
        raise Refused(f"{incident.name} has nothing on order or on the way.")
    if stand_down.may_be_the_wrong_incident(turn, incident):
        title = f"Cancel everything that is on its way to {incident.name}?"
        stand_down.ask_first(turn, scan.line, incident, title, "Cancel it all", ["cancel all"])
        return True
    for request in standing:
        operations_requests.cancel(turn.ledger, turn.person, incident, request)
    return True


@command("undo|undo that")
def undo(turn: Turn, scan: Scanner) -> None:
    """The last thing done may not have been an order, so it is never taken for one."""
    scan.finish("cancel request 1")
    incident = turn.incident()
    access.require_command(turn.person, incident, "cancel")
    standing = [r for r in reversed(incident.requests) if cancellable(incident, r)]
    raise Unclear(
        "Nothing is undone. Only an order can be taken back.",
        ((f"Cancel request {request_label(turn, r)}", [f"cancel request {r.number}"]) for r in standing),
        ["For anything else, type what is true now."],
    )


@command("can handle|we can handle")
def can_handle(turn: Turn, scan: Scanner) -> None:
    scan.skip(_CAN_HANDLE)
    scan.finish("cancel all")
    if turn.overheard:
        raise Unclear("Cancel everything that has not arrived?", [("Cancel them", ["cancel all"])])
    _cancel_everything(turn, turn.scan("all"))


def _cancel_named(turn: Turn, scan: Scanner) -> bool:
    """Units by call sign, an agency's units, or a station's."""
    start = scan.at
    units = names.read_units(scan, visitors(turn))
    agency = None if units else names.read_agency(scan)
    stations = []
    while (
        not units
        and (scan.word(-1).plain != "cancel" or scan.sees(names.STATION))
        and (station := names.read_station(scan, agency))
    ):
        stations.append(station)
        scan.eat(",", "and")
    if scan.at == start or not _ends(scan):
        return False

    named = {resource for unit in units for resource in unit.fits}
    incident = turn.incident(lambda i: _expects(i, named))
    access.require_command(turn.person, incident, "cancel")
    coming = {}
    for request in incident.requests:
        for index in cancellable(incident, request):
            if resource := request.places[index].filled_by:
                coming[resource] = (request, index)
        for offer, index in zip(request.pending_offers, range(len(request.pending_offers)), strict=True):
            twins = [o for o in request.pending_offers[:index] if o.need == offer.need]
            if places := request.wanted(offer.need)[len(twins) :]:
                coming[offer.resource] = (request, places[0])
    if units:
        chosen = [unit.settle(scan, lambda r: r in coming) for unit in units]
    else:
        chosen = [r for r in coming if (turn.plan.home_of(r) in stations if stations else r.agency == agency)]
    if missing := [r.label for r in chosen if r not in coming] or ([] if chosen else [scan.text(start)]):
        raise Refused(
            f"{missing[0]} is not on the way to {incident.name} on any request.",
            "One that has arrived goes home with: release AGENCY UNIT",
        )
    for resource in dict.fromkeys(chosen):
        request, index = coming[resource]
        requests.cancel_resource(turn.ledger, turn.person, incident, request, index, resource)
    return True


def _expects(incident: Incident, units: set[Resource]) -> bool:
    asked = (offer.resource for request in incident.requests for offer in request.pending_offers)
    return not units.isdisjoint([*asked, *(a.resource for a in incident.active_assignments)])


def _cancel_kind(turn: Turn, scan: Scanner) -> bool:
    """So many of a kind, or a package by its name."""
    start = scan.at
    count = 1 if scan.eat("a", "an") else scan.number()
    scan.eat("the", "all")
    found = scan.thing()
    if found is None or len(found.meanings) > 1:
        return False
    scan.at, thing = found.end, found.meanings[0]
    end = scan.at
    number = read_request_number(scan)
    if not _ends(scan):
        return False
    incident = turn.incident(lambda i: len(i.requests) >= (number or 1))
    like = thing if isinstance(thing, Need) else None
    holding = [
        request
        for request in ([incident.request(number)] if number is not None else incident.requests)
        if cancellable(incident, request, like) and (like or str(thing) in (request.order.package or ""))
    ]
    typed = scan.text(start, end)
    if not holding:
        raise Refused(
            f"{incident.name} has no such order to cancel: “{typed}”.", "To see its requests, type: board"
        )
    if len(holding) > 1:
        choices = (
            (f"Request {request_label(turn, r)}", [f"cancel {typed} from request {r.number}"])
            for r in holding
        )
        raise Unclear("Nothing is cancelled yet. From which request?", choices)
    if like is None:
        operations_requests.cancel(turn.ledger, turn.person, incident, holding[0])
    else:
        cancel_some(turn, incident, holding[0], like, count if count is not None or found.plural else 1)
    return True


@tap("cancel")
def _cancel(turn: Turn, arguments: list[str]) -> None:
    incident, request = tapped_request(turn, arguments)
    unable = [index for index in request.open_places() if request.places[index].unable]
    operations_requests.cancel(turn.ledger, turn.person, incident, request, unable if arguments[2:] else None)
