"""`readiness`, `test page` and reloading, on both platforms."""

import signal


async def logged(bot, words):
    while words not in (line := (await bot.stderr.readline()).decode()):
        assert line, f"it ended without logging {words!r}"
        assert "Traceback" not in line
    return line


async def test_readiness_asks_the_platforms_and_answers_where_it_was_asked(live):
    slack, telegram, duty = live.slack, live.telegram, live.on_telegram["duty"]
    await slack.command(live.on_slack["admin"], "readiness")
    well = await slack.wait_for(live.on_slack["admin"], "Example County. Ready")
    assert "every scope" in well.text
    assert "as @toneout_bot" in well.text

    slack.methods.scopes.discard("files:write")
    live.edit("units.csv", "Ladder 1,aerial", "Ladder 1,zeppelin")
    telegram.say(duty, "readiness")

    ill = await telegram.wait_for(duty, "NOT READY: 2 to fix")
    assert "lacks the scopes files:write" in ill.text
    assert "an older plan is in force. units.csv row 4" in ill.text
    assert (slack.link.sockets_opened, slack.refusals) == (1, [])


async def test_readiness_reports_one_platform_being_down_on_the_other(live):
    await live.telegram.go_offline()

    await live.slack.command(live.on_slack["admin"], "readiness")

    report = await live.slack.wait_for(live.on_slack["admin"], "NOT READY", within=30)
    assert "Telegram did not answer" in report.text
    assert live.telegram.token[11:] not in report.text


async def test_a_test_page_tells_answered_from_silent_from_undelivered(live):
    slack, telegram, admin = live.slack, live.telegram, live.on_slack["admin"]
    ic, birch = live.on_slack["ic"], live.on_telegram["birch"]
    live.on_telegram["dogwood"].started = False
    await slack.command(admin, "test page")
    running = await slack.wait_for(admin, "Test page of")

    await slack.tap(ic, await slack.wait_for(ic, "TEST PAGE"), "Acknowledge")
    telegram.tap(birch, await telegram.wait_for(birch, "TEST PAGE"), "Acknowledge")
    await slack.until(lambda: "2 of 16 answered" in running.text and "dogwood" in running.text)
    await slack.wait_for(live.on_slack["elm"], "TEST PAGE")
    await live.stop()
    await live.start()
    await live.wait(minutes=10)

    result = await slack.wait_for(admin, "No officer answered for Cedar, Dogwood, Elm", after=running)
    undelivered, _, rest = result.text.partition("No answer")
    silent, _, answered = rest.partition("Answered")
    assert "Dogwood: dogwood, 555-0108 (they have not started the bot)" in undelivered
    assert "Elm: elm, 555-0109" in silent
    assert "dogwood" not in silent
    assert answered.strip() == "ic and birch"
    await slack.command(admin, "readiness")
    await slack.wait_for(admin, "Nobody is reachable at Dogwood.")


async def test_an_exercise_is_marked_in_every_message_and_leaves_the_unit_free(live):
    slack, telegram, ic, birch = live.slack, live.telegram, live.on_slack["ic"], live.on_telegram["birch"]
    group = telegram.add_group(forum=True)
    live.edit("county.toml", '"williamson"', f'"williamson"\n[chat]\ntelegram_group = "{group.id}"')
    await slack.command(live.on_slack["admin"], "reload")
    reloaded = await slack.wait_for(live.on_slack["admin"], "Rules changed: chat.")
    await slack.command(ic, "activate drill Barn fire, staging High school")
    room = await slack.wait_for_channel("inc-1-drill", member=ic)
    await slack.command(ic, "need Birch Tender 11", room)
    telegram.tap(birch, await telegram.wait_for(birch, button="Accept"), "Accept")
    await slack.wait_for(room, "Roster for")
    await telegram.wait_for(group, "Roster for")

    sent = [*telegram.messages(), *(m for chat in slack.workspace.channels for m in slack.messages(chat))]
    assert [message.text for message in sent if "DRILL" not in message.text] == [reloaded.text]
    assert "DRILL" in telegram.topics(group)[0].name
    await slack.command(live.on_slack["admin"], "readiness")
    await slack.wait_for(live.on_slack["admin"], "45 of 45 units are available")


