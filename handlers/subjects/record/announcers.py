"""Posts the review and the transcript in the room when an incident closes."""

from collections.abc import Iterator

from domain.events.activation import Closed
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice


@announces(Closed)
def _closed(turn: Turn, event: Closed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    head = turn.services.journal_head
    for kind, title, footer in (
        ("review", "Review", f"For a form, type: form 214 incident {incident.number}"),
        (
            "html",
            "Transcript",
            f"Keep this, to expose any later rewrite. Journal head: {head}",
        ),
    ):
        card = Card(f"{title} of {incident.name}", footer=footer)
        yield Notice(card, incident.number, room=True, quiet=True, file=f"document:{kind}:shared:::")
