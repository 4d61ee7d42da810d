"""The cards that tell coordinators of an offer declined, unanswered or undelivered, and who is asked next."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from domain.model.incident import Incident
from domain.model.request import Offer, Request
from handlers.dialogue.registry import live
from handlers.messages.cards import Card
from handlers.messages.notices import Live
from handlers.messages.wording import View, because, contacts_for, listed, present
from handlers.subjects.ordering.cards.offer import answer_buttons, unpack
from handlers.subjects.ordering.cards.request import answerer, names_of, progress, request_of

TOGETHER = timedelta(seconds=30)
"""Offers that went out at once run out moments apart, since each one's time starts at its delivery."""


def silences(request: Request) -> list[list[Offer]]:
    """The offers that went unanswered, grouped by when. Each group is one card."""
    groups: list[list[Offer]] = []
    began = None
    for at, number in sorted((offer.silent_at, offer.number) for offer in request.offers if offer.silent_at):
        if began is None or at - began > TOGETHER:
            began = at
            groups.append([])
        groups[-1].append(request.offer(number))
    return groups


@live("silence")
def silence(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    offers = next(group for group in silences(request) if request.offer(int(key.about)) in group)
    by_party = defaultdict(list)
    for offer in offers:
        by_party[answerer(offer.resource)].append(offer)
    if len(by_party) == 1:
        return _of_one_party(view, incident, request, offers)
    since = {"accepted": "has since accepted", "declined": "has since declined"}
    lines = []
    for name, (offer, *_) in by_party.items():
        call = f"call {contacts_for(view, offer.resource) or 'by radio'}"
        lines.append(f"{name}: {since.get(offer.result, call)}")
    return Card(
        f"No answer from {listed(by_party)} on {incident.name} request {request.number}",
        (*lines, _what_follows(request, offers)),
        footer=view.time(offers[0].silent_at or view.now),
    )


@live("setback")
def failed_offer(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    return _of_one_party(view, incident, request, unpack(request, key.about))


def _of_one_party(view: View, incident: Incident, request: Request, offers: Sequence[Offer]) -> Card:
    offer, what = offers[0], listed(o.resource.name for o in offers if not o.resource.is_person)
    name, request_name = answerer(offer.resource), f"{incident.name} request {request.number}"
    phones = contacts_for(view, offer.resource)
    title = {
        "declined": f"{name} declined {what or 'to go'} for {request_name}{because(offer.reason)}",
        "no_answer": f"No answer from {name} on {request_name}",
        "undelivered": f"Not delivered to {name}: phone them about {what or 'leading'} for {request_name}",
    }.get(offer.result, f"{name} has since accepted for {request_name}")
    can_record = offer.result == "undelivered" and incident.open and request.open_places(offer.need)
    return Card(
        title,
        present(
            f"Cause: {offer.reason}." if offer.result == "undelivered" else None,
            f"Call: {phones}" if phones and offer.lapsed else None,
            _what_follows(request, offers),
            "Tap to record what they say." if can_record else None,
        ),
        footer=" ".join(
            present(
                view.time(offer.ended_at or view.now),
                f"by {offer.answered_by}" if offer.answered_by else None,
            )
        ),
        buttons=answer_buttons(view, incident, request, offers)[:2] if can_record else (),
    )


def _what_follows(request: Request, ended: Sequence[Offer]) -> str:
    replacements = [
        new
        for new in request.pending_offers
        if any(
            new.need.overlaps(old.need)
            and new.number > old.number
            and new.made_at >= (old.ended_at or new.made_at)
            for old in ended
        )
    ][-len(ended) :]
    if replacements:
        return f"Now asking {names_of(replacements)}."
    return f"Request {request.number}: {progress(request)}."
