from datetime import UTC, datetime

import pytest

from bot.delivery.platform import Address
from handlers.messages.cards import Button, Card
from handlers.messages.inbound import Edited, Located, Source, Tapped, Typed

OFFER = Card("Offer", buttons=(Button("Accept", "offer:1:yes"), Button("Decline", "offer:1:no")))
FORWARDED = {"type": "hidden_user", "date": 1, "sender_user_name": "Chief"}


@pytest.fixture
def heard(platform, telegram, receiver):
    """What the receiver got for an update, or None."""

    async def heard(sent):
        await telegram.confirmed(sent)
        assert len(receiver.received) <= 1
        return receiver.received.pop() if receiver.received else None

    return heard


@pytest.mark.parametrize(
    ("typed", "text", "addressed"),
    [
        ("/aid need 2 tenders", "need 2 tenders", True),
        ("/AID@Toneout_Bot\nneed 2 tenders", "need 2 tenders", True),
        ("/aid", "", True),
        ("@toneout_bot, need 2 tenders", "need 2 tenders", True),
        ("@toneout_bot /need 2 tenders", "need 2 tenders", True),
        ("/need 2 tenders", "need 2 tenders", True),
        ("/Need@toneout_bot 2 tenders", "need 2 tenders", True),
        ("/start Ab_C-9", "start Ab_C-9", True),
        ("/aide 2", "aide 2", True),
        ("/\u2060aid board", "board", True),
        ("wind is <up> & gusting", "wind is <up> & gusting", False),
        ("@toneout_bot2 need a tender", "@toneout_bot2 need a tender", False),
        ("ask @toneout_bot or type /aid", "ask @toneout_bot or type /aid", False),
        ("/maps/county.pdf is the one", "/maps/county.pdf is the one", False),
    ],
)
async def test_addressing(heard, telegram, pat, forum, typed, text, addressed):
    inbound = await heard(telegram.say(pat, typed, forum))
    assert (type(inbound), inbound.text, inbound.addressed) == (Typed, text, addressed)


async def test_other_bots_and_their_commands_and_service_messages_are_dropped(heard, telegram, pat, forum):
    assert await heard(telegram.say(pat, "/aid@weather_bot need a tender", forum)) is None
    assert await heard(telegram.say(telegram.add_user("Pager", is_bot=True), "/aid close", forum)) is None
    assert await heard(telegram.say(pat, "", forum, new_chat_members=[pat.as_user()])) is None


async def test_a_direct_message(heard, telegram, pat):
    said = telegram.say(pat, "board", age=600)
    inbound = await heard(said)
    assert inbound.source == Source("telegram", str(pat.id), message=said.ref, display_name="Pat Taylor")
    assert (inbound.addressed, inbound.typed_at) == (False, datetime.fromtimestamp(said.date, UTC))


async def test_a_topic_message_is_a_reply_only_if_the_person_replied(heard, telegram, pat, forum):
    topic = telegram.add_topic(forum, "1 CR 200")
    first = telegram.say(pat, "on scene", topic)
    source = (await heard(first)).source
    assert (source.chat, source.topic, source.reply_to) == (str(forum.id), str(topic.id), "")
    source = (await heard(telegram.say(pat, "with 4", reply_to=first))).source
    assert (source.topic, source.reply_to) == (str(topic.id), first.ref)


async def test_a_reply_in_general_is_not_in_a_topic(heard, telegram, pat, forum):
    first = telegram.say(pat, "anyone?", forum)
    await heard(first)
    source = (await heard(telegram.say(pat, "here", reply_to=first))).source
    assert (source.topic, source.reply_to) == ("", first.ref)


@pytest.mark.parametrize(
    ("attach", "caption", "text", "addressed"),
    [
        ("photo", "", "[photo]", False),
        ("photo", "north flank", "[photo] north flank", False),
        ("photo", "/note north flank", "note north flank [photo]", True),
        ("document", "map", "[file] map", False),
        ("voice", "", "[voice note]", False),
        ("video", "", "[video]", False),
        ("sticker", "", "[sticker]", False),
    ],
)
async def test_attachments_leave_a_marker(heard, telegram, pat, attach, caption, text, addressed):
    inbound = await heard(telegram.say(pat, caption, attach=attach))
    assert (inbound.text, inbound.addressed) == (text, addressed)


