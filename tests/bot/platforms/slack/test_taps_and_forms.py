import time

import pytest

from bot.delivery.platform import Address, Outgoing
from bot.platforms.slack import listeners
from handlers.messages.cards import Button, Card, Field, Form
from handlers.messages.inbound import Receipt, Source, Submitted, Tapped
from tests.fakes.slack import NoAck

pytestmark = pytest.mark.usefixtures("bot")

OFFER = Card(
    "Send Brush 1?", buttons=(Button("Accept", "accept:7", "primary"), Button("Decline", "decline:7"))
)
FORM = Form(
    "details:7",
    "Crew and arrival time for Taylor Brush 1",
    "Send",
    (
        Field("crew", "Crew", required=True, hint="People aboard"),
        Field("unit", "Unit", choices=("Brush 1", "Brush 2"), initial="Brush 2"),
        Field("eta", "ETA"),
        Field("route", "Route", choices=("North", "South")),
    ),
    intro="You are already on the roster.",
)


@pytest.fixture
async def offer(bot, slack, room):
    await bot.send(Address(room), Outgoing("offer", OFFER))
    return slack.messages(room)[0]


@pytest.fixture
async def open_form(bot, slack, receiver, chief):
    receiver.receipt = Receipt("asked", form=FORM)
    await slack.command(chief, "accept")
    receiver.receipt = Receipt("done")
    receiver.received.clear()


async def test_a_tap_names_its_button_and_message(slack, receiver, chief, room, offer):
    await slack.redeliver(await slack.tap(chief, offer, "Decline"))
    await slack.tap(chief, offer, "Decline")
    first, again, second = receiver.received
    source = Source("slack", chief, room, message=offer.ref, display_name="chief", has_forms=True)
    assert first == again == Tapped(first.key, source, "decline:7", "Decline")
    assert second.key != first.key


async def test_a_tap_in_a_direct_message_has_the_ref_that_send_returned(bot, slack, receiver, chief):
    ref = await bot.send(Address(chief), Outgoing("offer", OFFER))
    await slack.tap(chief, slack.messages(chief)[0], "Accept")
    assert (receiver.received[0].source.chat, receiver.received[0].source.message) == ("", ref)


async def test_a_form_opens_from_a_tap_and_returns_every_field(slack, receiver, room, offer):
    neighbour = slack.add_user("lee", team="T0NEXTDOOR")
    slack.channel(room).members.add(neighbour)
    receiver.receipt = Receipt("asked", form=FORM)
    await slack.tap(neighbour, offer, "Accept")
    assert slack.modal(neighbour).text.startswith(f"{FORM.title}\n{FORM.intro}")
    await slack.submit(neighbour, crew=" 3 & <1> ")
    values = {"crew": "3 & <1>", "unit": "Brush 2", "eta": "", "route": ""}
    submitted = receiver.received[-1]
    assert submitted == Submitted(
        submitted.key, Source("slack", neighbour, display_name="lee"), FORM.id, values
    )
    assert slack.modal(neighbour) is None


@pytest.mark.usefixtures("open_form")
async def test_errors_keep_the_form_open_until_it_is_put_right(slack, receiver, chief):
    receiver.receipt = Receipt("refused", errors={"eta": "Give minutes.", "gone": "Too late."})
    shown = {"eta": "Give minutes.", "crew": "Too late."}
    assert (await slack.submit(chief, crew="3", eta="soon")).body == {
        "response_action": "errors",
        "errors": shown,
    }
    receiver.receipt = Receipt("repeat")
    assert (await slack.submit(chief, crew="3", eta="soon")).errors == shown
    receiver.receipt = Receipt("done")
    await slack.submit(chief, crew="3", eta="20")
    assert slack.modal(chief) is None
    assert receiver.received[2].key != receiver.received[0].key


@pytest.mark.usefixtures("open_form")
async def test_pressing_submit_again_after_a_lost_ack_is_the_same_input(slack, receiver, chief):
    modal = slack.modal(chief)
    await slack.submit(chief, crew="3")
    slack.workspace.modals[chief] = modal
    await slack.submit(chief, crew="3")
    assert receiver.received[0] == receiver.received[1]


@pytest.mark.usefixtures("open_form")
async def test_a_failed_commit_acknowledges_neither_tap_nor_form(slack, receiver, chief, offer):
    async def fail():
        raise OSError("disk full")

    receiver.commit, slack.link.ack_timeout = fail, 0.15
    with pytest.raises(NoAck):
        await slack.tap(chief, offer, "Accept")
    with pytest.raises(NoAck):
        await slack.submit(chief, crew="3")


async def test_a_slow_form_does_not_hold_up_the_ack(slack, receiver, chief, monkeypatch):
    monkeypatch.setattr(listeners, "FORM_DEADLINE", 0.1)
    receiver.receipt = Receipt("asked", form=FORM)
    slack.delay(5)
    began = time.monotonic()
    ack = await slack.command(chief, "activate")
    assert time.monotonic() - began < 2
    assert "did not open" in ack.text


async def test_a_tap_whose_form_fails_is_told_so(slack, receiver, chief, offer):
    receiver.receipt = Receipt("asked", form=FORM)
    slack.fail("views.open", "expired_trigger_id")
    await slack.tap(chief, offer, "Accept")
    assert await slack.wait_for(chief, "did not open")


async def test_home_is_published_on_opening_and_after_each_step_taken_from_it(slack, receiver, chief):
    async def shows(text):
        await slack.until(lambda: slack.home(chief) and text in slack.home(chief).text)

    receiver.cards = [OFFER, OFFER]
    await slack.open_home(chief, tab="messages")
    await slack.open_home(chief)
    await shows("Send Brush 1?")
    receiver.cards, receiver.receipt = [Card("Accepted")], Receipt("asked", form=FORM)
    await slack.tap(chief, slack.home(chief), "Accept")
    await shows("Accepted")
    receiver.cards = [Card("Crew of 3")]
    await slack.submit(chief, crew="3")
    await shows("Crew of 3")
    assert receiver.received[0].source == Source("slack", chief, display_name="chief", has_forms=True)
    assert len(slack.called("views.publish")) == 3


async def test_a_slow_home_is_acknowledged_at_once_and_ends_on_the_newest_cards(slack, receiver, chief):
    slack.delay(0.3, "views.publish")
    await slack.open_home(chief)
    await slack.until(lambda: slack.home(chief))
    receiver.cards = [Card("Newest")]
    for _ in range(3):
        await slack.open_home(chief)
    await slack.until(lambda: slack.home(chief).text == "Newest")
    assert len(slack.called("views.publish")) < 4
