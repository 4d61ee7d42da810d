"""`upgrade to vegetation assignment`, and `2nd alarm`."""

import re
from dataclasses import dataclass, field, replace

from domain.alarms import levels
from domain.alarms.levels import ordinal
from domain.model.incident import Incident
from domain.model.values import Refused
from domain.operations.requests import place
from domain.queries import access
from handlers.dialogue.incident_names import without_incident_name
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.registry import VERBS, in_talk, shape
from handlers.dialogue.turn import Turn
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.language.vocabulary import NEGATION, NOW, ORDER_VERBS
from handlers.messages.cards import Card
from handlers.messages.wording import listed, present
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.grammar.free_text import read_free_text
from handlers.subjects.ordering.grammar.package_expansion import unquoted
from handlers.subjects.ordering.grammar.stated_order import StatedOrder
from handlers.subjects.ordering.responders.placing import waits_for_place

MOST_UNKNOWN = 6
_ORDINALS = {
    word: n
    for n, word in enumerate(
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"], 1
    )
}
_UPGRADE = any_of(
    "upgrade|upgrade to|upgrade it to|upgrade this to|make it|make this|fill out|fill out the|balance of"
)
_STRIKE = any_of("strike|transmit|go to|take it to|bump it to|bump to|sound")
_THROUGH = any_of("to|up to|through|thru|out to|filled to|all the way to|at|on|for|and")
_NEXT = any_of("next alarm|another alarm|one more alarm|additional alarm")
_ALARM_WORDS = any_of("alarm|upgrade|assignment")
_IDLE = any_of("a|an|the|with|full|alarm|assignment|response|fire|,")


@dataclass
class Called:
    assignment: str | None = None
    alarm: int | None = None
    """Zero for the next, whichever that is."""
    upgrade: bool = False
    report_to: str = ""
    notes: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    doubtful: bool = False
    bare: bool = False
    """The word "alarm" was left out, as in "give me a 3rd"."""
    through: bool = False
    """As in "box 14 to the 2nd alarm", which may want the first alarm too."""

    def not_understood(self) -> list[str]:
        return [f"Not understood, and not ordered: “{' '.join(self.unknown)}”"] if self.unknown else []

    def line(self) -> str:
        what = (
            "next alarm"
            if self.alarm == 0
            else f"{ordinal(self.alarm)} alarm"
            if self.alarm
            else "upgrade to"
        )
        return ", ".join(
            present(
                f"{what} {self.assignment or ''}".strip(),
                f'report to "{unquoted(self.report_to)}"' if self.report_to else None,
                f'note "{unquoted("; ".join(self.notes))}"' if self.notes else None,
            )
        )


def _assignments(scan: Scanner) -> Phrases[str]:
    """By name or any of the plan's words, with or without "assignment"."""
    plan = scan.plan
    own = {name: name for name, package in plan.packages.items() if package.alarms}
    words = {
        word: meaning for word, meaning in plan.words.items() if isinstance(meaning, str) and meaning in own
    }
    spellings = (own | words).items()
    return Phrases(
        ((w, name) for word, name in spellings for w in (word, word.removesuffix(" assignment"))), slips=True
    )


def _read_alarm(scan: Scanner, *, led: bool) -> int | None:
    word = scan.word().plain
    nth = re.fullmatch(r"([0-9]{1,2})(st|nd|rd|th)", word)
    number = int(nth[1]) if nth else _ORDINALS.get(word)
    if scan.take(_NEXT):
        return 0
    # "Gimme a 3rd" has no other meaning, but "a 3rd engine" has.
    if number and (scan.word(1).plain == "alarm" or (led and scan.word(1).plain in ("", ","))):
        scan.at += 1
        return number
    if word == "alarm" and scan.word(1).digits and scan.word(2).plain in ("", ","):
        scan.at += 2
        return scan.word(-1).digits
    return None


def _read_link_to_alarm(scan: Scanner) -> bool:
    """The "to the" of "box 14 to the 2nd alarm", which would otherwise lead to a place."""
    start = scan.at
    link = scan.take(_THROUGH) is not None
    scan.eat("the", "a")
    end = scan.at
    found = link and _read_alarm(scan, led=True) is not None
    scan.at = end if found else start
    return found


def read_called(turn: Turn, scan: Scanner) -> Called | None:
    called, assignments = Called(), _assignments(scan)
    led = becomes = named_in_full = False
    while not scan.done:
        start = scan.at
        known = called.alarm is not None or called.upgrade or called.assignment
        if scan.sees(NEGATION) or scan.word().plain == "?":
            called.doubtful = True
            called.unknown.append(scan.rest())
        elif called.alarm is None and (alarm := _read_alarm(scan, led=led)) is not None:
            called.alarm, called.bare = alarm, all(word.plain != "alarm" for word in scan.words)
            before = [word.plain for word in scan.words[max(start - 2, 0) : start]]
            if before == ["for", "the"] and not called.assignment:
                return None  # "a chief for the second alarm"
        elif called.assignment is None and (name := scan.take(assignments)):
            called.assignment, named_in_full = name, scan.word(-1).plain == "assignment"
        elif called.assignment and called.alarm is None and _read_link_to_alarm(scan):
            called.through, led = True, True
        elif verb := scan.take(_UPGRADE):
            called.upgrade, led, becomes = called.upgrade or verb.startswith("upgrade"), True, True
        elif scan.take(_STRIKE) or scan.take(ORDER_VERBS):
            led = True
        elif (
            known
            and scan.word().plain != "with"
            and not scan.sees(assignments, 1)
            and (text := read_free_text(scan, StatedOrder(), turn.now))
        ):
            if text.doubted:
                called.unknown.append(scan.text(start, scan.at))
            elif text.is_place:
                called.report_to = ", ".join(present(called.report_to, text.text))
            else:
                called.notes.append(text.text)
        elif not (
            any(scan.match(words) for words in (_IDLE, COURTESY, NOW))
            or scan.eat("i", "we", "me", "us", "for")
        ):
            called.unknown.append(scan.text(start, start + 1))
            scan.at += 1
    plainly = (
        called.alarm is not None
        or called.upgrade
        or (called.assignment and (named_in_full or (becomes and not called.unknown)))
    )
    # "Vegetation assignment of 2 engines" is a read-back, and an ordinary order.
    return called if plainly and "of" not in called.unknown[:1] else None


