"""The reference list of officers' wording, which is read from the reference data and known here by position.

Each row is tried in the situation that it presumes. It must give its meaning, or ask and change nothing.
Run with -s for the share that needed no question.
"""

import os
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from tests.playing import Game, example_of, plan_in

DATA = os.environ.get("TONEOUT_REFERENCE_DATA", "")
SOURCE = Path(DATA).parent / "reference" / "phrasings.md"
pytestmark = pytest.mark.skipif(not (DATA and SOURCE.exists()), reason="TONEOUT_REFERENCE_DATA is not set")

BRUSH = "Type 3/4/5/6 engine"
ORDERED = "ic: need 2 brush trucks"
ASKED = "ic: need 2 engines from Mustang"
UPGRADED = "ic: upgrade to vegetation assignment"
ON_SCENE = "ic: Host Engine 1, Quint 16 dispatched"
GOING = "ic: need Engine 3\nmustang taps Accept"


@dataclass(frozen=True)
class Row:
    means: str | None
    """What the sender is told if it is acted on. None if only a question will do."""
    before: str = ""
    by: str = "ic"
    preset: str = "williamson"


def order(read_back, **situation):
    return Row(f" for Big Fire: {read_back}\n", **situation)


def answer(means, before=ASKED):
    return Row(means, before, by="mustang")


def sonoma(means, before=""):
    return Row(means, before, preset="sonoma")


def centre(means):
    return Row(means, by="dispatch", preset="monterey")


def team(designator):
    return (
        f"dispatch: outside order SHU-1 E-1: 1 type 1 strike team, as {designator}\nbirch-leader taps Accept"
    )


ASK = Row(None)
# By section, then row. A row that is not here is for a feature that Toneout lacks.
ROWS = {
    1: {
        1: order(f"1 {BRUSH}", before=ORDERED),
        2: ASK,
        3: order(f"2 {BRUSH}s from City, 1 {BRUSH} from Mustang and 1 tender"),
        4: order("City 853"),
        5: Row("trying again", ORDERED),
        6: order(f"1 {BRUSH} from Mustang station 44"),
        8: order("1 aerial from City station 15"),
        9: order("City Ladder 26"),
        10: order("1 rescue unit from City station 11 and 1 aerial from City station 26"),
        11: order("1 rapid intervention crew from City"),
        12: ASK,
        13: order("Mustang Tanker 8, Leander Tanker 53 and Florence Tanker 58"),
        14: Row("1 engine, note"),
        15: ASK,
        18: order("1 fire investigator"),
        20: order("2 Type 1 engines and 1 aerial"),
        21: order("1 aerial, note “75 ft or more”"),
        22: order("Leander Engine 1 and Florence Brush 71"),
        23: order("1 air supply unit"),
        24: order("1 mobile command post"),
        25: order("1 communications unit, report to “the icp”"),
        26: order("1 dive team"),
        27: order("1 dozer"),
        28: order("2 dozers from TFS"),
    },
    2: {
        1: sonoma("2nd alarm · 0 of", UPGRADED),
        2: sonoma("2nd alarm · 0 of", UPGRADED),
        3: sonoma("structure assignment of 3 Type 1/2 engines"),
        4: sonoma("3rd alarm · 0 of", f"{UPGRADED}\nic: 2nd alarm"),
        6: sonoma("vegetation assignment of 4 engines"),
        7: sonoma("structure assignment of 3 Type 1/2 engines"),
        8: sonoma("mci assignment of 3 ambulances"),
        10: sonoma("ALL CALL for Big Fire in Alder: task forces of regions 3, 9 and 7"),
        11: sonoma("task forces of regions 8, 6 and 4", "ic: all call 3 regions, staging the school"),
    },
    3: {
        1: sonoma(
            "strike team of 5 Type 1 engines and 1 strike team leader, immediate need, form at the scene"
        ),
        3: sonoma("TF7 · 0 of"),
        6: sonoma("Request 3 for Big Fire: dozer strike team"),
        10: centre("Request 1 for CZU-1234: strike team of 5 Type 3 engines"),
        11: Row("1 Type 2 engine", preset="monterey"),
        2: ASK,
        4: order("wildland strike team of 3 Type 4/5/6 engines and 1 strike team leader"),
        5: ASK,
        7: ASK,
        9: centre(None),
    },
    4: {
        1: Row("4 manpower crews, report to “secondary staging”"),
        2: Row("manpower pool of 4 manpower"),
        7: Row("paged again", "ic: level 2\nbirch taps Acknowledge", "birch", "genesee"),
        3: Row("manpower task force of 3 manpower crews and 1 task force leader"),
        4: Row("1 strike team leader and 1 strike team leader trainee"),
        5: order("1 staging area manager and 1 staging area manager trainee"),
        6: Row("1 CRC field officer, report to"),
    },
    5: {
        1: order("3 ambulances", before="ic: Medic 38 dispatched"),
        2: order("2 helicopters"),
        5: ASK,
        6: ASK,
        7: ASK,
        8: Row("4 Type 1 helicopters"),
        9: sonoma(None),
    },
    6: {
        1: Row("Activation sends no apparatus"),
        2: Row("Activation sends no apparatus", by="birch", preset="genesee"),
        3: Row("Level: 2", preset="genesee"),
        4: Row(None, preset="genesee"),
        5: Row("is being asked to cover Leander station 2", by="duty"),
        6: Row("is moved up to", by="duty"),
        7: Row("is being asked to cover Host station 1"),
        8: Row(None, by="duty"),
        9: Row("is being asked to cover Host station 1"),
    },
    7: {
        1: answer("Declined Mustang Engine 3 and Mustang Engine 4"),
        2: answer("Declined Mustang Engine 3 and Mustang Engine 4"),
        3: Row(
            "the move-up to Host station 1 is over", "duty: move Engine 3 to Host station 1", by="mustang"
        ),
        4: answer("Declined Mustang Engine 3 and Mustang Engine 4"),
        5: Row("Alder is off the type 3 engine list until Jul 15", by="alder", preset="monterey"),
        6: answer("How far out are you?"),
        7: answer("Declined Mustang Engine 3 and Mustang Engine 4"),
        8: answer("ORDERS: Mustang Engine 3 to"),
        9: answer("Brush 44: the commander is being asked", "ic: need a type 3 engine"),
    },
    8: {
        1: answer("ORDERS: Mustang Engine 3 to"),
        2: Row("City Brush 78: on scene", "ic: need Brush 78\ncity taps Accept", by="city"),
        3: Row("Host Engine 1: staged", "ic: Host Engine 1 dispatched"),
        6: answer("Mustang Engine 3: on scene, available", f"{GOING}\nmustang: on scene"),
        7: Row("City 2176: available", "city: 2176 busy", by="city"),
        10: answer("Mustang Engine 3: out of service", GOING),
        8: Row(None, by="duty"),
        9: Row("Status 2", by="city"),
        11: Row("Status 2", by="leander"),
        12: Row("Acknowledged", by="duty"),
        5: Row("6800-A forms up at Jul 5 12:00", team("6800A"), "birch-leader", "monterey"),
        13: Row("expects to demobilize Jul 9 08:00", team("2175A"), "birch-leader", "monterey"),
    },
    9: {
        1: Row("The whole request is cancelled", GOING),
        2: Row("released Mustang Engine 3 from", f"ic: Engine 7 dispatched\n{GOING}"),
        3: Row("City Brush 78", "ic: need Brush 78 and 853\ncity taps Accept"),
        4: Row("The whole request is cancelled", GOING),
        5: Row(None, GOING),
        6: Row("released Mustang Engine 3 from", f"ic: Engine 7 dispatched\n{GOING}"),
        7: Row(None, GOING),
        8: Row(f"It is now for 3 {BRUSH}s", ORDERED),
    },
    10: {
        1: Row("2 of 2 outstanding", ON_SCENE),
        2: Row("Host Engine 1: PAR 4", f"{ON_SCENE}\nic: par"),
        3: Row("City Quint 16: PAR", f"{ON_SCENE}\nic: assign Quint 16 to division B\nic: par"),
        4: Row("FIREFIGHTER MISSING", f"{ON_SCENE}\nic: par", by="city"),
    },
}


