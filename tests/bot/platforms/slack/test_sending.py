import pytest

from bot.delivery.platform import Address, Limit, Outgoing, TryLater, Undeliverable
from bot.platforms.slack import api
from bot.platforms.slack.platform import SlackPlatform
from handlers.messages.cards import Button, Card

CARD = Card("Send Brush 1?", ("Type 6",), buttons=(Button("Accept", "a"),))
OFFER = Outgoing("offer-1", CARD)


@pytest.fixture
def bot(socket_bot):
    return socket_bot


def log_of(lines, word="entry"):
    return Outgoing("log", Card("Log", tuple(f"{word} {number} " + "x" * 990 for number in range(lines))))


async def test_a_direct_message_takes_one_call_and_nothing_unfurls(bot, slack, chief):
    slack.calls.clear()
    ref = await bot.send(Address(chief), OFFER)
    [message], [call] = slack.messages(chief), slack.calls
    assert (message.ref, message.text, message.buttons) == (ref, CARD.text, ["Accept"])
    assert [call.args[name] for name in ("unfurl_links", "unfurl_media", "mrkdwn")] == [False] * 3


async def test_an_edit_replaces_the_card_and_drops_the_mentions(bot, slack, chief, room):
    ref = await bot.send(Address(room), Outgoing("k", CARD, mentions=(chief,)))
    assert await bot.edit(Address(room), ref, Outgoing("k", Card("Filled"), mentions=(chief,))) == ref
    [message] = slack.messages(room)
    assert (message.notified, message.edits) == ([chief], [CARD.text])
    assert (message.raw, message.text, message.buttons) == ("Filled", "Filled", [])


async def test_a_parent_makes_a_thread_only_in_its_own_conversation(bot, slack, chief, room):
    other = slack.add_user("other")
    asked = (await slack.dm(chief, "board")).message
    said = (await slack.say(chief, room, "board")).message
    for chat in (chief, other, room):
        for parent in (asked, said):
            await bot.send(Address(chat), Outgoing("k", CARD, parent=parent.ref))
    threads = [[message.thread for message in slack.messages(chat)] for chat in (chief, other, room)]
    assert threads == [[asked.ts, None], [None, None], [None, said.ts]]


async def test_a_reply_that_its_thread_refuses_goes_to_the_channel(bot, slack, chief, room):
    reply = Outgoing("k", CARD, parent=(await slack.say(chief, room, "board")).message.ref)
    slack.fail("chat.postMessage", "restricted_action_thread_locked")
    ref = await bot.send(Address(room), reply)
    assert slack.messages(room)[0].thread is None
    assert await bot.find(Address(room), reply) == ref


@pytest.mark.parametrize("place", ["channel", "direct", "thread", "under a reply"])
async def test_a_send_whose_answer_was_lost_is_made_once_and_found(bot, slack, chief, room, place):
    root = (await slack.say(chief, room, "size-up")).message
    reply = (await slack.say(chief, room, "more", thread=root)).message
    address = Address(chief if place == "direct" else room)
    message = Outgoing("k", CARD, parent={"thread": root.ref, "under a reply": reply.ref}.get(place, ""))
    assert await bot.find(address, message) is None
    slack.accept_then_drop("chat.postMessage")
    with pytest.raises(TryLater) as failure:
        await bot.send(address, message)
    assert failure.value.maybe_done
    [arrived] = slack.messages(address.chat)
    await bot.send(address, Outgoing("later", CARD, parent=message.parent))
    slack.methods.page_size = 2
    assert await bot.find(address, message) == arrived.ref
    assert slack.refusals == []


async def test_find_does_not_take_a_failed_search_for_absence(bot, slack, room):
    slack.rate_limit("conversations.history")
    with pytest.raises(TryLater):
        await bot.find(Address(room), OFFER)


async def test_a_long_card_cut_short_is_finished_without_repeats(bot, slack, room):
    slack.succeed("chat.postMessage")
    slack.rate_limit("chat.postMessage")
    with pytest.raises(TryLater):
        await bot.send(Address(room), log_of(25))
    assert await bot.find(Address(room), log_of(25)) is None
    ref = await bot.send(Address(room), log_of(25))
    assert await bot.find(Address(room), log_of(25)) == ref
    assert sum(message.text.count("entry") for message in slack.messages(room)) == 25


async def test_an_edit_grows_and_shrinks_a_card(bot, slack, room):
    address = Address(room)
    short = await bot.send(address, log_of(1))
    slack.accept_then_drop("chat.postMessage")
    with pytest.raises(TryLater):
        await bot.edit(address, short, log_of(25, "stale"))
    long = await bot.edit(address, short, log_of(25))
    text = "".join(message.text for message in slack.messages(room))
    assert (text.count("entry"), text.count("stale")) == (25, 0)
    assert await bot.edit(address, long, log_of(1)) == short
    assert len(slack.messages(room)) == 1
    assert slack.refusals == []


