"""`toneout drill`: plays a script, or lets one person play every part."""

import json
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.errors import FAILED, errors_explained, stop

if TYPE_CHECKING:
    from bot.platforms.drill.player import Drill
    from bot.platforms.drill.screen import Screen


def drill(
    script: Annotated[
        Path | None, typer.Argument(help="Steps to play. Without it, you play every part.")
    ] = None,
    plan: Annotated[Path | None, typer.Option(help="A plan folder. Default: the example county.")] = None,
    db: Annotated[str | None, typer.Option(help="A database URL. Default: a throw-away one.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")] = False,
    pace: Annotated[float, typer.Option(min=0, max=60, help="Seconds between steps, in a terminal.")] = 1.5,
) -> None:
    """Run the real engine with no chat service."""
    from rich.console import Console

    from bot.platforms.drill.player import Drill
    from bot.platforms.drill.screen import Screen
    from bot.platforms.drill.script import read_script
    from bot.support.plans import load_plan
    from storage.db import snapshots
    from storage.db.database import THROW_AWAY, Database
    from storage.plans import EXAMPLE

    with errors_explained():
        county = load_plan(plan or EXAMPLE)
        text = _script_text(script)
        read_script(text or "", (person.name for person in county.people))
        with closing(Database(db or THROW_AWAY)) as database:
            with database.reading() as connection:
                stored = snapshots.load(connection).plan
            resumed = plan is None and bool(stored.name)
            county = stored if resumed else county
            playing = Drill(database, county, None if resumed else plan or EXAMPLE)
            screen = Screen(Console(stderr=as_json, highlight=False), county.zone)
            if text is None:
                from bot.platforms.drill.interactive import play_by_hand

                play_by_hand(playing, screen)
            else:
                _play(playing, text, None if as_json else screen, pace)
            if as_json:
                typer.echo(json.dumps(playing.as_json(), ensure_ascii=False, indent=1))
    failures = [f"line {played.step.line}: {played.failure}" for played in playing.played if played.failure]
    if failures and text is not None:
        stop("\n".join(failures), FAILED)


def _script_text(script: Path | None) -> str | None:
    from storage.plans import read_text

    if script and str(script) != "-":
        return read_text(script)
    return None if sys.stdin.isatty() else sys.stdin.buffer.read().decode("utf-8-sig", "replace")


def _play(playing: "Drill", text: str, screen: "Screen | None", pace: float) -> None:
    from bot.platforms.drill.script import read_script

    for step in read_script(text, (person.name for person in playing.plan.people)):
        played = playing.play(step)
        if screen:
            screen.step(played)
            time.sleep(pace if played.shown and screen.console.is_terminal else 0)
