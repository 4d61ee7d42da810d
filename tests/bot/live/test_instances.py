"""Two processes serving one county from PostgreSQL."""


async def test_when_the_instance_that_sends_is_killed_the_other_carries_on(fakes, toneout, postgres):
    slack, telegram, birch = fakes.slack, fakes.telegram, fakes.on_telegram["birch"]
    url = postgres.new_url()
    first = await toneout("run", TONEOUT_DATABASE_URL=url)
    await slack.connected(within=60)
    await toneout("run", TONEOUT_DATABASE_URL=url)
    await slack.connected(2, within=60)
    # The fake gives input to the newest socket, so one instance decides and the other sends.
    room = await fakes.activate()
    await slack.command(fakes.on_slack["ic"], "need Birch Tender 11", room)
    offer = await telegram.wait_for(birch, button="Accept", within=20)
    await slack.wait_for(room, "Request 1 for", within=20)

    first.kill()
    telegram.tap(birch, offer, "Accept")

    await telegram.wait_for(birch, "ORDERS", within=30)
    await slack.wait_for(room, "Roster for", within=30)
    assert sum("Request 1 for" in message.text for message in slack.messages(room)) == 1
    assert not any("Conflict" in refusal.description for refusal in telegram.refusals)
