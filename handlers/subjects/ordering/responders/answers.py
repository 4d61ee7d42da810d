"""Replies to an Accept or a Decline, including one that comes after the offer was answered."""

from collections.abc import Sequence

from domain.model.request import Offer
from domain.model.values import Refused
from domain.ordering.commands.answers import AcceptOffers, DeclineOffers, turned_away_words
from domain.ordering.offers import NoPlaceFor, OfferGroup
from domain.units.commands.reports import Report
from handlers.dialogue.context import Context
from handlers.dialogue.registry import button
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import because, listed, sort_of
from handlers.subjects.ordering.cards.after_answer import party
from handlers.subjects.ordering.cards.offer import pack
from handlers.subjects.ordering.cards.request import answerer, names_of
from handlers.subjects.units.readers.reports import report


@responds(AcceptOffers)
def _accept(turn: Turn, command: AcceptOffers) -> None:
    group = command.group(turn.county)
    incident = turn.enter(command.incident)
    try:
        command.permit(turn.county, turn.person)
    except NoPlaceFor as extra:
        wanted = listed(sort_of(turn.plan, offer.need) for offer in extra.offers)
        raise Refused(
            f"There is no place for {extra.unit.label}: the offer is for {len(extra.offers)} {wanted}.",
            "Nothing was accepted. Name only units of that kind, or decline.",
        ) from None

    if not (unanswered := command.unanswered(turn.county)):
        offers = [offer for offer, _ in command.pairs(turn.county)]
        if (going := group.going(offers)) and (command.crew or command.eta):
            report(turn, [offer.resource for offer in going], Report(crew=command.crew, eta=command.eta))
        else:
            already_answered(turn, group, offers, accepting=True)
        return

    turned_away = turn.execute(command)
    more_to_ask = incident.destination or not (command.crew and command.eta)
    for _, unit in unanswered:
        sent = incident.assignments.get(unit.key)
        if more_to_ask and sent and sent.active and unit not in turned_away:
            # A leader whom their chief has sent knows their own ETA best.
            them = turn.others(unit.name) if unit.is_person and not turn.person.coordinates else ()
            card = Live("eta", *group.ids, party(unit))
            turn.tell(Notice(card, incident.number, sender=not them, people=them, quiet=True))
    if turned_away:
        turn.reply(Card(f"Do not respond with the rest. {turned_away_words(turned_away)}."))


@responds(DeclineOffers)
def _decline(turn: Turn, command: DeclineOffers) -> None:
    group = command.group(turn.county)
    turn.enter(command.incident)
    command.permit(turn.county, turn.person)
    if not (affected := command.affected(turn.county)):
        already_answered(turn, group, group.offers, accepting=False)
        return
    turn.execute(command)
    turn.tell(Notice(Live("declined", *group.ids, pack(affected)), command.incident, sender=True, quiet=True))
    offer_order_within(turn, turn.texts.spell_out(command.reason))


def already_answered(
    context: Context, group: OfferGroup, offers: Sequence[Offer], *, accepting: bool
) -> None:
    """Says which answer stands, with a button to change it if the new answer is the opposite."""
    where, buttons = group.incident.name, []
    if going := group.going(offers):
        title = (
            f"{names_of(going)} is already accepted for {where}, by {going[0].answered_by}. The orders stand."
        )
        if not accepting:
            buttons.append(button("We cannot go", "back_out", *group.ids, pack(going), style="danger"))
    elif declined := [offer for offer in offers if offer.result == "declined"]:
        first = declined[0]
        whom = answerer(first.resource) + because(first.reason)
        title = f"{first.answered_by} already declined for {whom}. Do not respond."
        if accepting and group.request.open_places(first.need):
            buttons.append(button("Send it after all", "after_all", *group.ids, pack(declined)))
    else:
        title = f"{names_of(offers)} is no longer needed at {where}. Do not respond."
    context.outcome = "refused"
    context.reply(Card(title, buttons=tuple(buttons)))
