"""Typed answers to offers, for one's own agency or on another's behalf."""

from collections.abc import Iterable, Iterator, Sequence

from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Offer, Request
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access, suitability
from domain.queries.offers import OfferGroup, answerable
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.wording import listed, sort_of
from handlers.subjects.ordering.cards.offer import answer_buttons
from handlers.subjects.ordering.cards.request import names_of
from handlers.subjects.ordering.grammar.answer import PLAIN_NO, PLAIN_YES, SENDS, Answer, read_answer
from handlers.subjects.ordering.readers.requests import read_request_number
from handlers.subjects.ordering.responders.answers import accept, decline
from handlers.subjects.units.grammar import STATUSES, Extras


def offers_for(turn: Turn, agency: str | None = None, person: str | None = None) -> list[OfferGroup]:
    """What the sender's answer could be about: running offers, else lapsed ones, else the last settled."""
    if still_open := open_offers(turn, agency, person):
        return [asked for asked in still_open if asked.offers[0].pending] or still_open
    everything = _offers_among(turn, turn.county.open_requests(), agency, person)
    return sorted(everything, key=lambda asked: asked.offers[-1].made_at)[-1:]


def is_being_asked(turn: Turn) -> bool:
    return bool(open_offers(turn))


def open_offers(turn: Turn, agency: str | None = None, person: str | None = None) -> list[OfferGroup]:
    working = _offers_among(turn, turn.county.working_requests(), agency, person)
    return [
        OfferGroup(a.incident, a.request, found)
        for a in working
        if (found := answerable(a.request, a.offers))
    ]


def _offers_among(
    turn: Turn, requests: Iterable[tuple[Incident, Request]], agency: str | None, person: str | None
) -> Iterator[OfferGroup]:
    def theirs(offer: Offer) -> bool:
        resource = offer.resource
        if agency or person:
            by_agency = resource.agency == agency and len(offer.recipients) > 1
            return (resource.name == person or by_agency) if resource.is_person else resource.agency == agency
        if resource.is_person and turn.person.name not in (resource.name, *offer.recipients):
            return False
        return access.speaks_for(turn.county, turn.person, resource)

    replied_to = turn.replying_to.request if turn.replying_to else 0
    for incident, request in requests:
        meant = turn.number in (None, incident.number) and replied_to in (0, request.number)
        if meant and (newest := {offer.resource.key: offer for offer in request.offers if theirs(offer)}):
            yield OfferGroup(incident, request, list(newest.values()))


def _is_going(turn: Turn) -> bool:
    return any(
        a.request and not a.arrived and access.speaks_for(turn.county, turn.person, a.resource)
        for incident in turn.county.open_incidents
        for a in incident.active_assignments
    )


def _read_answerer(turn: Turn, scan: Scanner) -> Person | None:
    """Part of a name counts only of someone who is being asked, or "will accept" could be about a Will."""
    people = turn.county.people
    if whole := names.read_person(scan, people.values(), in_part=False):
        return whole
    if not (turn.person.coordinates and any(scan.sees(w, n) for w in (PLAIN_YES, PLAIN_NO) for n in (1, 2))):
        return None
    offers = (offer for _, request in turn.county.working_requests() for offer in request.offers)
    asked = {offer.resource.name for offer in offers if offer.resource.is_person}
    return names.read_person(scan, (person for person in people.values() if person.name in asked))


def _several_answers(turn: Turn, scan: Scanner) -> list[str]:
    """As in "Birch declines, Cedar accepts"."""
    starts = [begin := scan.at]
    for at in range(begin + 2, len(scan.words)):
        scan.at = at
        named = scan.match(scan.lexicon.agencies) or _read_answerer(turn, scan)
        if (
            named
            and (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO))
            and not scan.sees(scan.lexicon.agencies, at - scan.at - 1)
        ):
            starts.append(at)
    scan.at = begin
    parts = (scan.text(a, b) for a, b in zip(starts, [*starts[1:], None], strict=True))
    return [part.removesuffix(" and").rstrip(",") for part in parts]


