"""Ends a command on a user's mistake with a message and exit status 2, and no traceback."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

FAILED, BAD_INPUT = 1, 2


def stop(message: str, status: int = BAD_INPUT) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(status)


@contextmanager
def errors_explained() -> Iterator[None]:
    from sqlalchemy.exc import DBAPIError

    from bot.delivery.platform import StartError
    from bot.platforms.drill.script import ScriptError
    from bot.support.settings import SettingsError
    from domain.model.values import Refused
    from storage.db.database import DatabaseError
    from storage.plans import PlanError

    try:
        yield
    except (DatabaseError, PlanError, ScriptError, SettingsError, StartError) as error:
        stop(str(error))
    except Refused as refusal:
        stop(f"{refusal.cause} {refusal.hint}".strip())
    except DBAPIError as error:
        stop(f"The database cannot be used: {error.orig}.")
