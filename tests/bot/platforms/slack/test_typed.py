import asyncio
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from bot.delivery.platform import Address, Outgoing
from handlers.messages.cards import Card
from handlers.messages.inbound import Deleted, Edited, Receipt, Source, Typed
from tests.fakes.slack import NoAck

pytestmark = pytest.mark.usefixtures("bot")


async def test_a_command_is_addressed_and_its_receipt_is_shown_only_to_the_sender(
    slack, receiver, chief, room
):
    receiver.receipt = Receipt("done", "Ordering <2> tenders & *more*")
    ack = await slack.command(chief, "need 2 tenders & <more>", room)
    [typed] = receiver.received
    source = Source("slack", chief, room, display_name="chief", has_forms=True)
    assert typed == Typed(typed.key, source, "need 2 tenders & <more>", addressed=True)
    assert ack.body["response_type"] == "ephemeral"
    assert ack.text == "Ordering &lt;2&gt; tenders &amp; *more*"


async def test_a_command_in_a_direct_message_has_no_chat_and_an_empty_receipt_shows_nothing(
    slack, receiver, chief
):
    ack = await slack.command(chief, "board")
    assert receiver.received[0].source.chat == ""
    assert ack.body == {}


async def test_a_redelivery_keeps_its_key_and_typing_again_does_not(slack, receiver, chief):
    for step in (slack.command, slack.dm):
        await slack.redeliver(await step(chief, "need a tender"))
        await step(chief, "need a tender")
        first, again, retyped = receiver.received[-3:]
        assert first == again
        assert retyped.key != first.key


async def test_a_mention_arrives_twice_as_the_same_input(slack, receiver, chief, room):
    message = (await slack.mention(chief, room, "need 2 engines", age=400)).message
    as_message, as_mention = receiver.received
    assert as_message == as_mention
    assert (as_message.text, as_message.addressed) == ("need 2 engines", True)
    assert as_message.source == Source("slack", chief, room, message=message.ref)
    assert timedelta(seconds=399) < datetime.now(UTC) - as_message.typed_at < timedelta(seconds=420)


async def test_only_a_leading_mention_addresses_the_bot(slack, receiver, chief, room):
    await slack.say(chief, room, f"ask <@{slack.bot_user}> about <@U77>")
    await slack.say(chief, room, f" <@{slack.bot_user}|toneout>:\xa0board", raw=True)
    await slack.dm(chief, "roster")
    assert [(typed.text, typed.addressed, typed.source.chat) for typed in receiver.received[1::2]] == [
        ("ask @toneout about @U77", False, room),
        ("board", True, room),
    ]
    assert (receiver.received[-1].addressed, receiver.received[-1].source.chat) == (False, "")


async def test_replies_files_and_me_messages_are_talk(slack, receiver, chief, room):
    root = (await slack.say(chief, room, "size-up")).message
    await slack.say(chief, room, "5 acres", thread=root)
    await slack.say(chief, room, "10 acres", thread=root, subtype="thread_broadcast")
    await slack.say(chief, room, "map", subtype="file_share", files=[{"name": "a.jpg"}, {"name": "b.pdf"}])
    await slack.say(chief, room, "waves", subtype="me_message")
    assert [(typed.text, typed.source.reply_to) for typed in receiver.received] == [
        ("size-up", ""),
        ("5 acres", root.ref),
        ("10 acres", root.ref),
        ("map [file: a.jpg] [file: b.pdf]", ""),
        ("waves", ""),
    ]


async def test_emoji_arrive_as_they_were_typed(slack, receiver, chief):
    typed = ["👍", "accept 👍🏽 👍🙏", "🙏 at 14:05:30 :our-patch:"]
    for text in typed:
        await slack.dm(chief, text)
    assert [inbound.text for inbound in receiver.received] == typed


async def test_a_forwarded_message_is_recorded_as_a_quotation(slack, receiver, chief, room):
    order = {"is_share": True, "is_msg_unfurl": True, "text": f"<@{slack.bot_user}> need 2 &amp; 1"}
    await slack.say(chief, room, "", attachments=[order])
    await slack.say(chief, room, "from Birch", attachments=[order, {"text": "A link's preview"}])
    quoted = '[forwarded: "@toneout need 2 & 1"]'
    assert [(typed.text, typed.addressed) for typed in receiver.received] == [
        (quoted, False),
        (f"from Birch {quoted}", False),
    ]


