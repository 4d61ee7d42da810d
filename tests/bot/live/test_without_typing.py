import re


async def test_slack_forms_activate_and_order(live):
    slack, ic = live.slack, live.on_slack["ic"]
    await slack.command(ic)
    await slack.tap(ic, await slack.wait_for(ic, button="Activate"), "Activate")

    refused = await slack.submit(
        ic, name="Mill, north yard", staging="Lot B, 2 engines deep", position="the mill"
    )
    assert "holds no coordinates" in refused.errors["position"]
    await slack.submit(ic, name="Mill, north yard", staging="Lot B, 2 engines deep")
    await slack.tap(ic, await slack.wait_for(ic, "is activated"), "Order resources")
    await slack.submit(ic, what="Brush trucks", count="2", report_to='gate 3, "no 2 tenders"')

    await slack.wait_for(ic, "Request 1 for Mill, north yard: 2 Type 3/4/5/6 engines, report to")
    offer = await live.telegram.wait_for(live.on_telegram["birch"], "send Brush 11")
    assert "Report to: gate 3, 'no 2 tenders'" in offer.text
    assert len((await live.state()).incidents) == 1
    assert slack.refusals == []


async def test_the_details_form_changes_only_what_was_changed(live):
    slack, ic = live.slack, live.on_slack["ic"]
    room = await live.activate()
    await slack.tap(ic, await slack.wait_for(ic, "is activated"), "Add details")

    await slack.submit(ic, size_up="40 acres", staging="High school", mission="hold the creek")

    assert "Staging" not in (await slack.wait_for(room, "CR 200. Mission: hold the creek")).text


async def test_app_home_shows_my_offers_units_and_incidents_and_a_stranger_nothing(live):
    slack, cedar, visitor = live.slack, live.on_slack["cedar"], live.slack.add_user("visitor")
    await slack.command(live.on_slack["ic"], "need Cedar Ladder 21", await live.activate())

    await slack.open_home(cedar)
    await slack.open_home(visitor)

    home = await slack.until(lambda: slack.home(cedar))
    assert all(
        words in home.text for words in ("send Ladder 21", "Incident 1: CR 200", "Medic 21 · available")
    )
    await slack.tap(cedar, home, "Accept")
    await slack.until(lambda: "Ladder 21 · assigned · CR 200" in slack.home(cedar).text)
    assert "CR 200" not in (await slack.until(lambda: slack.home(visitor))).text


async def test_a_chief_with_only_telegram_runs_a_whole_incident(fakes):
    fakes.env = {name: value for name, value in fakes.env.items() if "SLACK_" not in name or "URL" in name}
    await fakes.start()
    telegram, chief, pecan = fakes.telegram, fakes.on_telegram["sycamore"], fakes.on_telegram["pecan"]

    async def tap(user, text, label):
        telegram.tap(user, await telegram.wait_for(user, text, button=label), label)

    telegram.say(chief, "/start")
    await tap(chief, "No incident is open", "Activate")
    await telegram.wait_for(chief, "Reply with the incident's name")
    telegram.say(chief, "Gin fire")
    await tap(fakes.on_telegram["duty"], "Mutual aid activated for Gin fire", "Acknowledge")
    telegram.share_location(chief, 30.72, -97.45)
    await tap(chief, "is activated", "Order resources")
    await tap(chief, "What do you need", "Tenders")
    await tap(chief, "How many tenders?", "1")
    await tap(pecan, "send Tender 91", "Accept")
    await tap(pecan, "ORDERS", "On scene")
    await telegram.wait_for(chief, "Roster for Gin fire")
    await telegram.wait_for(chief, "Pecan Tender 91: on scene")
    telegram.say(chief, "/aid close")

    await telegram.wait_for(pecan, "Return to quarters")


async def test_an_officer_invites_by_link_and_a_person_links_both_platforms(live):
    slack, telegram, cedar = live.slack, live.telegram, live.on_slack["cedar"]
    room = await live.activate()
    newcomer, second_phone = telegram.add_user("new"), telegram.add_user("cedar")

    await slack.command(cedar, "invite lieutenant as officer")
    link = re.search(r"t\.me/\w+\?start=(\w+)", (await slack.wait_for(cedar, "Code for lieutenant")).text)
    telegram.say(newcomer, f"/start {link[1]}")
    await telegram.wait_for(newcomer, "You are enrolled as lieutenant, officer of Cedar")
    await slack.command(cedar, "link")
    code = re.search(r"join \S+", (await slack.wait_for(cedar, "your other app")).text)
    telegram.say(second_phone, code[0].lower())
    await telegram.wait_for(second_phone, "Linked: Slack and Telegram")
    await slack.command(live.on_slack["ic"], "need Cedar Ladder 21", room)

    await telegram.wait_for(newcomer, "send Ladder 21")
    await telegram.wait_for(second_phone, "send Ladder 21")


async def test_mentions_and_threads_are_enough_without_slash_commands(live):
    slack, ic, cedar = live.slack, live.on_slack["ic"], live.on_slack["cedar"]
    await slack.dm(ic, "activate CR 200")
    room = await slack.wait_for_channel("inc-1", member=ic)
    await slack.mention(ic, room, "need 1 ambulance")
    request = await slack.wait_for(room, "Request 1")

    await slack.mention(ic, room, "make that 2", thread=request)
    await slack.say(cedar, cedar, "can’t, no crew", thread=await slack.wait_for(cedar, button="Accept"))

    assert (await slack.wait_for(room, "It is now for 2 ambulances")).thread == request.ts
    await slack.wait_for(live.on_slack["duty"], "Cedar declined Medic 21")
