"""Reads `find TEXT`, which searches the transcripts that the asker may see."""

from domain.model.values import Refused
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.subjects.record.cards.attachments import search_key
from handlers.subjects.record.commands import SearchRecord


@verb("find")
def find(reading: Reading, scan: Scanner) -> None:
    if reading.overheard:
        raise NotUnderstood("It may have been meant for the crews.", "To search, begin with: /aid find")
    _ask_if_an_order(reading, scan)
    if not search_key(typed := scan.rest()):
        raise Refused("There is nothing to look for.", "Try: find power lines")
    reading.do(SearchRecord(words=reading.keep(typed)))


def _ask_if_an_order(reading: Reading, scan: Scanner) -> None:
    """Taking "find me two tenders" for a search would lose an order."""
    start = scan.at
    for_me = scan.eat("me", "us")
    counted = scan.word().number is not None or scan.word().plain in ("a", "an", "another", "some", "more")
    order, scan.at = scan.text(scan.at), start
    if (
        (for_me or counted)
        and (scan.finds(scan.lexicon.things) or "type" in scan.bare_words)
        and reading.county.open_incidents
    ):
        reading.ordering = True
        choices = [("Order it", [f"need {order}"]), ("Search the record", [f'find "{scan.text(start)}"'])]
        raise Unclear(f"Is “{scan.text(start)}” an order?", choices)
