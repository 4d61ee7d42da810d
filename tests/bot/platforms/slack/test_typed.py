import asyncio
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from bot.delivery.platform import Address, Outgoing
from handlers.messages.cards import Card
from handlers.messages.inbound import Deleted, Edited, Receipt, Source, Typed
from tests.fakes.slack import NoAck

pytestmark = pytest.mark.usefixtures("bot")


async def test_a_command_is_addressed_and_its_receipt_is_shown_only_to_the_sender(slack, desk, chief, room):
    desk.receipt = Receipt("done", "Ordering <2> tenders & *more*")
    ack = await slack.command(chief, "need 2 tenders & <more>", room)
    [typed] = desk.received
    source = Source("slack", chief, room, display_name="chief", has_forms=True)
    assert typed == Typed(typed.key, source, "need 2 tenders & <more>", addressed=True)
    assert ack.body["response_type"] == "ephemeral"
    assert ack.text == "Ordering &lt;2&gt; tenders &amp; *more*"


async def test_a_command_in_a_direct_message_has_no_chat_and_an_empty_receipt_shows_nothing(
    slack, desk, chief
):
    ack = await slack.command(chief, "board")
    assert desk.received[0].source.chat == ""
    assert ack.body == {}


async def test_a_redelivery_keeps_its_key_and_typing_again_does_not(slack, desk, chief):
    for step in (slack.command, slack.dm):
        await slack.redeliver(await step(chief, "need a tender"))
        await step(chief, "need a tender")
        first, again, retyped = desk.received[-3:]
        assert first == again
        assert retyped.key != first.key


async def test_a_mention_arrives_twice_as_the_same_input(slack, desk, chief, room):
    message = (await slack.mention(chief, room, "need 2 engines", age=400)).message
    as_message, as_mention = desk.received
    assert as_message == as_mention
    assert (as_message.text, as_message.addressed) == ("need 2 engines", True)
    assert as_message.source == Source("slack", chief, room, message=message.ref)
    assert timedelta(seconds=399) < datetime.now(UTC) - as_message.typed_at < timedelta(seconds=420)


async def test_only_a_leading_mention_addresses_the_bot(slack, desk, chief, room):
    await slack.say(chief, room, f"ask <@{slack.bot_user}> about <@U77>")
    await slack.say(chief, room, f" <@{slack.bot_user}|toneout>:\xa0board", raw=True)
    await slack.dm(chief, "roster")
    assert [(typed.text, typed.addressed, typed.source.chat) for typed in desk.received[1::2]] == [
        ("ask @toneout about @U77", False, room),
        ("board", True, room),
    ]
    assert (desk.received[-1].addressed, desk.received[-1].source.chat) == (False, "")


async def test_replies_files_and_me_messages_are_talk(slack, desk, chief, room):
    root = (await slack.say(chief, room, "size-up")).message
    await slack.say(chief, room, "5 acres", thread=root)
    await slack.say(chief, room, "10 acres", thread=root, subtype="thread_broadcast")
    await slack.say(chief, room, "map", subtype="file_share", files=[{"name": "a.jpg"}, {"name": "b.pdf"}])
    await slack.say(chief, room, "waves", subtype="me_message")
    assert [(typed.text, typed.source.reply_to) for typed in desk.received] == [
        ("size-up", ""),
        ("5 acres", root.ref),
        ("10 acres", root.ref),
        ("map [file: a.jpg] [file: b.pdf]", ""),
        ("waves", ""),
    ]


async def test_emoji_arrive_as_they_were_typed(slack, desk, chief):
    typed = ["👍", "accept 👍🏽 👍🙏", "🙏 at 14:05:30 :our-patch:"]
    for text in typed:
        await slack.dm(chief, text)
    assert [inbound.text for inbound in desk.received] == typed


async def test_a_forwarded_message_is_recorded_as_a_quotation(slack, desk, chief, room):
    order = {"is_share": True, "is_msg_unfurl": True, "text": f"<@{slack.bot_user}> need 2 &amp; 1"}
    await slack.say(chief, room, "", attachments=[order])
    await slack.say(chief, room, "from Birch", attachments=[order, {"text": "A link's preview"}])
    quoted = '[forwarded: "@toneout need 2 & 1"]'
    assert [(typed.text, typed.addressed) for typed in desk.received] == [
        (quoted, False),
        (f"from Birch {quoted}", False),
    ]


