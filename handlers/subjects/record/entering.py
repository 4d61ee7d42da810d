"""What people add to the record by hand: notes, and the start of an operational period."""

from datetime import UTC, datetime, timedelta

from domain.model.record import Folder
from domain.model.values import Refused
from domain.record import decisions
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.documents.moments import read_clock, read_past
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.subjects.record.sending import folder_meant

_AFTER_CLOSE = timedelta(hours=6)
"""A bare time on a closed incident is of its last day, which may run on while units clear."""
_PERIOD_USAGE = "new period, or: new period at 18:00 until 06:00"


@command("note")
def note(turn: Turn, scan: Scanner) -> None:
    start = scan.at
    scan.eat("for", "on")
    number = scan.number() if scan.eat("incident", "#") else None
    scan.at = start if number is None else scan.at
    scan.eat(",", ":")
    if scan.done:
        raise Refused("A note needs its text.", "Try: note power lines down on the north side")
    if number is None and turn.number is None:
        # With none open this refuses, so that a note never lands on an old incident unasked.
        turn.incident()
    folder = folder_meant(turn, number)
    happened_at = _read_happened(turn, scan, folder)
    if not (words := turn.keep(scan.rest())):
        raise Refused("A note needs its text after the time.", "Try: note at 14:10 power lines down")
    turn.number = folder.number
    decisions.note(turn.ledger, turn.person, folder, words, happened_at)
    when = f", for {turn.view.time(happened_at)}" if happened_at else ""
    card = Card(f"Note from {turn.person.name} on {folder.name}{when}:", (words,))
    turn.tell(Notice(card, folder.number, sender=True, room=True, quiet=True))


def _read_happened(turn: Turn, scan: Scanner, folder: Folder) -> datetime | None:
    start = scan.at
    latest = min(turn.now, folder.closed_at + _AFTER_CLOSE) if folder.closed_at else turn.now
    moment, dated = read_past(scan, turn.now, latest) or (None, False)
    # "At 18:00 relief arrives", typed at 14:00, is about this evening and not yesterday's.
    if moment and not dated and min(latest, folder.activated_at) - moment > decisions.BEFORE_ACTIVATION / 4:
        scan.at = start
        return None
    return moment


@command(
    "begin period|new period|new operational period|new op period|next operational period|next period|"
    "begin operational period|start operational period"
)
def new_period(turn: Turn, scan: Scanner) -> None:
    begins, _ = read_past(scan, turn.now, turn.now, sure=True) or (turn.now, False)
    scan.eat(",")
    ends = None
    if scan.eat("until", "to", "till", "-"):
        if (clock := read_clock(scan, sure=True)) is None:
            raise Refused(f"“{scan.rest()}” is not a time.", f"Try: {_PERIOD_USAGE}")
        local = begins.astimezone(turn.plan.zone)
        day = local.date() + timedelta(days=clock <= local.time())
        ends = datetime.combine(day, clock, turn.plan.zone).astimezone(UTC)
    scan.finish(_PERIOD_USAGE)
    incident = turn.incident()
    period = decisions.begin_period(turn.ledger, turn.person, incident, begins, ends)
    until = f", until {turn.view.time(ends)}" if ends else ""
    card = Card(
        f"{incident.name}: operational period {period.number} began at {turn.view.time(begins)}{until}",
        footer=f"For the last one's log, type: form 214 period {period.number - 1}",
    )
    turn.tell(Notice(card, incident.number, sender=True, room=True))
