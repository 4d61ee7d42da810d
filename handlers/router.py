"""Chooses among the readings of a line, and carries out the one that is chosen.

Readers are asked in order of `Fit`, and all those of one fit are asked before any is believed.
So the choice never depends on the order in which they were entered.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from domain.commands import Command
from domain.conversation.commands import AskQuestion
from domain.model.values import Refused
from handlers.dialogue.addressing import without_incident
from handlers.dialogue.commands import Tap
from handlers.dialogue.context import Context, FollowUp, WhichIncident
from handlers.dialogue.incident_names import enter_numbered
from handlers.dialogue.questions import ask, asking_about, what_they_meant
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import SHAPES, VERBS, Fit, prompted
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import COURTESY, INCIDENT_OR_HASH

_FOR_REAL = any_of("real:|for real|no drill|not a drill|this is not a drill")


@dataclass
class _Candidate:
    reader: str
    reading: Reading
    doubt: Refused | Unclear | WhichIncident | None

    @property
    def label(self) -> str:
        """For a tie's button: the command's name in words, else the reader's question or its subject."""
        for step in self.reading.steps:
            if isinstance(step, Command) and not isinstance(step, AskQuestion | Tap):
                return re.sub(r"(?<!^)(?=[A-Z])", " ", type(step).__name__).capitalize()
        return (
            self.doubt.question if isinstance(self.doubt, Unclear) else f"About {self.reader.split('.')[2]}"
        )

    def means_the_same(self, other: "_Candidate") -> bool:
        both_refuse = isinstance(self.doubt, Refused) and isinstance(other.doubt, Refused)
        return both_refuse or (not (self.doubt or other.doubt) and self.reading.steps == other.reading.steps)


def route(context: Context, line: str, only: str = "") -> bool:
    """Does what the line says, or asks about it. False if it is no command.

    `only` names the one reader to ask, once the sender has settled a tie.
    """
    with asking_about(context, line):
        scan = _addressed(context, line)
        for fit in Fit:
            if candidates := _choose([*_candidates(context, scan, fit, only)]):
                _carry_out(context, line, candidates)
                break
        else:
            return False
    return True


def _follow_up(later: Reading, line: str, follow_up: FollowUp) -> None:
    with asking_about(later, line):
        follow_up(later)


def _addressed(context: Context, line: str) -> Scanner:
    """Takes off the words that say which incident the line is for."""
    scan = context.scan(line)
    if scan.take(_FOR_REAL) and not scan.done:
        here = context.county.incidents.get(context.number or 0)
        context.for_real, context.number = True, None if here and here.exercise else context.number
        scan = context.scan(scan.rest())
    if scan.take(INCIDENT_OR_HASH) and (number := scan.number()) is not None and not scan.done:
        enter_numbered(context, number)
        context.led_by_incident = True
        scan = context.scan(scan.rest())
    scan = without_incident(context, scan)
    # Telegram sends "start" when a chat with the bot is opened.
    if scan.line.strip().casefold() in ("", "start"):
        scan = context.scan("menu")
    scan.at = 0
    scan.skip(COURTESY)
    return scan


def _candidates(context: Context, scan: Scanner, fit: Fit, only: str) -> Iterator[_Candidate]:
    start = scan.at
    readers: list[tuple[Callable[[Reading, Scanner], bool | None], int]]
    if fit is Fit.VERB:
        verb = scan.sees(VERBS)
        readers = [(reader, verb.end) for reader in verb.meanings] if verb else []
    else:
        readers = [(shape.reader, start) for shape in SHAPES[fit] if shape.is_cued(scan)]
    for reader, at in readers:
        name = f"{reader.__module__}:{reader.__name__}"
        if only not in ("", name):
            continue
        reading, doubt, scan.at = Reading.of(context), None, at
        try:
            took = reader(reading, scan) is not False
        except (Refused, Unclear, WhichIncident) as raised:
            took, doubt = True, raised
        scan.at = start
        if took:
            yield _Candidate(name, reading, doubt)


def _choose(candidates: list[_Candidate]) -> list[_Candidate]:
    """Those that account for the whole line, if any does. More than one is a tie."""
    whole = [each for each in candidates if not isinstance(each.doubt, NotUnderstood)]
    distinct: list[_Candidate] = []
    for each in sorted(whole or candidates, key=lambda each: each.reader):
        if not any(each.means_the_same(other) for other in distinct):
            distinct.append(each)
    return distinct


def _carry_out(context: Context, line: str, candidates: list[_Candidate]) -> None:
    if len(candidates) > 1:
        context.ordering = any(each.reading.ordering for each in candidates)
        choices = [what_they_meant(context, each.label, line, f"tie:{each.reader}") for each in candidates]
        ask(context, line, f"Nothing is done yet. “{line}” can be read in {len(choices)} ways.", choices)
        return
    (chosen,) = candidates
    # A follow-up may run only after this has returned, and its doubts are still about this line.
    chosen.reading.steps = [
        partial(_follow_up, line=line, follow_up=step) if callable(step) else step
        for step in chosen.reading.steps
    ]
    chosen.reading.carry_out(context, only_findings=isinstance(chosen.doubt, Refused))
    if chosen.doubt:
        raise chosen.doubt


@prompted("tie")
def _settle_tie(reading: Reading, arguments: list[str], line: str) -> None:
    if not route(reading, line, only=":".join(arguments)):
        raise Refused("That no longer reads as it did, so nothing was done.", "Type it again.")
