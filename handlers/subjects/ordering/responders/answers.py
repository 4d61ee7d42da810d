"""Accepting and declining, once it is known which offers are meant."""

from collections.abc import Sequence

from domain.model.request import Offer
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.operations import answers as operations_answers
from domain.operations.answers import Acceptance
from domain.ordering.commands import answers
from domain.queries import access
from domain.queries.offers import OfferGroup
from domain.units.commands.reports import Report
from handlers.dialogue.registry import button
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import because
from handlers.subjects.ordering.cards.after_answer import party
from handlers.subjects.ordering.cards.offer import pack
from handlers.subjects.ordering.cards.request import names_of, who
from handlers.subjects.units.grammar import Extras
from handlers.subjects.units.readers.reports import report


def accept(
    turn: Turn,
    asked: OfferGroup,
    pairs: Sequence[tuple[Offer, Resource]],
    rest: Sequence[Offer] = (),
    extras: Extras | None = None,
    *,
    after_all: bool = False,
) -> None:
    incident, request = asked.incident, asked.request
    extras = extras or Extras()
    for offer, _ in pairs:
        access.require_answer(turn.county, turn.person, offer.resource)
    # The first tap decides. A change of mind is possible, but takes a second, deliberate tap.
    open_pairs = [
        (o, unit) for o, unit in pairs if o.result != "accepted" and (after_all or o.result != "declined")
    ]
    going = [
        o.resource for o, _ in pairs if o.result == "accepted" and incident.assignments[o.resource.key].active
    ]
    if going and not open_pairs and (extras.crew or extras.eta):
        report(turn, going, Report(crew=extras.crew, eta=extras.eta))
        return
    if not open_pairs:
        already_answered(turn, asked, [offer for offer, _ in pairs], "accept")
        return

    before = len(turn.events)
    turned_away = []
    for offer, unit in open_pairs:
        reason = operations_answers.accept(
            turn.ledger, turn.person, incident, request, Acceptance(offer, unit, extras.crew, extras.eta)
        )
        if reason:
            turned_away.append(f"{unit.label}: {reason}")
        elif (
            (sent := incident.assignments.get(unit.key))
            and sent.active
            and (incident.destination or not (extras.crew and extras.eta))
        ):
            # A leader whom their chief has sent knows their own ETA best.
            them = turn.others(unit.name) if unit.is_person and not turn.person.coordinates else ()
            card = Live("eta", *asked.ids, party(unit))
            turn.tell(Notice(card, incident.number, sender=not them, people=them, quiet=True))
    if len(turn.events) == before:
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


def decline(turn: Turn, asked: OfferGroup, offers: Sequence[Offer], reason: str) -> None:
    for offer in offers:
        access.require_answer(turn.county, turn.person, offer.resource)
    fresh = [offer for offer in offers if offer.pending or offer.lapsed]
    meant = fresh or [offer for offer in offers if offer.result == "declined" and reason]
    if not meant:
        already_answered(turn, asked, offers, "decline")
        return
    answers.decline(turn.ledger, turn.person, asked.incident, asked.request, meant, reason)
    turn.tell(
        Notice(Live("declined", *asked.ids, pack(meant)), asked.incident.number, sender=True, quiet=True)
    )
    offer_order_within(turn, turn.texts.spell_out(reason))


def already_answered(turn: Turn, asked: OfferGroup, offers: Sequence[Offer], tried: str) -> None:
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
