"""Typed answers to what is asked after an Accept or a Decline: how far out, how many, and why."""

from datetime import timedelta

from domain.model.assignment import LARGEST_CREW
from domain.ordering.commands import answers
from domain.queries import access
from domain.units.commands.reports import Report
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.subjects.ordering.cards.request import names_of
from handlers.subjects.ordering.grammar.answer import read_answer
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.readers.reports import report

JUST_ANSWERED = timedelta(minutes=10)
LONGEST_ETA = 240


def answers_card(turn: Turn, line: str, *, for_the_bot: bool) -> bool:
    card = turn.replying_to.kind if turn.replying_to else None
    if not (card in ("eta", "declined") or (for_the_bot and card is None)) or answering.is_being_asked(turn):
        return False
    scan = turn.scan(line)
    number = scan.number()
    if number and scan.done:
        return _gives_number(turn, number)
    return _gives_reason(turn, turn.scan(line), to_it=card == "declined")


def _gives_number(turn: Turn, number: int) -> bool:
    going = [
        (incident, a)
        for incident in turn.county.open_incidents
        for a in incident.active_assignments
        if a.request and not a.arrived and access.speaks_for(turn.county, turn.person, a.resource)
        if turn.now - a.since < JUST_ANSWERED and turn.number in (None, incident.number)
    ]
    if len({(incident.number, a.request) for incident, a in going}) != 1:
        return False
    # In the order in which the card asks.
    unknown = [a.resource for _, a in going if a.eta is None and not a.booked]
    uncounted = [a.resource for _, a in going if not a.crew_confirmed and not a.resource.is_person]
    if unknown and number <= LONGEST_ETA:
        resources, said = unknown, Report(eta=turn.now + timedelta(minutes=number))
    elif uncounted and not unknown and number <= LARGEST_CREW:
        resources, said = uncounted[:1], Report(crew=number)
    else:
        return False
    turn.enter(going[0][0].number)
    report(turn, resources, said)
    return True


def _gives_reason(turn: Turn, scan: Scanner, *, to_it: bool) -> bool:
    name, offers = turn.person.name, (o for _, request in turn.county.open_requests() for o in request.offers)
    if not any(offer.answered_by == name and offer.result == "declined" for offer in offers):
        return False
    for asked in answering.offers_for(turn):
        unexplained = [
            offer
            for offer in asked.offers
            if offer.result == "declined" and not offer.reason and offer.answered_by == name
            if to_it or turn.now - (offer.ended_at or turn.now) < JUST_ANSWERED
        ]
        answer = read_answer(scan, turn.now) if unexplained else None
        says_why = answer is not None and answer.says == "no" and not answer.plain
        names_unit = scan.finds(scan.lexicon.units, 0) or scan.finds(scan.lexicon.short_units, 0)
        if unexplained and not names_unit and (says_why or (to_it and answer is None)):
            turn.enter(asked.incident.number)
            reason = turn.keep(scan.line)
            answers.decline(turn.ledger, turn.person, asked.incident, asked.request, unexplained, reason)
            turn.reply(Card(f"Reason recorded for {names_of(unexplained)}: {reason}"))
            offer_order_within(turn, scan.line)
            return True
    return False
