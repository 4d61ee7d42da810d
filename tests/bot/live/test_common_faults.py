"""Faults that similar products have had, where no other test here has the story through the SDKs."""

import asyncio
from datetime import timedelta

from domain.events.conversation import Heard
from domain.model.plan import Plan
from tests.playing import example_of, plan_in


async def offer_to_birch(live):
    room = await live.activate()
    await live.slack.command(live.on_slack["ic"], "need Birch Tender 11", room)
    card = await live.telegram.wait_for(live.on_telegram["birch"], button="Accept")
    await live.delivered()
    return room, card


async def test_awkward_names_twice_beside_an_archived_channel_each_get_a_channel(live):
    slack, name = live.slack, ("O'Brien & Peña / Río " * 6)[:119] + "x"
    slack.archive(slack.add_channel("inc-1-cr-200"))

    await live.activate()
    for person in ("cedar", "elm"):
        await slack.command(live.on_slack[person], f"activate {name}")
    await slack.wait_for_channel("inc-2")
    await slack.wait_for_channel("inc-3")

    assert len({channel.name for channel in slack.channels}) == 4


async def test_an_agency_whose_chat_has_shut_the_bot_out_is_not_delivered(live):
    telegram, birch = live.telegram, live.on_telegram["birch"]
    group = telegram.add_group("Birch")
    telegram.say(birch, "/aid bind", group)
    await telegram.wait_for(group, "This chat now gets Birch's offers")
    group.kicked = birch.blocked = True

    await live.slack.command(live.on_slack["ic"], "need Birch Tender 11", await live.activate())

    await live.slack.wait_for(live.on_slack["duty"], "Not delivered to Birch")


async def test_an_outage_of_the_bot_costs_no_rotation_place(fakes):
    fakes.plan = plan_in(example_of("monterey"))
    duty = fakes.plan.people[0].accounts["slack"]
    await fakes.start()
    await fakes.slack.command(duty, "outside order CZU-1234 E-45 to Santa Cruz: 1 type 3 strike team")
    await fakes.delivered()
    await fakes.stop()
    fakes.ahead += timedelta(minutes=45)

    await fakes.start()
    await fakes.wait(seconds=1)

    county = await fakes.state()
    assert county.incidents[1].requests[0].reimbursement == "cfaa"
    assert any("Toneout was down" in offer.reason for offer in county.incidents[1].requests[0].offers)
    assert [move for rotation in county.rotations.values() for move in rotation.moves] == []


async def test_an_accept_just_after_a_cancel_is_told_not_to_respond(live):
    room, card = await offer_to_birch(live)
    live.telegram.rate_limit("editMessageText", 30, times=None)
    await live.slack.command(live.on_slack["ic"], "cancel request 1", room)

    tap = live.telegram.tap(live.on_telegram["birch"], card, "Accept")

    assert "Do not respond" in await live.telegram.answered(tap)
    assert (await live.state()).incidents[1].assignments == {}


async def test_an_accept_in_the_last_seconds_ends_the_search(live):
    birch, (_, card) = live.on_telegram["birch"], await offer_to_birch(live)
    await live.wait(minutes=4, seconds=50)

    await live.telegram.answered(live.telegram.tap(birch, card, "Accept"))
    await live.telegram.wait_for(birch, "ORDERS")
    await live.wait(minutes=1)

    assert [offer.result for offer in (await live.state()).incidents[1].requests[0].offers] == ["accepted"]


async def test_an_agency_that_is_not_on_chat_is_flagged_at_once(live):
    await live.slack.command(live.on_slack["admin"], "remove birch")
    question = await live.slack.wait_for(live.on_slack["admin"], button="Remove")
    await live.slack.tap(live.on_slack["admin"], question, "Remove")

    await live.slack.command(live.on_slack["ic"], "need Birch Tender 11", await live.activate())

    await live.slack.wait_for(live.on_slack["duty"], "nobody there is on chat")
    live.telegram.say(live.on_telegram["birch"], "accept")
    await live.telegram.wait_for(live.on_telegram["birch"], "not enrolled")


