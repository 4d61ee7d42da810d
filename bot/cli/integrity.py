"""Looking after the record: verify, redact, backup and restore."""

import re
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.errors import FAILED, errors_explained, stop

Url = Annotated[str | None, typer.Option("--db", help="A database URL. Default: TONEOUT_DATABASE_URL.")]
_HEAD = re.compile(r"([1-9][0-9]{0,9}):([0-9a-f]{16,64})")


def _url(given: str | None) -> str:
    from bot.settings import load_settings

    return given or load_settings().database_url


def verify(
    head: Annotated[str | None, typer.Option(help="A head kept elsewhere, as NUMBER:HASH.")] = None,
    db: Url = None,
) -> None:
    """Check that the record has not been altered. Works while the bot runs."""
    from storage.db import verification
    from storage.db.database import Database
    from storage.db.journal import Head

    given = _HEAD.fullmatch(head.strip().lower()) if head else None
    if head is not None and not given:
        stop("--head is an entry's number, a colon and at least 16 characters of its hash.")
    with (
        errors_explained(),
        closing(Database(_url(db), create=False)) as database,
        database.reading() as connection,
    ):
        verdict = verification.verify(connection, Head(int(given[1]), given[2]) if given else None)
    if verdict.fault:
        typer.echo(verdict.fault)
        stop(f"Entries that check out before it: {verdict.head.seq}.", FAILED)
    typer.echo(f"The record is intact. Entries: {verdict.head.seq}. Redactions: {verdict.redactions}.")
    typer.echo(f"Head: {verdict.head}")
    if given:
        typer.echo(f"It matches the head given, at entry {given[1]}.")


def redact(
    words: Annotated[str | None, typer.Argument(help="Lists the lines that hold these words.")] = None,
    entry: Annotated[int | None, typer.Option(help="Removes this line, for good.")] = None,
    by: Annotated[str, typer.Option(help="The admin who is doing it, for the record.")] = "",
    db: Url = None,
) -> None:
    """Find a line by its words, or remove its text from the database."""
    from bot.engine.core import Engine
    from domain.admin.commands import RedactLine
    from domain.model.values import Refused
    from handlers.messages.rooms import Reach
    from handlers.messages.wording import printable
    from handlers.subjects.admin.cards import REDACTION_LIMITS
    from storage.db import redaction
    from storage.db.database import Database

    if (entry is None) == (not words):
        stop("Give words to search for, or else --entry NUMBER --by ADMIN.")
    with errors_explained(), closing(Database(_url(db), create=False)) as database:
        engine = Engine(database, Reach(()))
        if entry is None:
            with engine.reading() as tx:
                found = tx.texts.lines_with(words or "", 200)
                for number, incident, text in found:
                    said = printable(" ".join(tx.texts.spell_out(text).split()))
                    typer.echo(f"{number}\t{f'incident {incident}' if incident else 'no incident'}\t{said}")
            if not found:
                stop("No line holds those words.", FAILED)
            return
        try:
            with engine.writing() as tx:
                if (person := tx.county.directory.called(by)) is None:
                    raise Refused("--by must name an admin who is enrolled.")
                tx.turn.sender = person
                tx.turn.do(RedactLine(entry=entry))
        except Refused as refusal:
            stop(f"{refusal.cause} {refusal.hint}".strip())
        purged = redaction.purge_if_owed(database, quiet=not engine.county.open_incidents)
    typer.echo(f"Entry {entry} is redacted. {REDACTION_LIMITS}")
    if not purged:
        typer.echo("The bot will finish clearing the database's files when it is quiet.", err=True)


def backup(
    file: Annotated[Path, typer.Argument(help="The file to write.")],
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite the file if it exists.")] = False,
    db: Url = None,
) -> None:
    """Copy the database to a file. Works while the bot runs."""
    from storage.db.backup import back_up
    from storage.db.database import Database

    with errors_explained(), closing(Database(_url(db), create=False)) as database:
        own = database.path.resolve() if database.path else None
        if own and str(file.resolve()) in (f"{own}{ending}" for ending in ("", "-wal", "-shm", "-lock")):
            stop(f"{file} is the database itself. Name another file.")
        try:
            if file.exists() and not replace:
                stop(f"{file} exists. Name another file, or add --replace.")
            head = back_up(database, file)
        except OSError as error:
            stop(f"{file} cannot be written: {error.strerror}.")
    typer.echo(f"Backed up to {file}. Head: {head}")


def restore(file: Annotated[Path, typer.Argument(help="A backup.")], db: Url = None) -> None:
    """Fill a new database, SQLite or PostgreSQL, from a backup."""
    from storage.db import backup as copying
    from storage.db.database import file_of, is_shared

    with errors_explained():
        url = _url(db)
        if not (is_shared(url) or file_of(url)):
            stop("That database is in memory, so the restored record would be lost. Name a file.")
        try:
            head = copying.restore(file, url)
        except OSError as error:
            stop(f"{file} cannot be read: {error.strerror}.")
    typer.echo(f"Restored from {file}. Head: {head}")
