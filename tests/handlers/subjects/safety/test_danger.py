"""Words of danger reach a person, whoever says them. The lines are model-written and model-labelled."""

from dataclasses import replace

import pytest

from handlers import receiving
from handlers.messages.inbound import Source, Typed
from handlers.messages.rooms import DRILL
from tests.playing import Game, example_of


@pytest.fixture
def scene():
    script = """
        ic: activate First Street
        duty: acknowledge
        ic: Engine 11, Engine 21, Engine 31 dispatched
        duty: Engine 11, Engine 21, Engine 31 on scene
    """
    with Game.after(script, example_of("gaston")) as game:
        yield game


def alarms(game):
    par = game.state.incidents[1].scene.par
    return [alarm.kind for alarm in par.alarms] if par else []


def orders_to_get_out(game):
    return [message.order for message in game.state.incidents[1].scene.safety_messages]


@pytest.mark.parametrize("how", ["birch", "firefighter says"])
@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("one of my guys is hurt, burns to the hands", "injury"),
        ("firefighter injured on Engine 21", "injury"),
        ("maday maday", "mayday"),
        ("no water mayday mayday", "mayday"),
        ("emergency traffic firefighter through the roof", "trapped"),
        ("ceiling came down on my crew", "collapse"),
        ("Engine 21 rolled over", "crash"),
        ("I can't find my nozzleman", "missing"),
        (f"{'and so on ' * 300}mayday", "mayday"),
    ],
    ids=lambda value: value[-30:],
)
def test_what_is_certain_raises_the_alarm_in_the_senders_words(scene, how, line, kind):
    scene.play(f"{how}: {line}")

    assert alarms(scene) == [kind]
    assert line in scene.sent("ic")
    assert line in scene.sent("duty")
    assert "not understand" not in scene.sent(how.split()[0])


@pytest.mark.parametrize("how", ["birch", "birch says"])
@pytest.mark.parametrize("tapper", ["ic", "duty", "birch"])
def test_what_only_might_be_goes_to_command_and_one_tap_raises_it(scene, how, tapper):
    scene.play(f"""
        {how}: I think the probie is hurt
        expect ic sees POSSIBLE EMERGENCY at First Street: I think the probie is hurt
        expect duty sees I think the probie is hurt
        expect birch sees NO ALARM IS RAISED YET
        expect birch does not see not understand
    """)
    assert alarms(scene) == []

    scene.play(f"restart\n{tapper} taps Raise the alarm\nexpect dispatch sees FIREFIGHTER INJURED")

    assert alarms(scene) == ["injury"]
    assert scene.play("duty taps No emergency").outcome == "refused"


def test_a_possible_emergency_is_repeated_twice_and_stays_on_the_board_until_it_is_answered(scene):
    scene.play("""
        birch: roof collapse
        expect cedar does not see roof collapse
        wait 1m
        expect ic sees NOT ANSWERED
        wait 1m
        expect duty sees NOT ANSWERED
        wait 5m
        expect ic does not see NOT ANSWERED
        cedar: board
        expect cedar sees Possible emergencies that nobody has answered
        expect cedar does not see roof collapse
        ic taps Real, but handled
        expect birch sees is handled, with no alarm, says ic
        cedar: board
        expect cedar does not see Possible emergencies
    """)

    assert alarms(scene) == []


def test_another_crew_cannot_say_that_there_is_no_emergency(scene):
    scene.play("""
        cedar says: Engine 31 is working
        birch says: roof collapse
        cedar taps No emergency
        expect cedar sees Only command or a safety officer
    """)


@pytest.mark.parametrize(
    "line",
    [
        "mayday training last week",
        "if you get in trouble call a mayday early",
        "no firefighters injured",
        "driver trapped in the sedan, starting extrication",
        "homeowner has burns to both hands",
        "stay out of the collapse zone",
        "deputies are evacuating the houses on Ridge Road",
        "hydrant cap is stuck",
    ],
)
def test_look_alikes_alert_nobody(scene, line):
    scene.play(f"birch says: {line}")

    assert [shown.to for shown in scene.last.shown if not shown.edit] == ["#1"]
    assert (alarms(scene), scene.state.danger_reports) == ([], {})


@pytest.mark.parametrize("how", ["ic", "ic says"])
@pytest.mark.parametrize("line", ["all units pull back", "pull all crews out", "evacute the bldg"])
def test_commands_order_to_withdraw_is_sent(scene, how, line):
    scene.play(f"{how}: {line}\nexpect cedar sees EVACUATE at First Street: {line}")

    assert (orders_to_get_out(scene), alarms(scene)) == (["evacuate"], [])


@pytest.mark.parametrize(
    ("step", "tapper"),
    [
        ("ic says: back out", "ic"),
        ("ic: get away from the tank", "ic"),
        ("duty: pull all crews out", "duty"),
        ("birch: all units pull back", "ic"),
        ("birch says: everybody out now", "ic"),
        ("birch: evacuate the building", "ic"),
    ],
)
def test_any_other_call_to_withdraw_is_one_tap_from_being_sent(scene, step, tapper):
    scene.play(step)
    assert orders_to_get_out(scene) == []

    scene.play(f"{tapper} taps All crews\nexpect cedar sees EVACUATE at First Street")


