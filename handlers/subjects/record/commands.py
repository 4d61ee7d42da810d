"""Requests to see the record. What is sent depends on who gives one and where, so it is settled then."""

from domain.model.values import Text
from domain.record import record_access
from handlers.dialogue.commands import DialogueCommand
from handlers.dialogue.turn import Turn, responds
from handlers.documents.form_scope import FormScope
from handlers.messages.cards import Card
from handlers.subjects.record.cards.replies import (
    clearance_here,
    in_its_room,
    reply_in_confidence,
    send_document,
)


class SendDocument(DialogueCommand, stored_as="record.send_document"):
    kind: str
    folder: int
    scope: FormScope = FormScope()


@responds(SendDocument)
def _send(turn: Turn, command: SendDocument) -> None:
    send_document(turn, command.kind, record_access.folder_of(turn.county, command.folder), command.scope)


class SearchRecord(DialogueCommand, stored_as="record.search"):
    words: Text


@responds(SearchRecord)
def _search(turn: Turn, command: SearchRecord) -> None:
    number = turn.number if in_its_room(turn, turn.number) else None
    where = "the records that you may see"
    if number:
        folder = record_access.folder_of(turn.county, number)
        clearance_here(turn, folder)
        where = folder.name
    # Kept out of the transcript, where each search would be found by the next.
    turn.number = None
    file = f"found:{command.words}:{turn.keep(turn.person.name)}"
    reply_in_confidence(turn, Card(f"Search of {where}"), number, file)
