"""Mentions, reactions, topics, live locations and removals, through the real SDKs."""

import pytest

from domain.events.activation import LocationUpdated, ParticularsSet
from domain.events.conversation import Redacted
from domain.events.people import PersonChanged
from storage.db.texts import Texts
from storage.plans import load_plan


async def lines_with(live, words):
    return await live.read(lambda db: Texts(db).lines_with(words, 9))


@pytest.mark.parametrize("mention", ["<@{}>", "<@{}|j.smith>", "<@{}|elm>"])
async def test_a_slack_mention_names_the_holder_of_the_account(live, mention):
    slack, ic, cedar = live.slack, live.on_slack["ic"], live.on_slack["cedar"]
    room = await live.activate()

    await slack.mention(
        ic, room, f"assign {mention.format(live.on_slack['maple'])} as safety officer", raw=True
    )
    await slack.command(ic, f"transfer command to {mention.format(cedar)}", room, raw=True)

    await slack.wait_for(cedar, button="Assume command")
    await slack.wait_for(room, "maple is safety officer")


async def test_a_mentioned_stranger_is_not_taken_for_a_namesake_and_can_be_invited(live):
    slack, ic, stranger = live.slack, live.on_slack["ic"], live.slack.add_user("elm")
    room = await live.activate()

    await slack.command(ic, f"transfer command to <@{stranger}|elm>", room, raw=True)
    await slack.wait_for(room, "@elm")
    assert not any("Assume command" in message.buttons for message in slack.messages(live.on_slack["elm"]))

    await slack.command(ic, f"invite <@{stranger}|probie> as officer", raw=True)
    await slack.wait_for(ic, "Code for probie, officer of Alder")
    await slack.dm(ic, "invite <@U07ABCDEF12>")
    await slack.wait_for(ic, "did not give me that person's name")


async def test_a_mention_in_talk_is_relayed_as_a_name(live):
    room = await live.activate()

    birch = live.on_telegram["birch"]
    await live.telegram.confirmed(live.telegram.say(birch, "say we are close"))

    await live.slack.say(live.on_slack["ic"], room, f"<@{live.on_slack['cedar']}> come to the CP")

    await live.telegram.wait_for(birch, "@cedar come to the CP")


async def test_a_telegram_mention_is_by_id_or_by_a_username_that_has_been_seen(live):
    telegram, birch, member = live.telegram, live.on_telegram["birch"], live.on_telegram["firefighter"]
    by_id = [{"type": "text_mention", "offset": 8, "length": 5, "user": member.as_user()}]
    telegram.say(birch, "qualify Jo 🚒 as STEN", entities=by_id)
    await telegram.wait_for(birch, "Qualified as STEN")

    member.username = "Jo_Hose"
    telegram.say(member, "help")
    await telegram.wait_for(member, "What you can type")
    await live.stop()
    await live.start()
    telegram.say(birch, "make @jo_hose officer")
    await telegram.wait_for(birch, "firefighter is now officer")

    newcomer = telegram.add_user("Other")
    member.username, newcomer.username = "", "jo_hose"
    telegram.say(newcomer, "hello")
    telegram.say(birch, "make @jo_hose member")
    await telegram.wait_for(birch, "I know nobody")
    assert len(await live.recorded(PersonChanged)) == 2


async def test_a_reaction_brings_back_neither_a_redacted_line_nor_the_search_for_it(live):
    telegram, duty = live.telegram, live.on_telegram["duty"]
    await live.slack.command(live.on_slack["admin"], "make duty admin")
    await live.activate()
    said = telegram.say(duty, "patient is Quincy Adler")
    search = telegram.say(duty, "redact Quincy Adler")
    telegram.tap(duty, await telegram.wait_for(duty, button="Redact"), "Redact")
    await live.recorded(Redacted)

    await telegram.confirmed(telegram.react(said))
    await telegram.confirmed(telegram.react(search))
    await telegram.confirmed(telegram.edit(said, "the patient is Quincy Adler"))

    assert await lines_with(live, "Quincy") == []


