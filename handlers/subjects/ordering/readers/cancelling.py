"""Reads the cancelling of a request, of part of one, or of a unit on its way."""

from collections import Counter
from functools import partial
from typing import Literal

from domain.commands import Command
from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from domain.operations.requests import cancellable
from domain.ordering.commands.cancelling import (
    CancelAllRequests,
    CancelPlaces,
    CancelRequest,
    CancelResources,
    NotOnTheWay,
    cancellable_requests,
    places_by_resource,
)
from domain.queries import access
from handlers.dialogue import stand_down
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap, verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import CANCEL_VERBS, COURTESY, EVERYONE, FIRE_OUT
from handlers.messages.wording import sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.grammar.capabilities import Capabilities, read_capability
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
_EVERYONE = EVERYONE | (
    "everyone else|everybody else|all other units|all incoming|all incoming units|all requests|mutual aid"
)
_WHY = FIRE_OUT | "fire out|its out|not needed|no longer needed|we can handle"
_CAN_HANDLE = any_of("with|units|at scene|on scene|it|what we have|the|here")


def last_request(reading: Reading, incident: Incident) -> Request:
    if reading.replying_to and reading.replying_to.request:
        return incident.request(reading.replying_to.request)
    standing = [request for request in incident.requests if request.live_places]
    if not standing:
        raise Refused(f"{incident.name} has no order to change.", placing.ORDER_HINT)
    return next((r for r in reversed(standing) if r.by == reading.person.name), standing[-1])


def _whole(
    incident: Incident, request: Request, only: Literal["unfilled", "unable"] | None = None
) -> Command:
    return CancelRequest(incident=incident.number, request=request.number, only=only)


def _part(incident: Incident, request: Request, like: Need, count: int | None) -> Command:
    return CancelPlaces(incident=incident.number, request=request.number, like=like, count=count)


@verb(CANCEL_VERBS | "scratch that|scratch the|never mind the|nevermind the")
def cancel(reading: Reading, scan: Scanner) -> None:
    usage = "cancel request 2, or: cancel 1 tender from request 2, or: cancel AGENCY UNIT"
    start = scan.at
    for read in (_cancel_named, _cancel_everything, _cancel_request, _cancel_kind):
        if read(reading, scan):
            return
        scan.at = start
    incident = reading.incident()
    access.require_command(reading.person, incident, "cancel")
    standing = cancellable_requests(incident)
    typed = scan.rest()
    if not standing or (typed and reading.overheard):
        cause = (
            f"I did not understand “{typed}”"
            if typed and standing
            else f"{incident.name} has nothing on the way"
        )
        raise NotUnderstood(f"{cause}, so nothing was cancelled.", f"Try: {usage}")
    choices = [(f"Request {request_label(reading, r)}", [_whole(incident, r)]) for r in reversed(standing)]
    if len(standing) > 1:
        choices.append(("Everything on the way", [CancelAllRequests(incident=incident.number)]))
    raise Unclear(
        "Nothing is cancelled yet. Cancel what?", choices, [f"Not understood: “{typed}”"] if typed else []
    )


def _ends(scan: Scanner) -> bool:
    scan.skip(COURTESY, _WHY)
    return scan.done


def _cancel_request(reading: Reading, scan: Scanner) -> bool:
    rest = scan.take(_THE_REST) is not None
    named = read_designator(reading, scan)
    count = scan.word().number
    number = named.number if named else read_request_number(scan, bare=True)
    last = number is None and (scan.take(_THAT) is not None or scan.word(-1).plain == "that")
    if not _ends(scan) or not (rest or last or number is not None or reading.replying_to):
        return False
    cancelling = partial(_whole, only="unfilled" if rest else None)
    if last:
        incident = reading.incident()
        if question := waiting_orders.last_said(reading, incident):
            waiting_orders.drop(reading, question, "Earlier requests stand.")
            return True
        request = last_request(reading, incident)
    else:
        if count and not (rest or named):
            _ask_if_a_count(reading, count)
        incident, request = find_request(reading, number, cancelling)
    reading.do(cancelling(incident, request))
    return True


