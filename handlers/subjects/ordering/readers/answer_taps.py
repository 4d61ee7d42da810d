"""The buttons on an offer, and on the cards that follow an answer."""

from domain.ordering.commands import answers
from domain.queries import access
from domain.queries.offers import OfferGroup, answerable, substitutes
from handlers.dialogue import button_data
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.registry import tap
from handlers.dialogue.turn import Turn
from handlers.subjects.ordering.cards.after_answer import DECLINE_REASONS
from handlers.subjects.ordering.cards.offer import unpack
from handlers.subjects.ordering.readers.requests import tapped_request
from handlers.subjects.ordering.responders.answers import accept, already_answered, decline


def _tapped(turn: Turn, arguments: list[str]) -> OfferGroup:
    incident, request = tapped_request(turn, arguments)
    # A card that was sent twice, or asked again, still means the newest offer of the same unit.
    if not (shown := unpack(request, arguments[2])):
        raise button_data.UnknownButton
    newest = {offer.resource.key: offer for offer in request.offers}
    offers = [offer if offer.result == "accepted" else newest[offer.resource.key] for offer in shown]
    access.require_answer(turn.county, turn.person, offers[0].resource)
    return OfferGroup(incident, request, offers)


@tap("accept")
def _accept(turn: Turn, arguments: list[str]) -> None:
    asked = _tapped(turn, arguments)
    rest = [o for o in unpack(asked.request, arguments[3]) if o not in asked.offers] if arguments[3:] else []
    accept(turn, asked, [(offer, offer.resource) for offer in asked.offers], rest)


@tap("after_all")
def _after_all(turn: Turn, arguments: list[str]) -> None:
    asked = _tapped(turn, arguments)
    accept(turn, asked, [(offer, offer.resource) for offer in asked.offers], after_all=True)


@tap("decline")
def _decline(turn: Turn, arguments: list[str]) -> None:
    asked = _tapped(turn, arguments)
    decline(turn, asked, asked.offers, "")


@tap("reason")
def _reason(turn: Turn, arguments: list[str]) -> None:
    incident, request = tapped_request(turn, arguments)
    declined = [offer for offer in unpack(request, arguments[2]) if offer.result == "declined"]
    answers.decline(
        turn.ledger,
        turn.person,
        incident,
        request,
        declined,
        button_data.chosen(DECLINE_REASONS, arguments[3]).lower(),
    )


@tap("back_out")
def _back_out(turn: Turn, arguments: list[str]) -> None:
    asked = _tapped(turn, arguments)
    going = [a for offer in asked.offers if (a := asked.incident.assignments[offer.resource.key]).active]
    if not going:
        already_answered(turn, asked, asked.offers, "decline")
    for assignment in going:
        answers.back_out(turn.ledger, turn.person, asked.incident, assignment, "cannot go after all")


@tap("other")
def _other_units(turn: Turn, arguments: list[str]) -> None:
    asked = _tapped(turn, arguments)
    offers = answerable(asked.request, asked.offers)
    if not offers:
        already_answered(turn, asked, asked.offers, "accept")
        return
    units = [offer.resource for offer in offers if not offer.resource.is_person]
    others = dict.fromkeys(
        u for o in offers for u in substitutes(turn.county, asked.incident, asked.request, o)
    )
    lead = f"request {asked.request.number}: {offers[0].resource.agency} accepts"
    only = " only" if len(units) > 1 else ""
    choices = [
        choice(turn, f"Send {u.name}{only}", [f"{lead} {u.name}"])
        for u in [*(units if only else ()), *others]
    ]
    lines = ["For several, type: accept UNIT and UNIT"] if only else []
    ask(turn, "another unit", f"Which unit goes to {asked.incident.name}?", choices, lines)
