"""Documents in chat: which incident is meant, who may have it, and where the file goes."""

from collections.abc import Iterator
from typing import cast

from domain.events.activation import Closed
from domain.model.record import Folder
from domain.model.values import Refused
from domain.queries import record_access
from domain.queries.record_access import Clearance
from handlers.dialogue.registry import announces, attaches
from handlers.dialogue.turn import Turn
from handlers.documents.documents import DOCUMENTS, Archive, file_name
from handlers.documents.privacy import WITHHELD
from handlers.documents.sheet import apology
from handlers.documents.wanted import Wanted
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.files import File, FileAsked
from handlers.messages.notices import Notice
from handlers.messages.rooms import incident_at
from handlers.messages.wording import present

_INCIDENT = any_of("incident|inc|#|incident #")
_ABOUT = any_of("for|of|on|about")
_EVERYTHING = Wanted()


def read_incident(turn: Turn, scan: Scanner, *, bare_number: bool = True) -> int | None:
    """As in "for incident 12", "12" or "CR 200". Unlike other commands, these take closed incidents."""
    start = scan.at
    scan.take(_ABOUT)
    led = scan.take(_INCIDENT) is not None
    incidents = turn.county.incidents.values()
    if named := scan.match(Phrases((incident.name, incident.number) for incident in incidents)):
        return max(named.meanings)
    if (led or bare_number) and scan.word().digits is not None:
        return scan.number()
    scan.at = start
    return None


def folder_meant(turn: Turn, number: int | None) -> Folder:
    """Unless one is named: the room's, the sender's open one, or the last that they may see."""
    county = turn.county
    if number is None and turn.number is None and county.open_incidents:
        turn.incident()
    if number is None and turn.number is None:
        closed = reversed(county.record.folders.values())
        number = next(
            (folder.number for folder in closed if record_access.clearance(turn.person, folder)), None
        )
    return record_access.folder_of(
        county, number if number is not None else turn.number or county.last_incident
    )


def in_its_room(turn: Turn, number: int | None) -> bool:
    room = incident_at(turn.county, turn.source) if turn.source else None
    return room is not None and room.number == number


def clearance_here(turn: Turn, folder: Folder) -> Clearance:
    """A file that is asked for in the room is posted there, so it is the room's copy whoever asks."""
    cleared = record_access.require_clearance(turn.person, folder)
    return "shared" if in_its_room(turn, folder.number) else cleared


def hand_over(turn: Turn, card: Card, number: int | None, file: str = "") -> None:
    """Answers where it was asked, unless that is a chat whose other members have no claim to it."""
    source = turn.source
    if source and source.chat and not in_its_room(turn, number):
        turn.tell(Notice(card, number, people=(turn.person.name,), file=file))
        if source.message and not incident_at(turn.county, source):
            turn.tell(Notice(Card("I am answering you by direct message."), sender=True))
    else:
        turn.tell(Notice(card, number, sender=True, file=file))


def send(turn: Turn, kind: str, folder: Folder, wanted: Wanted = _EVERYTHING) -> None:
    document = DOCUMENTS[kind]
    document.check(wanted)
    clearance, turn.number = clearance_here(turn, folder), folder.number
    # Once it has left live state, nothing else marks an exercise's cards.
    drill = "DRILL · " if folder.exercise and folder.number not in turn.county.incidents else ""
    narrowed = present(
        wanted.subject,
        f"request {wanted.request}" if wanted.request else None,
        f"period {wanted.period}" if wanted.period else None,
    )
    card = Card(
        ", ".join((f"{drill}{document.title} of {folder.name}", *narrowed)),
        ("Nothing on it is signed, and what is not known is blank.",) if kind.startswith("ics") else (),
        footer=WITHHELD[clearance] if clearance == "shared" else "",
    )
    arguments = (kind, clearance, turn.keep(wanted.subject), wanted.period or "", wanted.request or "")
    hand_over(turn, card, folder.number, ":".join(map(str, ("document", *arguments))))


@attaches("document")
def _document(asked: FileAsked) -> File:
    kind, clearance, subject, period, request = asked.arguments
    number, now = asked.incident or 0, asked.view.now

    def make() -> bytes:
        with asked.journal() as journal:
            wanted = Wanted(journal.spell_out(subject), int(period or 0) or None, int(request or 0) or None)
            try:
                return Archive(journal, now, [number]).make(kind, number, cast(Clearance, clearance), wanted)
            except Refused as refusal:
                # Of an incident long closed, only the journal can say that it had no such unit or period.
                return apology(refusal, now)

    return File(file_name(number, kind), make)


@announces(Closed)
def _closed(turn: Turn, event: Closed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    for kind, title, footer in (
        ("review", "Review", f"For a form, type: form 214 incident {incident.number}"),
        ("html", "Transcript", f"Keep this, to expose any later rewrite. Journal head: {turn.head}"),
    ):
        card = Card(f"{title} of {incident.name}", footer=footer)
        yield Notice(card, incident.number, room=True, quiet=True, file=f"document:{kind}:shared:::")
