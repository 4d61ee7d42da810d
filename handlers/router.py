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
from domain.ordering.commands.answers import BackOut, DeclineOffers
from domain.safety.commands.evacuation import SendSafetyOrder
from domain.units.commands.reports import ReportUnitStatus
from domain.workflows.closing import CloseIncident
from handlers import restating
from handlers.dialogue import exercises
from handlers.dialogue.addressing import without_incident
from handlers.dialogue.commands import Tap
from handlers.dialogue.context import Context, FollowUp, WhichIncident
from handlers.dialogue.incident_names import enter_numbered
from handlers.dialogue.questions import ask, asking_about, what_they_meant
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import SHAPES, VERBS, Fit, prompted
from handlers.dialogue.several_incidents import TwoIncidents, lines_by_incident
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import (
    ACTIVATE,
    CANCEL_VERBS,
    COURTESY,
    EXERCISE,
    INCIDENT_OR_HASH,
    RELEASE_VERBS,
)
from handlers.messages.inbound import Outcome
from handlers.restating import Restatement, restatement_of
from handlers.subjects.activation.grammar.intent import find_intent

_FOR_REAL = any_of("real:|for real|no drill|not a drill|this is not a drill")
_OPENS_ONE = ACTIVATE | "outside order"
_ABOUT_THE_EXERCISE = CANCEL_VERBS | RELEASE_VERBS | "note|say|close|decline|set warning"
_LEAVES_THE_EXERCISE = (DeclineOffers, BackOut, CloseIncident, SendSafetyOrder)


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
    def acts(self) -> bool:
        return self.doubt is None and self.reading.outcome == "done"

    @property
    def by_its_verb(self) -> bool:
        return self.fit in (Fit.FORM, Fit.VERB)

    @property
    def is_settled(self) -> bool:
        """It acts, and has no remark or reason that could hold another command."""
        steps = self.reading.steps
        reasons = (step.reason for step in steps if isinstance(step, DeclineOffers | BackOut))
        remarks = (step.report.remark for step in steps if isinstance(step, ReportUnitStatus))
        return self.acts and (self.by_its_verb or not (any(reasons) or any(remarks)))

    def means_the_same(self, other: "_Candidate") -> bool:
        both_refuse = isinstance(self.doubt, Refused) and isinstance(other.doubt, Refused)
        return both_refuse or (not (self.doubt or other.doubt) and self.reading.steps == other.reading.steps)


def route(context: Context, line: str, only: str = "") -> bool:
    """Does what the line says, or asks about it. False if it is no command.

    `only` names the one reader to ask, once the sender has settled a tie.
    """
    try:
        first, *others = lines_by_incident(context, line)
    except TwoIncidents:
        with suppress(Refused):
            if not _route_one(Reading.of(context), line, only):
                return False
        context.ordering = True  # the refusal says that nothing was ordered
        raise
    here, for_real = context.number, context.for_real

    def read_next(later: Context, part: str) -> None:
        later.number, later.for_real, later.led_by_incident, later.ordering = here, for_real, False, False
        if not _route_one(later, part, only):
            later.ordering = True  # the refusal says that none of the line was done
            raise NotUnderstood(f"I did not understand “{part}”, so nothing was done.", "Type: help")

    if not _route_one(context, first, only):
        if context.for_real and not for_real:
            # It may yet be passed on as talk, to those at the exercise.
            context.number, context.for_real = context.number or here, False
        return False
    for part in others:
        context.then(partial(read_next, part=part))
    return True


def _route_one(context: Context, line: str, only: str) -> bool:
    with asking_about(context, line):
        if _is_for_real(context, line):
            exercises.keep_out_of_exercise(context)
        scan = _addressed(context, line)
        candidates = _plain_readings(context, scan, only)
        if not only and (restated := _better_restatement(context, scan, candidates)):
            if restated.sure:
                restating.carry_out(context, restated, _read_plainly)
            else:
                restating.ask_if_meant(context, line, restated)
        elif candidates:
            _carry_out(context, line, candidates)
        else:
            return False
    return True


def _is_for_real(context: Context, line: str) -> bool:
    """In "decline, we have a real call" the words only say why someone is leaving the exercise."""
    if context.for_real or not (
        exercises.open_exercises(context) and exercises.says_real(context.scan(line))
    ):
        return False
    trial = Reading.of(context)
    with suppress(Refused, Unclear, WhichIncident):
        scan = _addressed(trial, line)
        if scan.sees(_ABOUT_THE_EXERCISE):
            return False
        candidates = _plain_readings(trial, scan)
        if any(isinstance(step, _LEAVES_THE_EXERCISE) for each in candidates for step in each.reading.steps):
            return False
        restated = _better_restatement(trial, scan, candidates)
        forms = restated.ways()[0] if restated else []
        return not (forms and all(trial.scan(form).sees(_ABOUT_THE_EXERCISE) for form in forms))
    return True


