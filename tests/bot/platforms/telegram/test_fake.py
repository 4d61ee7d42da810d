"""The other tests prove something only if the fake is as strict as it claims."""

import aiohttp
import pytest

from tests.fakes.telegram.spec import NO_SPEC, check_value, load_spec
from tests.fakes.telegram.state import BOT

needs_spec = pytest.mark.skipif(load_spec() is None, reason=NO_SPEC)


@pytest.fixture
async def call(telegram):
    async with aiohttp.ClientSession() as session:

        async def call(method, **params):
            async with session.post(f"{telegram.api_url}/bot{telegram.token}/{method}", json=params) as reply:
                return await reply.json()

        yield call


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        ("🔥" * 2049, "too long"),
        ("<b> </b>", "empty"),
        ("a < b", "can't parse"),
        ("a & b", "can't parse"),
        ("<b>open", "can't parse"),
        ("<b><i>crossed</b></i>", "can't parse"),
        ("<table>x</table>", "can't parse"),
    ],
    ids=lambda value: ascii(value[:20]),
)
async def test_bad_text_is_refused_and_recorded(call, telegram, pat, text, refusal):
    reply = await call("sendMessage", chat_id=pat.id, text=text, parse_mode="HTML")
    assert refusal in reply["description"]
    assert (len(telegram.mistakes), telegram.messages()) == (1, [])


async def test_length_is_measured_after_parsing(call, pat):
    assert (await call("sendMessage", chat_id=pat.id, text=f"<b>{'&amp;' * 4096}</b>", parse_mode="HTML"))[
        "ok"
    ]


async def test_updates_wait_until_an_offset_passes_them(call, telegram, pat):
    first, second = (telegram.say(pat, text).update for text in ("one", "two"))
    for _ in range(2):
        assert len((await call("getUpdates"))["result"]) == 2
    assert [each["update_id"] for each in (await call("getUpdates", offset=second.id))["result"]] == [
        second.id
    ]
    assert (first.confirmed, second.confirmed) == (True, False)


async def test_privacy_mode_hides_talk_from_a_bot_that_is_no_admin(telegram, pat):
    group = telegram.add_group(admin=False)
    said = [telegram.say(pat, text, group) for text in ("hello", "/aid board", "/aid@toneout_bot board")]
    assert [message.update is not None for message in said] == [False, False, True]


async def test_a_fault_can_be_kept_to_one_chat_until_it_ends(call, telegram, pat, forum):
    fault = telegram.fail("sendMessage", chat=pat, times=None)
    replies = [await call("sendMessage", chat_id=chat.id, text="hello") for chat in (pat, forum, pat)]
    assert [reply["ok"] for reply in replies] == [False, True, False]
    fault.end()
    await call("sendMessage", chat_id=pat.id, text="at last")
    assert (await telegram.wait_for(pat, "last")).text == "at last"
    assert not telegram.refusals


@needs_spec
@pytest.mark.parametrize(
    ("extra", "fault"),
    [
        ({"thread_id": 4}, "thread_id is unknown"),
        ({"disable_notification": "yes"}, "not of type Boolean"),
        ({"reply_parameters": {"message": 4}}, "message is unknown"),
    ],
)
async def test_calls_are_checked_against_the_spec(call, pat, extra, fault):
    assert fault in (await call("sendMessage", chat_id=pat.id, text="hello", **extra))["description"]


@needs_spec
async def test_the_fakes_own_updates_follow_the_spec(call, telegram, pat, forum):
    topic = telegram.add_topic(forum, "1 CR 200")
    keyboard = {"inline_keyboard": [[{"text": "Accept", "callback_data": "yes"}]]}
    await call("sendMessage", chat_id=forum.id, message_thread_id=topic.id, text="Hi", reply_markup=keyboard)
    offer = await telegram.wait_for(topic, button="Accept")
    telegram.tap(pat, offer, "Accept")
    telegram.tap(pat, offer, "Accept", inaccessible=True)
    telegram.edit(telegram.say(pat, "/aid board", reply_to=offer), "@toneout_bot roster")
    telegram.say(pat, "hello", forum, anonymous=True)
    for attachment in ("photo", "document", "voice", "video", "sticker"):
        telegram.say(pat, "", topic, attach=attachment)
    telegram.share_location(pat, 30.5, -97.4, venue="Staging")
    telegram.migrate(telegram.add_group())
    updates = (await call("getUpdates"))["result"]
    assert len(updates) == 13
    assert check_value("Array of Update", updates, "update") == []


@needs_spec
@pytest.mark.parametrize(
    "standing", [{}, {"admin": False}, {"muted": True}, {"channel": True, "forum": False}]
)
async def test_what_it_says_of_itself_follows_the_spec(call, forum, standing):
    vars(forum).update(standing)
    answers = {
        "WebhookInfo": await call("getWebhookInfo"),
        "ChatFullInfo": await call("getChat", chat_id=forum.id),
        "ChatMember": await call("getChatMember", chat_id=forum.id, user_id=BOT["id"]),
    }

    assert [
        fault for kind, reply in answers.items() for fault in check_value(kind, reply["result"], kind)
    ] == []
