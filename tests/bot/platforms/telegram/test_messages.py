import asyncio
from dataclasses import replace

import pytest

from bot.delivery.platform import Address, ChatMoved, TryLater, Undeliverable
from handlers.messages.cards import Button, Card, Section

BUTTONS = (Button("Accept", "yes", "primary"), Button("Decline", "no", "danger"))


def at(chat):
    return Address(str(chat.id))


def roster(count):
    lines = tuple(f"🚒 Engine_{n} <Type 6> Smith & Sons " + "🔥 staged " * 12 + "end" for n in range(count))
    return Card("Roster", sections=(Section("Units", lines),), buttons=BUTTONS)


def assert_shows(telegram, chat, card, ref):
    messages = telegram.messages(chat)
    assert ref == f"{chat.id}:" + ",".join(str(message.id) for message in messages)
    lines = [line for message in messages for line in message.text.splitlines() if line]
    assert lines == card.text.splitlines()
    assert [message.buttons for message in messages] == [[]] * (len(messages) - 1) + [["Accept", "Decline"]]


async def test_an_offer(platform, telegram, pat, outgoing):
    card = Card("Tender to CR 200", ("@chief says /close, see https://example.org/map",), buttons=BUTTONS)
    ref = await platform.send(at(pat), outgoing(card))
    assert_shows(telegram, pat, card, ref)
    (message,) = telegram.messages(pat)
    assert (message.quiet, message.preview, message.live_words) == (False, False, [])
    assert [button["style"] for button in message.keyboard[0]] == ["primary", "danger"]


async def test_quiet(platform, telegram, pat, outgoing):
    await platform.send(at(pat), outgoing(quiet=True))
    assert telegram.messages(pat)[0].quiet


async def test_people_are_mentioned_only_in_groups(platform, telegram, pat, forum, outgoing):
    for chat in (forum, pat):
        await platform.send(at(chat), outgoing(mentions=(str(pat.id),)))
    assert [message.mentions for message in telegram.messages()] == [[pat.id], []]


async def test_a_parent_is_replied_to_only_where_it_is(platform, telegram, pat, forum, outgoing):
    order = telegram.say(pat, "need a tender", forum)
    telegram.say(pat, "has the same id in another chat")
    await platform.send(at(forum), outgoing(parent=order.ref))
    await platform.send(at(pat), outgoing(parent=order.ref))
    await platform.send(at(pat), outgoing(parent="C123:1700000000.0001"))
    order.deleted = True
    await platform.send(at(forum), outgoing(parent=order.ref))
    assert [message.reply_to for message in telegram.messages()] == [order, None, None, None]


async def test_a_sixty_unit_roster_arrives_whole_and_rings_once(platform, telegram, pat, outgoing):
    ref = await platform.send(at(pat), outgoing(roster(60)))
    assert_shows(telegram, pat, roster(60), ref)
    assert [message.quiet for message in telegram.messages(pat)] == [False, True, True]


async def test_a_ten_thousand_character_line_arrives_whole(platform, telegram, pat, outgoing):
    await platform.send(at(pat), outgoing(Card("Note", ("<&🔥_" * 2500,))))
    assert "".join(message.text for message in telegram.messages(pat)) == "Note\n" + "<&🔥_" * 2500


@pytest.mark.parametrize("retried_with", [60, 55, 3])
async def test_a_send_cut_short_goes_on_from_there(platform, telegram, pat, outgoing, retried_with):
    message = outgoing(roster(60))
    telegram.fail("sendMessage", skip=2)
    with pytest.raises(TryLater):
        await platform.send(at(pat), message)
    ref = await platform.send(at(pat), replace(message, card=roster(retried_with)))
    assert_shows(telegram, pat, roster(retried_with), ref)


async def test_a_card_grows_and_shrinks(platform, telegram, pat, outgoing):
    ref = await platform.send(at(pat), outgoing(roster(2)))
    for count, messages in [(3, 1), (60, 3), (61, 3), (40, 2), (1, 1)]:
        ref = await platform.edit(at(pat), ref, outgoing(roster(count)))
        assert_shows(telegram, pat, roster(count), ref)
        first, *added = telegram.messages(pat)
        assert [(each.quiet, each.reply_to) for each in added] == [(True, first)] * (messages - 1)


@pytest.mark.parametrize(("before", "after", "method"), [(2, 60, "sendMessage"), (60, 2, "deleteMessage")])
async def test_an_edit_cut_short_leaves_no_strays(platform, telegram, pat, outgoing, before, after, method):
    ref = await platform.send(at(pat), outgoing(roster(before)))
    telegram.fail(method, skip=1)
    with pytest.raises(TryLater):
        await platform.edit(at(pat), ref, outgoing(roster(after)))
    assert_shows(telegram, pat, roster(after), await platform.edit(at(pat), ref, outgoing(roster(after))))


async def test_an_edit_whose_answer_was_lost_can_be_taken_back(platform, telegram, pat, outgoing):
    ref = await platform.send(at(pat), outgoing("Open"))
    telegram.accept_then_drop("editMessageText")
    with pytest.raises(TryLater):
        await platform.edit(at(pat), ref, outgoing("Filled"))
    await platform.edit(at(pat), ref, outgoing("Open"))
    (message,) = telegram.messages(pat)
    assert [*message.edits, message.text] == ["Open", "Filled", "Open"]


