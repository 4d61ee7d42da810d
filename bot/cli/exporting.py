import json
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.mistakes import mistakes_explained, stop

if TYPE_CHECKING:
    from domain.activation.state import Incident


class Format(StrEnum):
    JSON = "json"
    TXT = "txt"


def export(
    incident: Annotated[str | None, typer.Argument(help="A number or a name. Default: all.")] = None,
    kind: Annotated[Format, typer.Option("--format", case_sensitive=False)] = Format.TXT,
    out: Annotated[Path | None, typer.Option(help="A file to write. Default: standard output.")] = None,
    db: Annotated[str | None, typer.Option(help="A database URL. Default: TONEOUT_DATABASE_URL.")] = None,
) -> None:
    """Print the record. Needs only the database, and works while the bot runs."""
    from bot.settings import load_settings
    from handlers.record.export import Export, History
    from handlers.record.transcript import transcript
    from storage import journal
    from storage.database import Database
    from storage.texts import Texts

    with (
        mistakes_explained(),
        closing(Database(db or load_settings().database_url, create=False)) as database,
        database.reading() as connection,
    ):
        if out and database.path and out.resolve() == database.path.resolve():
            stop(f"{out} is the database itself. Name another file.")
        history, spell_out = History.of(journal.entries(connection)), Texts(connection).spell_out
        chosen = _chosen(list(history.county.incidents.values()), incident)
        if kind is Format.JSON:
            text = json.dumps(Export(history, spell_out).whole(chosen), ensure_ascii=False, indent=1) + "\n"
        else:
            plan = history.county.plan
            text = "\n".join(transcript(plan, history.entries[each.number], spell_out) for each in chosen)
    if not text:
        typer.echo("There has been no incident yet.", err=True)
    if out is None:
        typer.echo(text, nl=False)
        return
    try:
        out.write_text(text, encoding="utf-8")
    except OSError as error:
        stop(f"{out} cannot be written: {error.strerror}.")


def _chosen(incidents: list["Incident"], wanted: str | None) -> list["Incident"]:
    if wanted is None:
        return incidents
    found = [each for each in incidents if str(each.number) == wanted.lstrip("#")]
    found = found or [each for each in incidents if each.name.casefold() == wanted.casefold()]
    if len(found) != 1:
        listed = ", ".join(f"{each.number} ({each.name})" for each in (found or incidents)[-10:])
        cause = f"Several incidents are called “{wanted}”" if found else f"There is no incident “{wanted}”"
        stop(f"{cause}. Give a number: {listed}." if listed else f"{cause}: there has been none yet.")
    return found
