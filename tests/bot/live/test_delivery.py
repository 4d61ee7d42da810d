import asyncio


async def offered(live, order="need Birch Tender 11"):
    room = await live.activate()
    await live.slack.command(live.on_slack["ic"], order, room)
    return room


async def offers(live):
    return (await live.state()).incidents[1].requests[0].offers


async def test_an_accept_on_telegram_changes_the_slack_copies_too(live):
    await offered(live, "need Cedar Ladder 21")
    deputy = live.on_telegram["cedar-deputy"]
    copies = [await live.slack.wait_for(live.on_slack[n], button="Accept") for n in ("cedar", "cedar-deputy")]

    live.telegram.tap(deputy, await live.telegram.wait_for(deputy, button="Accept"), "Accept")

    await live.slack.until(
        lambda: all("accepted by cedar-deputy" in c.text and not c.buttons for c in copies)
    )


async def test_a_blocked_bot_is_not_delivered_and_the_next_agency_is_asked(live):
    live.on_telegram["birch"].blocked = True

    await offered(live)

    await live.slack.wait_for(live.on_slack["duty"], "Not delivered to Birch: phone them")
    await live.slack.wait_for(live.on_slack["ic"], "send Tender 2")
    assert (await offers(live))[0].result == "undelivered"


async def test_an_offer_that_cannot_get_through_in_a_minute_is_not_called_no_answer(live):
    birch = live.on_telegram["birch"]
    outage = live.telegram.fail("sendMessage", 502, "Bad Gateway", times=10_000)
    await offered(live)

    await live.wait(seconds=61)
    await live.slack.wait_for(live.on_slack["duty"], "Not delivered to Birch")
    outage.end()

    late = await live.telegram.wait_for(birch, "This reached you late", within=20)
    assert "Do not respond without orders" in late.text


async def test_a_slack_send_that_timed_out_but_arrived_is_not_sent_again(live):
    room = await live.activate()
    cedar = live.on_slack["cedar"]
    await live.slack.wait_for(room, "Board")
    await live.slack.until(
        lambda: all(live.slack.messages(live.on_slack[n]) for n in ("ic", "duty", "dispatch"))
    )
    live.slack.accept_then_drop("chat.postMessage", times=3)

    await live.slack.command(live.on_slack["ic"], "need Cedar Ladder 21", room)
    await live.slack.tap(cedar, await live.slack.wait_for(cedar, button="Accept"), "Accept")
    await live.slack.wait_for(cedar, "ORDERS")
    await live.slack.wait_for(room, "Roster for")
    await live.slack.wait_for(cedar, "CR 200, Ladder 21:")

    assert sum("Request 1 for" in message.text for message in live.slack.messages(room)) == 1
    assert [m.text.partition(":")[0] for m in live.slack.messages(cedar)][:2] == [
        "CR 200, Ladder 21",
        "ORDERS",
    ]


async def test_both_copies_of_a_doubled_telegram_offer_commit_one_unit(live):
    telegram, birch = live.telegram, live.on_telegram["birch"]
    telegram.accept_then_drop("sendMessage", chat=birch)
    await offered(live)
    copies = await telegram.until(
        lambda: telegram.messages(birch, "send Tender 11")[1:] and telegram.messages(birch)
    )

    taps = [telegram.tap(birch, copy, "Accept") for copy in copies[:2]]

    assert "already accepted" in await telegram.answered(taps[1])
    assert len((await live.state()).incidents[1].assignments) == 1


async def test_an_offer_overtakes_talk_that_waits_behind_a_rate_limit(live):
    telegram, birch, ic = live.telegram, live.on_telegram["birch"], live.on_slack["ic"]
    room = await offered(live)
    telegram.tap(birch, await telegram.wait_for(birch, button="Accept"), "Accept")
    await telegram.wait_for(birch, "Roster for")
    limit = telegram.rate_limit("sendMessage", chat=birch, times=10_000)
    for number in range(40):
        await live.slack.say(ic, room, f"update {number}")

    await live.slack.command(ic, "need Birch Brush 11", room)
    before = len(telegram.messages(birch))
    limit.end()

    await telegram.wait_for(birch, "update 39", within=20)
    texts = [message.text for message in telegram.messages(birch)[before:]]
    assert "send Brush 11" in texts[0]
    assert [text.split()[-1] for text in texts if "update" in text] == [str(n) for n in range(40)]


