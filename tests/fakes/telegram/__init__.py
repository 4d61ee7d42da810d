"""A strict Telegram Bot API on loopback: its server, its polling and its faults.

async with FakeTelegram() as telegram:
    chief = telegram.add_user("Pat Taylor")
    ...  # start the bot with telegram.token and telegram.api_url
    telegram.say(chief, "need 2 tenders")
    offer = await telegram.wait_for(chief, "tender", button="Accept")
    await telegram.confirmed(telegram.tap(chief, offer, "Accept"))
    assert not telegram.refusals
"""

import asyncio
import json
import time
from contextlib import suppress
from dataclasses import dataclass

from aiohttp import web

from tests.fakes.telegram.methods import METHODS
from tests.fakes.telegram.people import People
from tests.fakes.telegram.spec import check_call
from tests.fakes.telegram.state import BOT, Refused, malformed

# Every other form field holds JSON.
_STRINGS = {"text", "caption", "name", "parse_mode", "callback_query_id"}


@dataclass
class Call:
    method: str
    params: dict
    at: float


@dataclass
class Refusal:
    method: str
    description: str
    mistake: bool


@dataclass(eq=False)
class Fault:
    method: str | None
    error: Refused | None = None
    delay: float = 0
    drop: bool = False
    page: int = 0
    """The status of a web page that is served in place of an answer."""
    times: int | None = 1
    """None for every call."""
    skip: int = 0
    """Calls to let through first."""
    chat: object = None

    def end(self):
        self.times = 0

    def strikes(self, method, params):
        if self.times == 0 or self.method not in (None, method):
            return False
        if self.chat and params.get("chat_id") != self.chat.id:
            return False
        if self.skip:
            self.skip -= 1
            return False
        if self.times:
            self.times -= 1
        return True


