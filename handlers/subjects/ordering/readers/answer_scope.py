"""Works out which of an agency's offers a typed answer accepts or declines, and with which units."""

from dataclasses import replace

from domain.model.request import Offer
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.ordering.commands.answers import AcceptOffers, BackOut, DeclineOffers
from domain.ordering.offers import OfferGroup, answerable, not_named
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.language import names
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.wording import listed
from handlers.subjects.ordering.cards.offer import answer_buttons
from handlers.subjects.ordering.cards.request import names_of
from handlers.subjects.ordering.grammar.answer import Answer


def give_answer(reading: Reading, scan: Scanner, group: OfferGroup, answer: Answer) -> None:
    if answer.unknown:
        _ask_again(reading, group, answer.unknown)
        return
    units = [name.settle(scan, lambda unit: unit.agency == group.agency) for name in answer.units]
    if foreign := next((unit for unit in units if unit.agency != group.agency), None):
        raise names.no_such_unit(reading.plan, foreign.name, group.agency)
    if answer.says == "no":
        _decline(reading, scan, group, answer, units)
        return

    crew, eta = answer.extras.crew, answer.extras.eta
    leaders = [offer for offer in group.offers if offer.resource.is_person and answer.no_leader]
    if leaders:
        reading.do(DeclineOffers.of(replace(group, offers=leaders)))
        group = replace(group, offers=[offer for offer in group.offers if offer not in leaders])
    if answer.other_type:
        units = [_free_unit(reading, group, answer.other_type)]
    if units:
        reading.do(AcceptOffers.of(group, units=units, crew=crew, eta=eta))
    else:
        chosen = _by_count(group, answer)
        rest = [offer.number for offer in not_named(group.offers, chosen)]
        reading.do(AcceptOffers.of(replace(group, offers=chosen), declining=rest, crew=crew, eta=eta))


def _ask_again(reading: Reading, group: OfferGroup, unknown: str) -> None:
    rest = reading.scan(unknown)
    if rest.word(1).digits is not None and len(rest.words) <= 2:
        raise names.no_such_unit(reading.plan, unknown, group.agency)
    reading.outcome = "asked"
    reading.reply(
        Card(
            f"Not answered yet. Send {names_of(group.offers)} to {group.incident.name}?",
            (reading.keep(f"Not understood: “{unknown}”"),),
            buttons=answer_buttons(reading.view, group.incident, group.request, group.offers),
        )
    )


def _decline(
    reading: Reading, scan: Scanner, group: OfferGroup, answer: Answer, units: list[Resource]
) -> None:
    def declining(offers: list[Offer]) -> DeclineOffers:
        return DeclineOffers.of(replace(group, offers=offers), reason=reading.keep(answer.reason))

    mentioned = [
        offer
        for offer in group.offers
        if any(
            need.kind == offer.need.kind and need.unit in (None, offer.resource.name)
            for need in answer.mentions
        )
    ]
    if 0 < len(mentioned) < len(group.offers) and not reading.confirmed:
        some = listed(offer.resource.name for offer in mentioned)
        rest = [offer.resource for offer in group.offers if offer not in mentioned]
        choices = [
            choice(reading, f"Decline only {some}", [declining(mentioned)]),
            choice(
                reading, f"Send {listed(unit.name for unit in rest)}", [AcceptOffers.of(group, units=rest)]
            ),
            choice(reading, "Decline all", [declining(group.offers)]),
        ]
        ask(reading, scan.line, f"Not answered yet. You were asked for {names_of(group.offers)}.", choices)
    else:
        named = [o for o in group.offers if o.resource in units or o.need.kind == answer.kind]
        going = group.going(named or group.offers)
        # Another officer's decline may only have crossed with the accept, so that takes a tap.
        if (
            going
            and all(offer.answered_by == reading.person.name for offer in going)
            and not answerable(group.request, group.offers)
        ):
            for offer in going:
                reason = reading.keep(answer.reason)
                reading.do(BackOut(incident=group.incident.number, resource=offer.resource, reason=reason))
        else:
            reading.do(declining(named or group.offers))


def _free_unit(reading: Reading, group: OfferGroup, of_type: int) -> Resource:
    wanted = group.agency, group.offers[0].need.kind, of_type
    for unit in reading.plan.units:
        fits = (unit.agency, unit.kind, unit.type) == wanted
        if fits and not reading.county.commitment_of(unit.resource, group.incident):
            return unit.resource
    raise Refused(
        f"{group.agency} has no free Type {of_type} in the plan.", "Tap Decline, or type: accept UNIT"
    )


def _by_count(group: OfferGroup, answer: Answer) -> list[Offer]:
    offers = group.offers
    if answer.as_leader:
        offers = [offer for offer in offers if offer.resource.is_person]
    elif answer.count is not None or answer.kind:
        offers = [o for o in offers if not o.resource.is_person and answer.kind in (None, o.need.kind)]
    if not offers or not 0 < (answer.count if answer.count is not None else 1) <= len(offers):
        raise Refused(
            f"That is not what was asked for: the offer is for {names_of(group.offers)}.",
            "Type accept, or name the unit: accept UNIT",
        )
    if answer.count and answer.count < len(offers) and len({offer.need.kind for offer in offers}) > 1:
        raise Refused(f"Say which of {names_of(offers)} is going.", "Type: accept UNIT")
    return offers[: answer.count]
