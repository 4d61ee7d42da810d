"""Reads typed answers to what is asked after an Accept or a Decline: how far out, how many, and why."""

from dataclasses import replace
from datetime import timedelta

from domain.model.assignment import LARGEST_CREW
from domain.ordering.commands.answers import ExplainDecline
from domain.queries import access
from domain.units.commands.reports import Report
from handlers.dialogue.reading import Reading
from handlers.dialogue.talk import offer_order_within
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.subjects.ordering.cards.request import names_of
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.clauses.naming import parts_of
from handlers.subjects.units.readers.reports import report

JUST_ANSWERED = timedelta(minutes=10)
LONGEST_ETA = 240


def answers_card(reading: Reading, line: str, *, for_the_bot: bool) -> bool:
    card = reading.replying_to.kind if reading.replying_to else None
    if not (card in ("eta", "declined") or (for_the_bot and card is None)) or answering.is_being_asked(
        reading
    ):
        return False
    scan = reading.scan(line)
    number = scan.number()
    if number and scan.done:
        return _gives_number(reading, number)
    return _gives_reason(reading, reading.scan(line), as_reply=card == "declined")


def _gives_number(reading: Reading, number: int) -> bool:
    going = [
        (incident, a)
        for incident in reading.county.open_incidents
        for a in incident.active_assignments
        if a.request and not a.arrived and access.speaks_for(reading.county, reading.person, a.resource)
        if reading.now - a.since < JUST_ANSWERED and reading.number in (None, incident.number)
    ]
    if len({(incident.number, a.request) for incident, a in going}) != 1:
        return False
    # In the order in which the card asks.
    unknown = [a.resource for _, a in going if a.eta is None and not a.booked]
    uncounted = [a.resource for _, a in going if not a.crew_confirmed and not a.resource.is_person]
    if unknown and number <= LONGEST_ETA:
        resources, said = unknown, Report(eta=reading.now + timedelta(minutes=number))
    elif uncounted and not unknown and number <= LARGEST_CREW:
        resources, said = uncounted[:1], Report(crew=number)
    else:
        return False
    reading.enter(going[0][0].number)
    report(reading, resources, said)
    return True


def _gives_reason(reading: Reading, scan: Scanner, *, as_reply: bool) -> bool:
    name, offers = (
        reading.person.name,
        (o for _, request in reading.county.open_requests() for o in request.offers),
    )
    if not any(offer.answered_by == name and offer.result == "declined" for offer in offers):
        return False
    for group in answering.offers_for(reading):
        unexplained = [
            offer
            for offer in group.offers
            if offer.result == "declined" and not offer.reason and offer.answered_by == name
            if as_reply or reading.now - (offer.ended_at or reading.now) < JUST_ANSWERED
        ]
        parts = parts_of(reading, scan) if unexplained else []
        answers = any(part.has("YES", "decline") for part in parts)
        says_why = any(part.has("NO", "EXCUSE", "STATUS_DOWN", "FAULT") for part in parts)
        names_unit = any(part.has("UNIT") for part in parts)
        if unexplained and not names_unit and (says_why or as_reply) and not answers:
            reading.enter(group.incident.number)
            reason = reading.keep(scan.line)
            reading.do(ExplainDecline.of(replace(group, offers=unexplained), reason=reason))
            reading.reply(Card(f"Reason recorded for {names_of(unexplained)}: {reason}"))
            offer_order_within(reading, scan.line)
            return True
    return False
