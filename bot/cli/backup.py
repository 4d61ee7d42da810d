"""`toneout backup` and `toneout restore`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.errors import errors_explained, stop
from bot.cli.options import DatabaseUrl, database_url


def backup(
    file: Annotated[Path, typer.Argument(help="The file to write.")],
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite the file if it exists.")] = False,
    db: DatabaseUrl = None,
) -> None:
    """Copy the database to a file. Works while the bot runs."""
    from storage.db.backup import back_up
    from storage.db.database import Database

    with errors_explained(), closing(Database(database_url(db), create=False)) as database:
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


def restore(file: Annotated[Path, typer.Argument(help="A backup.")], db: DatabaseUrl = None) -> None:
    """Fill a new database, SQLite or PostgreSQL, from a backup."""
    from storage.db.backup import restore as restore_into
    from storage.db.database import file_of, is_shared

    with errors_explained():
        url = database_url(db)
        if not (is_shared(url) or file_of(url)):
            stop("That database is in memory, so the restored record would be lost. Name a file.")
        try:
            head = restore_into(file, url)
        except OSError as error:
            stop(f"{file} cannot be read: {error.strerror}.")
    typer.echo(f"Restored from {file}. Head: {head}")
