"""Builds the Bolt app, and serves it over HTTP."""

import os
import re
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager

from aiohttp import web
from slack_bolt import BoltResponse
from slack_bolt.adapter.aiohttp import to_aiohttp_response, to_bolt_request
from slack_bolt.async_app import AsyncApp, AsyncBoltContext
from slack_bolt.authorization import AuthorizeResult
from slack_sdk.web.async_client import AsyncWebClient

from bot.platforms.slack.api import sdk_log
from bot.platforms.slack.identity import Identity
from bot.platforms.slack.listeners import Listeners
from bot.support.logs import logger

log = logger("slack.app")

_ANY = re.compile(".*")
_READ_BY_BOLT = ("SLACK_CLIENT_ID", "SLACK_CLIENT_SECRET", "SLACK_BOT_TOKEN", "SLACK_VERIFICATION_TOKEN")


def build_app(listeners: Listeners, me: Identity, api_url: str, signing_secret: str) -> AsyncApp:
    async def authorize() -> AuthorizeResult:
        """Bolt's own would call auth.test between the first input and its ack."""
        return AuthorizeResult(enterprise_id=None, team_id=me.team, bot_user_id=me.user)

    async def only_our_workspace(
        context: AsyncBoltContext, next_: Callable[[], Awaitable[BoltResponse]]
    ) -> BoltResponse:
        # This is the installation's team. In a shared channel the sender's own may differ.
        if context.team_id != me.team:
            log.warning("Refused Slack input meant for another workspace (%s)", context.team_id)
            return BoltResponse(status=403, body="")
        return await next_()

    with _hidden(_READ_BY_BOLT):
        app = AsyncApp(
            name="toneout",
            logger=sdk_log,
            client=AsyncWebClient(base_url=api_url, retry_handlers=[], logger=sdk_log),
            authorize=authorize,
            signing_secret=signing_secret,
            # Holds every ack until its listener returns.
            process_before_response=True,
        )
    app.middleware(only_our_workspace)
    # Slack keeps retrying whatever no listener matches.
    app.command(_ANY)(listeners.command)
    app.event(_ANY)(listeners.event)
    app.action(_ANY)(listeners.action)
    app.view(_ANY)(listeners.submission)
    return app


async def serve(app: AsyncApp, request: web.Request) -> web.Response:
    try:
        parsed = await to_bolt_request(request)
    except (ValueError, TypeError, AttributeError, LookupError):
        # Bolt parses the body before it checks the signature, so this can be anything.
        return web.Response(status=400, text="This is not a Slack request.")
    return await to_aiohttp_response(await app.async_dispatch(parsed))


@contextmanager
def _hidden(names: tuple[str, ...]) -> Iterator[None]:
    """Bolt turns on OAuth when it finds a client id in the environment, and no argument stops it."""
    saved = {name: os.environ.pop(name) for name in names if name in os.environ}
    try:
        yield
    finally:
        os.environ.update(saved)
