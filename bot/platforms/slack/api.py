"""Calls Slack's Web API once, and turns every failure into TryLater or Undeliverable."""

import logging
from collections.abc import Awaitable, Mapping
from typing import Any
from urllib.parse import urljoin, urlsplit

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.delivery.platform import NoConnection, TryLater, Unavailable, Undeliverable
from bot.support.logs import log_fault, logger
from bot.support.network import connection_problem, is_loopback

log = logger("slack.api")

TIMEOUT = 10.0
_UPLOAD_TIMEOUT = 60.0
_DEFAULT_WAIT = 30.0
_MOST_HOPS = 4

# Below this level the SDK logs whole payloads, which hold what people typed.
sdk_log = logger("slack.sdk")
sdk_log.setLevel(logging.WARNING)

_RATE_LIMITED = {"ratelimited", "rate_limited"}
_MAYBE_DONE = {"internal_error", "fatal_error", "request_timeout", "service_unavailable", "update_failed"}
_PASSING = {"external_channel_migrating", "team_added_to_org", "org_login_required", "file_update_failed"}
_CHAT_GONE = {
    "channel_not_found": "the Slack channel or person was not found, or the bot was removed",
    "invalid_channel": "the Slack channel was not found",
    "not_in_channel": "the bot is not in the Slack channel",
    "is_archived": "the Slack channel is archived",
    "is_inactive": "the Slack channel is archived",
    "user_not_found": "Slack does not know that person",
    "user_disabled": "their Slack account is deactivated",
    "user_not_visible": "the bot cannot see that person in Slack",
    "restricted_action_read_only_channel": "the Slack channel is read-only",
    "restricted_action_thread_only_channel": "the Slack channel takes only replies in threads",
    "ekm_access_denied": "Slack's admins have turned off messages there",
    "posting_to_channel_denied": "the bot may not post in the Slack channel",
}
_FILE_REFUSED = "Slack would not give it: it was deleted, or the app lacks files:read"
_TOKEN_REFUSED = {
    "invalid_auth",
    "not_authed",
    "token_revoked",
    "token_expired",
    "account_inactive",
    "not_allowed_token_type",
    "team_access_not_granted",
    "accesslimited",
    "two_factor_setup_required",
}
_UNAVAILABLE = {
    "message_limit_exceeded": "the Slack workspace is over its limit on messages",
    "messages_tab_disabled": "direct messages are turned off for the Slack app: turn on its Messages Tab",
}
_REASONS = {
    "missing_scope": "the Slack app lacks a permission; install it again from the current manifest",
    "restricted_action": "the Slack workspace's settings forbid it",
    "message_not_found": "the Slack message was deleted",
    "cant_update_message": "Slack does not let the bot edit that message",
    "edit_window_closed": "the Slack message is too old to edit",
    "too_many_pins": "the Slack channel has too many pins",
    "file_uploads_disabled": "the Slack workspace does not allow files",
    "storage_limit_reached": "the Slack workspace has no room for more files",
}


class SlackRefused(Undeliverable):
    """Slack answered, and said no."""

    def __init__(self, code: str, data: Mapping[str, Any]) -> None:
        reason = _CHAT_GONE.get(code) or _REASONS.get(code) or f"Slack refused it ({code.replace('_', ' ')})"
        super().__init__(reason, chat_gone=code in _CHAT_GONE)
        self.code = code
        self.data = data


class TokenRefused(Unavailable):
    def __init__(self, code: str) -> None:
        super().__init__(
            f"Slack no longer accepts SLACK_BOT_TOKEN ({code}): an admin must put in a new one and restart"
        )
        self.code = code