async def test_a_contact_and_a_formatted_message_are_not_lost_in_silence(heard, telegram, pat):
    contact = {"first_name": "Rancher", "phone_number": "+15125550100"}
    assert (await heard(telegram.say(pat, "", contact=contact))).text == "[contact] Rancher +15125550100"
    assert (await heard(telegram.say(pat, "", rich_message={"blocks": []}))).text == "[formatted message]"


async def test_hidden_links_keep_their_address_after_emoji(heard, telegram, pat):
    links = [
        {"type": "text_link", "offset": 5, "length": 3, "url": "https://example.org/map"},
        {"type": "text_link", "offset": 13, "length": 4, "url": "https://example.org/plan"},
    ]
    inbound = await heard(telegram.say(pat, "🔥🔥 map and plan here", entities=links))
    assert inbound.text == "🔥🔥 map (https://example.org/map) and plan (https://example.org/plan) here"


async def test_struck_out_words_are_set_aside(heard, telegram, pat):
    entities = [
        {"type": "strikethrough", "offset": 18, "length": 15},
        {"type": "text_link", "offset": 25, "length": 8, "url": "https://example.org/"},
        {"type": "text_link", "offset": 34, "length": 3, "url": "https://example.org/map"},
    ]
    inbound = await heard(telegram.say(pat, "🔥 need 2 tenders and “3” engines map", entities=entities))
    assert inbound.text == (
        "🔥 need 2 tenders [struck out: \"and '3' engines (https://example.org/)\"] map (https://example.org/map)"
    )


async def test_a_forwarded_order_or_place_is_only_talk(heard, telegram, pat):
    inbound = await heard(telegram.say(pat, "/need 2 tenders", forward_origin=FORWARDED))
    assert (inbound.text, inbound.addressed) == ("[forwarded] /need 2 tenders", False)
    place = {"latitude": 30.5, "longitude": -97.4}
    inbound = await heard(telegram.say(pat, "", location=place, forward_origin=FORWARDED))
    assert inbound.text == "[forwarded] [location] 30.5 -97.4"


async def test_an_edited_order_is_not_a_second_order(heard, telegram, pat, forum):
    order = telegram.say(pat, "/need 2 engines", forum)
    typed = await heard(order)
    edited = await heard(telegram.edit(order, "/need 3 engines"))
    assert edited == Edited(edited.key, typed.source, "need 3 engines", True)


@pytest.mark.parametrize("kind", [{}, {"live": True}, {"venue": "Staging"}])
async def test_a_location_is_told_from_its_later_fixes(heard, telegram, pat, kind):
    shared = telegram.share_location(pat, 30.57, -97.41, **kind)
    inbound = await heard(shared)
    assert (type(inbound), inbound.lat, inbound.lon) == (Located, 30.57, -97.41)
    assert (inbound.live, inbound.moved) == ("live" in kind, False)
    later = await heard(telegram.move_location(shared, 30.6, -97.4))
    assert (later.lat, later.moved, later.source.message) == (30.6, True, inbound.source.message)


async def test_an_anonymous_admin_is_nobody(heard, telegram, pat, forum):
    inbound = await heard(telegram.say(pat, "/close", forum, anonymous=True))
    assert (inbound.source.user, inbound.source.display_name, inbound.text) == ("", "County", "close")


async def test_an_upgraded_group_is_reported_even_if_the_first_commit_fails(
    platform, telegram, receiver, pat
):
    old = telegram.add_group()
    receiver.failures = 1
    new = telegram.migrate(old)
    await telegram.confirmed(telegram.say(pat, "still here", new))
    assert receiver.moves == [("telegram", str(old.id), str(new.id))]
    assert [inbound.source.chat for inbound in receiver.received] == [str(new.id)]


async def test_a_tap_in_a_topic(heard, platform, telegram, pat, forum, outgoing):
    room = await platform.open_room(1, "CR 200", str(forum.id), again=False)
    ref = await platform.send(room, outgoing(OFFER))
    inbound = await heard(telegram.tap(pat, telegram.messages(forum)[0], "Decline"))
    source = Source("telegram", str(pat.id), room.chat, room.topic, ref, display_name="Pat Taylor")
    assert inbound == Tapped(inbound.key, source, "offer:1:no", "Decline")


async def test_a_tap_on_an_inaccessible_message_still_counts(heard, platform, telegram, pat, outgoing):
    ref = await platform.send(Address(str(pat.id)), outgoing(OFFER))
    inbound = await heard(telegram.tap(pat, telegram.messages(pat)[0], "Accept", inaccessible=True))
    assert (inbound.action, inbound.label) == ("offer:1:yes", "")
    assert (inbound.source.chat, inbound.source.message) == ("", ref)
