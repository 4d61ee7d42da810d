import asyncio
import itertools
import sys

import pytest

from bot.delivery.platform import Address
from handlers.messages.cards import Button, Card
from handlers.messages.inbound import Receipt

LISTENER = """
import asyncio, sys
from bot.platforms.telegram.platform import TelegramPlatform

class StuckReceiver:
    async def receive(self, inbound):
        print(inbound.key, flush=True)
        await asyncio.Event().wait()

async def main():
    await TelegramPlatform(sys.argv[1], sys.argv[2], ()).start(StuckReceiver())
    await asyncio.sleep(30)

asyncio.run(main())
"""


def texts(receiver):
    return [inbound.text for inbound in receiver.received]


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelname == "ERROR"]


@pytest.fixture
async def offer(platform, telegram, pat, outgoing):
    await platform.send(Address(str(pat.id)), outgoing(Card("Offer", buttons=(Button("Accept", "yes"),))))
    return telegram.messages(pat)[0]


async def test_what_was_said_while_the_bot_was_down_arrives_in_order(start, telegram, receiver, pat):
    said = [telegram.say(pat, f"note {number}") for number in range(120)]
    await start()
    await telegram.confirmed(said[-1])
    assert texts(receiver) == [message.text for message in said]
    polls = [call.params for call in telegram.calls_to("getUpdates")]
    assert "offset" not in polls[0]
    assert all(poll["allowed_updates"] == ["message", "edited_message", "callback_query"] for poll in polls)


async def test_an_update_is_not_confirmed_before_its_commit(platform, start, telegram, receiver, pat):
    receiver.open.clear()
    order = telegram.say(pat, "need 2 tenders")
    await telegram.until(lambda: receiver.attempts)
    await platform.stop()
    assert not order.update.confirmed
    receiver.open.set()
    await start()
    await telegram.confirmed(order)
    assert receiver.received == receiver.attempts[:1]


async def test_a_failed_commit_is_tried_again_before_anything_later(
    platform, telegram, receiver, pat, caplog
):
    receiver.failures = 3
    telegram.say(pat, "need 2 tenders")
    await telegram.confirmed(telegram.say(pat, "cancel request 1"))
    assert [typed.text for typed in receiver.attempts] == ["need 2 tenders"] * 4 + ["cancel request 1"]
    assert ["disk full" in line for line in errors(caplog)] == [True]


@pytest.mark.parametrize("mid_commit", [False, True])
async def test_an_order_survives_a_killed_process(start, telegram, receiver, pat, mid_commit, pytestconfig):
    command = [sys.executable, "-c", LISTENER, telegram.token, telegram.api_url]
    process = await asyncio.create_subprocess_exec(
        *command, stdout=asyncio.subprocess.PIPE, cwd=pytestconfig.rootpath, env={"NO_PROXY": "*"}
    )
    try:
        await telegram.until(lambda: telegram.polling, within=20)
        if mid_commit:
            order = telegram.say(pat, "need 2 tenders")
            key = await asyncio.wait_for(process.stdout.readline(), 5)
    finally:
        process.kill()
        await process.communicate()
    await start()
    if not mid_commit:
        await telegram.until(lambda: len(telegram.calls_to("getUpdates")) == 2)
        order = telegram.say(pat, "need 2 tenders")
    await telegram.confirmed(order)
    assert texts(receiver) == ["need 2 tenders"]
    assert not mid_commit or receiver.received[0].key == key.decode().strip()
    assert not telegram.refusals


async def test_a_repeat_has_the_same_key_and_nothing_else_does(platform, telegram, receiver, pat):
    first = telegram.say(pat, "need a tender")
    await telegram.confirmed(telegram.say(pat, "need a tender"))
    await telegram.confirmed(telegram.redeliver(first))
    await telegram.confirmed(telegram.edit(first, "need 2 tenders"))
    one, other, repeat, edit = (inbound.key for inbound in receiver.received)
    assert repeat == one
    assert len({one, other, edit}) == 3


async def test_ids_that_restart_lower_are_neither_skipped_nor_taken_for_repeats(
    start, telegram, receiver, pat
):
    telegram.long_polls = False
    await start()
    before = telegram.say(pat, "before the quiet week")
    await telegram.confirmed(before)
    await telegram.until(lambda: "offset" not in telegram.calls_to("getUpdates")[-1].params)
    telegram.next_update_id = before.update.id
    await telegram.confirmed(telegram.say(pat, "after it"))
    assert texts(receiver) == ["before the quiet week", "after it"]
    assert receiver.received[0].key != receiver.received[1].key


async def test_an_unreadable_update_does_not_block_its_batch(start, telegram, receiver, pat, caplog):
    telegram.say(pat, "one")
    broken = telegram.push({"message": {"text": "no chat, id or date"}})
    telegram.push({"some_future_kind": {}})
    last = telegram.say(pat, "two")
    await start()
    await telegram.confirmed(last)
    assert texts(receiver) == ["one", "two"]
    assert [f"update {broken.id} cannot be read" in line for line in errors(caplog)] == [True]


