"""Passes each Slack input to the engine, and acknowledges it once it is committed."""

import asyncio
import time
from typing import Any

from slack_bolt.async_app import AsyncAck

from bot.delivery.platform import Receiver, TryLater, Undeliverable
from bot.platforms.slack import payloads, views
from bot.platforms.slack.api import Api
from bot.platforms.slack.identity import Identity
from bot.platforms.slack.render import notification, paragraphs
from bot.platforms.text import cut
from bot.support.logs import logger
from bot.support.tasks import BackgroundTasks
from handlers.messages.cards import Form
from handlers.messages.inbound import Receipt, Submitted

log = logger("slack.listeners")

FORM_DEADLINE = 2.0
"""Seconds from an input's arrival after which its ack stops waiting for a form. Slack allows three."""

_FORM_FAILED = "The form did not open. Please try again."
_REJECTIONS_KEPT = 500


class Listeners:
    """Bolt passes arguments by name, and sends no ack for a listener that raises."""

    def __init__(self, api: Api, me: Identity, receiver: Receiver) -> None:
        self._api = api
        self._me = me
        self._receiver = receiver
        self._background = BackgroundTasks(_log_failure)
        self._home_is_stale: dict[str, bool] = {}
        self._rejections: dict[str, dict[str, str]] = {}

    async def close(self) -> None:
        await self._background.stop()

    async def event(self, event: dict[str, Any]) -> None:
        if event["type"] in ("message", "app_mention"):
            if inbound := payloads.from_message(event, self._me):
                await self._receiver.receive(inbound)
        elif event["type"] == "app_home_opened" and event.get("tab") == "home":
            self._refresh_home(event["user"])

    async def command(self, body: dict[str, Any], ack: AsyncAck) -> None:
        deadline = time.monotonic() + FORM_DEADLINE
        receipt = await self._receiver.receive(payloads.from_command(body, self._me))
        text = receipt.text
        if receipt.form and not await self._open(receipt.form, body, deadline):
            text = f"{text}\n{_FORM_FAILED}"
        if text.strip():
            blocks = paragraphs("", [cut(text, 3000)])
            await ack({"response_type": "ephemeral", "text": notification(text), "blocks": blocks})
        else:
            await ack()

    async def action(self, body: dict[str, Any], ack: AsyncAck) -> None:
        deadline = time.monotonic() + FORM_DEADLINE
        if tapped := payloads.from_action(body):
            receipt = await self._receiver.receive(tapped)
            from_home = (body.get("view") or {}).get("type") == "home"
            if receipt.form and not await self._open(receipt.form, body, deadline, from_home=from_home):
                self._background.start(self._report_form_failure(tapped.source.user))
            if from_home:
                self._refresh_home(tapped.source.user)
        await ack()

    async def submission(self, body: dict[str, Any], ack: AsyncAck) -> None:
        submitted = payloads.from_submission(body)
        errors = self._errors(submitted, await self._receiver.receive(submitted))
        if errors:
            await ack(response_action="errors", errors=errors)
            return
        if body["view"].get("callback_id") == views.FORM_FROM_HOME:
            self._refresh_home(submitted.source.user)
        await ack()

    def _errors(self, submitted: Submitted, receipt: Receipt) -> dict[str, str]:
        # The same wrong answers are a repeat to the engine. Closing the form would look like success.
        earlier = self._rejections.pop(submitted.key, {})
        errors = earlier if receipt.outcome == "repeat" and not receipt.errors else {}
        for name, problem in receipt.errors.items():
            # Slack shows nothing for an error on a field that the form lacks.
            field = name if name in submitted.values else next(iter(submitted.values), name)
            errors[field] = f"{errors.get(field, '')} {problem}".strip()
        if errors:
            self._rejections[submitted.key] = errors
            if len(self._rejections) > _REJECTIONS_KEPT:
                del self._rejections[next(iter(self._rejections))]
        return errors

    async def _open(self, form: Form, body: dict[str, Any], deadline: float, from_home: bool = False) -> bool:
        view = views.modal(form, from_home=from_home)
        try:
            async with asyncio.timeout(deadline - time.monotonic()):
                await self._api.call(self._api.client.views_open(trigger_id=body["trigger_id"], view=view))
        except (TryLater, Undeliverable, TimeoutError) as failure:
            log.warning("A Slack form did not open: %s", str(failure) or "out of time")
            return False
        return True

    async def _report_form_failure(self, user: str) -> None:
        """The ack of a tap can carry no words."""
        await self._api.call(self._api.client.chat_postMessage(channel=user, text=_FORM_FAILED))

    def _refresh_home(self, user: str) -> None:
        if user not in self._home_is_stale:
            self._background.start(self._publish_home(user))
        self._home_is_stale[user] = True

    async def _publish_home(self, user: str) -> None:
        """One at a time for each person, so that an older view never lands on a newer one."""
        try:
            while self._home_is_stale[user]:
                self._home_is_stale[user] = False
                view = views.home(await self._receiver.home(payloads.PLATFORM, user))
                await self._api.call(self._api.client.views_publish(user_id=user, view=view))
        finally:
            del self._home_is_stale[user]


def _log_failure(error: BaseException) -> None:
    expected = isinstance(error, TryLater | Undeliverable)
    log.warning("Slack was not updated after an input: %s", error, exc_info=None if expected else error)
