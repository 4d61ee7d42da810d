"""Finds the lines that drew a question about their wording or were not understood, and what came next."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from rapidfuzz.distance import OSA

from domain.events.activation import Activated, Closed
from domain.events.base import Entry, Event
from domain.events.conversation import Asked, Heard, LineMisread, QuestionEnded, Redacted, Told
from domain.events.people import Enrolled, Invited, WrongCode
from domain.events.record import GrievanceDecided, GrievanceFiled
from domain.events.safety import Debriefed, SupportAsked
from domain.model.questions import Question
from handlers.language import join_codes
from handlers.language.words import plain_words

SOON = timedelta(minutes=5)
"""A line typed later than this is taken to be about something else."""
LATE_ANSWER = timedelta(hours=1)
"""A debrief's question soon expires, and an answer that comes after that is not understood."""

_PRIVATE_EVENTS = (Debriefed, SupportAsked, GrievanceFiled, GrievanceDecided, Invited, Enrolled, WrongCode)
_PRIVATE_VERBS = ("debrief", "debriefing", "grievance", "outcome", "redact", "invite")
_PRIVATE_WORDS = re.compile(
    r"\b(committee|cis[dm]|peer support|stress|medical (check|evaluation))\b", re.IGNORECASE
)

# The journal does not say why a question was asked, nor, in older releases, why a line was refused.
# Only the words that were sent can tell.
_NOT_UNDERSTOOD = re.compile(
    r"did not understand|that I know\b|I know nobody|has no (such )?unit|does not have the code|stops short"
    r"|” is no (unit|division)|something that can be set|Nothing was released or cancelled|” is not CFAA"
    r"|reads as a no|neither a yes nor a no|say what you need|^(DRILL\W+)?(Passed on as talk\. )?"
    r"(Say (which|who|what)|Name (them|each|an open))"
)
_NOT_ABOUT_WORDING = re.compile(
    r"^(NOT ACTED ON|Close (incident|which)|Talk orders nothing|The rest is recorded|Passed on as talk"
    r"|A page is not|NOT ORDERED( YET\. No incident|\. .* Activate)|Acknowledge which"
    r"|Whose jurisdiction|Who commands|Each type has|How is .* paid for|Planned for when|When is the"
    r"|Is this for|Which form|For which deployment)"
    r"|(For|to) which incident\?|Is that real\?|Order more\?|Which level\?|On whose authority\?|how urgent\?"
)
_CONFIRMATIONS = {"Keep", "Keep it", "The same", "It is the same one", "No order", "Not yet"}
"""How a question is dismissed when the line was understood, and is only being made sure of."""
_STANDING_DOWN = {"Close it", "Release them", "Cancel it all"}


@dataclass
class MisreadLine:
    at: datetime
    person: str
    agency: str
    incidents: tuple[int, ...]
    """Those that it may have been about."""
    text: str
    answer: str
    """What the bot asked or said."""
    buttons: tuple[str, ...]
    tapped: str = ""
    tapped_by: str = ""
    typed_next: str = ""


@dataclass
class _Input:
    """What someone sent, and the events that came of it."""

    at: datetime
    heard: Heard
    events: list[Event] = field(default_factory=list)


def misread_lines(entries: Iterable[Entry], spell_out: Callable[[str], str], gone: str) -> list[MisreadLine]:
    """`gone` is how a redacted text is spelt. Such a line is left out, as is anything private."""
    fold = _Fold(spell_out, gone)
    current: _Input | None = None
    for entry in entries:
        if current and (isinstance(entry.event, Heard) or entry.at != current.at):
            fold.take(current)
            current = None
        if isinstance(entry.event, Heard):
            current = _Input(entry.at, entry.event)
        elif current:
            current.events.append(entry.event)
        else:
            fold.note(entry.event, entry.at)
    if current:
        fold.take(current)
    return list(fold.lines.values())


