"""Reads `note` and `new period`, which add to the record by hand."""

from datetime import UTC, datetime, timedelta

from domain.model.record import Folder
from domain.model.values import Refused
from domain.record.commands import BEFORE_ACTIVATION, AddNote, BeginPeriod
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.dialogue.talk import OfferOrderWithin
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.subjects.record.grammar.incidents import folder_meant
from handlers.subjects.record.grammar.past_times import read_clock, read_past_time

_AFTER_CLOSE = timedelta(hours=6)
"""A bare time on a closed incident is of its last day, which may run on while units clear."""
_PERIOD_USAGE = "new period, or: new period at 18:00 until 06:00"


@verb("note")
def note(reading: Reading, scan: Scanner) -> None:
    start = scan.at
    scan.eat("for", "on")
    number = scan.number() if scan.eat("incident", "#") else None
    scan.at = start if number is None else scan.at
    scan.eat(",", ":")
    if scan.done:
        raise Refused("A note needs its text.", "Try: note power lines down on the north side")
    if number is None and reading.number is None:
        if reading.outcome == "asked" and len(reading.likely_incidents()) > 1:
            # It is a remark on something that is being asked about, and a second question would bury that.
            title = reading.keep(f"Not recorded: {scan.text(scan.at)}")
            reading.reply(Card(title, ("To keep it, type: note for INCIDENT: TEXT",)))
            return
        # With none open this refuses, so that a note never lands on an old incident unasked.
        reading.incident()
    folder = folder_meant(reading, number)
    happened_at = _read_happened(reading, scan, folder)
    if not (words := scan.rest()):
        raise Refused("A note needs its text after the time.", "Try: note at 14:10 power lines down")
    reading.number = folder.number
    reading.do(AddNote(incident=folder.number, text=reading.keep(words), happened_at=happened_at))
    if not folder.closed_at:
        reading.do(OfferOrderWithin(text=reading.keep(words), counts_as_done=True))


def _read_happened(reading: Reading, scan: Scanner, folder: Folder) -> datetime | None:
    start = scan.at
    latest = min(reading.now, folder.closed_at + _AFTER_CLOSE) if folder.closed_at else reading.now
    moment, dated = read_past_time(scan, reading.now, latest) or (None, False)
    # "At 18:00 relief arrives", typed at 14:00, is about this evening and not yesterday's.
    if moment and not dated and min(latest, folder.activated_at) - moment > BEFORE_ACTIVATION / 4:
        scan.at = start
        return None
    return moment


@verb(
    "begin period|new period|new operational period|new op period|next operational period|next period|"
    "begin operational period|start operational period"
)
def new_period(reading: Reading, scan: Scanner) -> None:
    begins, _ = read_past_time(scan, reading.now, reading.now, sure=True) or (reading.now, False)
    scan.eat(",")
    ends = None
    if scan.eat("until", "to", "till", "-"):
        if (clock := read_clock(scan, sure=True)) is None:
            words = scan.rest()
            raise Refused(f"“{words}” is not a time.", f"Try: {_PERIOD_USAGE}", quoting=words)
        local = begins.astimezone(reading.plan.zone)
        day = local.date() + timedelta(days=clock <= local.time())
        ends = datetime.combine(day, clock, reading.plan.zone).astimezone(UTC)
    scan.finish(_PERIOD_USAGE)
    reading.do(BeginPeriod(incident=reading.incident().number, begins=begins, ends=ends))