class Api:
    """Owns the connection pool, so it is made inside the running loop and must be closed."""

    def __init__(self, token: str, url: str) -> None:
        self._session = aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=TIMEOUT))
        self._url = url
        self.scopes: list[str] | None = None
        """The token's, as Slack's latest reply listed them."""
        self.token_trouble = ""
        """Why Slack refuses the bot's token, until it next accepts it."""
        # The SDK's own retry would post twice after a dropped reply.
        self.client = AsyncWebClient(token, url, session=self._session, retry_handlers=[], logger=sdk_log)
        # The SDK applies HTTPS_PROXY to every address and does not read NO_PROXY.
        if is_loopback(url):
            self.client.proxy = None

    async def close(self) -> None:
        await self._session.close()

    async def call(self, request: Awaitable[AsyncSlackResponse]) -> dict[str, Any]:
        try:
            data = await self._call(request)
        except TokenRefused as refusal:
            self.token_trouble = str(refusal)
            raise
        self.token_trouble = ""
        return data

    async def socket_address(self, app_token: str) -> str:
        """The one call that is made with the app's token, so it shows nothing about the bot's."""
        try:
            return str((await self._call(self.client.apps_connections_open(app_token=app_token)))["url"])
        except TokenRefused as refusal:
            raise SlackRefused(refusal.code, {}) from None

    async def _call(self, request: Awaitable[AsyncSlackResponse]) -> dict[str, Any]:
        # Causes are dropped, because the SDK's exceptions hold the request and its token.
        try:
            response = await request
            data = response.data
            if granted := {name.lower(): value for name, value in response.headers.items()}.get(
                "x-oauth-scopes"
            ):
                self.scopes = granted.replace(" ", "").split(",")
        except SlackApiError as error:
            raise _from_response(error.response) from None
        except (aiohttp.ClientError, OSError) as error:
            raise _from_network(error) from None
        except (AttributeError, ValueError) as error:
            log_fault(log, "A call to Slack failed", error)
            data = b""  # the SDK fails so on a reply that is not a JSON object, such as a gateway's
        if not isinstance(data, dict):
            raise TryLater("Slack's reply could not be read", maybe_done=True)
        return data

    async def put_file(self, url: str, content: bytes) -> None:
        """Nobody sees the bytes until a later call shares them, so a failure here did nothing."""
        timeout = aiohttp.ClientTimeout(total=_UPLOAD_TIMEOUT)
        try:
            async with self._session.post(
                url, data=content, proxy=self.client.proxy, timeout=timeout
            ) as reply:
                if reply.status != 200:
                    raise TryLater(f"Slack did not take the file (HTTP {reply.status})")
        except (aiohttp.ClientError, OSError) as error:
            raise _from_transfer(error, "an upload") from None

    async def get_file(self, url: str, most: int) -> bytes:
        """Stops once it has more than `most` bytes."""
        try:
            # Enterprise Grid redirects to another Slack host, to which aiohttp would not take the token.
            for _ in range(_MOST_HOPS):
                # The request carries the bot's token, so it goes nowhere but to Slack.
                if not self._is_slacks(url):
                    raise Undeliverable("the file is kept outside Slack")
                async with self._session.get(
                    url,
                    headers={"Authorization": f"Bearer {self.client.token}"},
                    proxy=self.client.proxy,
                    allow_redirects=False,
                    timeout=aiohttp.ClientTimeout(total=_UPLOAD_TIMEOUT),
                ) as reply:
                    if reply.status // 100 != 3 or "Location" not in reply.headers:
                        return await _file_in(reply, most)
                    url = urljoin(url, reply.headers["Location"])
        except (aiohttp.ClientError, OSError) as error:
            raise _from_transfer(error, "a download") from None
        raise Undeliverable(_FILE_REFUSED)

    def _is_slacks(self, url: str) -> bool:
        parts, ours = urlsplit(url), urlsplit(self._url)
        below = parts.scheme == "https" and (parts.hostname or "").endswith(f".{ours.hostname}")
        return below or parts[:2] == ours[:2]


async def _file_in(reply: aiohttp.ClientResponse, most: int) -> bytes:
    if reply.status == 429 or reply.status >= 500:
        raise TryLater(f"Slack had a fault (HTTP {reply.status})")
    # Slack's sign-in page comes with status 200.
    is_page = reply.content_type == "text/html" and "Content-Disposition" not in reply.headers
    if reply.status != 200 or is_page:
        raise Undeliverable(_FILE_REFUSED)
    content = bytearray()
    while len(content) <= most and (chunk := await reply.content.read(2**16)):
        content += chunk
    return bytes(content)


def _from_response(response: AsyncSlackResponse | aiohttp.ClientResponse) -> Exception:
    if isinstance(response, aiohttp.ClientResponse):
        status, data = response.status, {}
    else:
        status, data = response.status_code, response.data if isinstance(response.data, dict) else {}
    code = str(data.get("error") or "")
    if status == 429 or code in _RATE_LIMITED:
        wait = str(response.headers.get("Retry-After", ""))
        return TryLater(
            "Slack's rate limit was reached", after=float(wait) if wait.isdecimal() else _DEFAULT_WAIT
        )
    if status >= 500 or code in _MAYBE_DONE:
        return TryLater(f"Slack had a fault ({code or f'HTTP {status}'})", maybe_done=True)
    if code in _TOKEN_REFUSED:
        return TokenRefused(code)
    if code in _UNAVAILABLE:
        return Unavailable(_UNAVAILABLE[code])
    if code in _PASSING:
        return TryLater(f"Slack is not ready ({code})")
    if not code:
        return TryLater(f"the reply was not Slack's (HTTP {status})", maybe_done=status == 200)
    return SlackRefused(code, data)


def _from_network(error: Exception) -> TryLater:
    if found := connection_problem(error):
        return NoConnection(f"Slack cannot be reached: {found.cause}. {found.fix.rstrip('.')}")
    if isinstance(error, aiohttp.ClientConnectorError):
        return TryLater("Slack cannot be reached")
    if isinstance(error, TimeoutError):
        return TryLater("Slack did not answer in time", maybe_done=True)
    return TryLater("the connection to Slack dropped", maybe_done=True)


def _from_transfer(error: Exception, what: str) -> TryLater:
    return (
        _from_network(error)
        if connection_problem(error)
        else TryLater(f"the connection to Slack failed during {what}")
    )