async def test_an_evacuation_overtakes_an_offer_that_waits(live):
    telegram, birch, ic = live.telegram, live.on_telegram["birch"], live.on_slack["ic"]
    room = await offered(live)
    telegram.tap(birch, await telegram.wait_for(birch, button="Accept"), "Accept")
    await telegram.wait_for(birch, "Roster for")
    limit = telegram.rate_limit("sendMessage", chat=birch, times=10_000)

    await live.slack.command(ic, "need Birch Brush 11", room)
    await live.slack.command(ic, "evacuate, the wind has turned", room)
    # An attempt at the offer that was already on its way cannot be overtaken.
    await telegram.until(
        lambda: any(
            str(call.params["chat_id"]) == str(birch.id) and "wind has turned" in call.params["text"]
            for call in telegram.calls_to("sendMessage")
        ),
        within=10,
    )
    before = len(telegram.messages(birch))
    limit.end()

    await telegram.wait_for(birch, "send Brush 11", within=20)
    assert "the wind has turned" in telegram.messages(birch)[before].text


async def test_many_changes_merge_into_few_edits_and_the_last_is_right(fakes):
    await fakes.start(paced=True)
    slack, ic = fakes.slack, fakes.on_slack["ic"]
    room = await fakes.activate()
    board = await slack.wait_for(room, "Board")

    for number in range(25):
        await slack.dm(ic, f"Engine 1 {'staged' if number % 2 else 'enroute'}")
    await slack.dm(ic, "set mission hold the creek")

    await slack.until(lambda: "hold the creek" in board.text, within=60)
    assert "En route (1)" in board.text
    assert len(board.edits) < 13


async def test_commands_are_acknowledged_while_the_web_api_hangs(live):
    room = await live.activate()
    live.slack.delay(60)

    # The fake raises unless it is acknowledged within Slack's three seconds.
    await live.slack.command(live.on_slack["ic"], "need Birch Tender 11", room)

    await live.telegram.wait_for(live.on_telegram["birch"], "send Tender 11")
    live.slack.heal()


async def test_an_outage_lapses_an_offer_once_and_the_next_agency_gets_its_full_time(live):
    await offered(live, "need 1 brush truck from Birch")
    await live.telegram.wait_for(live.on_telegram["birch"], button="Accept")
    await live.stop()
    live.ahead += live.plan.timing.to_answer("immediate") * 2.4

    await live.start()

    await live.slack.wait_for(live.on_slack["ic"], "send Brush 1")
    first, second = await offers(live)
    assert (first.result, second.result) == ("undelivered", "pending")
    assert first.reason == "Toneout was down, so an answer may have been lost"
    assert second.time_allowed == live.plan.timing.to_answer("immediate")
    assert second.made_at >= first.made_at + live.ahead


async def test_an_order_that_arrives_late_needs_a_tap(live):
    room = await live.activate()
    ic = live.on_slack["ic"]

    await live.slack.mention(ic, room, "need Birch Tender 11", age=400)

    question = await live.slack.wait_for(room, "took 6 minutes to arrive")
    assert (await live.state()).incidents[1].requests == []
    await live.slack.tap(ic, question, "Order it now")
    await live.telegram.wait_for(live.on_telegram["birch"], "send Tender 11")


async def test_two_officers_accepting_the_last_place_together_send_one_unit(live):
    slack, room = live.slack, await offered(live, "need 1 ambulance")
    await slack.wait_for(live.on_slack["cedar"], button="Accept")
    await slack.command(live.on_slack["ic"], "ask everyone", room)
    cards = {n: await slack.wait_for(live.on_slack[n], button="Accept") for n in ("elm", "maple")}

    await asyncio.gather(*(slack.tap(live.on_slack[name], card, "Accept") for name, card in cards.items()))

    (assignment,) = (await live.state()).incidents[1].assignments.values()
    (loser,) = cards.keys() - {assignment.resource.agency.lower()}
    await slack.wait_for(live.on_slack[loser], "Do not respond to CR 200")


async def test_an_agencys_group_gets_its_offers_also_after_it_becomes_a_supergroup(live):
    telegram, birch = live.telegram, live.on_telegram["birch"]
    group = telegram.add_group("Birch")
    telegram.say(birch, "/aid bind", group)
    await telegram.wait_for(group, "This chat now gets Birch's offers")
    moved = telegram.migrate(group, announce=False)

    room = await offered(live)
    card = await telegram.wait_for(moved, "send Tender 11", button="Accept")
    await live.stop()
    await live.start()
    refused = telegram.tap(live.on_telegram["firefighter"], card, "Accept")
    assert "Only an officer of Birch" in await telegram.answered(refused)
    telegram.tap(birch, card, "Accept")

    await telegram.wait_for(moved, "ORDERS: Birch Tender 11")
    await live.slack.wait_for(room, "Roster for")


async def test_an_offer_in_doubt_does_not_wait_for_slacks_history(live):
    room, cedar = await live.activate(), live.on_slack["cedar"]
    await live.slack.wait_for(room, "Board")
    live.slack.rate_limit("conversations.history", after=600, times=50)
    live.slack.http_error("chat.postMessage", times=8)

    await live.slack.command(live.on_slack["ic"], "need Cedar Ladder 21", room)

    assert "Ladder 21" in (await live.slack.wait_for(cedar, button="Accept", within=20)).text
    assert live.slack.called("conversations.history")
