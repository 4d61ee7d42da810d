"""The board's list of further channels."""

from collections.abc import Iterator

from domain.model.incident import Incident
from handlers.dialogue.registry import on_board
from handlers.messages.cards import Section
from handlers.messages.wording import View, dotted


@on_board("channels")
def _further_channels(view: View, incident: Incident) -> Iterator[Section]:
    if incident.added_channels:
        yield Section("Further channels", tuple(dotted(*each) for each in incident.added_channels.items()))