@cache
def phrasings():
    """Each row's words, and whether the list itself calls them ambiguous."""
    sections = SOURCE.read_text(encoding="utf-8").split("\n## ")[1:]
    return {
        (section, row): (typed, "ASK" in meaning)
        for section, text in enumerate(sections, 1)
        for row, (typed, meaning) in enumerate(re.findall(r"^\| `(.+?)` \|(.*)", text, re.MULTILINE), 1)
    }


def county(preset):
    return plan_in(
        Path(__file__).parent / "phrasing_county" if preset == "williamson" else example_of(preset)
    )


def tried(typed, row):
    """The outcome, what the sender was told, and whether any request or unit changed."""
    with Game(county(row.preset)) as game:
        commander = "ic" if "ic" in game.state.people else "alder"
        game.play(f"{commander}: activate level 1 Big Fire\n{row.before}\nwait 70s")
        before, by = what_is_moving(game), commander if row.by == "ic" else row.by
        outcome = game.play(f"{by}: {typed}").outcome
        return outcome, game.sent(by), before != what_is_moving(game)


def what_is_moving(game):
    whole = game.json
    return [request for incident in whole["incidents"] for request in incident["requests"]], whole["units"]


def test_each_row_gives_its_meaning_or_a_question_and_most_need_no_question():
    wrong, questioned, plain = [], [], 0
    for section, rows in ROWS.items():
        for number, row in rows.items():
            typed, ambiguous = phrasings()[section, number]
            outcome, told, changed = tried(typed, row)
            plain += not ambiguous
            if outcome == "asked" and not changed:
                questioned += [] if ambiguous else [typed]
            elif outcome != "done" or row.means is None or row.means not in told:
                wrong.append((section, number, outcome, told))

    print(f"{plain - len(questioned)} of {plain} unambiguous rows needed no question. Asked: {questioned}")
    assert wrong == []
    assert len(questioned) <= 0.15 * plain


def test_a_row_for_a_missing_feature_orders_nothing():
    others = [
        typed for (section, number), (typed, _) in phrasings().items() if number not in ROWS.get(section, ())
    ]

    assert others
    assert [typed for typed in others if tried(typed, Row(None, ORDERED))[2]] == []