async def test_an_edited_order_is_a_correction_and_never_a_second_order(slack, desk, chief, room):
    message = (await slack.mention(chief, room, "need 2 engines")).message
    desk.received.clear()
    await slack.edit(message, f"<@{slack.bot_user}> need 3 engines")
    await slack.unfurl(message)
    await slack.redeliver(await slack.edit(message, "need 4 engines"))
    three, four, again = desk.received
    assert three == Edited(
        three.key, Source("slack", chief, room, message=message.ref), "need 3 engines", True
    )
    assert (four.text, four.addressed) == ("need 4 engines", False)
    assert three.key != four.key == again.key


async def test_deletions_are_reported_with_or_without_a_thread(slack, desk, chief, room):
    root = (await slack.say(chief, room, "wrong address")).message
    reply = (await slack.say(chief, room, "yes", thread=root)).message
    await slack.delete(root)
    await slack.delete(reply)
    assert [
        (type(inbound), inbound.source.user, inbound.source.message) for inbound in desk.received[2:]
    ] == [
        (Deleted, chief, root.ref),
        (Deleted, chief, reply.ref),
    ]


async def test_what_no_person_said_is_acknowledged_and_dropped(bot, slack, desk, chief, room):
    await bot.send(Address(room), Outgoing("k", Card("need 2 engines")))
    [own] = slack.messages(room)
    await slack.send_event({**own.wire(), "channel": room})
    await slack.delete(own)
    await slack.mention(chief, room, "need 2 engines", bot_id="B0OTHER")
    for subtype in ("bot_message", "channel_join", "channel_leave", "channel_topic"):
        await slack.say(chief, room, "something", subtype=subtype)
    await slack.send_event({"type": "reaction_added", "user": chief})
    assert desk.received == []


async def test_the_ack_waits_for_the_commit(slack, desk, chief):
    committed = asyncio.Event()
    desk.commit = committed.wait
    steps = [asyncio.create_task(step(chief, "board")) for step in (slack.dm, slack.command)]
    done, _ = await asyncio.wait(steps, timeout=0.15)
    assert not done
    committed.set()
    await asyncio.gather(*steps)
    assert len(desk.received) == 2


async def test_a_failed_commit_is_not_acknowledged_and_the_retry_is_taken(slack, desk, chief):
    async def fail():
        raise OSError("disk full")

    desk.commit, slack.link.ack_timeout = fail, 0.15
    with pytest.raises(NoAck):
        await slack.command(chief, "need a tender")
    with pytest.raises(NoAck) as lost:
        await slack.dm(chief, "need an engine")
    desk.commit, slack.link.ack_timeout = None, 3
    await slack.redeliver(lost.value)
    assert [typed.text for typed in desk.received] == ["need an engine"]


async def test_no_web_api_call_stands_between_input_and_ack(slack, desk, chief, room):
    slack.delay(5)
    slack.calls.clear()
    await slack.command(chief, "board")
    await slack.mention(chief, room, "board")
    assert slack.calls == []
    assert len(desk.received) == 3


async def test_a_neighbour_in_a_shared_channel_is_heard(slack, desk):
    neighbour = slack.add_user("neighbour", team="T0NEXTDOOR")
    shared = slack.add_channel("shared")
    await slack.mention(neighbour, shared, "accept", user_profile={"display_name": "Capt. Lee"})
    assert (desk.received[0].source.user, desk.received[0].source.display_name) == (neighbour, "Capt. Lee")


async def test_input_for_another_installation_is_refused(slack, desk, chief):
    command, event = await slack.command(chief, "board"), await slack.dm(chief, "board")
    command.deliveries[0].payload["team_id"] = "T0OTHER"
    event.deliveries[0].payload["authorizations"][0]["team_id"] = "T0OTHER"
    slack.link.ack_timeout = 0.15
    for foreign in (command, event):
        with pytest.raises(NoAck):
            await slack.redeliver(foreign)
    assert len(desk.received) == 2


async def test_catching_up_recovers_messages_under_the_keys_they_always_had(bot, slack, desk, chief, room):
    old = (await slack.say(chief, room, "before", age=600)).message
    await slack.say(chief, room, "in an old thread", thread=old)
    new = (await slack.mention(chief, room, "need a tender")).message
    await slack.say(chief, room, "in a new thread", thread=new)
    await bot.send(Address(room), Outgoing("k", Card("A card")))
    live = list(dict.fromkeys(desk.received[1:]))
    desk.received.clear()
    slack.methods.page_size = 1
    now = datetime.now(UTC)
    await bot.catch_up(Address(room), now - timedelta(minutes=5), now, opened=now - timedelta(hours=1))
    assert desk.received == [replace(inbound, late=True) for inbound in live]
    assert len(live) == 3
