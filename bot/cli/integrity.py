"""`toneout verify` and `toneout redact`."""

import re
from contextlib import closing
from typing import Annotated

import typer

from bot.cli.errors import FAILED, errors_explained, stop
from bot.cli.options import DatabaseUrl, database_url

_HEAD = re.compile(r"([1-9][0-9]{0,9}):([0-9a-f]{16,64})")


def verify(
    head: Annotated[str | None, typer.Option(help="A head kept elsewhere, as NUMBER:HASH.")] = None,
    db: DatabaseUrl = None,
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
        closing(Database(database_url(db), create=False)) as database,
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
    db: DatabaseUrl = None,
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
    with errors_explained(), closing(Database(database_url(db), create=False)) as database:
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
        with engine.writing() as tx:
            if (person := tx.county.directory.called(by)) is None:
                raise Refused("--by must name an admin who is enrolled.")
            tx.turn.sender = person
            tx.turn.do(RedactLine(entry=entry))
        purged = redaction.purge_if_owed(database, quiet=not engine.county.open_incidents)
    typer.echo(f"Entry {entry} is redacted. {REDACTION_LIMITS}")
    if not purged:
        typer.echo("The bot will finish clearing the database's files when it is quiet.", err=True)
