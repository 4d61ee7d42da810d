"""Tells of an outside order being taken, held, approved, late and filled."""

from collections.abc import Iterator

from domain.events import outside
from domain.events.activation import Activated
from domain.events.ordering import Requested, RosterPosted
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages import outside_wording
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import contact_of, listed, order_words
from handlers.subjects.ordering.cards.request import waiting_lines


@announces(Requested)
def _requested(turn: Turn, event: Requested) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    package = turn.plan.packages.get(event.order.package or "")
    if event.held:
        yield Notice(
            Live("held", incident.number, event.request), incident.number, people=turn.approvers, urgent=True
        )
    elif incident.destination and not any(isinstance(each, Activated) for each in turn.events):
        card = Card(
            f"Outside order {incident.name}: {order_words(turn.plan, event.order)}",
            footer=f"Taken by {event.by}",
        )
        yield Notice(card, incident.number, people=turn.others(*turn.approvers), urgent=True)
    wants_place = incident.destination or (package and "place" in package.must_state)
    if wants_place and not (event.order.report_to or {"staging", "command_post"} & incident.details.keys()):
        yield Notice(Live("no_place", incident.number), incident.number, sender=True)


@announces(outside.HoldChased)
def _chased(turn: Turn, event: outside.HoldChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    if not event.last:
        again = Live("held", incident.number, request.number, str(request.hold.pages if request.hold else 0))
        yield Notice(again, incident.number, people=turn.approvers, urgent=True)
        return
    card = Card(
        f"Nobody has approved {incident.name} request {request.number}: phone the coordinator",
        (
            f"Call: {'; '.join(contact_of(turn.view, name) for name in turn.approvers)}",
            f"If they say yes, type: approve request {request.number} per NAME",
        ),
    )
    yield Notice(card, incident.number, people=(request.by, *turn.dispatchers), urgent=True)


@announces(outside.Approved)
def _approved(turn: Turn, event: outside.Approved) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    card = Card(
        f"{request.approved_by} approved {incident.name} request {request.number}",
        waiting_lines(turn.view, request),
        footer=f"Recorded by {event.by}" if event.on_word_of else "",
    )
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(request.by))


@announces(outside.ReimbursementConfirmed)
def _confirmed(turn: Turn, event: outside.ReimbursementConfirmed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"{incident.name}: {outside_wording.REIMBURSEMENTS[event.reimbursement]}",
        (f"Confirmed with {event.contact} by {event.by} at {turn.view.time(turn.now)}.",),
    )
    yield Notice(card, incident.number, sender=True, room=True)


@announces(outside.RunningLate)
def _late(turn: Turn, event: outside.RunningLate) -> Iterator[Notice]:
    yield Notice(
        Live("late", event.incident, about=event.resource.key),
        event.incident,
        people=people_of(turn.county, [event.resource]),
        urgent=True,
    )
    incident = turn.county.incidents[event.incident]
    late = listed(
        e.resource.label
        for e in turn.events
        if isinstance(e, outside.RunningLate) and e.incident == incident.number
    )
    card = Card(
        f"LATE for {incident.name}: {late}", ("No report has come in the time that the order allows.",)
    )
    yield Notice(card, incident.number, people=turn.dispatchers)


@announces(RosterPosted)
def _filled(turn: Turn, event: RosterPosted) -> Iterator[Notice]:
    if turn.county.incidents[event.incident].destination:
        yield Notice(
            Live("fill_report", event.incident, event.request), event.incident, people=turn.dispatchers
        )
