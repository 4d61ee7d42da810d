"""The decorators by which each subject enters its readers, live cards and announcers."""

from bisect import insort
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import partial
from hashlib import blake2s
from typing import Any, TypeVar

from domain.commands import SystemCommand
from domain.events.base import Event
from domain.model.incident import Incident
from domain.model.resources import Resource
from handlers.dialogue.reading import Reading
from handlers.dialogue.turn import Turn
from handlers.language.phrases import Phrases, listed
from handlers.language.scanner import Scanner
from handlers.messages.cards import Button, Card, Section
from handlers.messages.files import File, FileAsked
from handlers.messages.notices import Effect, Live
from handlers.messages.wording import View

E = TypeVar("E", bound=Event)
F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")
Verb = Callable[[Reading, Scanner], None]
ShapeReader = Callable[[Reading, Scanner], bool]
Hearing = Callable[[Reading, Scanner], str | None]
Tap = Callable[[Reading, list[str]], None]
Submission = Callable[[Reading, list[str], Mapping[str, str]], None]
Reply = Callable[[Reading, list[str], str], None]
FreeText = Callable[[Reading, str, bool, Sequence[Resource]], bool]
Arrival = Callable[[Live, str], SystemCommand]
Failure = Callable[[Live, str, str], SystemCommand]
Attachment = Callable[[FileAsked], File]
BoardPart = Callable[[View, Incident], Iterable[Section]]
Announcer = Callable[[Turn, E], Iterable[Effect]]
Drawing = Callable[[View, Live], Card]


class Fit(Enum):
    """How a reader knows a line for its own, from the surest way to the loosest."""

    FORM = "by a form that no other command has"
    VERB = "by its first words"
    QUESTION = "it only asks how things stand"
    ANSWER = "it begins with accept or decline"
    REPORT = "it reports on a unit"
    ORDER = "it could be an order"


@dataclass(frozen=True)
class Shape:
    reader: ShapeReader
    cues: tuple[Phrases[Any], ...]

    def is_cued(self, scan: Scanner) -> bool:
        for cue in self.cues:
            if cue.may_begin_among(scan.bare_words) and scan.finds(cue, 0):
                return True
        return not self.cues


VERBS: Phrases[Verb] = Phrases(())
MAIN_VERBS: list[str] = []
TAPS: dict[str, Tap] = {}
FORMS: dict[str, Submission] = {}
PROMPTS: dict[str, Reply] = {}
DRAWINGS: dict[str, Drawing] = {}
FILES: dict[str, Attachment] = {}
DELIVERED: dict[str, Arrival] = {}
UNDELIVERED: dict[str, Failure] = {}
ANNOUNCERS: dict[type[Event], list[Announcer[Any]]] = {}
SHAPES: dict[Fit, list[Shape]] = {fit: [] for fit in Fit}
IN_FREE_TEXT: list[FreeText] = []
IN_TALK: list[Hearing] = []
BOARD: dict[str, list[BoardPart]] = {
    name: [] for name in ("staff", "posts", "channels", "objectives", "par", "danger", "public", "manpower")
}
"""From the top of the board down."""


def _enter(table: dict[str, T], name: str, entry: T) -> T:
    if table.setdefault(name, entry) is not entry:
        raise TypeError(f"{name} is entered twice")
    return entry


def _add_in_order(entries: list[F], entry: F) -> F:
    """By name, so that nothing depends on the order of imports."""
    insort(entries, entry, key=lambda each: (each.__module__, each.__name__))
    return entry


def verb(verbs: Phrases[str] | str) -> Callable[[Verb], Verb]:
    """The scanner stands after the verb. The first verb is the one suggested for a mistyped command."""

    def enter(handler: Verb) -> Verb:
        MAIN_VERBS.append(listed(verbs)[0])
        for verb in listed(verbs):
            VERBS.add(verb, handler)
        return handler

    return enter


def shape(*cues: Phrases[Any], fit: Fit = Fit.FORM) -> Callable[[ShapeReader], ShapeReader]:
    """For a command that is known by its form and not by a first word. Its reader says whether a line is one.

    Only a line that holds one of the `cues` is shown to it. With none, every line is.
    """

    def enter(reader: ShapeReader) -> ShapeReader:
        SHAPES[fit].append(Shape(reader, cues))
        return reader

    return enter


def in_talk(handler: Hearing) -> Hearing:
    """Gives the plain command that a commander's talk may be, which is then offered for one tap."""
    return _add_in_order(IN_TALK, handler)


def in_free_text(reader: FreeText) -> FreeText:
    """Looks for an order in another command's free text. See `talk.offer_order_within`."""
    return _add_in_order(IN_FREE_TEXT, reader)


def tap(code: str) -> Callable[[Tap], Tap]:
    """Codes are stored in buttons that outlive any release, so they are never renamed."""
    return partial(_enter, TAPS, code)


def form(name: str) -> Callable[[Submission], Submission]:
    """A refusal is shown under the field that it names, and the form stays open."""
    return partial(_enter, FORMS, name)


def prompted(name: str) -> Callable[[Reply], Reply]:
    """Takes the words typed in answer to a prompt, or none if it was skipped."""
    return partial(_enter, PROMPTS, name)


def live(kind: str) -> Callable[[Drawing], Drawing]:
    return partial(_enter, DRAWINGS, kind)


def on_board(name: str) -> Callable[[BoardPart], BoardPart]:
    """`name` is its place in BOARD."""
    return partial(_add_in_order, BOARD[name])


def attaches(name: str) -> Callable[[Attachment], Attachment]:
    return partial(_enter, FILES, name)


def delivered(kind: str) -> Callable[[Arrival], Arrival]:
    return partial(_enter, DELIVERED, kind)


def undelivered(kind: str) -> Callable[[Failure], Failure]:
    """Is given the person and the cause when no copy of that live card reached them."""
    return partial(_enter, UNDELIVERED, kind)


def draw(view: View, key: Live) -> Card:
    return DRAWINGS[key.kind](view, key)


def announces(event: type[E]) -> Callable[[Announcer[E]], Announcer[E]]:
    """Announcers run when the turn's decisions are all made, and so see how things turned out."""
    return partial(_add_in_order, ANNOUNCERS.setdefault(event, []))


def short_name(name: str) -> str:
    """Stands for a name in a button, however long it is and whatever its place in the plan."""
    return blake2s(name.encode(), digest_size=6).hexdigest()


def button(label: str, code: str, *arguments: int | str, style: Any = None) -> Button:
    return Button(label, ":".join([code, *map(str, arguments)]), style)
