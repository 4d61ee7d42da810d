"""The fake Slack's HTTP server: tokens, the record of calls, and injected faults."""

import asyncio
import json
import socket
import time
from collections import defaultdict, deque
from dataclasses import dataclass, field

from aiohttp import web

from tests.fakes.slack import rules
from tests.fakes.slack.state import Refusal

_JSON_ARGUMENTS = ("blocks", "files", "metadata", "view")


@dataclass
class Call:
    method: str
    args: dict
    error: str | None = None
    detail: str = ""
    at: float = field(default_factory=time.monotonic)


class Server:
    def __init__(self, methods, link, bot_token, app_token):
        self.calls = []
        self.refusals = []
        self.file_redirects = []
        """Where the next downloads are sent on to, as in Enterprise Grid."""
        self.token_error = ""
        """What every call with the bot's token is answered, such as token_revoked."""
        self._methods = methods
        self._link = link
        self._bot_token = bot_token
        self._app_token = app_token
        self._faults = defaultdict(deque)
        self._delays = {}
        self._port = 0
        self._closing = asyncio.Event()

    async def open(self):
        """After `close`, returns at the same address with everything remembered."""
        self._closing.clear()
        app = web.Application(client_max_size=64 * 2**20)
        app.router.add_route("*", "/api/{method}", self._api)
        app.router.add_post("/upload/{file}", self._upload)
        app.router.add_get("/files/{file}", self._download)
        app.router.add_get("/signin", self._sign_in)
        app.router.add_get("/socket", self._link.accept)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.5)
        await self._runner.setup()
        listener = socket.create_server(("127.0.0.1", self._port))
        self._port = listener.getsockname()[1]
        await web.SockSite(self._runner, listener).start()
        self._methods.base_url = f"http://127.0.0.1:{listener.getsockname()[1]}"

    async def close(self):
        self._closing.set()
        await self._link.close()
        await self._runner.cleanup()

    def fail(self, method, error, *, times=1):
        """Answers the next calls with this error code, and does nothing."""
        self._faults[method] += [lambda: web.json_response({"ok": False, "error": error})] * times

    def rate_limit(self, method, *, after=1, times=1):
        body, headers = {"ok": False, "error": "ratelimited"}, {"Retry-After": str(after)}
        self._faults[method] += [lambda: web.json_response(body, status=429, headers=headers)] * times

    def http_error(self, method, status=503, *, body="<h1>Unavailable</h1>", kind="text/html", times=1):
        self._faults[method] += [lambda: web.Response(status=status, text=body, content_type=kind)] * times

    def accept_then_drop(self, method, *, times=1):
        """Carries out the next calls, and cuts the connection instead of answering."""
        self._faults[method] += ["drop"] * times

    def succeed(self, method, *, times=1):
        """Lets calls through ahead of the faults that are queued next."""
        self._faults[method] += [None] * times

    def delay(self, seconds, method=None):
        """Holds the answers to one method, or to all, until `heal`. The calls take effect at once."""
        self._delays[method] = seconds

    def heal(self):
        self._faults.clear()
        self._delays.clear()
        # Lets go of the answers that are being held.
        self._closing.set()
        self._closing = asyncio.Event()

    def called(self, method):
        return [call for call in self.calls if call.method == method]

    async def _api(self, request):
        body = await request.json() if request.content_type == "application/json" else await request.post()
        call = Call(request.match_info["method"], {**request.query, **body})
        self.calls.append(call)
        faults = self._faults[call.method]
        fault = faults.popleft() if faults else None
        response = fault() if callable(fault) else web.json_response(self._answer(call, request))
        if not callable(fault) and request.headers.get("Authorization") == f"Bearer {self._bot_token}":
            response.headers["X-OAuth-Scopes"] = ",".join(sorted(self._methods.scopes))
        if seconds := self._delays.get(call.method, self._delays.get(None)):
            closing = asyncio.create_task(self._closing.wait())
            await asyncio.wait([closing], timeout=seconds)
            closing.cancel()
        if fault == "drop" and request.transport:
            request.transport.abort()
        return response

    def _answer(self, call, request):
        try:
            name = call.method.replace(".", "_")
            if "." not in call.method or not hasattr(type(self._methods), name):
                raise Refusal("unknown_method")
            self._check_token(call.method, request.headers.get("Authorization", "").removeprefix("Bearer "))
            for key in _JSON_ARGUMENTS:
                if isinstance(call.args.get(key), str):
                    call.args[key] = json.loads(call.args[key])
            rules.check_arguments(call.method, call.args, self._methods.scopes)
            return {"ok": True, **getattr(self._methods, name)(call.args)}
        except (KeyError, TypeError, ValueError) as error:
            return self._refuse(call, Refusal("invalid_arguments", repr(error)))
        except Refusal as refusal:
            return self._refuse(call, refusal)

    def _refuse(self, call, refusal):
        call.error, call.detail = refusal.code, refusal.detail
        if not refusal.routine:
            self.refusals.append(call)
        return {"ok": False, "error": refusal.code, **refusal.extra}

    def _check_token(self, method, token):
        if token not in (self._bot_token, self._app_token):
            raise Refusal("invalid_auth" if token else "not_authed")
        if token == self._bot_token and self.token_error:
            raise Refusal(self.token_error, routine=True)
        if (token == self._app_token) != (method == "apps.connections.open"):
            raise Refusal("not_allowed_token_type")

    async def _download(self, request):
        signed_in = request.headers.get("Authorization") == f"Bearer {self._bot_token}"
        if not signed_in or self.token_error or "files:read" not in self._methods.scopes:
            return web.Response(status=302, headers={"Location": "/signin"})
        self._methods.need("files:read")
        if self.file_redirects:
            return web.Response(status=302, headers={"Location": self.file_redirects.pop(0)})
        if not (file := self._methods.workspace.files.get(request.match_info["file"])):
            return web.Response(status=404)
        kind = "text/html" if file.name.endswith(".html") else "application/octet-stream"
        return web.Response(
            body=file.content, content_type=kind, headers={"Content-Disposition": "attachment"}
        )

    async def _sign_in(self, request):
        return web.Response(text="<!DOCTYPE html><title>Sign in</title>", content_type="text/html")

    async def _upload(self, request):
        file = self._methods.workspace.files.get(request.match_info["file"])
        content = await request.read()
        if not file or len(content) != file.length:
            self.refusals.append(Call("upload", {}, "bad_upload"))
            return web.Response(status=400)
        file.content = content
        return web.Response(text=f"OK - {len(content)}")