async def test_a_part_too_old_to_delete_is_emptied(platform, telegram, pat, outgoing):
    ref = await platform.send(at(pat), outgoing(roster(40)))
    first, second = telegram.messages(pat)
    second.date -= 3 * 86400
    assert await platform.edit(at(pat), ref, outgoing(roster(1))) == first.ref
    assert (second.text, second.buttons) == ("No longer in use.", [])


async def test_a_deleted_later_part_returns_but_a_deleted_card_is_reported(platform, telegram, pat, outgoing):
    ref = await platform.send(at(pat), outgoing(roster(40)))
    telegram.messages(pat)[1].deleted = True
    ref = await platform.edit(at(pat), ref, outgoing(roster(41)))
    assert_shows(telegram, pat, roster(41), ref)
    telegram.messages(pat)[0].deleted = True
    with pytest.raises(Undeliverable, match="the message was deleted") as raised:
        await platform.edit(at(pat), ref, outgoing(roster(42)))
    assert not raised.value.chat_gone


async def test_an_identical_edit_succeeds_and_another_removes_buttons(platform, telegram, pat, outgoing):
    ref = await platform.send(at(pat), outgoing(roster(1)))
    assert await platform.edit(at(pat), ref, outgoing(roster(1))) == ref
    assert "not modified" in telegram.refusals[0].description
    await platform.edit(at(pat), ref, outgoing("Do not respond"))
    assert [(message.text, message.buttons) for message in telegram.messages(pat)] == [("Do not respond", [])]


async def test_a_card_follows_its_group_to_a_supergroup(platform, telegram, outgoing):
    old = telegram.add_group()
    ref = await platform.send(at(old), outgoing(roster(1)))
    new = telegram.migrate(old, announce=False)
    with pytest.raises(ChatMoved) as moved:
        await platform.edit(at(old), ref, outgoing(roster(2)))
    address = Address(moved.value.new_chat)
    assert_shows(telegram, new, roster(2), await platform.edit(address, ref, outgoing(roster(2))))
    with pytest.raises(Undeliverable, match="stayed behind"):
        await platform.pin(address, ref)


async def test_pinning_is_silent_and_takes_the_first_part(platform, telegram, forum, outgoing):
    await platform.pin(at(forum), await platform.send(at(forum), outgoing(roster(40))))
    assert [message.pinned for message in telegram.messages(forum)] == [True, False]
    assert telegram.calls_to("pinChatMessage")[0].params["disable_notification"]


async def test_a_room_is_a_topic(platform, telegram, forum, outgoing):
    room = await platform.open_room(12, "CR\n200", str(forum.id), again=False)
    await platform.send(room, outgoing())
    await platform.open_room(13, "O'Brien & Peña 🔥/" * 20, str(forum.id), again=True)
    short, long = telegram.topics(forum)
    assert (short.name, telegram.messages(short)[0].text) == ("12 CR 200", "Hello")
    assert long.name.startswith("13 O'Brien & Peña")
    assert long.name.endswith("…")


async def test_an_upload(platform, telegram, forum, outgoing):
    topic = telegram.add_topic(forum, "1 CR 200")
    await platform.upload(Address(str(forum.id), str(topic.id)), outgoing("Log <1>"), "log.txt", b"14:00")
    assert [(d.filename, d.content, d.text) for d in telegram.documents(topic)] == [
        ("log.txt", b"14:00", "Log <1>")
    ]


async def test_a_long_caption_runs_on_and_the_file_goes_once(platform, telegram, pat, outgoing):
    message = outgoing(roster(20))
    telegram.fail("sendMessage")
    with pytest.raises(TryLater):
        await platform.upload(at(pat), message, "log.txt", b"14:00")
    await platform.upload(at(pat), message, "log.txt", b"14:00")
    document, rest = telegram.messages(pat)
    assert (document.filename, rest.filename) == ("log.txt", "")
    assert f"{document.text}\n{rest.text}".split() == roster(20).text.split()


async def test_find_and_invite_make_no_call(platform, telegram, forum, outgoing):
    assert await platform.find(at(forum), outgoing()) is None
    assert await platform.invite(at(forum), ["1", "2"]) == {}
    assert {call.method for call in telegram.calls} <= {"getMe", "getUpdates", "setMyCommands"}


async def test_thirty_sends_are_in_flight_together(platform, telegram, outgoing):
    telegram.delay("sendMessage", 30, times=None)
    sends = [asyncio.create_task(platform.send(at(telegram.add_user("A")), outgoing())) for _ in range(30)]
    await telegram.until(lambda: len(telegram.calls_to("sendMessage")) == 30)
    assert not any(send.done() for send in sends)
    await telegram.go_offline()
    assert all(isinstance(each, TryLater) for each in await asyncio.gather(*sends, return_exceptions=True))


async def test_limits(platform):
    person, group = platform.limits("send", "42"), platform.limits("send", "-42")
    assert [(limit.count, limit.seconds) for limit in person] == [(30, 1), (1, 1)]
    assert [(limit.count, limit.seconds) for limit in group] == [(30, 1), (1, 1), (20, 60)]
    assert len({limit.key for limit in [*person, *group]}) == 4
    assert platform.limits("edit", "-42") == group
    assert not platform.limits("invite", "-42")
