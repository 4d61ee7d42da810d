"""Finds the live cards that no longer show how things stand, and queues their edits.

Drawing them all is too slow for the path of an acknowledgement, so it is done between inputs.
The list is only in memory, so every current card is checked after a start.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from functools import lru_cache

from sqlalchemy import Connection

from bot.engine import outbox_items
from domain.events.base import Event, incident_of
from domain.model.county import County
from handlers.dialogue.registry import draw
from handlers.messages.notices import Live
from handlers.messages.wording import View
from storage.db import outbox

JUST_CLOSED = timedelta(minutes=1)

_parsed = lru_cache(maxsize=4096)(Live.parse)


class StaleCards:
    def __init__(self, on_fault: Callable[[Exception], None]) -> None:
        self._on_fault = on_fault
        self._touched: dict[int | None, set[int | None]] = defaultdict(set)
        """By incident, the requests whose cards may have changed. None among them means any."""

    @property
    def unchecked(self) -> bool:
        return bool(self._touched)

    def note(self, county: County, events: Iterable[Event]) -> None:
        for event in events:
            self._touched[incident_of(event)].add(_request_of(county, event))

    def note_all(self, county: County, last_entry: datetime | None) -> None:
        self._touched[None].add(None)
        for number, incident in county.incidents.items():
            if not (incident.closed_at and last_entry and last_entry - incident.closed_at > JUST_CLOSED):
                self._touched[number].add(None)

    def queue_edits(self, connection: Connection, view: View) -> bool:
        """Says whether there were any. Call `done` once they are committed."""
        digests: dict[str, str | None] = {}
        stale = []
        for incident, requests in self._touched.items():
            current = incident is None or incident in view.county.incidents
            for row_id, key, shown in outbox.live_cards(connection, incident) if current else ():
                live = _parsed(key)
                if live.request and live.request not in requests and None not in requests:
                    continue
                if key not in digests:
                    digests[key] = self._digest(view, live)
                if digests[key] not in (shown, None):
                    stale.append(row_id)
        outbox.queue_edits(connection, stale)
        return bool(stale)

    def _digest(self, view: View, live: Live) -> str | None:
        """One card that cannot be drawn must not leave the rest stale."""
        try:
            return outbox_items.digest(draw(view, live))
        except Exception as error:
            self._on_fault(error)
            return None

    def done(self) -> None:
        self._touched.clear()


def _request_of(county: County, event: Event) -> int | None:
    facts = vars(event)
    if request := facts.get("request"):
        return int(request)
    incident, resource = county.incidents.get(incident_of(event) or 0), facts.get("resource")
    assignment = incident.assignments.get(resource.key) if incident and resource else None
    return (assignment.request or 0) if assignment else None
