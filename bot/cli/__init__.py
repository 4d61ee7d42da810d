"""The `toneout` command. Each subcommand imports what it needs, so that the others start quickly."""

import gc
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from bot.cli import admin, backup, doctor, drill, export, integrity, plan, run

app = typer.Typer(
    help="County fire and rescue mutual aid, run from Slack and Telegram.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for command in (
    drill.drill,
    run.run,
    run.manifest,
    export.export,
    admin.admin,
    plan.init,
    plan.check,
    doctor.doctor,
    integrity.verify,
    integrity.redact,
    backup.backup,
    backup.restore,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _options(
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if show_version:
        typer.echo(f"toneout {version('toneout')}")
        raise typer.Exit


def main() -> None:
    # Results are UTF-8 whatever the locale, as a name with an accent must not end a drill or an export.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # At the usual 700, a fifth of a start goes on collecting modules, none of which is garbage.
    gc.set_threshold(10_000)
    # httpx imports its own command line if it can, with Rich and Pygments: 5 MiB that is never used.
    sys.modules.setdefault("httpx._main", None)  # type: ignore[arg-type]
    app(prog_name="toneout")