@shape()
def _strike(turn: Turn, scan: Scanner) -> bool:
    start = scan.at
    if scan.sees(VERBS) and not (scan.sees(_UPGRADE) or scan.sees(ORDER_VERBS)):
        return False
    called = read_called(turn, scan)
    known = [name for name, package in turn.plan.packages.items() if package.alarms]
    if called is None or (
        called.unknown and (turn.overheard or len(called.unknown) > MOST_UNKNOWN or not known)
    ):
        return False
    if not known:
        if called.bare:
            return False
        raise Refused(
            "This county's plan has no alarm assignments, so nothing was ordered.",
            "Order by number and type, as in: need 4 engines and a chief",
        )
    called = read_called(turn, without_incident_name(turn, turn.scan(scan.text(start)))) or called
    turn.ordering = True
    incident = turn.incident()
    access.require_command(turn.person, incident, "order")
    _settle(turn, incident, called, known)
    # Only after a 2nd alarm is "a 3rd" surely the next one.
    if (
        called.through
        and called.alarm
        and levels.upgrade(turn.plan, incident, called.assignment or "")
        and levels.level_of(incident) == 1
    ):
        _ask_about_first_alarm(turn, called, scan.line)
    elif called.unknown or (called.bare and levels.level_of(incident) == 1):
        lines = called.not_understood()
        ask(
            turn,
            scan.line,
            f"Order this: {called.line()}?",
            [yes(turn, "Order that" + " only" * bool(lines), [called.line()])],
            lines,
        )
    elif not _skips_an_alarm(turn, incident, called, scan.line) and not waits_for_place(
        turn, incident, f"the {called.line()}", [called.line()]
    ):
        _order(turn, incident, called)
    return True


def _settle(turn: Turn, incident: Incident, called: Called, known: list[str]) -> None:
    if called.alarm == 1:
        called.alarm = None
    if called.alarm == 0:
        called.alarm = levels.level_of(incident) + 1
    current = incident.assignment if called.alarm and incident.assignment in known else None
    called.assignment = called.assignment or current or (known[0] if len(known) == 1 else None)
    if called.assignment is None:
        fitting = [name for name in known if turn.plan.packages[name].alarms >= (called.alarm or 1)] or known
        choices = [(name.capitalize(), [replace(called, assignment=name).line()]) for name in fitting]
        raise Unclear("Which assignment?", choices, called.not_understood())


def _ask_about_first_alarm(turn: Turn, called: Called, line: str) -> None:
    """A further alarm takes it that dispatch has sent the first, and here part of that is missing."""
    nth = ordinal(called.alarm or 0)
    choices = [
        yes(turn, f"The 1st through the {nth}", [replace(called, alarm=None).line(), called.line()]),
        choice(turn, "The 1st is already sent", [called.line()]),
    ]
    title = f"Order the {called.assignment} through its {nth} alarm, with what the 1st lacks?"
    ask(turn, line, title, choices, called.not_understood())


def _skips_an_alarm(turn: Turn, incident: Incident, called: Called, line: str) -> bool:
    due = levels.level_of(incident) + 1
    if turn.confirmed or not due < (called.alarm or 0) <= turn.plan.packages[called.assignment or ""].alarms:
        return False
    every = listed(ordinal(alarm) for alarm in range(due, (called.alarm or 0) + 1))
    choices = [
        choice(turn, f"The {every}", [called.line()]),
        choice(turn, f"Only the {ordinal(due)}", [replace(called, alarm=due).line()]),
    ]
    ask(turn, line, f"The {ordinal(due)} alarm has not been struck. Which alarms?", choices)
    return True


def _order(turn: Turn, incident: Incident, called: Called) -> None:
    assignment = called.assignment or ""
    if called.alarm:
        orders = levels.further(turn.plan, incident, assignment, called.alarm)
    else:
        orders = levels.upgrade(turn.plan, incident, assignment)
    terms = {
        "report_to": turn.keep(unquoted(called.report_to)),
        "note": turn.keep(unquoted("; ".join(called.notes))),
    }
    waiting_orders.drop_those_about(turn, incident, _ALARM_WORDS)
    levels.adopt(turn.ledger, turn.person, incident, assignment)
    place(turn.ledger, turn.person, incident, [order.model_copy(update=terms) for order in orders])
    if not orders:
        turn.reply(
            Card(
                f"{incident.name} already has a full {assignment}, so nothing more is sent",
                ("For another, type: 2nd alarm",),
            )
        )


@in_talk
def _alarm_in_talk(turn: Turn, scan: Scanner) -> str | None:
    try:
        called = read_called(turn, scan)
    except (Unclear, Refused):
        return None
    has_alarms = any(package.alarms for package in turn.plan.packages.values())
    return (
        called.line() if called and has_alarms and not called.doubtful and len(called.unknown) <= 1 else None
    )
