"""Draws a drill in the terminal, each message as its phone would show it."""

from collections.abc import Iterable
from datetime import datetime
from itertools import groupby
from zoneinfo import ZoneInfo

from rich import box
from rich.columns import Columns
from rich.console import Console
from rich.padding import Padding
from rich.panel import Panel
from rich.text import Text

from bot.platforms.drill.phones import Shown
from bot.platforms.drill.player import Played
from handlers.messages.cards import Card
from handlers.messages.wording import printable

PHONE_WIDTH = 48
_BUTTON_STYLES = {"primary": "bold white on dark_green", "danger": "bold white on dark_red", None: "reverse"}


class Screen:
    def __init__(self, console: Console, zone: ZoneInfo) -> None:
        self.console, self._zone = console, zone

    def step(self, played: Played) -> None:
        step = played.step
        if step.verb == "comment":
            self.console.print(Text(_clean(step.text), "italic cyan"))
        elif step.verb not in ("sees", "does not see", "at"):
            self.console.print(
                Text.assemble((self.time(played.at), "dim"), "  ", (_clean(step.source), "bold"))
            )
        self.messages(played)

    def messages(self, played: Played) -> None:
        for at, together in groupby(played.shown, key=lambda shown: shown.at):
            if at != played.at:
                self.console.print(Text(self.time(at), "dim"))
            self._at_once(list(together))
        if played.failure:
            self.console.print(Text(f"FAILED: {_clean(played.failure)}", "bold red"))
        if played.shown:
            self.console.print()

    def time(self, moment: datetime) -> str:
        return f"{moment.astimezone(self._zone):%H:%M:%S}"

    def _at_once(self, shown: list[Shown]) -> None:
        copies: dict[tuple[Card, str], list[Shown]] = {}
        for message in shown:
            if not message.edit:
                copies.setdefault(
                    (message.card, message.text.removeprefix(message.card.text).strip()), []
                ).append(message)
        width = min(PHONE_WIDTH, self.console.width - 2)
        if copies:
            self.console.print(
                Padding(Columns([_phone(same, width) for same in copies.values()]), (0, 0, 0, 2))
            )
        for same in copies.values():
            if same[0].file:
                self.console.print(
                    Padding(
                        Text(
                            _clean(same[0].text.removeprefix(same[0].card.text).strip() or same[0].file),
                            "dim",
                        ),
                        (0, 0, 0, 4),
                    )
                )
        if edited := list(dict.fromkeys(message.to for message in shown if message.edit)):
            self.console.print(Text(f"  Cards updated in place for {_clean(', '.join(edited))}", "dim"))


def _phone(copies: list[Shown], width: int) -> Panel:
    card = copies[0].card
    body = Text()
    body.append(_clean(card.title), "bold")
    _add(body, card.lines)
    for section in card.sections:
        _add(body, [section.heading], "bold")
        _add(body, section.lines)
    _add(body, [card.footer, f"File: {copies[0].file}" if copies[0].file else ""], "dim")
    for index, button in enumerate(card.buttons):
        body.append(" " if index else "\n")
        # A button is not broken across lines.
        body.append(f"[{_clean(button.label)}]".replace(" ", "\u00a0"), _BUTTON_STYLES[button.style])
    audience = ", ".join(message.to + " thread" * message.in_thread for message in copies)
    quiet = all(message.quiet for message in copies)
    return Panel(
        body,
        box.ROUNDED,
        title=Text(_clean(f"to {audience}"), "not dim"),
        title_align="left",
        border_style="dim" if quiet else "yellow" if card.buttons else "blue",
        width=width,
    )


def _add(body: Text, lines: Iterable[str], style: str = "") -> None:
    for line in filter(None, lines):
        body.append(f"\n{_clean(line)}", style)


def _clean(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))
