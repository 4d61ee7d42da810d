"""Certificates, proxies, and other programs on the same Slack app."""

import asyncio
import contextlib
import copy
import ssl
import subprocess

import aiohttp
import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.delivery import diagnostics
from bot.delivery.platform import Chats
from bot.platforms.slack import other_copies
from bot.service.startup import platforms_for
from bot.support.settings import Settings
from bot.web import health


@pytest.fixture
async def self_signed(tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=firewall"
    command = [*request.split(), "-keyout", key, "-out", certificate]
    await asyncio.to_thread(subprocess.run, command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    server = TestServer(web.Application(), host="127.0.0.1")
    await server.start_server(ssl=context)
    yield f"https://127.0.0.1:{server.port}"
    await server.close()


@pytest.fixture
async def monitor():
    """Serves as a proxy too. It keeps each address asked for."""

    async def take(request):
        server.got.append(f"{request.host}{request.path}")
        if request.path != "/ping":
            raise web.HTTPFound("/ping" if request.path == "/old" else request.path)
        return web.Response()

    app = web.Application()
    app.router.add_get("/{path:.*}", take)
    async with TestServer(app, host="127.0.0.1") as server:
        server.got = []
        yield server


async def findings(env):
    platforms = platforms_for(Settings.model_validate(env))
    return await diagnostics.platform_findings(platforms, dict.fromkeys(platforms, Chats("", {})))


async def test_an_untrusted_certificate_is_named_on_both_platforms(fakes, self_signed):
    found = await findings(
        fakes.env | {"SLACK_API_URL": f"{self_signed}/api/", "TELEGRAM_API_URL": self_signed}
    )

    assert [finding.level for finding in found] == ["failure", "failure"]
    for finding in found:
        assert "certificate was refused: self" in finding.text
        assert "SSL_CERT_FILE" in finding.text
        assert "network" not in finding.text


async def test_the_heartbeat_goes_through_the_proxy_and_follows_a_redirect(fakes, monitor, monkeypatch):
    await fakes.start()
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{monitor.port}")

    beating = asyncio.create_task(fakes.bot.health.run_heartbeat("http://monitor.invalid/old"))
    await fakes.slack.until(lambda: len(monitor.got) == 2)
    beating.cancel()

    assert monitor.got == ["monitor.invalid/old", "monitor.invalid/ping"]


async def test_a_heartbeat_that_is_not_taken_logs_why_but_not_where(monitor, self_signed, caplog):
    await health._beat(str(monitor.make_url("/secret")))
    await health._beat(f"{self_signed}/secret")

    looping, untrusted = (record.message for record in caplog.records if record.name == "bot.health")
    assert "redirects without end" in looping
    assert "certificate was refused" in untrusted
    assert "secret" not in looping + untrusted


@pytest.fixture
def quick_counts(monkeypatch):
    for name, seconds in (("LOOK_EVERY", 0.02), ("CONFIRM_SECONDS", 0.3), ("SIGN_IN_SECONDS", 0.2)):
        monkeypatch.setattr(other_copies, name, seconds)


async def test_a_copy_that_connects_later_is_reported_until_it_goes(live, quick_counts, monkeypatch):
    slack, admin = live.slack, live.on_slack["admin"]
    address = slack.methods.apps_connections_open({})["url"]

    async with aiohttp.ClientSession() as session, session.ws_connect(address):
        monkeypatch.setattr(other_copies, "RECOUNT_SECONDS", 0.3)
        await slack.wait_for(admin, "Another program is connected to this Slack app")
        await slack.until(lambda: live.platforms["slack"].other_copy == "confirmed")
        assert "same app" in (await live.bot.health.report())["problems"][0]
        assert "Another program" in (await live.platforms["slack"].diagnose(Chats("", {})))[-1].text

    await slack.until(lambda: live.platforms["slack"].other_copy is None)
    assert len(slack.messages(admin)) == 1


@pytest.mark.parametrize("one_county", [True, False])
async def test_only_instances_on_one_database_may_share_an_app(
    fakes, postgres, quick_counts, monkeypatch, one_county
):
    judged, judge = [], other_copies._update_suspicion

    async def noting(thread, slack, *, surplus):
        await judge(thread, slack, surplus=surplus)
        judged.append(slack)

    monkeypatch.setattr(other_copies, "_update_suspicion", noting)
    second = copy.copy(fakes)
    second._running = contextlib.AsyncExitStack()
    fakes.env = fakes.env | {"TONEOUT_DATABASE_URL": postgres.new_url(), "TELEGRAM_BOT_TOKEN": ""}
    second.env = fakes.env | ({} if one_county else {"TONEOUT_DATABASE_URL": postgres.new_url()})
    await fakes.start()
    await fakes.slack.until(lambda: judged)
    await second.start()
    try:
        await fakes.slack.until(lambda: second.platforms["slack"] in judged)
        assert (second.platforms["slack"].other_copy is None) == one_county
    finally:
        await second.stop()
