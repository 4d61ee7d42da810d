"""Words a request's declines and its approval."""

from collections.abc import Iterator

from domain.events import outside
from domain.model.request import Offer
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.request_fills import RequestFill
from handlers.messages.wording import present


def declines(record: IncidentRecord, fill: RequestFill) -> Iterator[tuple[Offer, str]]:
    """Each with its reason, if one was given."""
    for offer in fill.request.offers:
        if offer.result == "declined":
            dropped = "accepted, then dropped out" if offer.number in fill.dropped_out else None
            yield offer, ": ".join(present(dropped, record.words(offer.reason)))


def approver(approval: outside.Approved) -> str:
    word = approval.on_word_of
    return f"by {word}, as recorded by {approval.by}" if word else f"in chat by {approval.by}"
