"""Answers to offers, for one's own agency or on another's behalf."""

from collections.abc import Sequence
from dataclasses import dataclass

from domain import access
from domain.activation.state import Incident
from domain.ordering import answers, ranking
from domain.ordering.answers import Acceptance
from domain.ordering.state import Offer, Request
from domain.resources import Resource
from domain.values import Refused
from handlers.cards import Card
from handlers.conversation.questions import ask, choice
from handlers.language import names
from handlers.language.scanner import Scanner
from handlers.notices import Live, Notice
from handlers.ordering.answer_grammar import PLAIN_NO, PLAIN_YES, Answer, read_answer
from handlers.ordering.cards import names_of, who
from handlers.ordering.commands import read_request_number
from handlers.ordering.offer_cards import (
    answerable,
    pack,
    party,
)
from handlers.registry import button
from handlers.turn import Turn
from handlers.units.grammar import Extras
from handlers.wording import because, listed, sort_of


@dataclass(frozen=True)
class Asked:
    """One request's offers to one agency or person."""

    incident: Incident
    request: Request
    offers: list[Offer]

    @property
    def ids(self) -> tuple[int, int]:
        return self.incident.number, self.request.number


def offers_for(turn: Turn, agency: str | None = None, person: str | None = None) -> list[Asked]:
    """What the sender's answer could be about: running offers, else lapsed ones, else the last settled."""

    def theirs(resource: Resource) -> bool:
        if agency or person:
            return resource.name == person if resource.is_person else resource.agency == agency
        return access.speaks_for(turn.person, resource)

    everything = []
    for incident, request in turn.county.open_requests():
        newest = {offer.resource.key: offer for offer in request.offers if theirs(offer.resource)}
        if newest and (turn.number in (None, incident.number)):
            everything.append(Asked(incident, request, list(newest.values())))
    if turn.replying_to and turn.replying_to.request:
        everything = [asked for asked in everything if asked.request.number == turn.replying_to.request]
    open_ones = [
        Asked(a.incident, a.request, found) for a in everything if (found := answerable(a.request, a.offers))
    ]
    running = [asked for asked in open_ones if asked.offers[0].pending]
    return running or open_ones or sorted(everything, key=lambda a: a.offers[-1].made_at)[-1:]


def is_being_asked(turn: Turn) -> bool:
    return any(answerable(asked.request, asked.offers) for asked in offers_for(turn))


