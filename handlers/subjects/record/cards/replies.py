"""Sends documents and other answers about the record only to those who may see them."""

from domain.model.county import County
from domain.model.record import Folder, Grievance
from domain.record import record_access
from domain.record.record_access import Clearance
from handlers.dialogue.context import Context
from handlers.documents.catalog import DOCUMENTS
from handlers.documents.folds.redaction import WITHHELD
from handlers.documents.form_scope import FormScope
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.rooms import incident_at
from handlers.messages.wording import present

_EVERYTHING = FormScope()


def in_its_room(context: Context, number: int | None) -> bool:
    room = incident_at(context.county, context.source) if context.source else None
    return room is not None and room.number == number


def clearance_here(context: Context, folder: Folder) -> Clearance:
    """A file that is asked for in the room is posted there, so it is the room's copy whoever asks."""
    cleared = record_access.require_clearance(context.person, folder)
    return "shared" if in_its_room(context, folder.number) else cleared


def reply_in_confidence(context: Context, card: Card, number: int | None, file: str = "") -> None:
    """Answers where it was asked, unless that is a chat whose other members have no claim to it."""
    source = context.source
    if source and source.chat and not in_its_room(context, number):
        context.tell(Notice(card, number, people=(context.person.name,), file=file))
        if source.message and not incident_at(context.county, source):
            context.tell(Notice(Card("I am answering you by direct message."), sender=True))
    else:
        context.tell(Notice(card, number, sender=True, file=file))


def send_document(context: Context, kind: str, folder: Folder, scope: FormScope = _EVERYTHING) -> None:
    document = DOCUMENTS[kind]
    document.check(scope)
    clearance, context.number = clearance_here(context, folder), folder.number
    # Once it has left live state, nothing else marks an exercise's cards.
    drill = "DRILL · " if folder.exercise and folder.number not in context.county.incidents else ""
    narrowed = present(
        scope.subject,
        f"request {scope.request}" if scope.request else None,
        f"period {scope.period}" if scope.period else None,
    )
    card = Card(
        ", ".join((f"{drill}{document.title} of {folder.name}", *narrowed)),
        ("Nothing on it is signed, and what is not known is blank.",) if kind.startswith("ics") else (),
        footer=WITHHELD[clearance] if clearance == "shared" else "",
    )
    arguments = (kind, clearance, context.keep(scope.subject), scope.period or "", scope.request or "")
    reply_in_confidence(context, card, folder.number, ":".join(map(str, ("document", *arguments))))


def case_name(county: County, case: Grievance) -> str:
    folder = record_access.folder_of(county, case.incident)
    return f"case {case.number}, {case.kind} from {case.by} on incident {folder.number} ({folder.name})"