def test_the_rest_of_a_line_that_raises_the_alarm_is_done(scene):
    scene.play("""
        ic: need an ambulance, firefighter down
        expect elm sees send Medic 51
        cedar: Engine 31 out of service, we rolled over
        ic: one of our guys is having chest pains get me a rescue
    """)

    assert alarms(scene) == ["mayday", "crash", "injury"]
    assert scene.status("Engine 31") == "out_of_service"
    assert [request["slots"][0]["kind"] for request in scene.requests()] == ["ambulance", "rescue"]


def test_words_after_a_mayday_are_not_taken_for_a_command(scene):
    scene.play("ic: mayday, close to the stairs, Engine 41")

    assert scene.state.incidents[1].open
    assert scene.requests() == []


def test_a_refusal_of_the_rest_does_not_undo_the_alarm(scene):
    scene.play("birch: release Engine 31, my captain is unconscious\nexpect birch sees Only the commander")

    assert alarms(scene) == ["injury"]


def test_nor_does_a_fault_of_ours(scene, monkeypatch):
    def fails(*arguments):
        raise RuntimeError

    monkeypatch.setattr(receiving, "handle", fails)
    monkeypatch.setattr(scene.drill.engine, "_on_fault", lambda error: None)

    scene.play("birch: mayday\nexpect duty sees MAYDAY at First Street")


def test_an_edit_into_a_mayday_reaches_command(scene):
    scene.play("birch says: all fine\nbirch edits: mayday, floor is gone\nexpect duty sees floor is gone")


def test_a_reason_to_decline_is_no_emergency(scene):
    scene.play("ic: need Engine 41\ndogwood: decline, can't raise my crew\nexpect ic does not see EMERGENCY")

    assert scene.offers()[0] == ("Engine 41", "declined")


def test_activating_the_rit_opens_no_incident(scene):
    scene.play("ic: activate RIT\nexpect duty sees activate RIT")

    assert list(scene.state.incidents) == [1]


def test_a_mayday_with_no_incident_open_reaches_the_coordinator():
    with Game(folder=example_of("gaston")) as game:
        game.play("firefighter: mayday, we wrecked\nexpect duty sees MAYDAY, at no open incident")


def receive(game, source, text):
    game.drill.engine.receive(Typed(f"key {text} {source}", source, text, False, game.drill.now))
    return {s.to: s.text for s in game.drill.phones.deliver_all(game.drill.outbox) if not s.edit}


def test_a_mayday_in_a_chat_that_is_no_incidents_is_heard(scene):
    general = Source(DRILL, "birch", chat="general", message="1")

    assert receive(scene, general, "the roof collapsed at the mall, says the news") == {}
    assert "MAYDAY at First Street" in receive(scene, replace(general, message="2"), "mayday mayday")["duty"]


@pytest.mark.parametrize("how", ["visitor", "visitor says"])
def test_a_strangers_mayday_goes_to_command_as_unverified_and_raises_nothing(scene, how):
    scene.play(f"""
        {how}: mayday mayday, trapped on the second floor
        expect ic sees UNVERIFIED MAYDAY at First Street: mayday mayday, trapped on the second floor
        expect duty sees visitor, who is not enrolled
    """)
    to_the_sender = [shown.text for shown in scene.last.shown if "911" in shown.text]

    assert len(to_the_sender) == 1
    assert "First Street" not in to_the_sender[0]
    assert alarms(scene) == []
    scene.play("ic taps Raise the alarm\nexpect duty sees From visitor at 14:00, raised by ic")


def test_an_anonymous_admins_mayday_is_passed_on(scene):
    room = scene.state.incidents[1].rooms[DRILL].chat

    sent = receive(scene, Source(DRILL, "", chat=room, message="1"), "mayday")

    assert "UNVERIFIED MAYDAY" in sent["ic"]
    assert "911" in sent["#1"]


def test_one_strangers_flood_is_cut_off_and_does_not_silence_another(scene):
    scene.play("""
        visitor: mayday 1
        visitor: mayday 2
        visitor: mayday 3
        expect ic sees mayday 3
        visitor: mayday 4
        expect ic does not see mayday 4
        expect visitor sees NOT passed on
        passer-by: mayday 5
        expect ic sees mayday 5
        wait 5m
        visitor: mayday 6
        expect ic sees mayday 6
    """)


def test_a_second_injury_during_an_alarm_is_in_the_record(scene):
    scene.play("birch says: one of my guys is hurt\ncedar says: I think the probie has chest pain")

    assert "Raise the alarm" in scene.buttons("ic")
    assert [each["by"] for each in scene.json["incidents"][0]["possible_emergencies"]] == ["cedar"]


def test_an_alarm_that_is_raised_by_a_tap_names_who_said_it(scene):
    scene.play("""
        cedar says: I think the probie is hurt
        duty taps Raise the alarm
        expect ic sees INJURED, from cedar: I think the probie is hurt
    """)

    assert [each["by"] for each in scene.json["incidents"][0]["emergencies"]] == ["cedar"]


def test_a_call_to_withdraw_that_command_leaves_unanswered_goes_to_the_coordinator(scene):
    scene.play("ic says: back out\nwait 2m\nexpect duty sees They typed: back out\nduty taps All crews")

    assert orders_to_get_out(scene) == ["evacuate"]


def test_talk_of_a_mayday_that_is_typed_to_the_bot_calls_for_nothing(scene):
    scene.play("birch: mayday training last week\nexpect birch does not see Activate a new incident?")
