"""Every document that an incident's record can be made into, for chat and the command line alike."""

import io
import sys
import zipfile
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime

from domain.model.values import Refused
from domain.queries.record_access import Clearance
from handlers.documents import edxl, page, transcript
from handlers.documents.dossier import Dossier
from handlers.documents.history import History
from handlers.documents.ics.activity_log import ics214
from handlers.documents.ics.briefing import ics201
from handlers.documents.ics.check_in import ics211
from handlers.documents.ics.communications import ics205
from handlers.documents.ics.demobilization import ics221
from handlers.documents.ics.organization import ics207
from handlers.documents.ics.performance import ics225
from handlers.documents.ics.resource_request import ics213rr
from handlers.documents.ics.status_summary import ics209
from handlers.documents.review import review
from handlers.documents.wanted import Wanted
from handlers.messages.files import Journal

_TURN_SECONDS = 0.0002
"""How long a thread that is drawing keeps Python from the engine's. The engine waits that long after each of
a command's many database calls, so the usual 5 ms would add up to a late acknowledgement."""


@dataclass(frozen=True)
class Document:
    title: str
    file: str
    """How its file's name ends."""
    make: Callable[[Dossier, Wanted], bytes]
    narrows_by: tuple[str, ...] = ()
    """The fields of `Wanted` that it takes."""
    as_it_stood: bool = False
    """It shows one moment, so for an earlier period the journal is read only to that period's end."""

    def check(self, wanted: Wanted) -> None:
        for name, words in (
            ("subject", "one unit or person"),
            ("period", "one period"),
            ("request", "one request"),
        ):
            if getattr(wanted, name) not in ("", None) and name not in self.narrows_by:
                others = [each.title for each in DOCUMENTS.values() if name in each.narrows_by]
                raise Refused(f"{self.title} is not made for {words}.", f"These are: {', '.join(others)}.")


def _zipped_messages(dossier: Dossier, wanted: Wanted) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, message in edxl.messages(dossier).items():
            archive.writestr(name, message)
    return out.getvalue()


DOCUMENTS = {
    "txt": Document("Transcript", "transcript.txt", lambda dossier, _: transcript.as_text(dossier).encode()),
    "csv": Document("Transcript", "transcript.csv", lambda dossier, _: transcript.as_csv([dossier])),
    "html": Document(
        "Transcript",
        "transcript.html",
        lambda dossier, _: page.as_html([dossier], page.MOST_EMBEDDED).encode(),
    ),
    "review": Document("Review", "review.pdf", review),
    "edxl": Document("EDXL-RM messages", "edxl.zip", _zipped_messages),
    "ics201": Document("ICS 201", "ics201.pdf", ics201, ("period",), as_it_stood=True),
    "ics205": Document("ICS 205", "ics205.pdf", ics205, ("period",), as_it_stood=True),
    "ics207": Document("ICS 207", "ics207.pdf", ics207, ("period",), as_it_stood=True),
    "ics209": Document("ICS 209", "ics209.pdf", ics209, ("period",), as_it_stood=True),
    "ics211": Document("ICS 211", "ics211.pdf", ics211),
    "ics213rr": Document("ICS 213RR", "ics213rr.pdf", ics213rr, ("request",)),
    "ics214": Document("ICS 214", "ics214.pdf", ics214, ("subject", "period")),
    "ics221": Document("ICS 221", "ics221.pdf", ics221, ("subject",)),
    "ics225": Document("ICS 225", "ics225.pdf", ics225, ("subject",)),
}


def file_name(number: int, kind: str) -> str:
    """Nothing that anyone typed goes into it."""
    return f"incident-{number}-{DOCUMENTS[kind].file}"


class Archive:
    """The journal, read once for any number of documents."""

    def __init__(self, journal: Journal, now: datetime, only: Collection[int] | None = None) -> None:
        sys.setswitchinterval(_TURN_SECONDS)
        self.journal, self.now = journal, now
        self.head = str(journal.head())
        self.history = History.of(journal.entries(only), only=only)

    def dossier(self, number: int, clearance: Clearance) -> Dossier:
        return Dossier(self.history, number, self.journal, self.head, self.now, clearance)

    def make(self, kind: str, number: int, clearance: Clearance, wanted: Wanted) -> bytes:
        document, dossier = DOCUMENTS[kind], self.dossier(number, clearance)
        document.check(wanted)
        period = wanted.periods(dossier)[-1]
        if document.as_it_stood and period is not dossier.periods[-1]:
            dossier = dossier.as_at(period)
        return document.make(dossier, wanted)
