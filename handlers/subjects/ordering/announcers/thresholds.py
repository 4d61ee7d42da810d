"""Tells the coordinator that an incident has passed one of the plan's thresholds."""

from collections.abc import Iterator

from domain.events.ordering import ThresholdPassed
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of, in_place

_WORDS = {
    "strike_teams": "now has {} mutual-aid strike teams on order",
    "single_resources": "now has {} single mutual-aid resources on order",
    "kinds": "is complex: {} kinds of resource are on order",
}


@announces(ThresholdPassed)
def _passed(turn: Turn, event: ThresholdPassed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Coordinator notification: {in_place(incident)} {_WORDS[event.threshold].format(event.count)}",
        (f"Commander: {contact_of(turn.view, incident.commander)}",),
        buttons=(button("Board", "board", incident.number),),
    )
    yield Notice(card, incident.number, people=turn.approvers, urgent=True)
