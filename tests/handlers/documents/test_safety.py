"""The record shows every emergency, and says "all accounted for" only when all answered."""

import pytest

from domain.events.safety import DangerReported
from domain.model.scene import DangerReport
from domain.safety.commands.danger import ReportDanger, SettleDanger
from domain.safety.commands.debrief import AskForSupport
from domain.safety.commands.par import RaiseAlarm
from domain.safety.commands.warnings import ClearWarning, SetWarning
from tests.handlers.documents.making import made, pages, words
from tests.playing import Game, example_of

FORMS = ("ics201", "ics209", "ics214", "review")
TRANSCRIPTS = ("txt", "html", "csv")
SILENT = "Birch Engine 21 and Cedar Engine 31"


@pytest.fixture
def scene():
    script = """
        ic: activate First Street
        duty taps Acknowledge
        ic: Engine 11, Engine 21, Engine 31 dispatched
        wait 1m
    """
    with Game.after(script, example_of("gaston")) as game:
        yield game


def documents(game, clearance="county"):
    forms = {kind: words(made(game, kind, clearance)) for kind in FORMS}
    return forms | {kind: made(game, kind, clearance).decode() for kind in TRANSCRIPTS}


def lacking(game, *phrases, clearance="county"):
    texts = documents(game, clearance)
    return [(kind, phrase) for kind, text in texts.items() for phrase in phrases if phrase not in text]


def holding(game, *phrases, clearance="county"):
    texts = documents(game, clearance)
    return [(kind, p) for kind, text in texts.items() for p in phrases if p.lower() in text.lower()]


def emergencies(game):
    return [
        (each["kind"], each["at"][11:16], each["by"], each["ended_at"] and each["ended_at"][11:16])
        for each in game.json["incidents"][0]["emergencies"]
    ]


def decide(game, decision):
    """Goes straight to the rules, so that these tests do not depend on which words are heard as what."""
    with game.drill.engine.writing() as work:
        decision(work.turn.ledger, work.county.incidents[1], work.turn.keep)


def report(game, kind, text, outcomes=(), **more):
    def reported(ledger, incident, keep):
        given = DangerReport(number=0, incident=1, kind=kind, text=keep(text), **{"by": "birch"} | more)
        ReportDanger(report=given).decide(ledger)
        number = max(ledger.county.danger_reports)
        for outcome in outcomes:
            SettleDanger(number=number, outcome=outcome).decide(ledger, ledger.county.people["ic"])

    decide(game, reported)


@pytest.mark.parametrize(
    ("ending", "script", "verdict"),
    [
        (
            "finished",
            "ic: release Engine 21\nic: release Engine 31",
            "14:02 The PAR of 14:01 ended INCOMPLETE",
        ),
        ("replaced", "ic: par", "14:02 The PAR of 14:01 was replaced by a new one"),
        ("closed", "ic: close anyway, radios are dead", "14:02 The PAR of 14:01 was cut short by the close"),
        (None, "", "The PAR of 14:01 is not finished"),
    ],
)
def test_a_par_that_falls_short_names_who_did_not_answer(scene, ending, script, verdict):
    scene.play(f"ic: par\nic: Engine 11 par 4\nwait 1m\n{script}")

    par = scene.json["incidents"][0]["pars"][0]
    assert lacking(scene, verdict, f"No answer from {SILENT}") == []
    assert holding(scene, "all accounted for") == []
    assert (par["complete"], par["completed_at"], par["ending"]) == (False, None, ending)
    assert [each["unit"] for each in par["outstanding"]] == ["Engine 21", "Engine 31"]
    assert verdict in words(made(scene, "ics214", subject="Cedar Engine 31"))


def test_a_later_par_does_not_account_for_a_unit_that_left_unheard(scene):
    scene.play("ic: par\nic: release Engine 31\nic: par\nic: Engine 11 par 4\nic: Engine 21 par 4")
    assert scene.json["incidents"][0]["par"]["complete"]
    assert holding(scene, "all accounted for") == []

    scene.play("ic: Engine 31 dispatched\nic: par")
    scene.play("ic: Engine 11 par 4\nic: Engine 21 par 4\nic: Engine 31 par 4")
    assert "PAR complete: all accounted for" in words(made(scene, "ics214"))


def test_every_emergency_is_in_every_document_with_its_times(scene):
    scene.play("""
        firefighter: mayday mayday lost on floor two
        wait 1m
        ic: evacuate
        birch taps Acknowledge
        wait 1m
        birch: Engine 21 par 3
        wait 1m
        birch: Engine 21 par 2
        birch: Engine 21 par 4
        wait 1m
        ic: alarm over
        ic: evacuation order Oak Street, by the sheriff
        wait 1m
        cedar: mayday
        ic: close anyway, handed to the state
    """)

    assert emergencies(scene) == [
        ("mayday", "14:01", "firefighter", "14:05"),
        ("evacuate", "14:02", "ic", None),
        ("short", "14:03", "birch", "14:04"),
        ("evacuation", "14:05", "ic", None),
        ("mayday", "14:06", "cedar", None),
    ]
    assert not lacking(
        scene,
        "14:01 MAYDAY, reported by firefighter: “mayday mayday lost on floor two”",
        "14:02 EVACUATION by ic",
        "Acknowledged by birch. Not acknowledged by",
        "14:03 PAR SHORT for Birch Engine 21 (3 of 4)",
        "14:05 Evacuation of Oak Street",
        "14:06 MAYDAY, reported by cedar: “mayday”. NOT RECORDED AS OVER.",
        clearance="shared",
    )
    assert "14:05 The mayday alarm of 14:01 was ended by ic" in words(
        made(scene, "ics214", subject="Engine 31")
    )


