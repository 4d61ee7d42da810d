"""Reads `find TEXT`, which searches the transcripts that the asker may see."""

from domain.model.values import Refused
from domain.record import record_access
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.messages.cards import Card
from handlers.subjects.record.cards.attachments import search_key
from handlers.subjects.record.cards.replies import clearance_here, in_its_room, reply_in_confidence


@verb("find")
def find(reading: Reading, scan: Scanner) -> None:
    if reading.overheard:
        raise NotUnderstood("It may have been meant for the crews.", "To search, begin with: /aid find")
    _ask_if_an_order(reading, scan)
    if not search_key(typed := scan.rest()):
        raise Refused("There is nothing to look for.", "Try: find power lines")
    number = reading.number if in_its_room(reading, reading.number) else None
    where = "the records that you may see"
    if number:
        folder = record_access.folder_of(reading.county, number)
        clearance_here(reading, folder)
        where = folder.name
    # Kept out of the transcript, where each search would be found by the next.
    reading.number = None
    file = f"found:{reading.keep(typed)}:{reading.keep(reading.person.name)}"
    reply_in_confidence(reading, Card(f"Search of {where}"), number, file)


def _ask_if_an_order(reading: Reading, scan: Scanner) -> None:
    """Taking "find me two tenders" for a search would lose an order."""
    start = scan.at
    for_me = scan.eat("me", "us")
    counted = scan.word().number is not None or scan.word().plain in ("a", "an", "another", "some", "more")
    order, scan.at = scan.text(scan.at), start
    if (for_me or counted) and scan.finds(scan.lexicon.things) and reading.county.open_incidents:
        reading.ordering = True
        choices = [("Order it", [f"need {order}"]), ("Search the record", [f'find "{scan.text(start)}"'])]
        raise Unclear(f"Is “{scan.text(start)}” an order?", choices)
