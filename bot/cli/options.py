"""The `--db` option that several commands share."""

from typing import Annotated

import typer

DatabaseUrl = Annotated[
    str | None, typer.Option("--db", help="A database URL. Default: TONEOUT_DATABASE_URL.")
]


def database_url(given: str | None) -> str:
    from bot.support.settings import load_settings

    return given or load_settings().database_url
