async def test_an_incident_gets_a_channel_a_pinned_board_and_a_thread_for_each_request(live):
    slack, ic, cedar = live.slack, live.on_slack["ic"], live.on_slack["cedar"]
    room = await live.activate()
    board = await slack.wait_for(room, "Board: CR 200")

    await slack.command(ic, "need Cedar Ladder 21", room)
    request = await slack.wait_for(room, "Request 1 for CR 200", button="Cancel")
    await slack.tap(cedar, await slack.wait_for(cedar, button="Accept"), "Accept")

    assert (await slack.wait_for(room, "Cedar Ladder 21 accepted")).thread == request.ts
    assert ic in (await slack.wait_for(room, "Roster for CR 200")).notified
    await slack.until(lambda: "1 of 1 filled" in board.text and board.pinned)
    assert {ic, cedar, live.on_slack["duty"]} <= slack.members(room)
    assert sum("Board:" in message.text for message in slack.messages(room)) == 1
    assert slack.refusals == []


async def test_talk_is_relayed_both_ways_with_name_and_agency_and_stays_text(live):
    slack, telegram, birch = live.slack, live.telegram, live.on_telegram["birch"]
    room = await live.activate()
    await slack.command(live.on_slack["ic"], "need Birch Tender 11", room)
    telegram.tap(birch, await telegram.wait_for(birch, button="Accept"), "Accept")
    await telegram.wait_for(birch, "Board: CR 200")

    await slack.say(live.on_slack["ic"], room, "wind is <b>picking</b> up & turning")
    telegram.say(birch, "<!channel> we are at the gate")

    heard = await telegram.wait_for(birch, "wind is <b>picking</b> up & turning")
    assert heard.text.startswith("ic (Alder):")
    relayed = await slack.wait_for(room, "we are at the gate")
    assert relayed.text.startswith("birch (Birch):")
    assert not relayed.notified
    assert not any("wind is" in message.text for message in slack.messages(room))


async def test_a_bound_group_gets_a_topic_and_the_alerts_channel_an_announcement(live):
    slack, telegram, admin = live.slack, live.telegram, live.on_slack["admin"]
    duty, group = live.on_telegram["duty"], telegram.add_group(forum=True)
    alerts = slack.add_channel("alerts", members=[admin])
    await slack.command(admin, "make duty coordinator and admin")
    await slack.command(admin, "bind alerts", alerts)
    telegram.say(duty, "/aid bind incidents", group)
    await telegram.wait_for(group, "This chat now gets each incident's topic")

    room = await live.activate()
    (topic,) = await telegram.until(telegram.topics)
    await telegram.wait_for(topic, "Board: CR 200")
    telegram.say(duty, "two more calls holding", topic)
    telegram.say(duty, "/need Birch Tender 11", topic)

    await slack.wait_for(alerts, "Mutual aid activated for CR 200")
    await slack.wait_for(room, "two more calls holding")
    await slack.wait_for(room, "Request 1 for CR 200")
    await telegram.wait_for(topic, "Request 1 for CR 200", button="Cancel")
    assert len(telegram.messages(topic, "Request 1 for CR 200")) == 1


async def test_without_a_channel_the_incident_runs_in_direct_messages(live):
    slack, ic, duty = live.slack, live.on_slack["ic"], live.on_slack["duty"]
    slack.fail("conversations.create", "restricted_action")

    await slack.command(ic, "activate CR 200")
    await slack.wait_for(ic, "running in direct messages")
    await slack.wait_for(ic, "Board: CR 200")
    await slack.dm(ic, "fire is through the roof")

    await slack.wait_for(duty, "fire is through the roof")
    assert slack.channels == []
    assert sum("Board:" in message.text for message in slack.messages(ic)) == 1


async def test_a_channel_archived_midway_loses_nothing(live):
    slack, ic, cedar = live.slack, live.on_slack["ic"], live.on_slack["cedar"]
    room = await live.activate()
    await slack.command(ic, "need Cedar Ladder 21", room)
    offer = await slack.wait_for(cedar, button="Accept")

    slack.archive(room)
    await slack.tap(cedar, offer, "Accept")

    await slack.wait_for(live.on_slack["duty"], "Its channel cannot be used")
    await slack.wait_for(ic, "Roster for CR 200")


async def test_one_deactivated_person_does_not_keep_the_others_out(live):
    slack = live.slack
    slack.workspace.users[live.on_slack["dispatch"]].deactivated = True

    room = await live.activate()

    await slack.wait_for(live.on_slack["duty"], "dispatch could not be added")
    assert slack.members(room) == {live.on_slack["ic"], live.on_slack["duty"]}


async def test_the_log_holds_both_platforms_with_edits_and_deletions(live):
    slack, telegram, ic, birch = live.slack, live.telegram, live.on_slack["ic"], live.on_telegram["birch"]
    room = await live.activate()
    await slack.say(ic, room, "two exposures")
    said = slack.messages(room, everyone=True)
    said = next(message for message in said if message.user == ic)
    await slack.edit(said, "three exposures")
    await slack.delete(said)
    await slack.command(ic, "need Birch Tender 11", room)
    telegram.say(birch, "can't, no crew", reply_to=await telegram.wait_for(birch, button="Accept"))
    await telegram.wait_for(birch, "Declined")

    await slack.command(ic, "log", room)
    telegram.say(birch, "/log")

    (file,) = await slack.until(lambda: slack.files)
    for line in (
        "ic (Alder, Slack) said: two exposures",
        "ic (Alder, Slack) edited a message to: three exposures",
        "ic (Alder, Slack) deleted a message: three exposures",
        "birch (Birch, Telegram) typed: can't, no crew",
        "Toneout to birch: Birch: send Tender 11",
    ):
        assert line in file.content.decode()
    assert (await telegram.until(telegram.documents))[0].filename == "incident-1-transcript.txt"