def offer_restated(context: Context, line: str) -> bool:
    """For a line that was passed on as talk, and may have been a command. False if it is none."""
    restated = restatement_of(context, context.scan(line), _read_plainly)
    if restated is None or restated.doubted or _trial(context, restated.ways()[0][0]) == "refused":
        return False
    restating.ask_if_meant(context, line, restated, "That was passed on as talk. ")
    return True


def restated_order(context: Context, line: str) -> str | None:
    """The plain form of a line that holds one order among other words, and no other command."""
    restated = restatement_of(context, context.scan(line), _read_plainly)
    forms = restated.ways(with_remarks=True)[0] if restated and restated.sure and restated.has_remarks else []
    return forms[0] if len(forms) == 1 and forms[0].startswith("need ") else None


def _read_plainly(context: Context, line: str) -> bool:
    with asking_about(context, line):
        if not (candidates := _plain_readings(context, _addressed(context, line))):
            return False
        _carry_out(context, line, candidates)
    return True


def _plain_readings(context: Context, scan: Scanner, only: str = "") -> list[_Candidate]:
    found = next(filter(None, (_choose([*_candidates(context, scan, fit, only)]) for fit in Fit)), [])
    # "Where is staging" and "why so long" only begin like commands.
    stuck = found and (
        isinstance(found[0].doubt, NotUnderstood) or (found[0].fit is Fit.VERB and not found[0].acts)
    )
    return ([*_candidates(context, scan, Fit.QUESTION, only)] if stuck else []) or found


def _better_restatement(context: Context, scan: Scanner, candidates: list[_Candidate]) -> Restatement | None:
    """The line's clauses in their plain forms, where no plain reader accounts for all of it."""
    plain, first_word = candidates[0] if len(candidates) == 1 else None, scan.at
    if plain and (plain.is_settled or (plain.by_its_verb and plain.doubt is None and plain.asks)):
        return None
    restated = restatement_of(context, scan, _read_plainly)
    if restated is None or ((context.overheard or context.talk) and not restated.acts_in_talk):
        return None
    if plain is None:
        return restated if restated.sure or not candidates else None
    if plain.by_its_verb and restated.leaves_unread(first_word):
        return None
    if plain.acts:
        return restated if len(restated.clauses) > 1 or (restated.sure and not restated.has_remarks) else None
    if isinstance(plain.doubt, NotUnderstood):
        return restated
    refused = _trial(context, restated.ways()[0][0]) == "refused"
    return None if refused or _has_the_better_doubt(plain, restated, scan) else restated


def _has_the_better_doubt(plain: _Candidate, restated: Restatement, scan: Scanner) -> bool:
    """A plain reader that took the line for the same thing says more than "Do you mean" can."""
    if isinstance(plain.doubt, Refused):
        return restated.doubted or (plain.by_its_verb and not restated.sure)
    (first, *others), orders = restated.clauses, plain.fit is Fit.ORDER
    if others or not plain.asks or not (plain.by_its_verb or first.orders == orders):
        return False
    if plain.fit is Fit.REPORT:
        return not restated.sure or plain.doubt is None or restated.has_remarks
    as_an_order = (plain.reading.confirmed and scan.words[0].plain == "need") or (
        plain.by_its_verb and first.ways[0][0].startswith("need")
    )
    only_plain_words = as_an_order and restated.line.scan is scan and not restated.has_remarks
    return not restated.sure or (plain.doubt is not None and only_plain_words)


def _trial(context: Context, form: str) -> Outcome:
    trial = Reading.of(context)
    with suppress(Refused):
        if _read_plainly(trial, form):
            return trial.outcome
    return "refused"


def _follow_up(later: Reading, line: str, follow_up: FollowUp) -> None:
    with asking_about(later, line):
        follow_up(later)


def _addressed(context: Context, line: str) -> Scanner:
    """Takes off the words that say which incident the line is for."""
    scan = context.scan(line)
    if scan.take(_FOR_REAL) and not scan.done:
        exercises.keep_out_of_exercise(context)
        scan = context.scan(scan.rest())
    if context.county.open_incidents and not (context.for_real or _activates(scan)):
        scan = exercises.without_exercise(context, scan)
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


def _activates(scan: Scanner) -> bool:
    """There, "this is a drill" is about the new incident."""
    if not scan.finds(EXERCISE, 0):
        return False
    return scan.finds(_OPENS_ONE, 0) or find_intent(scan.with_words(scan.words)) is not None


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
