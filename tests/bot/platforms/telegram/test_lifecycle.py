import asyncio
import time
import traceback

import httpx
import pytest

from bot.delivery.platform import Address, StartError, TryLater
from bot.platforms.telegram.platform import TelegramPlatform


async def start_error(start, **settings):
    with pytest.raises(StartError) as raised:
        await start(**settings)
    assert "\n" not in str(raised.value)
    assert raised.value.__context__ is None
    return str(raised.value)


async def test_start_sets_the_menu(start, telegram):
    menu = [("aid", "Any command"), ("need", "Order resources")]
    await start(menu=menu, api_url=telegram.api_url + "/")
    assert await telegram.until(lambda: telegram.commands) == menu


async def test_a_refused_menu_is_logged_and_the_bot_still_listens(start, telegram, receiver, pat, caplog):
    await start(menu=[("on-scene", "Hyphens are not allowed")])
    await telegram.confirmed(telegram.say(pat, "board"))
    await telegram.until(lambda: "menu was not set" in caplog.text)
    assert [typed.text for typed in receiver.received] == ["board"]


async def test_a_wrong_token_is_named_but_not_shown(start):
    message = await start_error(start, token="123:WrongSecret")
    assert "TELEGRAM_BOT_TOKEN" in message
    assert "WrongSecret" not in message
    assert "TELEGRAM_API_URL" not in message


@pytest.mark.parametrize("token", ["", "xoxb-123", "123:with space", "123:abc\n", "123:abc/getMe?"])
async def test_a_malformed_token_is_refused_without_a_call(start, telegram, token):
    assert "TELEGRAM_BOT_TOKEN is not a bot token" in await start_error(start, token=token)
    assert not telegram.calls


@pytest.mark.parametrize("url", ["", "127.0.0.1", "http://", "http://127.0.0.1:port"])
async def test_a_malformed_address_is_refused(start, url):
    assert "TELEGRAM_API_URL must be" in await start_error(start, api_url=url)


async def test_an_address_that_is_not_the_bot_api_is_named(start, telegram):
    assert "TELEGRAM_API_URL" in await start_error(start, api_url=telegram.api_url + "/wrong")


async def test_an_unreachable_service_is_named(start, telegram):
    await telegram.go_offline()
    assert "TELEGRAM_API_URL" in await start_error(start)


async def test_an_unusable_certificate_setting_is_named(start, monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "missing.pem"))
    monkeypatch.setattr(httpx, "AsyncClient", httpx.AsyncClient.func)
    with pytest.raises(StartError, match="SSL_CERT_FILE"):
        await start()


async def test_a_silent_service_does_not_hang_the_start(start, telegram):
    telegram.delay("getMe", 30)
    with pytest.raises(StartError, match="TELEGRAM_API_URL"):
        await asyncio.wait_for(start(start=0.05), 3)


async def test_the_token_is_in_no_error_or_log_even_when_the_server_quotes_it(
    start, telegram, pat, outgoing, caplog
):
    quoted = f"Bad Request: cannot POST /bot{telegram.token}/"
    telegram.fail("getMe", 502, quoted)
    shown = [await start_error(start)]
    telegram.fail("getUpdates", 502, quoted)
    telegram.fail("setMyCommands", 400, quoted)
    telegram.fail("sendMessage", 502, quoted)
    platform = await start()
    with pytest.raises(TryLater) as raised:
        await platform.send(Address(str(pat.id)), outgoing())
    await telegram.until(lambda: len(caplog.records) == 2)
    shown += ["".join(traceback.format_exception(raised.value)), *caplog.messages]
    for text in shown:
        assert "[token]" in text
        assert telegram.token.partition(":")[2].lower() not in text.lower()


async def test_stop_is_quick_in_a_long_poll_and_leaves_no_task(start, telegram, pat, outgoing):
    platform = await start()
    await telegram.until(lambda: telegram.polling)
    began = time.monotonic()
    await platform.stop()
    assert time.monotonic() - began < 1
    assert not [task for task in asyncio.all_tasks() if task.get_name() == "telegram-poll"]
    await telegram.until(lambda: not telegram.polling)
    with pytest.raises(TryLater, match="not connected"):
        await platform.send(Address(str(pat.id)), outgoing())


async def test_stop_is_safe_without_a_start(telegram):
    platform = TelegramPlatform("", telegram.api_url, ())
    await platform.stop()
    assert (platform.name, platform.trouble) == ("telegram", "Telegram is not connected")