def test_among_many_emergencies_none_is_lost_and_one_that_stands_is_not_left_to_the_last_page(scene):
    for number in range(24):
        scene.play(f"birch: mayday in room {number}\nic: alarm over\nwait 10s")
    scene.play("cedar: mayday in the attic")

    for kind, page in (("ics201", 0), ("ics209", 1), ("review", 0)):
        sheets = pages(made(scene, kind))
        assert "in the attic" in sheets[page]
        assert all(f"in room {number}”. Ended at" in " ".join(sheets) for number in range(24))


def test_a_form_for_an_earlier_period_does_not_know_how_an_alarm_ended(scene):
    scene.play("birch: mayday\nwait 1m\nic: new period\nwait 1m\nic: alarm over")

    assert "NOT RECORDED AS OVER" in words(made(scene, "ics209", period=1))
    assert "Ended at 14:03 by ic" in words(made(scene, "ics209", period=2))


def test_a_possible_emergency_counts_once_and_only_if_it_was_real(scene):
    report(scene, "trapped", "think somebody is stuck", ["handled", "raised"])
    report(scene, "crash", "backed into a post", ["handled"])
    report(scene, "collapse", "porch came down", ["handled", "unfounded"])
    report(scene, "withdrawal", "we should get out", ["raised"])
    report(scene, "other", "help us", by="passer-by", account="telegram:5")

    incident = scene.json["incidents"][0]
    assert [(each["kind"], each["report"]) for each in incident["emergencies"]] == [
        ("trapped", 1),
        ("crash", 2),
        ("evacuate", 4),
    ]
    outcomes = [each["outcome"] for each in incident["possible_emergencies"]]
    assert outcomes == ["raised", "handled", "unfounded", "raised", None]
    unsettled = "Possible emergency, reported by passer-by (unverified): “help us”. NOT SETTLED"
    assert lacking(scene, unsettled, "raised by ic on the report of birch", "backed into a post") == []
    assert "porch" not in words(made(scene, "review"))
    assert "The possible collapse of 14:01 was judged unfounded by ic" in words(made(scene, "ics214"))


@pytest.mark.parametrize("kind", ["injury", "mayday"])
def test_a_shared_copy_has_the_emergency_and_not_the_medical_detail(scene, kind):
    line = "nozzle has bad knee"
    scene.play(f"birch says: {line}")

    def alarm(ledger, incident, keep):
        RaiseAlarm(incident=1, kind=kind, text=keep(line)).decide(
            ledger, ledger.county.people["birch"], incident
        )

    decide(scene, alarm)
    scene.play(f"ic: note birch told me {line}")

    assert holding(scene, "knee", clearance="shared") == []
    assert lacking(scene, f"14:01 {kind.upper()}, reported by birch", clearance="shared") == []
    assert lacking(scene, line, clearance="command") == []


def test_a_part_of_an_injury_report_is_withheld_with_it(scene):
    scene.play("ic: note probie twisted something")
    report(scene, "injury", "note probie twisted something", ["handled"])

    assert holding(scene, "twisted", clearance="shared") == []


def test_news_of_the_injured_is_withheld_and_talk_of_the_building_is_not(scene):
    scene.play("""
        birch: mayday
        birch says: he is out, with burns to both hands
        ic: note pulse is 130
        ic: need a medic unit quick, femur broken
        cedar says: fire is in the knee wall under the hip roof
    """)

    assert holding(scene, "burns", "pulse", "femur", clearance="shared") == []
    assert "knee wall under the hip roof" in made(scene, "txt", "shared").decode()


def test_a_request_for_support_is_in_no_document(scene):
    scene.play("birch: need a stress debriefing for my crew")
    assert holding(scene, "stress") == emergencies(scene) == []

    def also_reported(ledger, incident, keep):
        text = keep("peer support please, I am not ok")
        AskForSupport(sort="stress", text=text).decide(ledger, ledger.county.people["birch"])
        given = DangerReport(number=1, incident=1, kind="other", text=text, by="birch")
        ledger.record(DangerReported(incident=1, report=given))

    decide(scene, also_reported)
    assert holding(scene, "not ok") == []
    assert "not ok" not in str(scene.json["incidents"])


def test_calls_for_law_enforcement_are_recorded_and_a_code_is_never_explained():
    with Game(folder=example_of("sonoma")) as game:
        game.play("ic: activate Mill Road\nic: code 6 code 3\nwait 10s\ndispatch taps Acknowledge")
        assert holding(game, "violent", "law enforcement") == []
        assert lacking(game, "CALL TO DISPATCH by ic: “code 6 code 3”. Acknowledged at 14:00") == []
        assert "violent" not in str(game.json["incidents"])

        game.play("wait 1m\nic: need law enforcement code 3, crowd at the gate")
        assert lacking(game, "14:01 CALL FOR LAW ENFORCEMENT by ic", "No acknowledgement is recorded") == []
        assert emergencies(game) == [("law", "14:00", "ic", None), ("law", "14:01", "ic", None)]


def test_warnings_in_force_are_on_the_forms_and_cleared_ones_in_the_logs(scene):
    def warn(ledger, incident, keep):
        for text in ("wires down", "loose dog", "hole in floor"):
            SetWarning(incident=1, text=keep(text)).decide(ledger, ledger.county.people["ic"], incident)
        ClearWarning(incident=1, number=2).decide(ledger, ledger.county.people["ic"], incident)

    decide(scene, warn)

    briefing = pages(made(scene, "ics201"))[0]
    assert scene.json["incidents"][0]["warnings"] == ["wires down", "hole in floor"]
    assert "Warning: wires down Warning: hole in floor" in briefing
    assert "loose dog" not in briefing
    assert lacking(scene, "wires down", "hole in floor", "Warning 2 cleared by ic: loose dog") == []
