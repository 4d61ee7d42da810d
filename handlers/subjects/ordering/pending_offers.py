"""Shows someone the offers that they have still to answer."""

from domain.ordering.offers import answerable
from handlers.dialogue.context import Context
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.subjects.ordering.readers import answering


def my_offers(context: Context) -> list[Live]:
    name = context.person.name
    return [
        Live("offer", *asked.ids, name)
        for asked in answering.offers_for(context)
        if any(name in offer.recipients for offer in answerable(asked.request, asked.offers))
    ]


def show_my_offers(context: Context) -> None:
    for offer in my_offers(context):
        context.tell(Notice(offer, offer.incident, sender=True))


def show_offers(context: Context, why: str) -> None:
    context.reply(Card(context.keep(why)))
    show_my_offers(context)
