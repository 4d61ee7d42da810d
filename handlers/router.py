"""Chooses among the readings of a line, and carries out the one that is chosen.

Readers are asked in order of `Fit`, and all those of one fit are asked before any is believed.
So the choice never depends on the order in which they were entered.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from domain.commands import Command
from domain.conversation.commands import AskQuestion
from domain.model.values import Refused
from domain.ordering.commands.answers import DeclineOffers
from domain.units.commands.reports import ReportUnitStatus
from handlers.dialogue.addressing import without_incident
from handlers.dialogue.commands import Tap
from handlers.dialogue.context import Context, FollowUp, WhichIncident
from handlers.dialogue.incident_names import enter_numbered
from handlers.dialogue.questions import ask, asking_about, choice, what_they_meant, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import SHAPES, VERBS, Fit, prompted
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import COURTESY, INCIDENT_OR_HASH
from handlers.messages.inbound import Outcome
from handlers.messages.wording import present, sentence
from handlers.restating import Restatement, restatement_of

_FOR_REAL = any_of("real:|for real|no drill|not a drill|this is not a drill")


@dataclass
class _Candidate:
    reader: str
    fit: Fit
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

    @property
    def asks(self) -> bool:
        return isinstance(self.doubt, Unclear | WhichIncident) or any(
            isinstance(step, AskQuestion) for step in self.reading.steps
        )

    @property
    def keeps_free_text(self) -> bool:
        """A remark or a reason, which may hold another command."""
        return any(
            callable(step)
            or (isinstance(step, DeclineOffers) and step.reason)
            or (isinstance(step, ReportUnitStatus) and step.report.remark)
            for step in self.reading.steps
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
        candidates = _plain_readings(context, scan, only)
        if not only and (restated := _better_restatement(context, scan, candidates)):
            _carry_out_restated(context, line, restated)
        elif candidates:
            _carry_out(context, line, candidates)
        else:
            return False
    return True


def offer_restated(context: Context, line: str) -> bool:
    """For a line that was passed on as talk, and may have been a command. False if it is none."""
    restated = restatement_of(context, context.scan(line), _read_plainly)
    if restated is None or restated.doubted or _trial(context, restated.ways[0][0]) == "refused":
        return False
    _ask_if_meant(context, line, restated, "That was passed on as talk, and nothing else is done yet.")
    return True


def _read_plainly(context: Context, line: str) -> bool:
    with asking_about(context, line):
        if not (candidates := _plain_readings(context, _addressed(context, line))):
            return False
        _carry_out(context, line, candidates)
    return True


def _plain_readings(context: Context, scan: Scanner, only: str = "") -> list[_Candidate]:
    found = next(filter(None, (_choose([*_candidates(context, scan, fit, only)]) for fit in Fit)), [])
    # "Where is staging" and "why so long" only begin like commands.
    if (found and found[0].fit is Fit.VERB and found[0].reading.outcome != "done") or (
        found and isinstance(found[0].doubt, NotUnderstood)
    ):
        return [*_candidates(context, scan, Fit.QUESTION, only)] or found
    return found


def _better_restatement(context: Context, scan: Scanner, candidates: list[_Candidate]) -> Restatement | None:
    """The line's clauses in their plain forms, where no plain reader accounts for all of it."""
    plain = candidates[0] if len(candidates) == 1 else None
    acts = plain is not None and plain.doubt is None and plain.reading.outcome == "done"
    by_its_verb = plain is not None and plain.fit in (Fit.FORM, Fit.VERB)
    if plain and acts and (by_its_verb or not plain.keeps_free_text):
        return None
    verb_at, restated = scan.at, restatement_of(context, scan, _read_plainly)
    if restated is None or (by_its_verb and verb_at in restated.in_a_remark):
        return None
    if context.overheard and not (restated.sure and all(each.safe_in_talk for each in restated.clauses)):
        return None
    if acts:
        return restated if len(restated.clauses) > 1 else None
    if plain is None or isinstance(plain.doubt, NotUnderstood):
        return None if len(candidates) > 1 and not restated.sure else restated
    # A plain reader that took the line for the same thing has a better question than "Do you mean".
    alike = len(restated.clauses) == 1 and (
        by_its_verb or restated.clauses[0].orders == (plain.fit is Fit.ORDER)
    )
    reports = plain.fit in (Fit.NAMED_UNIT, Fit.OWN_UNIT) and isinstance(plain.doubt, Unclear)
    if (alike and (reports or not restated.sure) and plain.asks) or (
        restated.doubted and isinstance(plain.doubt, Refused)
    ):
        return None
    return restated if _trial(context, restated.ways[0][0]) != "refused" else None


def _trial(context: Context, form: str) -> Outcome:
    trial = Reading.of(context)
    with suppress(Refused):
        if _read_plainly(trial, form):
            return trial.outcome
    return "refused"


def _carry_out_restated(context: Context, line: str, restated: Restatement) -> None:
    """A refusal of any form undoes them all."""
    if not restated.sure:
        _ask_if_meant(context, line, restated, "Nothing is done yet.")
        return
    first, *rest = restated.with_remark(restated.ways[0])
    here = context.number
    _read_form(context, first, here)
    for form in rest:
        context.then(partial(_read_form, form=form, here=here))


def _read_form(context: Context, form: str, here: int | None) -> None:
    context.number, context.overheard = here or context.number, False
    if not _read_plainly(context, form):
        raise NotUnderstood(f"I read that as “{form}”, which I cannot do. Nothing was done.", "Type: help")


def _ask_if_meant(context: Context, line: str, restated: Restatement, title: str) -> None:
    context.ordering = any(each.orders for each in restated.clauses)
    ways, pick = restated.ways, yes if len(restated.ways) == 1 else choice
    choices = [pick(context, sentence("; ".join(way)), restated.with_remark(way)) for way in ways]
    if context.county.open_incidents and not context.overheard:
        choices.append(choice(context, "Pass it on as talk", [f"say {line}"]))
    unread = present(restated.remark and f"Not understood: “{restated.remark}”")
    question = f"Do you mean: {'; '.join(ways[0])}?" if len(ways) == 1 else "Which do you mean?"
    ask(context, line, f"{title} {question}", choices, unread)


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
            yield _Candidate(name, fit, reading, doubt)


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
