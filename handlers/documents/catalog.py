"""Lists the documents that an incident has, and makes them for chat and the command line."""

import io
import sys
import zipfile
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime

from domain.model.values import Refused
from domain.record.record_access import Clearance
from handlers.documents.after_action.review import review
from handlers.documents.exports import edxl
from handlers.documents.folds.history import History
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.ics.activity_log import ics214
from handlers.documents.ics.briefing import ics201
from handlers.documents.ics.check_in import ics211
from handlers.documents.ics.communications import ics205
from handlers.documents.ics.demobilization import ics221
from handlers.documents.ics.organization import ics207
from handlers.documents.ics.performance import ics225
from handlers.documents.ics.resource_request import ics213rr
from handlers.documents.ics.status_summary import ics209
from handlers.documents.transcripts import html_page, plain_text
from handlers.documents.transcripts.csv_table import as_csv
from handlers.messages.files import Journal

_SWITCH_SECONDS = 0.0002
"""Python's thread switch interval. While a document is drawn, the engine waits that long after each of
a command's many database calls, so the usual 5 ms would add up to a late acknowledgement."""


@dataclass(frozen=True)
class Document:
    title: str
    file: str
    """How its file's name ends."""
    make: Callable[[IncidentRecord, FormScope], bytes]
    narrows_by: tuple[str, ...] = ()
    """The fields of `FormScope` that it takes."""
    is_snapshot: bool = False
    """It shows one moment, so for an earlier period the journal is read only to that period's end."""

    def check(self, scope: FormScope) -> None:
        for name, words in (
            ("subject", "one unit or person"),
            ("period", "one period"),
            ("request", "one request"),
        ):
            if getattr(scope, name) not in ("", None) and name not in self.narrows_by:
                others = [each.title for each in DOCUMENTS.values() if name in each.narrows_by]
                raise Refused(f"{self.title} is not made for {words}.", f"These are: {', '.join(others)}.")


def _zipped_messages(record: IncidentRecord, scope: FormScope) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, message in edxl.messages(record).items():
            archive.writestr(name, message)
    return out.getvalue()


DOCUMENTS = {
    "txt": Document("Transcript", "transcript.txt", lambda record, _: plain_text.as_text(record).encode()),
    "csv": Document("Transcript", "transcript.csv", lambda record, _: as_csv([record])),
    "html": Document(
        "Transcript",
        "transcript.html",
        lambda record, _: html_page.as_html([record], html_page.MOST_EMBEDDED).encode(),
    ),
    "review": Document("Review", "review.pdf", review),
    "edxl": Document("EDXL-RM messages", "edxl.zip", _zipped_messages),
    "ics201": Document("ICS 201", "ics201.pdf", ics201, ("period",), is_snapshot=True),
    "ics205": Document("ICS 205", "ics205.pdf", ics205, ("period",), is_snapshot=True),
    "ics207": Document("ICS 207", "ics207.pdf", ics207, ("period",), is_snapshot=True),
    "ics209": Document("ICS 209", "ics209.pdf", ics209, ("period",), is_snapshot=True),
    "ics211": Document("ICS 211", "ics211.pdf", ics211),
    "ics213rr": Document("ICS 213RR", "ics213rr.pdf", ics213rr, ("request",)),
    "ics214": Document("ICS 214", "ics214.pdf", ics214, ("subject", "period")),
    "ics221": Document("ICS 221", "ics221.pdf", ics221, ("subject",)),
    "ics225": Document("ICS 225", "ics225.pdf", ics225, ("subject",)),
}


def file_name(number: int, kind: str) -> str:
    """It holds nothing that anyone typed, so it is a safe path."""
    return f"incident-{number}-{DOCUMENTS[kind].file}"


class DocumentMaker:
    """Reads the journal once, for any number of documents."""

    def __init__(self, journal: Journal, now: datetime, only: Collection[int] | None = None) -> None:
        sys.setswitchinterval(_SWITCH_SECONDS)
        self.journal, self.now = journal, now
        self.head = str(journal.head())
        self.history = History.of(journal.entries(only), only=only)

    def record_of(self, number: int, clearance: Clearance) -> IncidentRecord:
        return IncidentRecord(self.history, number, self.journal, self.head, self.now, clearance)

    def make(self, kind: str, number: int, clearance: Clearance, scope: FormScope) -> bytes:
        document, record = DOCUMENTS[kind], self.record_of(number, clearance)
        document.check(scope)
        period = scope.periods(record)[-1]
        if document.is_snapshot and period is not record.periods[-1]:
            record = record.as_at(period)
        return document.make(record, scope)
