"""Reads a typed answer to an offer: whose answer it is, and which request it is about."""

from collections.abc import Iterable, Iterator

from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Offer, Request
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.ordering.offers import OfferGroup, answerable
from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.language import names
from handlers.language.scanner import Scanner
from handlers.messages.wording import listed
from handlers.subjects.ordering.grammar.answer import PLAIN_NO, PLAIN_YES, Answer, read_answer
from handlers.subjects.ordering.readers.answer_scope import give_answer
from handlers.subjects.ordering.readers.requests import read_request_number


def offers_for(context: Context, agency: str | None = None, person: str | None = None) -> list[OfferGroup]:
    """What the sender's answer could be about: running offers, else lapsed ones, else the last settled."""
    if unanswered := open_offers(context, agency, person):
        return [group for group in unanswered if group.offers[0].pending] or unanswered
    everything = _offers_among(context, context.county.open_requests(), agency, person)
    return sorted(everything, key=lambda group: group.offers[-1].made_at)[-1:]


def is_being_asked(context: Context) -> bool:
    return bool(open_offers(context))


def open_offers(context: Context, agency: str | None = None, person: str | None = None) -> list[OfferGroup]:
    working = _offers_among(context, context.county.working_requests(), agency, person)
    return [
        OfferGroup(a.incident, a.request, found)
        for a in working
        if (found := answerable(a.request, a.offers))
    ]


def _offers_among(
    context: Context, requests: Iterable[tuple[Incident, Request]], agency: str | None, person: str | None
) -> Iterator[OfferGroup]:
    def theirs(offer: Offer) -> bool:
        resource = offer.resource
        if agency or person:
            by_agency = resource.agency == agency and len(offer.recipients) > 1
            return (resource.name == person or by_agency) if resource.is_person else resource.agency == agency
        if resource.is_person and context.person.name not in (resource.name, *offer.recipients):
            return False
        return access.speaks_for(context.county, context.person, resource)

    replied_to = context.replying_to.request if context.replying_to else 0
    for incident, request in requests:
        meant = context.number in (None, incident.number) and replied_to in (0, request.number)
        if meant and (newest := {offer.resource.key: offer for offer in request.offers if theirs(offer)}):
            yield OfferGroup(incident, request, list(newest.values()))


def on_the_way(context: Context) -> list[Resource]:
    """The units that the sender answers for, and that have accepted but not arrived."""
    return [
        a.resource
        for incident in context.county.open_incidents
        for a in incident.active_assignments
        if a.request and not a.arrived and access.speaks_for(context.county, context.person, a.resource)
    ]


def _read_answerer(reading: Reading, scan: Scanner) -> Person | None:
    """Part of a name counts only of someone who is being asked, or "will accept" could be about a Will."""
    people = reading.county.people
    if whole := names.read_person(scan, people.values(), in_part=False):
        return whole
    if not (
        reading.person.coordinates and any(scan.sees(w, n) for w in (PLAIN_YES, PLAIN_NO) for n in (1, 2))
    ):
        return None
    offers = (offer for _, request in reading.county.working_requests() for offer in request.offers)
    asked = {offer.resource.name for offer in offers if offer.resource.is_person}
    return names.read_person(scan, (person for person in people.values() if person.name in asked))


def try_answer(reading: Reading, scan: Scanner) -> bool:
    """Reads the line if it is `accept` or `decline`, with whose answer it is and to which request."""
    start = scan.at
    number = read_request_number(scan)
    scan.eat(":", ",")
    begin = scan.at
    agency = names.read_supplier(scan)
    if agency and not (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        agency, scan.at = None, begin
    person = None if agency else _read_answerer(reading, scan)
    if person and not (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        person, scan.at = None, begin
    if number is None and (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        verb, scan.at = scan.at, scan.at + 1
        if (number := read_request_number(scan)) is not None:
            plain = f"request {number}: {scan.replacing(verb + 1, scan.at, '')}"
            return try_answer(reading, reading.scan(plain))
        scan.at = verb
    colleagues = [
        p.resource
        for p in reading.county.people.values()
        if p.qualifications and p.agency == (agency or reading.person.agency)
    ]
    answer = read_answer(scan, reading.now, colleagues)
    if answer is None or (answer.other_type and not is_being_asked(reading)):
        scan.at = start
        return False

    at_its_centre = reading.plan.centres.get(agency or "") == reading.person.agency
    if (agency and agency != reading.person.agency and not at_its_centre) or (
        person and person.name != reading.person.name
    ):
        access.require_coordinator(reading.person, "answer for another agency")
    found = offers_for(reading, agency, person.name if person else None)
    if agency and not any(answerable(a.request, a.offers) for a in found):
        # "Hutto declines" may be about its leader, when none of its units was asked.
        leaders = (p.name for p in reading.county.people.values() if p.agency == agency)
        found = next(
            (f for name in leaders if (f := offers_for(reading, person=name)) and f[0].offers[0].pending),
            found,
        )
    found = [group for group in found if number in (None, group.request.number)]
    found = _narrowed(found, answer)
    if not found:
        raise _nothing_to_answer(reading, agency or (person.name if person else None))
    if len(found) > 1:
        # The units that it names cannot be read until the offer is known, so each choice is a line.
        choices = [
            choice(
                reading,
                f"{a.incident.label}: {listed(o.resource.name for o in a.offers)}",
                [f"request {a.request.number}: {scan.text(begin)}"],
                a.incident.number,
            )
            for a in found
        ]
        ask(reading, scan.line, "Nothing is answered yet. Which offer?", choices)
    else:
        reading.enter(found[0].incident.number)
        give_answer(reading, scan, found[0], answer)
    return True


def _narrowed(found: list[OfferGroup], answer: Answer) -> list[OfferGroup]:
    named = {unit for name in answer.units for unit in name.fits}
    exact = [group for group in found if any(offer.resource in named for offer in group.offers)]
    kinds = {answer.kind, *(unit.kind for unit in named)}
    return exact or [a for a in found if any(offer.need.kind in kinds for offer in a.offers)] or found


def _nothing_to_answer(reading: Reading, name: str | None) -> Refused:
    person = reading.person
    if name is None and person.coordinates:
        return Refused("Say whose answer it is.", "Try: AGENCY accepts UNIT, or: AGENCY declines REASON")
    if name is None and "officer" not in person.roles:
        return Refused(f"Only an officer of {person.agency} can answer its offers.", "Ask your officer.")
    hint = (
        "To send a unit that was not asked: fill request 1 with AGENCY UNIT"
        if person.coordinates
        else "Do not respond unless you are asked."
    )
    return Refused(f"{name or person.agency} has no offer to answer.", hint)
