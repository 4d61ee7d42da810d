"""What a review looks for: how each request went, what was late, and what it cost the county."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime

from domain.activation.events import Closed, PageUnanswered
from domain.conversation.events import QuestionEscalated
from domain.coordination.events import SceneReleased
from domain.coverage.events import HolesChanged
from domain.coverage.state import Hole
from domain.events import Entry, Event
from domain.ordering import events as ordering
from domain.ordering.state import Offer, Request
from domain.outside import events as outside
from domain.record.events import GrievanceDecided, GrievanceFiled
from domain.values import Text
from handlers.record import scene
from handlers.record.dossier import Dossier


@dataclass
class Filling:
    request: Request
    wanted: int
    """Places, less those that were taken back while the incident was open."""
    filled: set[int] = field(default_factory=set)
    accepts: list[datetime] = field(default_factory=list)
    filled_at: datetime | None = None
    """When it first lacked nothing."""
    unable: bool = False


@dataclass
class Gap:
    hole: Hole
    begins: datetime
    ends: datetime
    closed: bool = False


@dataclass
class Case:
    """A grievance or a request for committee review."""

    filed: GrievanceFiled
    filed_at: datetime
    decided: GrievanceDecided | None = None
    decided_at: datetime | None = None


def fillings(dossier: Dossier) -> list[Filling]:
    found: dict[int, Filling] = {}
    for entry in dossier.entries:
        event = entry.event
        if isinstance(event, ordering.Requested):
            wanted = sum(item.count for item in event.order.items)
            found[event.request] = Filling(dossier.incident.request(event.request), wanted)
        if not isinstance(event, ordering.RequestEvent | ordering.Filled):
            continue
        filling = found[event.request]
        if isinstance(event, ordering.Filled):
            filling.filled.add(event.place)
            filling.accepts.append(entry.at)
        elif isinstance(event, ordering.PlacesAdded):
            filling.wanted, filling.filled_at = filling.wanted + len(event.needs), None
        elif isinstance(event, ordering.PlaceReopened):
            filling.filled.discard(event.place)
            filling.filled_at = None
        elif isinstance(event, ordering.UnableToFill):
            filling.unable = True
        # Closing cancels what is open, which must not make a request look filled.
        elif isinstance(event, ordering.PlacesCancelled) and event.reason != "incident closed":
            filling.wanted -= len(event.places)
            filling.filled -= {*event.places}
        if filling.filled and len(filling.filled) == filling.wanted:
            filling.filled_at = filling.filled_at or filling.accepts[-1]
    return list(found.values())


def offers(dossier: Dossier, *results: str) -> list[tuple[Request, Offer]]:
    requests = dossier.incident.requests
    return [(request, offer) for request in requests for offer in request.offers if offer.result in results]


def deadlines_missed(dossier: Dossier) -> list[tuple[datetime, str]]:
    """Less the offers that were never answered at all, which a review lists by themselves."""
    return [
        (entry.at, words)
        for entry in dossier.entries
        for words in missed(dossier, entry.event)
        if not isinstance(entry.event, ordering.OffersEnded) or words.endswith("later)")
    ]


def missed(dossier: Dossier, event: Event) -> Iterator[str]:
    match event:
        case ordering.OffersEnded(result="no_answer" | "undelivered"):
            what = "no answer in time for" if event.result == "no_answer" else "offer not delivered for"
            for offer in map(dossier.incident.request(event.request).offer, event.offers):
                since = f", {offer.result} later" if offer.result in ("accepted", "declined") else ""
                yield f"{what} {offer.resource.label} (request {event.request}{since})"
        case PageUnanswered():
            yield "no coordinator acknowledged the page"
        case QuestionEscalated():
            yield "an order waited on a question until it went to the coordinator"
        case ordering.ProposalEscalated():
            yield f"a unit for request {event.request} waited too long for the commander's word"
        case outside.HoldChased():
            yield f"request {event.request} was not approved in time"
        case outside.RunningLate():
            yield f"{event.resource.label} was late"
        case outside.ReportMissed():
            yield f"the daily report of {dossier.history.deployments[event.deployment].name} was missed"
        case outside.PaperworkChased(overdue=True):
            yield f"{event.paper} overdue from {dossier.history.deployments[event.deployment].name}"
        case _ if words := scene.missed(event):
            yield words


def overrides(dossier: Dossier) -> list[Text]:
    """Why it was closed though something would have kept it open."""
    endings = (entry.event for entry in dossier.entries if isinstance(entry.event, Closed | SceneReleased))
    return [event.reason for event in endings if event.reason]


def coverage_gaps(dossier: Dossier) -> list[Gap]:
    """The county's holes while the incident was open, whichever incident made them."""
    start, end = dossier.incident.activated_at, dossier.end
    gaps: list[Gap] = []
    standing: dict[Hole, Gap] = {}
    for entry in dossier.history.coverage:
        if isinstance(entry.event, HolesChanged) and entry.at <= end:
            for hole in standing.keys() - {*entry.event.holes}:
                gap = standing.pop(hole)
                gap.ends, gap.closed = entry.at, True
            for hole in entry.event.holes:
                if hole not in standing:
                    standing[hole] = Gap(hole, max(entry.at, start), end)
                    gaps.append(standing[hole])
    return [
        gap for gap in gaps if (gap.ends > gap.begins or not gap.closed) and not dossier.incident.exercise
    ]


def cases(entries: Iterable[Entry]) -> list[Case]:
    found: dict[int, Case] = {}
    for entry in entries:
        if isinstance(entry.event, GrievanceFiled):
            found[entry.event.number] = Case(entry.event, entry.at)
        elif isinstance(entry.event, GrievanceDecided):
            found[entry.event.number].decided, found[entry.event.number].decided_at = entry.event, entry.at
    return list(found.values())