def try_answer(turn: Turn, scan: Scanner, *, loose: bool) -> bool:
    """Acts on the line if it is an answer. Without `loose`, only `accept` and `decline` are."""
    start = scan.at
    number = read_request_number(scan)
    scan.eat(":", ",")
    begin = scan.at
    agency = names.read_supplier(scan)
    if agency and turn.person.coordinates and (sends := scan.sees(SENDS)) and open_offers(turn, agency):
        plain = turn.scan(scan.replacing(scan.at, sends.end, "accepts"))
        plain.at = start
        return try_answer(turn, plain, loose=loose)
    if agency and not (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        agency, scan.at = None, begin
    person = None if agency else _read_answerer(turn, scan)
    if person and not (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        person, scan.at = None, begin
    if agency or person:
        verb, scan.at = scan.at, begin
        if len(parts := _several_answers(turn, scan)) > 1:
            lead, here = "" if number is None else f"request {number}: ", turn.number
            for part in parts:
                turn.number = here
                if not try_answer(turn, turn.scan(lead + part), loose=False):
                    raise Refused(f"I did not understand “{part}”, so no answer was recorded.")
            return True
        scan.at = verb
    if number is None and (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        verb, scan.at = scan.at, scan.at + 1
        if (number := read_request_number(scan)) is not None:
            return try_answer(
                turn, turn.scan(f"request {number}: {scan.replacing(verb + 1, scan.at, '')}"), loose=loose
            )
        scan.at = verb
    may_be_again = not (turn.overheard or scan.sees(STATUSES)) and _is_going(turn)
    colleagues = [
        p.resource
        for p in turn.county.people.values()
        if p.qualifications and p.agency == (agency or turn.person.agency)
    ]
    answer = read_answer(scan, turn.now, colleagues)
    again = may_be_again and answer is not None and (answer.says == "no" or answer.extras != Extras())
    if answer is None or not (answer.plain or (loose and (again or is_being_asked(turn)))):
        scan.at = start
        return False

    at_its_centre = turn.plan.centres.get(agency or "") == turn.person.agency
    if (agency and agency != turn.person.agency and not at_its_centre) or (
        person and person.name != turn.person.name
    ):
        access.require_coordinator(turn.person, "answer for another agency")
    found = offers_for(turn, agency, person.name if person else None)
    if agency and not any(answerable(a.request, a.offers) for a in found):
        # "Hutto declines" may be about its leader, when none of its units was asked.
        leaders = (p.name for p in turn.county.people.values() if p.agency == agency)
        found = next(
            (f for name in leaders if (f := offers_for(turn, person=name)) and f[0].offers[0].pending), found
        )
    found = [asked for asked in found if number in (None, asked.request.number)]
    found = _narrowed(found, answer)
    if not found:
        raise _nothing_to_answer(turn, agency or (person.name if person else None))
    if len(found) > 1:
        choices = [
            choice(
                turn,
                f"{a.incident.label}: {listed(o.resource.name for o in a.offers)}",
                [f"request {a.request.number}: {scan.text(begin)}"],
                a.incident.number,
            )
            for a in found
        ]
        ask(turn, scan.line, "Nothing is answered yet. Which offer?", choices)
    else:
        turn.enter(found[0].incident.number)
        _act(turn, scan, found[0], answer)
    return True


def _narrowed(found: list[OfferGroup], answer: Answer) -> list[OfferGroup]:
    named = {unit for name in answer.units for unit in name.fits}
    exact = [asked for asked in found if any(offer.resource in named for offer in asked.offers)]
    kinds = {answer.kind, *(unit.kind for unit in named)}
    return exact or [a for a in found if any(offer.need.kind in kinds for offer in a.offers)] or found


def _nothing_to_answer(turn: Turn, name: str | None) -> Refused:
    person = turn.person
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


def _act(turn: Turn, scan: Scanner, asked: OfferGroup, answer: Answer) -> None:
    agency = asked.offers[0].resource.agency
    if answer.unknown:
        owned = turn.scan(answer.unknown)
        if owned.word(1).digits is not None and len(owned.words) <= 2:
            raise names.no_such_unit(turn.plan, answer.unknown, agency)
        turn.outcome = "asked"
        turn.reply(
            Card(
                f"Not answered yet. Send {names_of(asked.offers)} to {asked.incident.name}?",
                (turn.keep(f"Not understood: “{answer.unknown}”"),),
                buttons=answer_buttons(turn.view, asked.incident, asked.request, asked.offers),
            )
        )
        return

    units = [name.settle(scan, lambda unit: unit.agency == agency) for name in answer.units]
    if foreign := next((unit for unit in units if unit.agency != agency), None):
        raise names.no_such_unit(turn.plan, foreign.name, agency)
    if answer.says == "no":
        _decline_in_words(turn, scan, asked, answer, units)
        return

    if answer.other_type:
        units = [
            u.resource
            for u in turn.plan.units
            if (u.agency, u.kind, u.type) == (agency, asked.offers[0].need.kind, answer.other_type)
        ]
        units = [unit for unit in units if not turn.county.commitment_of(unit, asked.incident)][:1]
        if not units:
            raise Refused(
                f"{agency} has no free Type {answer.other_type} in the plan.",
                "Tap Decline, or type: accept UNIT",
            )
    pairs = _match(turn, asked, units) if units else _by_count(asked, answer)
    chosen = [offer for offer, _ in pairs]
    # Naming units answers for the agency's units. Whether to lead is a separate question.
    only_leader = all(offer.resource.is_person for offer in chosen)
    rest = [o for o in asked.offers if o not in chosen and not o.resource.is_person and not only_leader]
    accept(turn, asked, pairs, rest, answer.extras)


def _decline_in_words(
    turn: Turn, scan: Scanner, asked: OfferGroup, answer: Answer, units: list[Resource]
) -> None:
    named = [o for o in asked.offers if o.resource in units or o.need.kind == answer.kind]
    spoken_of = [
        offer
        for offer in asked.offers
        if any(
            need.kind == offer.need.kind and need.unit in (None, offer.resource.name)
            for need in answer.mentions
        )
    ]
    if 0 < len(spoken_of) < len(asked.offers) and not turn.confirmed:
        lead = f"request {asked.request.number}: {asked.offers[0].resource.agency} declines"
        some = listed(offer.resource.name for offer in spoken_of)
        choices = [
            choice(turn, f"Decline only {some}", [f"{lead} {some}, {answer.reason}"]),
            choice(turn, "Decline all", [f"{lead}, {answer.reason}"]),
        ]
        ask(turn, scan.line, f"Not answered yet. You were asked for {names_of(asked.offers)}.", choices)
    else:
        decline(turn, asked, named or asked.offers, turn.keep(answer.reason))


def _by_count(asked: OfferGroup, answer: Answer) -> list[tuple[Offer, Resource]]:
    offers = asked.offers
    if answer.as_leader:
        offers = [offer for offer in offers if offer.resource.is_person]
    elif answer.count is not None or answer.kind:
        offers = [o for o in offers if not o.resource.is_person and answer.kind in (None, o.need.kind)]
    if not offers or not 0 < (answer.count if answer.count is not None else 1) <= len(offers):
        raise Refused(
            f"That is not what was asked for: the offer is for {names_of(asked.offers)}.",
            "Type accept, or name the unit: accept UNIT",
        )
    if answer.count and answer.count < len(offers) and len({offer.need.kind for offer in offers}) > 1:
        raise Refused(f"Say which of {names_of(offers)} is going.", "Type: accept UNIT")
    return [(offer, offer.resource) for offer in offers[: answer.count]]


def _match(turn: Turn, asked: OfferGroup, units: Sequence[Resource]) -> list[tuple[Offer, Resource]]:
    """Each unit takes its own offer, else one that it suits, else one for its kind."""
    theirs = [o for o in asked.request.offers if o.resource.agency == asked.offers[0].resource.agency]
    free = [*asked.offers, *(o for o in reversed(theirs) if o not in asked.offers and o.resource in units)]
    pairs = []
    for unit in sorted(dict.fromkeys(units), key=lambda u: all(offer.resource != u for offer in free)):
        fitting = sorted(
            (o for o in free if o.resource == unit or (o.need.kind == unit.kind and o.result != "accepted")),
            key=lambda o: (o.resource != unit, not suitability.qualified(turn.county, unit, o.need)),
        )
        if not fitting:
            wanted = listed(sort_of(turn.plan, offer.need) for offer in asked.offers)
            raise Refused(
                f"There is no place for {unit.label}: the offer is for {len(asked.offers)} {wanted}.",
                "Nothing was accepted. Name only units of that kind, or decline.",
            )
        free.remove(fitting[0])
        pairs.append((fitting[0], unit))
    return pairs
