"""Parses lines such as `upgrade to vegetation assignment` and `2nd alarm`."""

from dataclasses import dataclass, field
from datetime import datetime

from domain.alarms.levels import ordinal
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ARTICLE, COURTESY, NEGATION, NOW, ORDER_VERBS, ORDINAL, TO
from handlers.messages.wording import present
from handlers.subjects.ordering.grammar.free_text import read_free_text
from handlers.subjects.ordering.grammar.package_expansion import unquoted
from handlers.subjects.ordering.grammar.stated_order import StatedOrder

ORDINALS: Phrases[int] = Phrases(
    [
        *((word, n) for n, word in enumerate(ORDINAL.listed, 1)),
        *((f"{n}{ending}", n) for n in range(1, 100) for ending in ("st", "nd", "rd", "th")),
    ]
)
ALARM_WORDS = any_of("alarm|upgrade|assignment")
UPGRADE = any_of(
    "upgrade|upgrade to|upgrade it to|upgrade this to|make it|make this|fill out|fill out the|balance of"
)
_STRIKE = any_of("strike|transmit|go to|take it to|bump it to|bump to|sound")
_THROUGH = TO | "up to|through|thru|out to|filled to|all the way to|for|and"
_NEXT = any_of("next alarm|another alarm|one more alarm|additional alarm")
_FILLER = ARTICLE | "with|full|alarm|assignment|response|fire|,"


@dataclass
class StatedAlarm:
    assignment: str | None = None
    alarm: int | None = None
    """Zero for the next, whichever that is."""
    upgrade: bool = False
    report_to: str = ""
    notes: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    negated: bool = False
    """It is denied, or only asked about."""
    bare: bool = False
    """The word "alarm" was left out, as in "give me a 3rd"."""
    through: bool = False
    """As in "box 14 to the 2nd alarm", which may want the first alarm too."""

    def not_understood(self) -> list[str]:
        return [f"Not understood, and not ordered: “{' '.join(self.unknown)}”"] if self.unknown else []

    def line(self) -> str:
        return alarm_line(self.assignment or "", self.alarm, self.report_to, "; ".join(self.notes))


def alarm_line(assignment: str, alarm: int | None, report_to: str, note: str) -> str:
    """As it would be typed."""
    what = "next alarm" if alarm == 0 else f"{ordinal(alarm)} alarm" if alarm else "upgrade to"
    return ", ".join(
        present(
            f"{what} {assignment}".strip(),
            f'report to "{unquoted(report_to)}"' if report_to else None,
            f'note "{unquoted(note)}"' if note else None,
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


def _read_level(scan: Scanner, *, led: bool) -> int | None:
    word = scan.word().plain
    nth = scan.sees(ORDINALS)
    number = nth.meanings[0] if nth else None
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
    found = link and _read_level(scan, led=True) is not None
    scan.at = end if found else start
    return found


def read_alarm(scan: Scanner, now: datetime) -> StatedAlarm | None:
    stated, assignments = StatedAlarm(), _assignments(scan)
    led = becomes = named_in_full = False
    while not scan.done:
        start = scan.at
        known = stated.alarm is not None or stated.upgrade or stated.assignment
        if scan.sees(NEGATION) or scan.word().plain == "?":
            stated.negated = True
            stated.unknown.append(scan.rest())
        elif stated.alarm is None and (alarm := _read_level(scan, led=led)) is not None:
            stated.alarm, stated.bare = alarm, all(word.plain != "alarm" for word in scan.words)
            before = [word.plain for word in scan.words[max(start - 2, 0) : start]]
            if before == ["for", "the"] and not stated.assignment:
                return None  # "a chief for the second alarm"
        elif stated.assignment is None and (name := scan.take(assignments)):
            stated.assignment, named_in_full = name, scan.word(-1).plain == "assignment"
        elif stated.assignment and stated.alarm is None and _read_link_to_alarm(scan):
            stated.through, led = True, True
        elif verb := scan.take(UPGRADE):
            stated.upgrade, led, becomes = stated.upgrade or verb.startswith("upgrade"), True, True
        elif scan.take(_STRIKE) or scan.take(ORDER_VERBS):
            led = True
        elif (
            known
            and scan.word().plain != "with"
            and not scan.sees(assignments, 1)
            and (text := read_free_text(scan, StatedOrder(), now))
        ):
            if text.doubted:
                stated.unknown.append(scan.text(start, scan.at))
            elif text.is_place:
                stated.report_to = ", ".join(present(stated.report_to, text.text))
            else:
                stated.notes.append(text.text)
        elif not (
            any(scan.match(words) for words in (_FILLER, COURTESY, NOW))
            or scan.eat("i", "we", "me", "us", "for")
        ):
            stated.unknown.append(scan.text(start, start + 1))
            scan.at += 1
    plainly = (
        stated.alarm is not None
        or stated.upgrade
        or (stated.assignment and (named_in_full or (becomes and not stated.unknown)))
    )
    # "Vegetation assignment of 2 engines" is a read-back, and an ordinary order.
    return stated if plainly and "of" not in stated.unknown[:1] else None
