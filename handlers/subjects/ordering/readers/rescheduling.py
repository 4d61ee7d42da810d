"""Reads a change to the time of an order, which is made by cancelling it and ordering again."""

from datetime import UTC, datetime, timedelta

from domain.model.request import Request
from domain.model.resources import Need
from domain.model.values import Refused
from domain.ordering.commands.cancelling import CancelRequest
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language.clocks import read_clock
from handlers.language.lexicon import Thing
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.times import read_when
from handlers.language.vocabulary import COURTESY
from handlers.messages.wording import sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.cards.order_summary import lines_for
from handlers.subjects.ordering.cards.request import current_order
from handlers.subjects.ordering.incidents import commanded
from handlers.subjects.ordering.readers.cancelling import last_request
from handlers.subjects.ordering.readers.confirming import resizing
from handlers.subjects.ordering.readers.requests import request_label

_CHANGE = any_of("change|make|push|move|bump|shift|delay|postpone|reschedule|actually|correction")
_BETWEEN = any_of("no|sorry|that|it|the|my|our|order|time|report time|back|up|to|until|for|on|,|:")
_TEAM = any_of("team|teams")
LAST_HOUR = 24


@shape(_CHANGE)
def _reschedule(reading: Reading, scan: Scanner) -> bool:
    scan.skip(_BETWEEN)
    if not scan.take(_CHANGE) or (incident := commanded(reading)) is None or incident.destination:
        return False
    scan.skip(_CHANGE, _BETWEEN)
    standing = [request for request in incident.requests if request.live_places]
    named = _read_requests(reading, scan, standing)
    if not standing or (named is None and waiting_orders.last_said(reading, incident)):
        return False
    scan.skip(_BETWEEN)
    start, word = scan.at, scan.word()
    count = word.number if (word.number or 0) <= LAST_HOUR and word.plain[:1] != "0" else None
    scan.at += 1
    count = count if _ends(scan) else None
    choices, requests = [], [last_request(reading, incident)] if named is None else named
    if count and not any(request.order.report_at for request in requests):
        return False
    for request in requests or standing:
        scan.at = start
        if not (moments := _read_moments(reading, scan, request, count)) or not _ends(scan):
            return False
        cancel = CancelRequest(incident=incident.number, request=request.number)
        for moment in moments:
            order = current_order(request).model_copy(update={"report_at": moment, "mode": "planned"})
            label = f"Reorder request {request.number} for {reading.view.time(moment)}"
            choices.append(choice(reading, label, [cancel, *lines_for(reading, [order])], incident.number))
        for need in dict.fromkeys(p.need for p in request.live_places if count and not p.need.position):
            label = f"{count} {sort_of(reading.plan, need, count or 0)}"
            choices.append(choice(reading, label, resizing(reading, incident, request, need, count or 0)))
    if not requests:
        raise Refused(f"{incident.name} has no such order to change.", "To see its requests, type: board")
    reading.enter(incident.number)
    title = f"Is {count} the hour, or how many?" if count else "Change the time?"
    how = "To change its time, a request is cancelled and ordered again, so everyone is asked anew."
    lines = [*(f"Request {request_label(reading, request)}" for request in requests), how]
    ask(reading, scan.line, f"Nothing is changed yet. {title}", choices, lines)
    return True


def _ends(scan: Scanner) -> bool:
    scan.eat("instead")
    scan.skip(COURTESY)
    return scan.done


def _read_requests(reading: Reading, scan: Scanner, standing: list[Request]) -> list[Request] | None:
    """Those that it names by number, designator or kind. None if it names none."""
    if scan.eat("request"):
        number = scan.number()
        return [request for request in standing if request.number == number]
    if team := read_designator(reading, scan):
        return [request for request in standing if request is team]
    of_type = scan.number() if scan.eat("type") else None
    typed = [r for r in standing if not of_type or any(of_type in p.need.types for p in r.live_places)]
    if scan.take(_TEAM):
        return [request for request in typed if request.order.package]
    if found := scan.match(scan.lexicon.things):
        return [request for request in typed if any(_holds(request, thing) for thing in found.meanings)]
    scan.at -= 2 * bool(of_type)
    return None


def _holds(request: Request, thing: Thing) -> bool:
    if isinstance(thing, Need):
        return any(place.need.overlaps(thing) for place in request.live_places)
    return thing in (request.order.package or "")


def _read_moments(reading: Reading, scan: Scanner, request: Request, hour: int | None) -> list[datetime]:
    """A clock with no day is on the day that was planned."""
    start = scan.at
    if hour:
        scan.at += 1
        times = [timedelta(hours=each) for each in ((hour % 12, hour % 12 + 12) if hour <= 12 else (hour,))]
    elif (clock := read_clock(scan)) and _ends(scan):
        times = list(clock.readings)
    else:
        scan.at = start
        return [when] if (when := read_when(scan, reading.now)) else []
    planned = (request.order.report_at or reading.now).astimezone(reading.plan.zone)
    moments = (planned.replace(hour=0, minute=0, second=0, microsecond=0) + each for each in times)
    return [(each if each > reading.now else each + timedelta(days=1)).astimezone(UTC) for each in moments]