async def test_bind_in_a_topic_binds_that_topic(live):
    telegram, duty, birch = live.telegram, live.on_telegram["duty"], live.on_telegram["birch"]
    group = telegram.add_group(forum=True)
    alerts, offers = telegram.add_topic(group, "Alerts"), telegram.add_topic(group, "Birch")
    await live.slack.command(live.on_slack["admin"], "make duty admin")
    telegram.say(duty, "/aid bind alerts", alerts)
    telegram.say(birch, "/aid bind this topic to Birch", offers)
    await telegram.wait_for(offers, "This topic now gets Birch's offers")

    room = await live.activate()
    await live.slack.command(live.on_slack["ic"], "need Birch Tender 11", room)
    offer = await telegram.wait_for(offers, button="Accept")
    telegram.tap(birch, offer, "Accept")

    await telegram.wait_for(alerts, "CR 200")
    await telegram.until(lambda: "Accept" not in offer.buttons)
    assert all(message.topic for message in telegram.messages(group))
    telegram.say(duty, "readiness")
    assert "cannot be used" not in (await telegram.wait_for(duty, "eady")).text


async def test_a_live_location_is_followed_on_one_card_and_moves_the_incident_only_by_a_tap(live):
    telegram, birch = live.telegram, live.on_telegram["birch"]
    centre = live.plan.centre
    lat, lon = round(centre.lat, 2), round(centre.lon, 2)
    telegram.say(birch, "activate Mill Road")
    room = await live.slack.wait_for_channel("inc-1")
    shared = telegram.share_location(birch, lat, lon, live=True)
    card = await live.slack.wait_for(room, f"Live location of birch: {lat:.5f}")

    await telegram.confirmed(telegram.move_location(shared, lat + 0.001, lon))
    assert len(await live.recorded(LocationUpdated)) == 1
    await live.wait(minutes=1)
    telegram.move_location(shared, lat + 0.002, lon)
    await live.slack.until(lambda: f"{lat + 0.002:.5f}" in card.text)
    assert (await live.state()).incidents[1].position.lat == lat

    telegram.tap(birch, await telegram.wait_for(birch, "Live location"), "Put the incident here")
    assert (await live.recorded(ParticularsSet, 2))[-1].particulars.position.lat == pytest.approx(lat + 0.002)


async def test_a_strangers_live_location_is_answered_once(live):
    telegram, stranger = live.telegram, live.telegram.add_user("Passer By")
    shared = telegram.share_location(stranger, 30.5, -97.4, live=True)
    await telegram.wait_for(stranger, "not enrolled")

    telegram.move_location(shared, 30.6, -97.4)
    telegram.say(stranger, "join")

    await telegram.wait_for(stranger, "Which agency")
    assert len(telegram.messages(stranger)) == 2


async def remove(live, name):
    admin = live.on_slack["admin"]
    await live.slack.command(admin, f"remove <@{live.on_slack[name]}>")
    await live.slack.tap(admin, await live.slack.wait_for(admin, button="Remove"), "Remove")


async def test_someone_removed_leaves_the_channels_and_comes_back_if_enrolled_again(live):
    slack, admin, dispatch = live.slack, live.on_slack["admin"], live.on_slack["dispatch"]
    room = await live.activate()
    await slack.until(lambda: dispatch in slack.members(room))
    alerts = slack.add_channel("alerts", private=True, members=[admin, dispatch])
    social = slack.add_channel("social", private=True, members=[dispatch])
    await slack.command(admin, "bind alerts", alerts)

    await remove(live, "dispatch")
    await slack.until(lambda: dispatch not in slack.members(room) | slack.members(alerts))
    assert dispatch in slack.members(social)

    await slack.command(admin, "invite dispatch as dispatcher")
    code = (await slack.wait_for(admin, "Code for dispatch")).text.partition("join ")[2][:9]
    await slack.dm(dispatch, f"`join {code}`")
    await slack.until(lambda: dispatch in slack.members(room))
    assert slack.refusals == []


async def test_someone_taken_out_of_the_plan_leaves_the_channels(live):
    slack, dispatch = live.slack, live.on_slack["dispatch"]
    room = await live.activate()
    await slack.until(lambda: dispatch in slack.members(room))

    live.edit("people.csv", dispatch, "")
    await live.thread.call(lambda: live.thread.engine.adopt(load_plan(live.folder)))

    await slack.until(lambda: dispatch not in slack.members(room))


async def test_whoever_removed_them_is_told_of_each_channel_that_they_are_left_in(live):
    slack, admin, dispatch = live.slack, live.on_slack["admin"], live.on_slack["dispatch"]
    room = await live.activate()
    await slack.until(lambda: dispatch in slack.members(room))
    await slack.command(admin, "bind alerts", slack.add_channel("alerts", members=[admin, dispatch]))
    slack.methods.scopes.remove("groups:write")

    await remove(live, "dispatch")

    told = await slack.wait_for(admin, "dispatch may still be able to read")
    assert "install it again from the current manifest (#inc-1-cr-200)" in told.text
    assert "public channel (#alerts)" in told.text
