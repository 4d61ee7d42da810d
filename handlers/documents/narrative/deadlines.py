"""Words each deadline that was missed."""

from collections.abc import Iterator

from domain.events import ordering, outside, scene
from domain.events.activation import PageUnanswered
from domain.events.base import Event
from domain.events.conversation import QuestionEscalated
from domain.events.safety import ParChased, SafetyChased
from handlers.documents.folds.incident_record import IncidentRecord


def missed_deadlines(record: IncidentRecord, event: Event, *, with_unanswered: bool = True) -> Iterator[str]:
    """`with_unanswered` includes offers that were not answered even late."""
    match event:
        case ordering.OffersEnded(result="no_answer" | "undelivered"):
            what = "no answer in time for" if event.result == "no_answer" else "offer not delivered for"
            for offer in map(record.incident.request(event.request).offer, event.offers):
                since = f", {offer.result} later" if offer.result in ("accepted", "declined") else ""
                if since or with_unanswered:
                    yield f"{what} {offer.resource.label} (request {event.request}{since})"
        case PageUnanswered():
            yield "no coordinator acknowledged the page in time"
        case QuestionEscalated():
            yield "an order waited on a question until it went to the coordinator"
        case ordering.ProposalEscalated():
            yield f"a unit for request {event.request} waited too long for the commander's word"
        case outside.HoldChased():
            yield f"request {event.request} was not approved in time"
        case outside.RunningLate():
            yield f"{event.resource.label} had not reported by the time that it was due"
        case outside.ReportMissed():
            yield f"the daily report of {record.history.deployments[event.deployment].name} was missed"
        case outside.PaperworkChased(overdue=True):
            yield f"{event.paper} overdue from {record.history.deployments[event.deployment].name}"
        case ParChased():
            yield "a PAR was still outstanding, and was chased"
        case SafetyChased():
            yield f"safety message {event.number} was not acknowledged by all, and was sent again"
        case scene.TransferDropped(by=None):
            yield f"{event.to} did not answer the transfer of command in time"