async def test_sixty_awkwardly_named_units_all_show_on_both_platforms(fakes):
    names = [f"E_{number} <&> \N{FIRE ENGINE}" for number in range(100, 160)]
    engine = fakes.plan.units[0]
    units = [
        engine.model_copy(update={"resource": engine.resource.model_copy(update={"name": n})}) for n in names
    ]
    fakes.plan = Plan.model_validate(fakes.plan.model_dump() | {"units": units})
    await fakes.start()
    room, ic, duty = await fakes.activate(), fakes.on_slack["ic"], fakes.on_telegram["duty"]
    for count in (19, 20, 21):
        await fakes.slack.command(ic, f"need {count} engines", room)
        await fakes.slack.command(ic, "accept", room)

    await fakes.slack.command(ic, "roster", room)
    fakes.telegram.say(duty, "roster")

    for shown in (lambda: fakes.slack.messages(room), lambda: fakes.telegram.messages(duty, "E_")):
        await fakes.slack.until(lambda s=shown: all(any(name in m.text for m in s()) for name in names))


async def test_an_edited_order_orders_nothing_and_offers_the_correction(live):
    slack, room = live.slack, await live.activate()
    typed = (await slack.mention(live.on_slack["ic"], room, "need 2 engines")).message

    await slack.edit(typed, f"<@{slack.bot_user}> need 3 engines")

    assert (await slack.wait_for(room, "3 engines")).buttons
    (request,) = (await live.state()).incidents[1].requests
    assert len(request.places) == 2
    assert [heard.how for heard in await live.recorded(Heard)][-2:] == ["command", "edit"]


async def test_a_second_incident_cannot_take_a_committed_unit(live):
    slack, (_, card) = live.slack, await offer_to_birch(live)
    await live.telegram.answered(live.telegram.tap(live.on_telegram["birch"], card, "Accept"))

    await slack.command(live.on_slack["elm"], "activate Mill fire")
    await slack.command(live.on_slack["elm"], "need Birch Tender 11")

    await slack.wait_for(live.on_slack["elm"], "already committed to CR 200")
    assert (await live.state()).incidents[2].assignments == {}


async def test_a_wrong_an_expired_and_a_right_code_each_get_a_clear_reply(live):
    admin, probie = live.on_slack["admin"], live.telegram.add_user("probie")

    async def code(name):
        await live.slack.command(admin, f"invite {name} as member for Birch")
        return (await live.slack.wait_for(admin, name)).text.partition("join ")[2].split()[0].rstrip(".")

    old = await code("rookie")
    await live.wait(days=3, minutes=1)
    new = await code("probie")
    for typed, reply in ((new[::-1], "is wrong"), (old, "expired"), (new, "You are enrolled as probie")):
        live.telegram.say(probie, f"join {typed}")
        await live.telegram.wait_for(probie, reply)


async def test_a_flood_is_refused_once_while_others_and_safety_reports_go_through(fakes):
    fakes.env["TONEOUT_MESSAGES_PER_MINUTE"] = "31"
    await fakes.start()
    slack, ic, room = fakes.slack, fakes.on_slack["ic"], await fakes.activate()
    slack.link.ack_timeout = 30

    flood = [asyncio.create_task(slack.say(ic, room, f"update {number}")) for number in range(60)]
    await asyncio.sleep(0)
    await slack.command(fakes.on_slack["duty"], "need Birch Tender 11", room)
    await asyncio.gather(*flood)
    await slack.say(ic, room, "evacuate evacuate evacuate")

    speakers = [heard.speaker for heard in await fakes.recorded(Heard)]
    assert (len(speakers), speakers.index("duty") < 30) == (63, True)
    await slack.wait_for(room, "EVACUATE")
    await slack.wait_for(room, "Too many messages")
    assert sum("Too many messages" in message.text for message in slack.messages(room)) == 1