async def test_a_webhook_is_reported_once_and_outlasted(start, telegram, receiver, pat, caplog):
    telegram.webhook = True
    platform = await start()
    await telegram.until(lambda: len(telegram.refusals) >= 4)
    assert "webhook" in platform.trouble
    telegram.webhook = False
    await telegram.confirmed(telegram.say(pat, "board"))
    assert ["deleteWebhook" in line for line in errors(caplog)] == [True]
    assert (texts(receiver), platform.trouble) == (["board"], "")


async def test_a_second_poller_is_reported_without_flooding(start, telegram, receiver, pat, caplog):
    await start()
    rival = await start()
    await telegram.until(lambda: len(telegram.refusals) >= 6)
    await rival.stop()
    await telegram.confirmed(telegram.say(pat, "board"))
    assert ["Another program is polling" in line for line in errors(caplog)] == [True, True]
    assert texts(receiver) == ["board"]


async def test_server_errors_back_off(start, telegram, pat):
    telegram.fail("getUpdates", 502, "Bad Gateway", times=4)
    await start(longest_retry=1)
    await telegram.confirmed(telegram.say(pat, "board"))
    times = [call.at for call in telegram.calls_to("getUpdates")[:5]]
    gaps = [later - earlier for earlier, later in itertools.pairwise(times)]
    assert all(gap >= least for gap, least in zip(gaps, [0.01, 0.02, 0.04, 0.08], strict=True))


@pytest.mark.filterwarnings("ignore::telegram.warnings.PTBDeprecationWarning")
async def test_a_rate_limited_poll_waits_as_told(start, telegram, pat):
    telegram.rate_limit("getUpdates", 0.2)
    await start()
    await telegram.confirmed(telegram.say(pat, "board"))
    first, second, *_ = telegram.calls_to("getUpdates")
    assert second.at - first.at >= 0.2


async def test_polling_recovers_from_an_outage_and_a_lost_answer(platform, telegram, receiver, pat):
    await telegram.until(lambda: telegram.polling)
    await telegram.go_offline()
    await telegram.until(lambda: platform.trouble)
    order = telegram.say(pat, "need 2 tenders")
    telegram.accept_then_drop("getUpdates")
    await telegram.go_online()
    await telegram.confirmed(order)
    assert texts(receiver) == ["need 2 tenders"]


async def test_a_server_that_answers_at_once_is_not_hammered(start, telegram):
    telegram.long_polls = False
    await start(poll_gap=0.1)
    await telegram.until(lambda: len(telegram.calls_to("getUpdates")) >= 4)
    polls = telegram.calls_to("getUpdates")
    assert polls[3].at - polls[0].at >= 0.15


async def test_a_tap_is_answered_after_its_commit_within_the_limit(telegram, receiver, pat, offer):
    receiver.receipt = Receipt("done", "🚒" * 150)
    receiver.open.clear()
    tap = telegram.tap(pat, offer, "Accept")
    await telegram.until(lambda: receiver.attempts)
    assert not telegram.calls_to("answerCallbackQuery")
    receiver.open.set()
    assert await telegram.answered(tap) == "🚒" * 99 + "…"


async def test_a_slow_answer_holds_up_neither_the_next_update_nor_stop(
    platform, telegram, receiver, pat, offer
):
    telegram.delay("answerCallbackQuery", 30)
    tap = telegram.tap(pat, offer, "Accept")
    await telegram.confirmed(telegram.say(pat, "board"))
    await asyncio.wait_for(platform.stop(), 3)
    assert (len(receiver.received), tap.answer) == (2, None)


async def test_a_failed_answer_undoes_nothing(telegram, receiver, pat, offer):
    telegram.fail("answerCallbackQuery", 400, "Bad Request: query is too old")
    await telegram.confirmed(telegram.tap(pat, offer, "Accept"))
    await telegram.until(lambda: telegram.calls_to("answerCallbackQuery"))
    assert await telegram.answered(telegram.tap(pat, offer, "Accept")) == ""
    assert len(receiver.attempts) == 2


async def test_an_unreadable_tap_is_still_answered(platform, telegram, receiver):
    tap = telegram.taps["77"] = telegram.push({"callback_query": {"id": "77"}})
    assert await telegram.answered(tap) == ""
    assert not receiver.attempts


async def test_one_failed_poll_is_not_trouble_for_the_length_of_a_quiet_long_poll(start, telegram):
    telegram.fail("getUpdates", 502, "Bad Gateway")
    platform = await start()
    await telegram.until(lambda: telegram.polling and telegram.calls_to("getUpdates")[-1].params["timeout"])
    assert platform.trouble == ""


async def test_a_rival_stays_trouble_although_a_quick_poll_would_succeed(start, telegram):
    telegram.fail("getUpdates", 409, "Conflict: terminated by other getUpdates request")
    platform = await start()
    await telegram.until(lambda: telegram.polling and telegram.calls_to("getUpdates")[-1].params["timeout"])
    assert "Another program" in platform.trouble
