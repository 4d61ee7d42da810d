"""Works out how and when each request was filled."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from domain.events import ordering, outside
from domain.events.base import Entry
from domain.model.incident import Incident
from domain.model.request import Request


@dataclass
class RequestFill:
    request: Request
    index: int
    """Its place among the incident's entries."""
    ordered_at: list[datetime]
    """For each place, since some are added later."""
    cancelled: set[int] = field(default_factory=set)
    """Places that were taken back while the incident was open."""
    filled: set[int] = field(default_factory=set)
    accepts: list[datetime] = field(default_factory=list)
    """A place that a coordinator filled by hand had none."""
    by_hand: int = 0
    last_fill: datetime | None = None
    filled_at: datetime | None = None
    """Since when it has lacked nothing."""
    dropped_out: set[int] = field(default_factory=set)
    """Offers that were accepted, and then declined."""
    approval: outside.Approved | None = None

    @property
    def wanted(self) -> int:
        return len(self.ordered_at) - len(self.cancelled)

    @property
    def unable(self) -> bool:
        return any(place.unable for n, place in enumerate(self.request.places) if n not in self.cancelled)

    @property
    def changes(self) -> str:
        added = len(self.ordered_at) - sum(item.count for item in self.request.order.items)
        counts = ((added, "added"), (len(self.cancelled), "cancelled"), (self.by_hand, "filled by hand"))
        return ", ".join(f"{count} {what}" for count, what in counts if count)


def request_fills(entries: Iterable[Entry], incident: Incident) -> list[RequestFill]:
    found: dict[int, RequestFill] = {}
    accepted: set[tuple[int, int | None]] = set()
    for index, entry in enumerate(entries):
        event = entry.event
        if isinstance(event, ordering.Requested):
            places = [entry.at] * sum(item.count for item in event.order.items)
            found[event.request] = RequestFill(incident.request(event.request), index, places)
        if not isinstance(event, ordering.RequestEvent | ordering.Filled):
            continue
        fill = found[event.request]
        # One that waited for the commander's word accepted when it offered itself.
        if isinstance(event, ordering.Filled | ordering.Proposed) and event.offer is not None:
            fill.accepts += [] if (event.request, event.offer) in accepted else [entry.at]
            accepted.add((event.request, event.offer))
        if isinstance(event, ordering.Filled):
            fill.filled.add(event.place)
            fill.last_fill, fill.by_hand = entry.at, fill.by_hand + (event.offer is None)
        elif isinstance(event, ordering.PlacesAdded):
            fill.ordered_at += [entry.at] * len(event.needs)
        elif isinstance(event, ordering.PlaceReopened):
            fill.filled.discard(event.place)
        elif isinstance(event, ordering.OffersEnded) and event.result == "declined":
            fill.dropped_out |= {n for n in event.offers if (event.request, n) in accepted}
        elif isinstance(event, outside.Approved):
            fill.approval = event
        # Closing cancels what is open, which must not make a request look filled.
        elif isinstance(event, ordering.PlacesCancelled) and event.code != "incident_closed":
            fill.cancelled |= {*event.places}
            fill.filled -= fill.cancelled
        full = bool(fill.filled) and len(fill.filled) == fill.wanted
        fill.filled_at = (fill.filled_at or fill.last_fill) if full else None
    return list(found.values())
