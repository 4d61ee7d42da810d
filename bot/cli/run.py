"""`toneout run` and `toneout manifest`."""

import json
from collections.abc import Coroutine
from contextlib import closing, suppress
from typing import Annotated, Any

import typer

from bot.cli.errors import errors_explained, stop


def run() -> None:
    """Serve Slack, Telegram or both, whichever has tokens."""
    import asyncio
    import signal

    if hasattr(signal, "SIGHUP"):
        # It asks for a reload, and would end a bot that is still starting. The plan is yet to be read.
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    from bot.service.runner import serve
    from bot.service.startup import plan_to_start_with, platforms_for
    from bot.support.logs import start_logging
    from bot.support.settings import load_settings
    from storage.db.database import Database

    with errors_explained():
        settings = load_settings()
        start_logging(settings.secrets, as_json=settings.logs_as_json)
        platforms = platforms_for(settings)
        plan = plan_to_start_with(settings)
        with closing(Database(settings.database_url)) as database, database.served():
            asyncio.run(_until_signalled(serve(settings, platforms, database, plan)))


async def _until_signalled(work: Coroutine[Any, Any, None]) -> None:
    import asyncio
    import signal

    task = asyncio.create_task(work)

    def ask_to_stop() -> None:
        if not task.cancelling():
            task.cancel()

    for number in (signal.SIGTERM, signal.SIGINT):
        with suppress(NotImplementedError):  # Windows
            asyncio.get_running_loop().add_signal_handler(number, ask_to_stop)
    with suppress(asyncio.CancelledError):
        await task


def manifest(
    url: Annotated[
        str | None, typer.Option(help="The public https address of /slack/events. Default: Socket Mode.")
    ] = None,
) -> None:
    """Print the Slack app manifest as JSON."""
    from bot.platforms.slack import manifest as slack

    if url is not None and not url.startswith("https://"):
        stop("--url must begin with https://, as in https://toneout.example.org/slack/events")
    typer.echo(json.dumps(slack.manifest(url), indent=2))
