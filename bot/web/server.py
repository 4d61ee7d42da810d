"""Listens for HTTP on the address in the settings."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

from aiohttp import web

from bot.delivery.platform import StartError
from bot.support.logs import logger
from bot.support.settings import Settings

log = logger("service")

SHUTDOWN_SECONDS = 5.0


@asynccontextmanager
async def listening(
    settings: Settings, input_routes: Sequence[web.RouteDef], health_routes: Sequence[web.RouteDef]
) -> AsyncIterator[None]:
    host, port = settings.address
    app = web.Application()
    app.add_routes([*input_routes, *health_routes])
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=SHUTDOWN_SECONDS)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError as error:
            problem = f"Cannot listen on {settings.listen}: {error.strerror}. Change TONEOUT_LISTEN."
            if input_routes or "listen" in settings.model_fields_set:
                raise StartError(problem) from None
            # Nobody asked for this port, so another program's having it must not stop the bot.
            log.warning("%s Until then there is no /healthz or /metrics.", problem)
        yield
    finally:
        await runner.cleanup()
