import pytest

from bot.delivery.platform import Address, ChatMoved, TryLater, Undeliverable
from handlers.messages.cards import Button, Card


async def failure(kind, call):
    with pytest.raises(kind) as raised:
        await call
    return raised.value


@pytest.mark.parametrize(
    ("who", "change", "reason"),
    [
        ("person", {"started": False}, "they have not started the bot"),
        ("person", {"blocked": True}, "they have blocked the bot"),
        ("group", {"kicked": True}, "the bot was removed from the group"),
        ("group", {"muted": True}, "the bot is not allowed to post in the group"),
        ("topic", {"deleted": True}, "the topic was deleted"),
        ("topic", {"closed": True}, "the topic is closed"),
    ],
)
async def test_a_chat_that_is_gone(platform, telegram, pat, forum, outgoing, who, change, reason):
    topic = telegram.add_topic(forum, "1 CR 200")
    vars({"person": pat, "group": forum, "topic": topic}[who]).update(change)
    address = Address(str(pat.id)) if who == "person" else Address(str(forum.id), str(topic.id))
    error = await failure(Undeliverable, platform.send(address, outgoing()))
    assert (str(error), error.chat_gone) == (reason, True)


@pytest.mark.parametrize(
    ("address", "reason"),
    [
        (Address("404"), "they have not started the bot"),
        (Address("pat"), "Telegram id is wrong"),
        (Address("-404"), "the bot is not in that group"),
        (Address("-404", "general"), "not a number"),
    ],
)
async def test_an_unknown_chat(platform, outgoing, address, reason):
    error = await failure(Undeliverable, platform.send(address, outgoing()))
    assert reason in str(error)
    assert error.chat_gone


async def test_an_upgraded_group(platform, telegram, outgoing):
    old = telegram.add_group()
    new = telegram.migrate(old, announce=False)
    error = await failure(ChatMoved, platform.send(Address(str(old.id)), outgoing()))
    assert error.new_chat == str(new.id)


@pytest.mark.filterwarnings("ignore::telegram.warnings.PTBDeprecationWarning")
@pytest.mark.parametrize("as_timedelta", ["0", "1"])
async def test_a_rate_limit_in_both_forms(platform, telegram, pat, outgoing, monkeypatch, as_timedelta):
    monkeypatch.setenv("PTB_TIMEDELTA", as_timedelta)
    telegram.rate_limit("sendMessage", 7)
    error = await failure(TryLater, platform.send(Address(str(pat.id)), outgoing()))
    assert (error.after, error.maybe_done) == (7, False)


@pytest.mark.parametrize(
    ("code", "description", "maybe_done"),
    [
        (500, "Internal Server Error", True),
        (502, "Bad Gateway", True),
        (429, "Too Many Requests", False),
        (401, "Unauthorized", False),
    ],
)
async def test_passing_faults(platform, telegram, pat, outgoing, code, description, maybe_done):
    telegram.fail("sendMessage", code, description)
    error = await failure(TryLater, platform.send(Address(str(pat.id)), outgoing()))
    assert (error.after, error.maybe_done) == (None, maybe_done)
    assert len(telegram.calls_to("sendMessage")) == 1


async def test_a_rate_limit_given_as_a_bad_request(platform, telegram, pat, outgoing):
    telegram.fail("sendDocument", 400, "Bad Request: too Many Requests: retry after 8")
    error = await failure(TryLater, platform.upload(Address(str(pat.id)), outgoing(), "log.txt", b"log"))
    assert (error.after, error.maybe_done) == (8, False)


async def test_a_file_that_is_unavailable_for_now_is_asked_for_again(platform, telegram):
    telegram.fail("getFile", 400, "Bad Request: wrong file_id or the file is temporarily unavailable")
    await failure(TryLater, platform.download("file"))


@pytest.mark.parametrize("status", [400, 403])
async def test_a_proxys_refusal_condemns_neither_message_nor_chat(platform, telegram, pat, outgoing, status):
    telegram.intercept("sendMessage", status)
    error = await failure(TryLater, platform.send(Address(str(pat.id)), outgoing()))
    assert (str(error), error.maybe_done) == (f"the reply was not Telegram's (HTTP {status})", False)


async def test_a_deleted_message_in_its_other_wording(platform, telegram, pat, outgoing):
    telegram.fail("editMessageText", 400, "Bad Request: MESSAGE_ID_INVALID")
    error = await failure(Undeliverable, platform.edit(Address(str(pat.id)), f"{pat.id}:2", outgoing()))
    assert str(error) == "the message was deleted"


async def test_a_dropped_connection_may_have_delivered(platform, telegram, pat, outgoing):
    telegram.accept_then_drop("sendMessage")
    error = await failure(TryLater, platform.send(Address(str(pat.id)), outgoing()))
    assert (error.maybe_done, len(telegram.messages(pat))) == (True, 1)


async def test_a_timeout_may_have_delivered(start, telegram, pat, outgoing):
    platform = await start(answer=0.4)
    telegram.delay("sendMessage", 30)
    error = await failure(TryLater, platform.send(Address(str(pat.id)), outgoing()))
    assert (str(error), error.maybe_done) == ("Telegram did not answer in time", True)


async def test_a_refused_connection_has_not_delivered(platform, telegram, pat, outgoing):
    await telegram.until(lambda: telegram.polling and telegram.commands)
    await telegram.go_offline()
    await telegram.until(lambda: platform.trouble)
    error = await failure(TryLater, platform.send(Address(str(pat.id)), outgoing()))
    assert (str(error), error.maybe_done) == ("Telegram cannot be reached", False)


@pytest.mark.parametrize(
    ("group", "reason"),
    [
        ({"forum": False}, "Topics turned on"),
        ({"forum": True, "admin": False}, "Manage Topics"),
        (None, "no "),
    ],
)
async def test_a_room_that_cannot_be_opened(platform, telegram, group, reason):
    chat = str(telegram.add_group(**group).id) if group else ""
    error = await failure(Undeliverable, platform.open_room(1, "CR 200", chat, again=False))
    assert reason in str(error)
    assert not error.chat_gone


async def test_a_pin_without_the_right_does_not_condemn_the_chat(platform, telegram, outgoing):
    address = Address(str(telegram.add_group(admin=False).id))
    error = await failure(Undeliverable, platform.pin(address, await platform.send(address, outgoing())))
    assert "Pin Messages" in str(error)
    assert not error.chat_gone


async def test_an_unforeseen_refusal_is_quoted(start, pat, outgoing):
    platform = await start()
    card = Card("Offer", buttons=(Button("Accept", "é" * 33),))
    error = await failure(Undeliverable, platform.send(Address(str(pat.id)), outgoing(card)))
    assert (str(error), error.chat_gone) == ("Telegram refused it (Button_data_invalid)", False)


@pytest.mark.parametrize(("size", "reason"), [(0, "empty"), (50_000_001, "50 MB"), (1, "too large")])
async def test_a_file_that_telegram_will_not_take(start, telegram, pat, outgoing, size, reason):
    platform = await start()
    if size == 1:
        telegram.fail("sendDocument", 413, "Request Entity Too Large")
    with pytest.raises(Undeliverable, match=reason):
        await platform.upload(Address(str(pat.id)), outgoing(), "log.txt", bytes(size))
