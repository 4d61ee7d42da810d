import pytest

from bot.delivery.platform import Address, TryLater, Undeliverable
from bot.platforms.slack.rooms import channel_name


@pytest.fixture
def bot(socket_bot):
    return socket_bot


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("CR 200", "inc-12-cr-200"),
        ("O’Brien's Cañón & Straße/5", "inc-12-obriens-canon-strasse-5"),
        ("🔥🔥", "inc-12"),
        ("山火事", "inc-12"),
    ],
)
def test_channel_names(name, expected):
    assert channel_name(12, name) == expected


async def test_one_long_name_gives_a_new_private_channel_every_time(bot, slack):
    rooms = [await bot.open_room(1, "L'été & A/B " * 10, "", again=False) for _ in range(7)]
    assert [Address(channel.id) for channel in slack.channels] == rooms
    assert all(channel.private for channel in slack.channels)
    assert {call.error for call in slack.refusals} == {"name_taken"}


async def test_a_retry_adopts_the_channel_that_the_lost_attempt_made(bot, slack):
    slack.archive(slack.add_channel("inc-1-cr-200", private=True, creator=slack.bot_user))
    slack.succeed("conversations.create")
    slack.accept_then_drop("conversations.create")
    with pytest.raises(TryLater):
        await bot.open_room(1, "CR 200", "", again=False)
    room = await bot.open_room(1, "CR 200", "", again=True)
    assert slack.channel(room.chat).name == "inc-1-cr-200-2"
    assert len(slack.channels) == 2


async def test_a_retry_adopts_neither_an_archived_channel_nor_another_persons(bot, slack):
    slack.add_channel("inc-1-cr-200", private=True)
    slack.archive(slack.add_channel("inc-1-cr-200-2", private=True, creator=slack.bot_user))
    room = await bot.open_room(1, "CR 200", "", again=True)
    assert slack.channel(room.chat).name == "inc-1-cr-200-3"


async def test_a_workspace_that_forbids_new_channels_is_reported(bot, slack):
    slack.fail("conversations.create", "restricted_action")
    with pytest.raises(Undeliverable, match="settings forbid"):
        await bot.open_room(1, "CR 200", "", again=False)


async def test_everyone_who_can_be_added_is_and_the_misses_are_explained(bot, slack, chief, room):
    crew = [slack.add_user(f"crew {number}") for number in range(120)]
    left, guest = slack.add_user("left", deactivated=True), slack.add_user("guest", guest=True)
    misses = await bot.invite(Address(room), [left, chief, *crew, guest, slack.bot_user, "U0UNKNOWN"])
    assert slack.members(room) == {chief, *crew}
    assert misses.keys() == {left, guest, "U0UNKNOWN"}
    assert "deactivated" in misses[left]
    assert "guest" in misses[guest]


async def test_when_slack_names_nobody_people_are_invited_singly(bot, slack, chief, room):
    first, second = slack.add_user("first"), slack.add_user("second")
    slack.fail("conversations.invite", "cant_invite", times=2)
    assert list(await bot.invite(Address(room), [first, second])) == [first]
    assert slack.members(room) == {chief, second}


async def test_inviting_to_an_archived_channel_blames_the_channel(bot, slack, room):
    slack.archive(room)
    with pytest.raises(Undeliverable) as failure:
        await bot.invite(Address(room), [slack.add_user("late")])
    assert failure.value.chat_gone