async def test_an_edited_order_is_a_correction_and_never_a_second_order(slack, receiver, chief, room):
    message = (await slack.mention(chief, room, "need 2 engines")).message
    receiver.received.clear()
    await slack.edit(message, f"<@{slack.bot_user}> need 3 engines")
    await slack.unfurl(message)
    await slack.redeliver(await slack.edit(message, "need 4 engines"))
    three, four, again = receiver.received
    assert three == Edited(
        three.key, Source("slack", chief, room, message=message.ref), "need 3 engines", True
    )
    assert (four.text, four.addressed) == ("need 4 engines", False)
    assert three.key != four.key == again.key


async def test_deletions_are_reported_with_or_without_a_thread(slack, receiver, chief, room):
    root = (await slack.say(chief, room, "wrong address")).message
    reply = (await slack.say(chief, room, "yes", thread=root)).message
    await slack.delete(root)
    await slack.delete(reply)
    assert [
        (type(inbound), inbound.source.user, inbound.source.message) for inbound in receiver.received[2:]
    ] == [
        (Deleted, chief, root.ref),
        (Deleted, chief, reply.ref),
    ]


async def test_what_no_person_said_is_acknowledged_and_dropped(bot, slack, receiver, chief, room):
    await bot.send(Address(room), Outgoing("k", Card("need 2 engines")))
    [own] = slack.messages(room)
    await slack.send_event({**own.wire(), "channel": room})
    await slack.delete(own)
    await slack.mention(chief, room, "need 2 engines", bot_id="B0OTHER")
    for subtype in ("bot_message", "channel_join", "channel_leave", "channel_topic"):
        await slack.say(chief, room, "something", subtype=subtype)
    await slack.send_event({"type": "reaction_added", "user": chief})
    assert receiver.received == []


async def test_the_ack_waits_for_the_commit(slack, receiver, chief):
    committed = asyncio.Event()
    receiver.commit = committed.wait
    steps = [asyncio.create_task(step(chief, "board")) for step in (slack.dm, slack.command)]
    done, _ = await asyncio.wait(steps, timeout=0.15)
    assert not done
    committed.set()
    await asyncio.gather(*steps)
    assert len(receiver.received) == 2


async def test_a_failed_commit_is_not_acknowledged_and_the_retry_is_taken(slack, receiver, chief):
    async def fail():
        raise OSError("disk full")

    receiver.commit, slack.link.ack_timeout = fail, 0.15
    with pytest.raises(NoAck):
        await slack.command(chief, "need a tender")
    with pytest.raises(NoAck) as lost:
        await slack.dm(chief, "need an engine")
    receiver.commit, slack.link.ack_timeout = None, 3
    await slack.redeliver(lost.value)
    assert [typed.text for typed in receiver.received] == ["need an engine"]


async def test_no_web_api_call_stands_between_input_and_ack(slack, receiver, chief, room):
    slack.delay(5)
    slack.calls.clear()
    await slack.command(chief, "board")
    await slack.mention(chief, room, "board")
    assert slack.calls == []
    assert len(receiver.received) == 3


async def test_a_neighbour_in_a_shared_channel_is_heard(slack, receiver):
    neighbour = slack.add_user("neighbour", team="T0NEXTDOOR")
    shared = slack.add_channel("shared")
    await slack.mention(neighbour, shared, "accept", user_profile={"display_name": "Capt. Lee"})
    assert (receiver.received[0].source.user, receiver.received[0].source.display_name) == (
        neighbour,
        "Capt. Lee",
    )


async def test_input_for_another_installation_is_refused(slack, receiver, chief):
    command, event = await slack.command(chief, "board"), await slack.dm(chief, "board")
    command.deliveries[0].payload["team_id"] = "T0OTHER"
    event.deliveries[0].payload["authorizations"][0]["team_id"] = "T0OTHER"
    slack.link.ack_timeout = 0.15
    for foreign in (command, event):
        with pytest.raises(NoAck):
            await slack.redeliver(foreign)
    assert len(receiver.received) == 2


async def test_catching_up_recovers_messages_under_the_keys_they_always_had(
    bot, slack, receiver, chief, room
):
    old = (await slack.say(chief, room, "before", age=600)).message
    await slack.say(chief, room, "in an old thread", thread=old)
    new = (await slack.mention(chief, room, "need a tender")).message
    await slack.say(chief, room, "in a new thread", thread=new)
    await bot.send(Address(room), Outgoing("k", Card("A card")))
    live = list(dict.fromkeys(receiver.received[1:]))
    receiver.received.clear()
    slack.methods.page_size = 1
    now = datetime.now(UTC)
    await bot.catch_up(Address(room), now - timedelta(minutes=5), now, opened=now - timedelta(hours=1))
    assert receiver.received == [replace(inbound, late=True) for inbound in live]
    assert len(live) == 3
