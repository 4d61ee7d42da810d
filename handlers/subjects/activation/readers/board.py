"""Reads `board`, and the buttons that show the board or the first alarm's units."""

from dataclasses import replace

from handlers.dialogue.commands import Tap
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import draw, tap, verb
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import dotted


@verb("board|status|sitrep")
def board(reading: Reading, scan: Scanner) -> None:
    read_incident(reading, scan)
    scan.eat("?")
    scan.finish("board")
    reading.do(Tap(action="boards"))


@tap("boards")
def _boards(reading: Reading, arguments: list[str]) -> None:
    incidents = reading.county.open_incidents
    if reading.number in reading.county.incidents:
        incidents = [reading.county.incidents[reading.number or 0]]
    elif incidents:
        incidents = reading.likely_incidents()
    else:
        reading.reply(Card("No incident is open.", ("An officer starts one with: activate NAME, SIZE-UP",)))
    for incident in incidents:
        reading.number = incident.number
        _show_board(reading, incident.number, quiet=incident is not incidents[0])


@tap("board")
def _board_tapped(reading: Reading, arguments: list[str]) -> None:
    _show_board(reading, reading.enter(int(arguments[0])).number)


def _show_board(reading: Reading, number: int, *, quiet: bool = False) -> None:
    # Only the pinned board stays live, or each look would add one more edit to every change.
    card = draw(reading.view, Live("board", number))
    card = replace(card, footer=dotted(f"As of {reading.view.time(reading.now)}", card.footer))
    reading.tell(Notice(card, number, sender=True, quiet=quiet))


@tap("first_alarm")
def _first_alarm_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.reply(Live("first_alarm", reading.enter(int(arguments[0])).number))