class _Fold:
    def __init__(self, spell_out: Callable[[str], str], gone: str) -> None:
        self.lines: dict[int, MisreadLine] = {}
        self._spell_out, self._gone = spell_out, gone
        self._open: list[int] = []
        self._in_debrief: dict[str, datetime] = {}
        """Until when each person's lines may be answers to a private question."""
        self._by_question: dict[int, MisreadLine] = {}
        self._latest: dict[str, MisreadLine] = {}
        """Each person's line that nothing has followed yet."""

    def note(self, event: Event, at: datetime) -> None:
        match event:
            case Activated():
                self._open.append(event.incident)
            case Closed() if event.incident in self._open:
                self._open.remove(event.incident)
            case Asked() if event.question.private:
                self._in_debrief[event.question.person] = at + LATE_ANSWER
            case QuestionEnded() if event.question.private and event.how != "expired":
                self._in_debrief.pop(event.question.person, None)

    def take(self, sent: _Input) -> None:
        heard = sent.heard
        if heard.agency is not None and heard.how in ("command", "tap"):
            words = self._spell_out(heard.text)
            private = self._is_private(sent, words if heard.how == "command" else "")
            self._follow(sent, words, private=private)
            if heard.how == "command" and not private and words != self._gone:
                self._add(sent, words)
        for event in sent.events:
            self.note(event, sent.at)

    def _is_private(self, sent: _Input, line: str) -> bool:
        first = plain_words(line[:200])[:4]
        return (
            any(isinstance(event, (*_PRIVATE_EVENTS, Redacted)) for event in sent.events)
            or sent.at < self._in_debrief.get(sent.heard.speaker, sent.at)
            or any(OSA.distance(word, verb) <= len(verb) // 4 for word in first for verb in _PRIVATE_VERBS)
            or _PRIVATE_WORDS.search(line) is not None
            or join_codes.may_hold_a_code(line)
        )

    def _follow(self, sent: _Input, words: str, *, private: bool) -> None:
        """Records this input as what came of an earlier line."""
        person, is_tap = sent.heard.speaker, sent.heard.how == "tap"
        label = words.partition(" (for “")[0]
        ended = (
            e.question.number for e in sent.events if isinstance(e, QuestionEnded) and e.how == "answered"
        )
        for line in filter(None, map(self._by_question.get, ended)):
            if is_tap and not private:
                line.tapped, line.tapped_by = label, person
        line_before = self._latest.pop(person, None)
        if line_before is None or line_before.tapped or sent.at - line_before.at > SOON:
            return
        if any(isinstance(event, Debriefed | SupportAsked | GrievanceFiled) for event in sent.events):
            # It was probably a first try at saying the same.
            del self.lines[id(line_before)]
            for line in self.lines.values():
                line.typed_next = "" if line.typed_next == line_before.text else line.typed_next
        elif is_tap and label in line_before.buttons and not private:
            line_before.tapped, line_before.tapped_by = label, person
        elif is_tap:
            self._latest[person] = line_before
        elif not private:
            line_before.typed_next = words

    def _add(self, sent: _Input, words: str) -> None:
        heard, spell_out = sent.heard, self._spell_out
        question = next(self._about_wording(sent), None)
        noted = next((event for event in sent.events if isinstance(event, LineMisread)), None)
        replies = [
            (spell_out(e.text).partition("\n")[0], e.buttons) for e in sent.events if isinstance(e, Told)
        ]
        # A notice of something done may quote anybody's words.
        acted = any(
            e.stored_as.partition(".")[0] not in ("chat", "line", "person", "question") for e in sent.events
        )
        refusals = [] if acted else [reply for reply in replies if _NOT_UNDERSTOOD.search(reply[0])]
        if question:
            answer, buttons = spell_out(question.title), tuple(each.label for each in question.choices)
        elif refusals or noted:
            answer, buttons = next(iter(refusals or replies), ("", ()))
        else:
            return
        number = heard.incident or (question.incident if question else None)
        incidents = (number,) if number else noted.incidents if noted else tuple(self._open)
        labels = tuple(map(spell_out, buttons))
        line = MisreadLine(sent.at, heard.speaker, heard.agency or "", incidents, words, answer, labels)
        self.lines[id(line)] = self._latest[heard.speaker] = line
        if question:
            self._by_question[question.number] = line

    def _about_wording(self, sent: _Input) -> Iterator[Question]:
        for question in (event.question for event in sent.events if isinstance(event, Asked)):
            labels = [self._spell_out(each.label) for each in question.choices]
            if question.person == sent.heard.speaker and not (
                question.prompt
                or question.private
                or question.unasked
                or question.on_behalf_of
                or question.awaits_place
                or {*labels[-1:]} & _CONFIRMATIONS
                or {*labels[:1]} & _STANDING_DOWN
                or _NOT_ABOUT_WORDING.search(self._spell_out(question.title).partition("“")[0])
            ):
                yield question
