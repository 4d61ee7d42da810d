"""Parses a drill script into steps, one for each line."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

Verb = Literal[
    "comment",
    "at",
    "wait",
    "restart",
    "channels fail",
    "types",
    "says",
    "texts",
    "replies",
    "edits",
    "taps",
    "shares",
    "is unreachable",
    "is reachable",
    "sees",
    "does not see",
]

FORMS = "NAME: TEXT · NAME says: TEXT · NAME taps LABEL · wait 5m · restart · expect NAME sees TEXT"
LAST_YEAR = 2999
LONGEST_WAIT = timedelta(days=3660)

_BARE: dict[str, Verb] = {"restart": "restart", "channels fail": "channels fail"}
_AFTER_NAME: tuple[tuple[Verb, str], ...] = (
    ("types", r"\s*:\s*(?P<text>.*)"),
    ("says", r"\s+says\s*:\s*(?P<text>.+)"),
    ("texts", r"\s+texts\s*:\s*(?P<text>.+)"),
    ("replies", r"\s+replies\s*:\s*(?P<text>.+)"),
    ("edits", r"\s+edits\s*:\s*(?P<text>.+)"),
    ("taps", r"\s+taps\s+(?P<text>.+)"),
    ("shares", r"\s+shares\s+(?P<text>[^:]+)"),
    ("is unreachable", r"\s+is unreachable(?P<text>)"),
    ("is reachable", r"\s+is reachable(?P<text>)"),
)
_EXPECT = re.compile(r"expect\s+(?P<name>.+?)\s+(?P<verb>sees|does not see)\s+(?P<text>.+)", re.IGNORECASE)
_SPAN = re.compile(r"(\d{1,9}(?:\.\d+)?)\s*(s|m|h|d)(?:ec(?:ond)?s?|in(?:ute)?s?|ours?|rs?|ays?)?\s*")
_POSITION = re.compile(r"(-?\d+(?:\.\d+)?)[, ]+(-?\d+(?:\.\d+)?)")
# What a script picks up when it is pasted from a web page, a word processor or a terminal.
_SPACE = re.compile(r"[\u00a0\u2007\u2009\u202f\u3000]")
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\u00ad\u200b\u2060\ufeff]")
_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}


class ScriptError(Exception):
    pass


@dataclass(frozen=True)
class Step:
    line: int
    source: str
    verb: Verb
    name: str = ""
    text: str = ""
    span: timedelta = timedelta()
    moment: datetime | None = None
    """In county time, with no zone."""
    position: tuple[float, float] | None = None


def read_script(text: str, names: Iterable[str]) -> list[Step]:
    """Reports every bad line at once, before any step is played."""
    known, steps, problems = list(names), [], []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        try:
            steps += [read_step(number, line, known)] if _UNSEEN.sub("", line).strip() else []
        except ScriptError as error:
            problems.append(f"line {number}: {error}")
    if problems:
        raise ScriptError("\n".join(problems))
    return steps


def read_step(number: int, line: str, names: Iterable[str]) -> Step:
    source = _SPACE.sub(" ", _UNSEEN.sub("", line)).strip()
    word, _, rest = " ".join(source.casefold().split()).partition(" ")
    if source.startswith("#"):
        return Step(number, source, "comment", text=source.lstrip("# "))
    if verb := _BARE.get(f"{word} {rest}".strip()):
        return Step(number, source, verb)
    # Known names first, because one may hold a word such as "says" or begin with "wait".
    spellings = sorted(names, key=len, reverse=True)
    if step := _by_someone(number, source, "|".join(map(re.escape, spellings)), spellings):
        return step
    if word == "at":
        return Step(number, source, "at", moment=_moment(rest))
    if word == "wait":
        return Step(number, source, "wait", span=_span(rest))
    if found := _EXPECT.fullmatch(source):
        verb = "sees" if found["verb"].casefold() == "sees" else "does not see"
        return Step(number, source, verb, _as_in_plan(found["name"], spellings), found["text"])
    if word != "expect" and (step := _by_someone(number, source, "[^:]{1,60}?", spellings)):
        return step
    raise ScriptError(f"“{source[:80]}” is not a step. Steps look like: {FORMS}")


def _by_someone(number: int, source: str, who: str, names: list[str]) -> Step | None:
    matches = [
        (found, verb)
        for verb, pattern in _AFTER_NAME
        if who and (found := re.fullmatch(f"(?P<name>{who}){pattern}", source, re.IGNORECASE))
    ]
    if not matches:
        return None
    found, verb = min(matches, key=lambda match: len(match[0]["name"]))
    position = _position(found["text"]) if verb == "shares" else None
    return Step(number, source, verb, _as_in_plan(found["name"], names), found["text"], position=position)


def _position(text: str) -> tuple[float, float]:
    found = _POSITION.fullmatch(text)
    if not found or abs(float(found[1])) > 90 or abs(float(found[2])) > 180:
        raise ScriptError(
            f"“{text[:80]}” is not a position. Give latitude, then longitude, as in: shares 30.58 -97.85"
        )
    return float(found[1]), float(found[2])


def _as_in_plan(name: str, names: list[str]) -> str:
    return name if name in names else next((n for n in names if _folded(n) == _folded(name)), name)


def _folded(name: str) -> str:
    return " ".join(name.casefold().replace("’", "'").split())


def _moment(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(re.sub(r" (\d):", r" 0\1:", text.upper()))
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo or not 1971 <= moment.year <= LAST_YEAR:
        raise ScriptError(f"“{text[:80]}” is not a time. Give county time, as in: at 2026-07-04 14:00")
    return moment


def _span(text: str) -> timedelta:
    seconds = sum(float(amount) * _SECONDS[unit] for amount, unit in _SPAN.findall(text))
    if not text or _SPAN.sub("", text) or seconds > LONGEST_WAIT.total_seconds():
        raise ScriptError(f"“{text[:80]}” is not a wait. Give up to ten years, as in: 90s, 5m, 2h or 5d")
    return timedelta(seconds=seconds)
