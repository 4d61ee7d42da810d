"""Reads the buttons on an offer, and on the cards that follow an answer."""

from domain.ordering.commands.answers import AcceptOffers, BackOut, DeclineOffers, ExplainDecline
from domain.ordering.commands.places import SettleProposal
from domain.ordering.offers import OfferGroup, answerable, newest, substitutes
from domain.queries import access
from handlers.dialogue import button_data
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap
from handlers.subjects.ordering.cards.after_answer import DECLINE_REASONS
from handlers.subjects.ordering.cards.offer import unpack
from handlers.subjects.ordering.readers.requests import tapped_request
from handlers.subjects.ordering.responders.answers import already_answered


def _tapped(reading: Reading, arguments: list[str]) -> OfferGroup:
    incident, request = tapped_request(reading, arguments)
    if not (shown := unpack(request, arguments[2])):
        raise button_data.UnknownButton
    return OfferGroup(incident, request, newest(request, shown))


@tap("accept")
def _accept(reading: Reading, arguments: list[str]) -> None:
    group = _tapped(reading, arguments)
    shown = unpack(group.request, arguments[3]) if arguments[3:] else []
    reading.do(AcceptOffers.of(group, declining=[o.number for o in shown if o not in group.offers]))


@tap("after_all")
def _after_all(reading: Reading, arguments: list[str]) -> None:
    reading.do(AcceptOffers.of(_tapped(reading, arguments), after_all=True))


@tap("decline")
def _decline(reading: Reading, arguments: list[str]) -> None:
    reading.do(DeclineOffers.of(_tapped(reading, arguments)))


@tap("reason")
def _reason(reading: Reading, arguments: list[str]) -> None:
    incident, request = tapped_request(reading, arguments)
    group = OfferGroup(incident, request, unpack(request, arguments[2]))
    reading.do(ExplainDecline.of(group, reason=button_data.chosen(DECLINE_REASONS, arguments[3]).lower()))


@tap("back_out")
def _back_out(reading: Reading, arguments: list[str]) -> None:
    group = _tapped(reading, arguments)
    going = [offer for offer in group.offers if group.incident.assignments[offer.resource.key].active]
    if not going:
        access.require_answer(reading.county, reading.person, group.offers[0].resource)
        already_answered(reading, group, group.offers, accepting=False)
    for offer in going:
        reading.do(BackOut(incident=group.incident.number, resource=offer.resource))


@tap("other")
def _other_units(reading: Reading, arguments: list[str]) -> None:
    group = _tapped(reading, arguments)
    access.require_answer(reading.county, reading.person, group.offers[0].resource)
    if not (offers := answerable(group.request, group.offers)):
        already_answered(reading, group, group.offers, accepting=True)
        return
    units = [offer.resource for offer in offers if not offer.resource.is_person]
    others = dict.fromkeys(
        u for o in offers for u in substitutes(reading.county, group.incident, group.request, o)
    )
    only = " only" if len(units) > 1 else ""
    choices = [
        choice(reading, f"Send {unit.name}{only}", [AcceptOffers.of(group, units=[unit])])
        for unit in [*(units if only else ()), *others]
    ]
    lines = ["For several, type: accept UNIT and UNIT"] if only else []
    ask(reading, "another unit", f"Which unit goes to {group.incident.name}?", choices, lines)


@tap("rule")
def _settle_proposal(reading: Reading, arguments: list[str]) -> None:
    incident, request = tapped_request(reading, arguments)
    reading.do(
        SettleProposal(
            incident=incident.number,
            request=request.number,
            proposal=int(arguments[2]),
            approve=arguments[3] == "yes",
        )
    )
