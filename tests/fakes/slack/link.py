"""How the fake Slack delivers input: over Socket Mode, or as signed HTTP requests."""

import asyncio
import hashlib
import hmac
import json
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlencode

import aiohttp
from aiohttp import web

from tests.fakes.slack.state import BOT_USER, TEAM, Message


@dataclass
class Delivery:
    kind: str
    """The envelope's type: `events_api`, `slash_commands` or `interactive`."""
    payload: dict
    attempts: int = 0


@dataclass
class Ack:
    deliveries: list = field(repr=False)
    body: dict
    message: Message | None = None
    """The message that the user's step made or changed."""

    @property
    def text(self):
        return self.body.get("text", "")

    @property
    def errors(self):
        return self.body.get("errors", {})


class NoAck(Exception):
    """The input was not acknowledged. It can be given to `redeliver` as an `Ack` can."""

    def __init__(self, why, deliveries, message=None):
        super().__init__(why)
        self.deliveries = deliveries
        self.message = message


class Link:
    def __init__(self, signing_secret):
        self.signing_secret = signing_secret
        self.request_url = None
        self.ack_timeout = 3.0
        self.refuse_sockets = False
        self.sockets = {}
        self.sockets_opened = 0
        self._tickets = set()
        self._waiting = {}
        self._echoes = set()

    def new_ticket(self):
        self._tickets.add(ticket := uuid.uuid4().hex)
        return ticket

    async def accept(self, request):
        ticket = request.query.get("ticket")
        valid = ticket in self._tickets
        self._tickets.discard(ticket)
        if not valid or self.refuse_sockets:
            return web.Response(status=401)
        socket = web.WebSocketResponse(timeout=0.2)
        await socket.prepare(request)
        self.sockets[socket] = request.transport
        self.sockets_opened += 1
        try:
            with suppress(ConnectionError):
                await socket.send_json({"type": "hello", "num_connections": len(self.sockets)})
                async for frame in socket:
                    if frame.type == aiohttp.WSMsgType.TEXT:
                        ack = frame.json()
                        _, waiter = self._waiting.get(ack["envelope_id"], (None, None))
                        if waiter and not waiter.done():
                            waiter.set_result(ack.get("payload") or {})
        finally:
            self.sockets.pop(socket, None)
            for used, waiter in self._waiting.values():
                if used is socket and not waiter.done():
                    waiter.set_exception(ConnectionError("the socket closed"))
        return socket

    def drop(self):
        while self.sockets:
            self.sockets.popitem()[1].abort()

    async def warn(self, reason):
        for socket in list(self.sockets):
            await socket.send_json({"type": "disconnect", "reason": reason})

    async def close(self):
        for task in self._echoes:
            task.cancel()
        await asyncio.gather(*self._echoes, return_exceptions=True)
        self.drop()

    def echo(self, channel, event):
        """Slack tells a bot of its own messages too."""

        async def quietly():
            with suppress(NoAck):
                await self.deliver(
                    [event_delivery({**event, "channel": channel.id, "channel_type": channel.kind})]
                )

        task = asyncio.create_task(quietly())
        self._echoes.add(task)
        task.add_done_callback(self._echoes.discard)

    async def deliver(self, deliveries, message=None):
        body = {}
        for delivery in deliveries:
            retry, delivery.attempts = delivery.attempts, delivery.attempts + 1
            try:
                async with asyncio.timeout(self.ack_timeout):
                    body = await (self._by_http if self.request_url else self._by_socket)(delivery, retry)
            except (OSError, aiohttp.ClientError) as error:
                raise NoAck(str(error) or "no ack in time", deliveries, message) from None
        return Ack(deliveries, body, message)

    def signed(self, body, *, age=0):
        stamp = str(int(time.time() - age))
        digest = hmac.new(self.signing_secret.encode(), f"v0:{stamp}:{body}".encode(), hashlib.sha256)
        return {"X-Slack-Request-Timestamp": stamp, "X-Slack-Signature": f"v0={digest.hexdigest()}"}

    async def _by_socket(self, delivery, retry):
        if not self.sockets:
            raise ConnectionError("no socket is open")
        socket, envelope = list(self.sockets)[-1], str(uuid.uuid4())
        waiter = asyncio.get_running_loop().create_future()
        self._waiting[envelope] = (socket, waiter)
        is_event = delivery.kind == "events_api"
        try:
            await socket.send_json(
                {
                    "envelope_id": envelope,
                    "type": delivery.kind,
                    "payload": delivery.payload,
                    "accepts_response_payload": not is_event,
                    **(
                        {"retry_attempt": retry, "retry_reason": "timeout" if retry else ""}
                        if is_event
                        else {}
                    ),
                }
            )
            return await waiter
        finally:
            del self._waiting[envelope]

    async def _by_http(self, delivery, retry):
        body, kind = json.dumps(delivery.payload), "application/json"
        if delivery.kind != "events_api":
            form = delivery.payload if delivery.kind == "slash_commands" else {"payload": body}
            body, kind = urlencode(form), "application/x-www-form-urlencoded"
        headers = {
            "Content-Type": kind,
            **self.signed(body),
            **({"X-Slack-Retry-Num": str(retry)} if retry else {}),
        }
        async with aiohttp.request("POST", self.request_url, data=body, headers=headers) as response:
            if response.status != 200:
                raise ConnectionError(f"HTTP {response.status}")
            if response.content_type == "application/json":
                return await response.json()
            return {"text": text} if (text := await response.text()) else {}


def event_delivery(event, sender_team=TEAM):
    payload = {
        "type": "event_callback",
        "team_id": sender_team,
        "event_id": f"Ev{uuid.uuid4().hex[:10].upper()}",
        "event_time": int(time.time()),
        "event": {"event_ts": event.get("ts", f"{time.time():.6f}"), **event},
        "authorizations": [{"team_id": TEAM, "user_id": BOT_USER, "is_bot": True}],
        "is_ext_shared_channel": sender_team != TEAM,
    }
    return Delivery("events_api", payload)