class FakeTelegram(People):
    username = BOT["username"]

    def __init__(self):
        super().__init__()
        self.token = f"{BOT['id']}:Fake-Token_for-Loopback"
        self.api_url = ""
        self.calls = []
        self.refusals = []
        """Every call refused on its merits. Injected faults are not among them."""
        self.long_polls = True
        """False answers getUpdates at once, as some proxies do."""
        self._faults = []
        self._poll = None
        self._news = asyncio.Event()
        self._handlers = set()
        self._port = 0
        self._runner = None

    async def __aenter__(self):
        await self.go_online()
        return self

    async def __aexit__(self, *exception):
        await self.go_offline()

    async def go_online(self):
        """After `go_offline`, returns at the same address with everything remembered."""
        app = web.Application(client_max_size=51_000_000)
        app.router.add_route("*", "/bot{token}/{method}", self._serve)
        app.router.add_get("/file/bot{token}/files/{file}", self._file)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", self._port).start()
        self._port = self._runner.addresses[0][1]
        self.api_url = f"http://127.0.0.1:{self._port}"

    async def go_offline(self):
        runner, self._runner = self._runner, None
        if runner:
            for handler in self._handlers:
                handler.cancel()
            await runner.cleanup()

    @property
    def mistakes(self):
        """The refusals that are always the bot's fault: bad markup, limits, departures from the spec."""
        return [refusal for refusal in self.refusals if refusal.mistake]

    @property
    def polling(self):
        """Whether a live client is waiting in getUpdates."""
        return self._poll is not None and _connected(self._poll)

    def calls_to(self, method):
        return [call for call in self.calls if call.method == method]

    def fail(self, method, code=500, description="Internal Server Error", **when):
        """Each fault takes `times`, `skip` and `chat`. A `method` of None means any."""
        return self._add(Fault(method, error=Refused(code, description), **when))

    def rate_limit(self, method, retry_after=1, **when):
        error = Refused(429, f"Too Many Requests: retry after {retry_after}", retry_after=retry_after)
        return self._add(Fault(method, error=error, **when))

    def intercept(self, method, status, **when):
        """A proxy answers with a page of its own."""
        return self._add(Fault(method, page=status, **when))

    def delay(self, method, seconds, **when):
        """The call takes effect late, even if the client has given up by then."""
        return self._add(Fault(method, delay=seconds, **when))

    def accept_then_drop(self, method, **when):
        """The call takes effect, and the connection closes in place of an answer."""
        return self._add(Fault(method, drop=True, **when))

    def push(self, body):
        self._news.set()
        return super().push(body)

    def redeliver(self, sent):
        self._news.set()
        return super().redeliver(sent)

    def _add(self, fault):
        self._faults.append(fault)
        return fault

    async def _file(self, request):
        content = self.shared_files.get(request.match_info["file"])
        if request.match_info["token"] != self.token or content is None:
            return _error(Refused(404, "Not Found"))
        return web.Response(body=content)

    async def _serve(self, request):
        handler = asyncio.current_task()
        self._handlers.add(handler)
        try:
            return await self._respond(request)
        finally:
            self._handlers.discard(handler)

    async def _respond(self, request):
        if request.match_info["token"] != self.token:
            return _error(Refused(401, "Unauthorized"))
        method = request.match_info["method"]
        try:
            params = await _params(request)
        except ConnectionError:
            return _error(Refused(400, "Bad Request: the request was cut short"))
        self.calls.append(Call(method, params, time.monotonic()))
        fault = next((fault for fault in self._faults if fault.strikes(method, params)), Fault(method))
        await asyncio.sleep(fault.delay)
        if fault.error:
            return _error(fault.error)
        if fault.page:
            return web.Response(status=fault.page, text="<h1>Blocked</h1>", content_type="text/html")
        try:
            response = web.json_response({"ok": True, "result": await self._run(request, method, params)})
        except Refused as refused:
            self.refusals.append(Refusal(method, refused.description, refused.mistake))
            response = _error(refused)
        if fault.drop and request.transport:
            request.transport.abort()
        return response

    async def _run(self, request, method, params):
        if faults := check_call(method, params):
            raise malformed("; ".join(faults))
        if method == "getUpdates":
            return await self._get_updates(request, params)
        if method not in METHODS:
            raise Refused(404, "Not Found", mistake=True)
        try:
            return METHODS[method](self, params)
        except KeyError as missing:
            raise malformed(f"parameter {missing} is required") from missing

    async def _get_updates(self, request, params):
        if self.webhook:
            raise Refused(409, "Conflict: can't use getUpdates method while webhook is active")
        self.allowed_updates = params.get("allowed_updates", self.allowed_updates)
        for update in self.pending:
            update.confirmed = update.id < params.get("offset", 0) and not update.owed
        self.pending = [update for update in self.pending if not update.confirmed]
        # A client that died before its request was read must not displace the one that replaced it.
        if not _connected(request) or not await self._hold(request, params.get("timeout", 0)):
            return []
        batch = self.pending[: params.get("limit", 100)]
        for update in batch:
            update.owed = False
        return [{"update_id": update.id, **update.body} for update in batch]

    async def _hold(self, request, seconds):
        """Waits for an update and says whether the client is still there. The newest poller wins."""
        self._poll = request
        self._news.set()
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds if self.long_polls else 0):
                while self._poll is request and not self.pending:
                    self._news.clear()
                    await self._news.wait()
        if self._poll is request:
            self._poll = None
        elif _connected(request):
            raise Refused(409, "Conflict: terminated by other getUpdates request")
        return _connected(request)


def _connected(request):
    return request.transport is not None and not request.transport.is_closing()


async def _params(request):
    if request.content_type == "application/json":
        return await request.json()
    params = {}
    for name, value in [*request.query.items(), *(await request.post()).items()]:
        if isinstance(value, web.FileField):
            with value.file:
                value = (value.filename, value.file.read())
        elif name not in _STRINGS:
            with suppress(ValueError):
                value = json.loads(value)
        params[name] = value
    return params


def _error(refused):
    body = {"ok": False, "error_code": refused.code, "description": refused.description}
    if refused.parameters:
        body["parameters"] = refused.parameters
    return web.json_response(body, status=refused.code)