async def test_reload_in_chat_enrols_whoever_was_added_to_the_file(live):
    admin, newcomer = live.on_slack["admin"], live.telegram.add_user("lieutenant", 9100)
    live.edit("people.csv", "firefighter,", "lieutenant,Birch,officer,,9100,,\nfirefighter,")

    await live.slack.command(admin, "reload")

    assert (await live.slack.wait_for(admin, "in force")).text.endswith("People added: lieutenant.")
    await live.slack.command(live.on_slack["ic"], "need Birch Tender 11", await live.activate())
    await live.telegram.wait_for(newcomer, "send Tender 11")


async def test_a_hangup_reloads_and_a_bad_plan_leaves_the_old_one_even_across_a_restart(fakes, toneout):
    slack, ic = fakes.slack, fakes.on_slack["ic"]
    bot = await toneout("run")
    await logged(bot, "Serving")
    fakes.edit("units.csv", "Tender 11", "Tender 12")
    bot.send_signal(signal.SIGHUP)
    assert "Units added: Birch Tender 12." in await logged(bot, "reloaded")

    fakes.edit("units.csv", "Tender 12,tender", "Tender 13,zeppelin")
    bot.send_signal(signal.SIGHUP)
    assert "units.csv row" in await logged(bot, "the old one stays in force")
    bot.terminate()
    assert await bot.wait() == 0
    bot = await toneout("run")
    assert "zeppelin" in await logged(bot, "the old one stays in force")
    await slack.connected(2, within=60)

    await slack.command(ic, "need Birch Tender 12", await fakes.activate())
    await fakes.telegram.wait_for(fakes.on_telegram["birch"], "send Tender 12", within=20)


async def test_a_hangup_while_starting_does_not_end_the_bot(fakes, toneout):
    fakes.telegram.delay("getMe", 1)
    bot = await toneout("run")
    await fakes.slack.connected(within=60)

    bot.send_signal(signal.SIGHUP)

    assert "Nothing has changed" in await logged(bot, "reloaded")


async def test_a_bad_plan_with_no_older_one_stops_the_start_and_makes_no_database(fakes, toneout, tmp_path):
    fakes.edit("units.csv", "Ladder 1,aerial", "Ladder 1,zeppelin")

    for command in (("run",), ("admin", "deputy chief")):
        process = await toneout(*command)
        out, log = await process.communicate()
        assert (process.returncode, out) == (2, b"")
        assert log.startswith(b"units.csv row 4")
    assert not (tmp_path / "toneout.db").exists()


async def test_a_test_page_held_up_by_an_outage_is_not_called_no_answer(live):
    slack, admin = live.slack, live.on_slack["admin"]
    outage = live.telegram.fail("sendMessage", 502, "Bad Gateway", times=None)
    await slack.command(admin, "test page")
    running = await slack.wait_for(admin, "Test page of")

    await live.wait(minutes=10)

    result = await slack.wait_for(admin, "No officer answered", after=running)
    assert "Birch: birch" in result.text.partition("No answer")[0]
    outage.end()
    await slack.until(lambda: "Birch: birch" in running.text.partition("No answer")[2], within=30)


async def test_reload_in_chat_names_what_is_wrong_and_keeps_the_old_plan(live):
    admin = live.on_slack["admin"]
    live.edit("units.csv", "Tender 11,tender", "Tender 12,zeppelin")

    await live.slack.command(admin, "reload")

    assert "zeppelin" in (await live.slack.wait_for(admin, "the old one stays in force")).text
    assert (await live.state()).plan == live.plan
