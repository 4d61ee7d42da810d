"""Slack takes a message for someone whose notifications are paused, and sounds nothing."""

import asyncio

import pytest

from domain.events.conversation import SentByGateway
from domain.events.ordering import OffersSilenced


async def offer_to_cedar(live):
    """Returns once Do Not Disturb has been acted on for both of Cedar's officers."""
    await live.activate()
    await live.slack.command(live.on_slack["ic"], "need Cedar Ladder 21")
    for name in ("cedar", "cedar-deputy"):
        await live.slack.wait_for(live.on_slack[name], button="Accept")


def pause(live, *names, **when):
    for name in names:
        live.slack.do_not_disturb(live.on_slack[name], **when)


async def test_only_whoever_is_paused_now_is_texted_at_once(fakes, hook):
    fakes.env["TONEOUT_APPRISE_URLS"] = f"json://127.0.0.1:{hook.port}/page/{{name}}"
    pause(fakes, "cedar")
    pause(fakes, "cedar-deputy", starts_in=3600)
    await fakes.start()

    await offer_to_cedar(fakes)

    await fakes.recorded(SentByGateway)
    [(path, body)] = hook.got
    assert path == "/page/cedar"
    assert "Ladder 21" in body
    assert await fakes.recorded(OffersSilenced, 0) == []


@pytest.mark.parametrize("gateway", ["", "json://127.0.0.1:PORT/broken/{name}"])
async def test_with_no_route_left_the_coordinator_is_told_once_to_phone(fakes, hook, gateway):
    fakes.env["TONEOUT_APPRISE_URLS"] = gateway.replace("PORT", str(hook.port))
    pause(fakes, "cedar", "cedar-deputy")
    fakes.on_telegram["cedar-deputy"].blocked = True
    await fakes.start()

    await offer_to_cedar(fakes)

    told = await fakes.slack.wait_for(fakes.on_slack["duty"], "Do Not Disturb")
    assert "phone them about Ladder 21" in told.text
    assert "555-0106" in told.text
    assert len(await fakes.recorded(OffersSilenced)) == 1
    await fakes.slack.tap(fakes.on_slack["duty"], told, told.buttons[0])
    await fakes.slack.wait_for(fakes.on_slack["cedar"], "ORDERS")


async def test_a_deputy_on_telegram_spares_the_coordinator(live):
    pause(live, "cedar", "cedar-deputy")
    await offer_to_cedar(live)
    await live.telegram.wait_for(live.on_telegram["cedar-deputy"], button="Accept")
    await live.stop()
    await live.start()

    assert await live.recorded(OffersSilenced, 0) == []


async def test_a_mayday_that_mentions_a_paused_commander_is_texted(fakes, hook):
    fakes.env["TONEOUT_APPRISE_URLS"] = f"json://127.0.0.1:{hook.port}/page/{{name}}"
    await fakes.start()
    room = await fakes.activate()
    await fakes.slack.wait_for_channel("inc-1", member=fakes.on_slack["duty"])
    pause(fakes, "ic")

    await fakes.slack.mention(fakes.on_slack["duty"], room, "mayday, roof collapse")

    await fakes.slack.until(lambda: any(path == "/page/ic" and "MAYDAY" in body for path, body in hook.got))
    mayday = await fakes.slack.wait_for(room, "MAYDAY at")
    sections = [block["text"]["text"] for block in mayday.blocks if block["type"] == "section"]
    assert f"<@{fakes.on_slack['ic']}>" in sections[0]


async def test_no_message_waits_for_slacks_answer(live):
    live.slack.delay(60, "dnd.info")
    await offer_to_cedar(live)
    cedar = live.on_slack["cedar"]

    await live.slack.tap(cedar, await live.slack.wait_for(cedar, button="Accept"), "Accept")

    await live.slack.wait_for(cedar, "ORDERS", within=5)
    live.slack.heal()


async def test_when_slack_will_not_say_its_last_answer_stands(live):
    slack, cedar = live.platforms["slack"], live.on_slack["cedar"]
    pause(live, "cedar")
    assert await slack.is_silenced(cedar)
    live.slack.rate_limit("dnd.info", after=60)

    assert await slack.is_silenced(cedar)
    assert await asyncio.gather(slack.is_silenced(cedar), slack.is_silenced(live.on_slack["ic"])) == [
        True,
        False,
    ]
    assert len(live.slack.called("dnd.info")) == 2


async def test_readiness_names_who_is_paused_and_who_will_be(live):
    pause(live, "cedar")
    pause(live, "elm", "maple", starts_in=3600)

    await live.slack.command(live.on_slack["duty"], "readiness")

    text = (await live.slack.wait_for(live.on_slack["duty"], "Do Not Disturb")).text
    assert "is on now for cedar." in text
    assert "is set to come on for elm and maple." in text


async def test_an_app_without_the_scope_works_and_is_ready(fakes):
    fakes.slack.methods.scopes.remove("dnd:read")
    await fakes.start()
    await offer_to_cedar(fakes)

    await fakes.slack.command(fakes.on_slack["duty"], "readiness")

    assert "NOT READY" not in (await fakes.slack.wait_for(fakes.on_slack["duty"], "dnd:read")).text
    assert fakes.slack.refusals == []