def try_answer(turn: Turn, scan: Scanner, *, loose: bool) -> bool:
    """Acts on the line if it is an answer. Without `loose`, only `accept` and `decline` are."""
    start = scan.at
    number = read_request_number(scan)
    scan.eat(":", ",")
    begin = scan.at
    agency = names.read_agency(scan)
    if agency and not (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        agency, scan.at = None, begin
    person = None if agency else names.read_person(scan, turn.county.people.values())
    if person and not (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        person, scan.at = None, begin
    if number is None and (scan.sees(PLAIN_YES) or scan.sees(PLAIN_NO)):
        verb, scan.at = scan.at, scan.at + 1
        if (number := read_request_number(scan)) is not None:
            return try_answer(
                turn, turn.scan(f"request {number}: {scan.replacing(verb + 1, scan.at, '')}"), loose=loose
            )
        scan.at = verb
    answer = read_answer(scan, turn.now)
    if answer is None or not (answer.plain or (loose and is_being_asked(turn))):
        scan.at = start
        return False

    if (agency and agency != turn.person.agency) or (person and person.name != turn.person.name):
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


def _narrowed(found: list[Asked], answer: Answer) -> list[Asked]:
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


def _act(turn: Turn, scan: Scanner, asked: Asked, answer: Answer) -> None:
    agency = asked.offers[0].resource.agency
    if answer.unknown:
        owned = turn.scan(answer.unknown)
        if owned.word(1).digits is not None and len(owned.words) <= 2:
            raise names.no_such_unit(turn.plan, answer.unknown, agency)
        turn.outcome = "asked"
        ids, shown = asked.ids, pack(asked.offers)
        turn.reply(
            Card(
                f"Not answered yet. Send {names_of(asked.offers)} to {asked.incident.name}?",
                (turn.keep(f"Not understood: “{answer.unknown}”"),),
                buttons=(
                    button("Accept", "accept", *ids, shown, style="primary"),
                    button("Decline", "decline", *ids, shown),
                ),
            )
        )
        return

    units = [name.settle(scan, lambda unit: unit.agency == agency) for name in answer.units]
    if foreign := next((unit for unit in units if unit.agency != agency), None):
        raise names.no_such_unit(turn.plan, foreign.name, agency)
    if answer.says == "no":
        offers = [offer for offer in asked.offers if offer.resource in units] or asked.offers
        decline(turn, asked, offers, turn.keep(answer.reason))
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
    rest = [o for o in asked.offers if o not in chosen and not o.resource.is_person and not answer.as_leader]
    accept(turn, asked, pairs, rest, answer.extras)


def _by_count(asked: Asked, answer: Answer) -> list[tuple[Offer, Resource]]:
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


def _match(turn: Turn, asked: Asked, units: Sequence[Resource]) -> list[tuple[Offer, Resource]]:
    """Each unit takes its own offer, else one that it suits, else one for its kind."""
    theirs = [o for o in asked.request.offers if o.resource.agency == asked.offers[0].resource.agency]
    free = [*asked.offers, *(o for o in reversed(theirs) if o not in asked.offers and o.resource in units)]
    pairs = []
    for unit in sorted(dict.fromkeys(units), key=lambda u: all(offer.resource != u for offer in free)):
        fitting = sorted(
            (o for o in free if o.resource == unit or (o.need.kind == unit.kind and o.result != "accepted")),
            key=lambda o: (o.resource != unit, not ranking.qualified(turn.county, unit, o.need)),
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


def accept(
    turn: Turn,
    asked: Asked,
    pairs: Sequence[tuple[Offer, Resource]],
    rest: Sequence[Offer] = (),
    extras: Extras | None = None,
    *,
    after_all: bool = False,
) -> None:
    incident, request = asked.incident, asked.request
    extras = extras or Extras()
    for offer, _ in pairs:
        access.require_answer(turn.person, offer.resource)
    # The first tap decides. A change of mind is possible, but takes a second, deliberate tap.
    open_pairs = [
        (o, unit) for o, unit in pairs if o.result != "accepted" and (after_all or o.result != "declined")
    ]
    if not open_pairs:
        already_answered(turn, asked, [offer for offer, _ in pairs], "accept")
        return

    before = len(turn.ledger.events)
    turned_away = []
    for offer, unit in open_pairs:
        reason = answers.accept(
            turn.ledger, turn.person, incident, request, Acceptance(offer, unit, extras.crew, extras.eta)
        )
        if reason:
            turned_away.append(f"{unit.label}: {reason}")
        elif (
            (going := incident.assignments.get(unit.key))
            and going.active
            and not (extras.crew and extras.eta)
        ):
            turn.errands.append(
                Notice(Live("eta", *asked.ids, party(unit)), incident.number, sender=True, quiet=True)
            )
    if len(turn.ledger.events) == before:
        hint = (
            "The offer is still open: accept with another unit, or decline."
            if open_pairs[0][0].pending
            else ""
        )
        raise Refused(f"Do not respond to {incident.name}. {'; '.join(turned_away)}.", hint)
    if turned_away:
        turn.reply(Card(f"Do not respond with the rest. {'; '.join(turned_away)}."))
    if left := [offer for offer in rest if offer.pending or offer.lapsed]:
        answers.decline(turn.ledger, turn.person, incident, request, left, answers.SENDING_PART)


def decline(turn: Turn, asked: Asked, offers: Sequence[Offer], reason: str) -> None:
    for offer in offers:
        access.require_answer(turn.person, offer.resource)
    fresh = [offer for offer in offers if offer.pending or offer.lapsed]
    meant = fresh or [offer for offer in offers if offer.result == "declined" and reason]
    if not meant:
        already_answered(turn, asked, offers, "decline")
        return
    answers.decline(turn.ledger, turn.person, asked.incident, asked.request, meant, reason)
    turn.errands.append(
        Notice(Live("declined", *asked.ids, pack(meant)), asked.incident.number, sender=True, quiet=True)
    )


def already_answered(turn: Turn, asked: Asked, offers: Sequence[Offer], tried: str) -> None:
    assignments = asked.incident.assignments
    going = [o for o in offers if o.result == "accepted" and assignments[o.resource.key].active]
    declined = [offer for offer in offers if offer.result == "declined"]
    turn.outcome = "refused"
    if going:
        by = going[0].answered_by
        title = f"{names_of(going)} is already accepted for {asked.incident.name}, by {by}. The orders stand."
        change = (
            button("We cannot go", "back_out", *asked.ids, pack(going), style="danger")
            if tried == "decline"
            else None
        )
    elif declined:
        first = declined[0]
        whom = who(first.resource) + because(first.reason)
        title = f"{first.answered_by} already declined for {whom}. Do not respond."
        wanted = tried == "accept" and asked.request.open_places(first.need)
        change = button("Send it after all", "after_all", *asked.ids, pack(declined)) if wanted else None
    else:
        title, change = (
            f"{names_of(offers)} is no longer needed at {asked.incident.name}. Do not respond.",
            None,
        )
    turn.reply(Card(title, buttons=(change,) if change else ()))