def _ask_if_a_count(reading: Reading, number: int) -> None:
    """ "Cancel 1" may be request 1, or one of the units just ordered."""
    incident = reading.incident(lambda i: len(i.requests) >= number)
    access.require_command(reading.person, incident, "cancel")
    choices: dict[str, list[Command]] = {}
    may_be_a_count = False
    for request in reversed(incident.requests):
        held = Counter(request.places[index].need for index in cancellable(incident, request))
        if request.number == number and held:
            choices[f"All of request {request_label(reading, request)}"] = [_whole(incident, request)]
        for need, count in held.items():
            if count >= number and not need.position and (request.number, held.total()) != (number, number):
                like, may_be_a_count = Need(kind=need.kind), True
                label = f"{number} {sort_of(reading.plan, like, number)} of request {request.number}"
                choices[label] = [_part(incident, request, like, number)]
    if may_be_a_count:
        raise Unclear("Nothing is cancelled yet. Cancel what?", choices.items())


def _cancel_everything(reading: Reading, scan: Scanner) -> bool:
    if not (scan.take(_EVERYONE) and _ends(scan)):
        return False
    incident = reading.incident()
    access.require_command(reading.person, incident, "cancel")
    cancel_all = CancelAllRequests(incident=incident.number)
    if cancellable_requests(incident) and stand_down.may_be_the_wrong_incident(reading, incident):
        title = f"Cancel everything that is on its way to {incident.name}?"
        stand_down.ask_first(reading, scan.line, incident, title, "Cancel it all", [cancel_all])
    else:
        reading.do(cancel_all)
    return True


@verb("undo|undo that")
def undo(reading: Reading, scan: Scanner) -> None:
    """The last thing done may not have been an order, so it is never taken for one."""
    scan.finish("cancel request 1")
    incident = reading.incident()
    access.require_command(reading.person, incident, "cancel")
    standing = reversed(cancellable_requests(incident))
    raise Unclear(
        "Nothing is undone. Only an order can be taken back.",
        ((f"Cancel request {request_label(reading, r)}", [_whole(incident, r)]) for r in standing),
        ["For anything else, type what is true now."],
    )


@verb("can handle|we can handle")
def can_handle(reading: Reading, scan: Scanner) -> None:
    scan.skip(_CAN_HANDLE)
    scan.finish("cancel all")
    if reading.overheard:
        raise Unclear("Cancel everything that has not arrived?", [("Cancel them", ["cancel all"])])
    _cancel_everything(reading, reading.scan("all"))


def _cancel_named(reading: Reading, scan: Scanner) -> bool:
    """Units by call sign, an agency's units, or a station's."""
    start = scan.at
    units = names.read_units(scan, visitors(reading))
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
    incident = reading.incident(lambda i: _expects(i, named))
    access.require_command(reading.person, incident, "cancel")
    coming = places_by_resource(incident)
    if units:
        chosen = [unit.settle(scan, lambda r: r in coming) for unit in units]
    else:
        chosen = [
            r for r in coming if (reading.plan.home_of(r) in stations if stations else r.agency == agency)
        ]
    if not chosen:
        raise NotOnTheWay(scan.text(start), incident)
    reading.do(CancelResources(incident=incident.number, resources=tuple(chosen)))
    return True


def _expects(incident: Incident, units: set[Resource]) -> bool:
    asked = (offer.resource for request in incident.requests for offer in request.pending_offers)
    return not units.isdisjoint([*asked, *(a.resource for a in incident.active_assignments)])


def _cancel_kind(reading: Reading, scan: Scanner) -> bool:
    """So many of a kind, or a package by its name."""
    start = scan.at
    count = 1 if scan.eat("a", "an") else scan.number()
    every = scan.word().plain == "all"
    scan.eat("the", "all")
    capabilities = Capabilities()
    read_capability(scan, capabilities)
    found = scan.thing()
    if found is None or len(found.meanings) > 1:
        return False
    scan.at, thing = found.end, found.meanings[0]
    if capabilities.types and isinstance(thing, Need):
        thing = thing.model_copy(update={"types": capabilities.types})
    end = scan.at
    number = read_request_number(scan)
    if not _ends(scan):
        return False
    incident = reading.incident(lambda i: len(i.requests) >= (number or 1))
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
    count = count if count is not None or found.plural or every else 1
    commands = [_part(incident, r, like, count) if like else _whole(incident, r) for r in holding]
    if len(holding) > 1:
        labels = (f"Request {request_label(reading, request)}" for request in holding)
        choices = ((label, [each]) for label, each in zip(labels, commands, strict=True))
        raise Unclear("Nothing is cancelled yet. From which request?", choices)
    reading.do(commands[0])
    return True


@tap("cancel")
def _cancel(reading: Reading, arguments: list[str]) -> None:
    reading.do(_whole(*tapped_request(reading, arguments), "unable" if arguments[2:] else None))