async def test_a_card_is_kept_current_after_losing_a_later_message(bot, slack, room):
    ref = await bot.send(Address(room), log_of(25, "stale"))
    slack.accept_then_drop("chat.delete")
    with pytest.raises(TryLater):
        await bot.edit(Address(room), ref, log_of(1))
    ref = await bot.edit(Address(room), ref, log_of(25))
    text = "".join(message.text for message in slack.messages(room))
    assert (text.count("entry"), text.count("stale")) == (25, 0)
    assert ref == f"{room}:{','.join(message.ts for message in slack.messages(room))}"


async def test_the_bot_joins_a_public_channel_to_post(bot, slack):
    alerts = slack.add_channel("alerts", with_bot=False)
    assert await bot.find(Address(alerts), OFFER) is None
    assert await bot.send(Address(alerts), OFFER) == slack.messages(alerts)[0].ref
    assert slack.refusals == []


async def test_pinning_twice_is_harmless(bot, slack, room):
    ref = await bot.send(Address(room), OFFER)
    await bot.pin(Address(room), ref)
    await bot.pin(Address(room), ref)
    assert slack.messages(room)[0].pinned


async def test_a_file_reaches_a_person_with_its_caption_and_can_be_found(bot, slack, chief):
    report = Outgoing("report", Card("ICS 201 <!here>", ("é" * 2000,)), mentions=(chief,))
    await bot.upload(Address(chief), report, "ics201.pdf", b"%PDF\x00\xff")
    [file] = slack.files
    assert (file.name, file.content, file.message.notified) == ("ics201.pdf", b"%PDF\x00\xff", [chief])
    assert file.message.text.strip() == report.card.text
    assert await bot.find(Address(chief), report) == slack.messages(chief)[0].ref
    assert await bot.find(Address(chief), OFFER) is None
    with pytest.raises(Undeliverable, match="empty"):
        await bot.upload(Address(chief), report, "empty.txt", b"")


async def test_chats_that_are_gone_say_so(bot, slack, room):
    removed = slack.add_channel("agency", private=True)
    ref = await bot.send(Address(room), OFFER)
    slack.archive(room)
    slack.remove_bot(removed)
    chats = [room, removed, "C0UNKNOWN", "U0UNKNOWN", slack.add_user("left", deactivated=True)]
    for attempt in [*(bot.send(Address(chat), OFFER) for chat in chats), bot.edit(Address(room), ref, OFFER)]:
        with pytest.raises(Undeliverable) as failure:
            await attempt
        assert failure.value.chat_gone
        assert "_" not in str(failure.value)


@pytest.mark.parametrize("code", ["restricted_action_thread_only_channel", "ekm_access_denied"])
async def test_a_channel_that_admins_have_shut_is_gone(bot, slack, room, code):
    slack.fail("chat.postMessage", code)
    with pytest.raises(Undeliverable) as failure:
        await bot.send(Address(room), OFFER)
    assert failure.value.chat_gone


@pytest.mark.parametrize("code", ["message_not_found", "never_heard_of"])
async def test_other_refusals_do_not_condemn_the_chat(bot, slack, room, code):
    slack.fail("chat.update", code)
    with pytest.raises(Undeliverable) as failure:
        await bot.edit(Address(room), f"{room}:1.0", OFFER)
    assert not failure.value.chat_gone


@pytest.mark.parametrize(
    ("fault", "options", "after", "maybe_done"),
    [
        ("rate_limit", {"after": 7}, 7, False),
        ("http_error", {"status": 429}, 30, False),
        ("http_error", {"status": 503}, None, True),
        ("http_error", {"status": 502, "body": "{", "kind": "application/json"}, None, True),
        ("http_error", {"status": 200, "body": "hello", "kind": "text/plain"}, None, True),
        ("http_error", {"status": 200}, None, True),
        ("fail", {"error": "internal_error"}, None, True),
        ("fail", {"error": "team_added_to_org"}, None, False),
    ],
)
async def test_passing_faults_are_left_to_the_outbox(bot, slack, room, fault, options, after, maybe_done):
    getattr(slack, fault)("chat.postMessage", **options)
    with pytest.raises(TryLater) as failure:
        await bot.send(Address(room), OFFER)
    assert (failure.value.after, failure.value.maybe_done) == (after, maybe_done)
    assert len(slack.called("chat.postMessage")) == 1


async def test_a_timeout_may_have_sent_but_a_refused_connection_has_not(slack, receiver, room, monkeypatch):
    monkeypatch.setattr(api, "TIMEOUT", 0.5)
    platform = SlackPlatform(slack.bot_token, slack.api_url, signing_secret=slack.signing_secret)
    await platform.start(receiver)
    slack.delay(5)
    with pytest.raises(TryLater) as slow:
        await platform.send(Address(room), OFFER)
    await slack.close()
    with pytest.raises(TryLater) as down:
        await platform.send(Address(room), OFFER)
    await platform.stop()
    assert (slow.value.maybe_done, down.value.maybe_done) == (True, False)


def test_posts_are_paced_by_channel_and_edits_across_the_workspace():
    platform = SlackPlatform("xoxb-1", "http://127.0.0.1:1/api/")
    assert Limit("slack:chat:C1", 1, 1) in platform.limits("send", "C1")
    assert platform.limits("edit", "C1") == platform.limits("edit", "C2") == [Limit("slack:edit", 50, 60)]
