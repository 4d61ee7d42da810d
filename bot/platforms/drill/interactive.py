"""Prompts for a drill's steps in the terminal, so that one person can play every part."""

from collections.abc import Iterator
from itertools import count, islice

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from rich.text import Text

from bot.platforms.drill.phones import Shown
from bot.platforms.drill.player import Drill
from bot.platforms.drill.screen import Screen
from bot.platforms.drill.script import FORMS, ScriptError, read_step
from handlers.dialogue.registry import MAIN_VERBS

MOST_BUTTONS = 40
_RECENT_CARDS = 4
_LEAVE = ("quit", "exit", "q")
_STEPS = ("wait 1m", "wait 5m", "restart", "people", "help", "quit")


class StepCompleter(Completer):
    """First the buttons on people's phones; then names, commands and the plan's words."""

    def __init__(self, drill: Drill) -> None:
        self._drill = drill

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        typed, plan = document.text_before_cursor, self._drill.plan
        name, colon, line = typed.partition(":")
        if not colon:
            people = [f"{person}: " for person in self._drill.engine.county.people or _names(self._drill)]
            for step, about in [*self._taps(), *((step, "") for step in (*people, *_STEPS))]:
                if step.casefold().startswith(typed.casefold()):
                    yield Completion(step, -len(typed), display_meta=about)
            return
        words = line.lstrip().split(" ")
        things = [
            *plan.packages,
            *(k.label for k in plan.kinds.values()),
            *(u.resource.label for u in plan.units),
        ]
        verbs = ["need", "accept", "decline", *MAIN_VERBS] if len(words) == 1 and " says" not in name else []
        for known in dict.fromkeys([*verbs, *things]):
            tails = (" ".join(words[start:]) for start in range(max(0, len(words) - 4), len(words)))
            tail = next(
                (t for t in tails if (t or known in verbs) and known.lower().startswith(t.lower())), None
            )
            if tail is not None:
                yield Completion(known, -len(tail))

    def _taps(self) -> list[tuple[str, str]]:
        drill, taps = self._drill, dict[str, Shown]()
        for name in drill.engine.county.people:
            for versions in islice(drill.phones.newest_first(drill.chats_of(name)), _RECENT_CARDS):
                shown = versions[0]
                incident = drill.engine.county.incidents.get(int(shown.to[1:])) if shown.to != name else None
                if incident is None or incident.commander == name:
                    for button in shown.card.buttons:
                        taps.setdefault(f"{name} taps {button.label}", shown)
        newest = sorted(taps.items(), key=lambda tap: -int(tap[1].ref[1:]))[:MOST_BUTTONS]
        return [(step, shown.card.title[:60]) for step, shown in newest]


def play_by_hand(drill: Drill, screen: Screen, session: PromptSession[str] | None = None) -> None:
    session = session or PromptSession()
    session.completer = StepCompleter(drill)
    session.bottom_toolbar = "Tab: buttons, people and words · help · people · quit"
    screen.console.print(Text(f"Drill in {drill.plan.name}. Nothing leaves this terminal.", "bold"))
    _help(drill, screen)
    for number in count(1):
        try:
            line = session.prompt(f"{screen.time(drill.now)}> ").strip()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        if line.casefold() in _LEAVE:
            return
        if line.casefold() in ("help", "?"):
            _help(drill, screen)
        elif line.casefold() == "people":
            for person in drill.plan.people:
                screen.console.print(Text(f"  {person.name}: {', '.join(person.roles)}, {person.agency}"))
        elif line:
            try:
                screen.messages(drill.play(read_step(number, line, _names(drill))))
            except ScriptError as error:
                screen.console.print(Text(str(error), "red"))


def _names(drill: Drill) -> list[str]:
    return [person.name for person in drill.plan.people]


def _help(drill: Drill, screen: Screen) -> None:
    officer = next((person.name for person in drill.plan.people if "officer" in person.roles), "NAME")
    screen.console.print(
        Text(
            f"You play every part. Steps: {FORMS}\n"
            f"Try:  {officer}: activate CR 200, 40 acres of grass\n"
            f"Then: {officer}: need 2 tenders\n"
            "Then press Tab on an empty line to choose a button.\n"
        )
    )
