"""How sure each line is to tell of danger. Model-written and model-labelled."""

from pathlib import Path

import pytest

from handlers.language.danger import hear
from handlers.language.lexicon import lexicon_for
from tests.playing import example_of, plan_in

CERTAIN = [
    "withdraw all interior crews",
    "pull your crews out",
    "guy on the nozzle got zapped by the service drop",
    "cap is down cap is down",
    "dont know if you got that mayday mayday",
    "no no no firefighter down",
    "any crews inside evacuate",
    "evacuate the training building",
    "if anyone can hear me mayday mayday",
    "if you can hear me we are trapped",
    "if you can hear me all crews out now",
    "if you are inside get out now",
    "anyone inside get out now",
    "anybody copy firefighter down",
    "I am trapped in the training room",
    "training officer is trapped",
    "training captain is down not breathing",
    "real world emergency, not a drill, firefighter fell off the tower",
    "maday maday",
    "one of my guys is hurt, burns to the hands",
    "firefighter injured on Engine 21",
    "emergency traffic firefighter through the roof",
    "all units pull back",
    "pull all crews out",
    "we have a mayday on side C",
    "there is a man down in the hall",
    "we have an injured firefighter",
    "we flipped the tanker",
    "negative captain is trapped",
    "firefighter on side C is trapped",
    "need an ambulance for an injured firefighter",
    "need an ambulance, firefighter down",
    "one of our guys is having chest pains get me a rescue",
    "firefighter down today mayday",
    "mayday mayday training officer down",
    "got a firefighter down here",
    "firefighter has burns to the face",
    "mayday from Engine 21",
    "no water mayday mayday",
    "evac the bldg roof is sagging",
    "if you are on the roof get off now",
    "car hit our flagger",
    "set warning floor collapsed with a firefighter in the hole",
    "can anyone help im pinned",
]
POSSIBLE = [
    "ladder slipped and Jones fell 20 feet",
    "cant find Miller",
    "Jones took a shock from the service drop",
    "get ur guys outta there",
    "need RIT to the delta side now",
    "outta air",
    "aerial hit the power lines w a man in the bucket",
    "pull back to the road, tank is venting",
    "nobody stays inside, out out out",
    "careful floor collapsed",
    "trapped in the video store",
    "we had a mayday here in 2019",
    "Engine 21 rolled over the hose",
    "if somebody is near the stairs we are trapped",
    "could use a hand my partner is trapped",
    "if the horn is too quiet get out now",
    "firefighter hurt during training",
    "my partner is trapped in the house that burned last night",
    "firefighter shot",
    "homeowner shot a firefighter",
    "resident stabbed one of my crew",
    "dog bit me",
    "911 need help now inside",
    "no water no air we need out now",
    "wall is going to fall, move",
    "withdraw Engine 21 from the building",
    "pull Ladder 11 off the roof",
    "all out",
    "accept, one man down so crew of 3",
    "note mayday was at 1402",
    "need a chaplain for the injured firefighter",
    "RIT is for a firefighter down only, dont use them for overhaul",
    "crew started cpr",
    "crew found one unconscious",
    "almost out of air",
    "the firefighter was trapped for five minutes",
    "is anyone inside trapped",
]
TALK = [
    "my crew is trapped behind a train, eta 15",
    "I am buried in calls",
    "cant find parking",
    "cant find Oak Street",
    "pulling out of the station now",
    "no need to pull crews out, roof is solid",
    "pull back the hose",
    "evacuate the houses on Oak",
    "fire is all out",
    "all out of foam",
    "decline we are a man down",
    "set staging Mayday Road",
    "need an ambulance to stand by for injured firefighters",
    "good work on the mayday everyone",
    "firefighter injuries: none",
    "mayday channel is tac 3",
    "call a mayday early, dont wait",
    "send one firefighter down to the hydrant",
    "need a firefighter down here with a saw",
    "we collapsed the drop tank",
    "Engine 21 flipped over to tac 2",
    "Tanker 21 rolled over to the fill site",
    "we are one man down, running with 3",
    "everyone is out of the building",
    "everybody out of the street, tanker coming through",
    "mayday training last week",
    "if you get in trouble call a mayday early",
    "if you get lost call a mayday",
    "no firefighters injured",
    "we rolled the hose",
    "crew passed out water",
    "crew has an injured patient",
    "Engine 21 head on over to staging",
    "if a firefighter is trapped we go defensive",
    "should we evacuate",
    "anyone inside?",
]


@pytest.fixture(scope="module")
def certainties():
    lexicon = lexicon_for(plan_in(example_of("gaston")))
    return lambda line: [each.certain for each in hear(line, lexicon)]


@pytest.mark.parametrize("line", CERTAIN)
def test_words_that_can_mean_nothing_else_are_certain(certainties, line):
    assert True in certainties(line)


@pytest.mark.parametrize("line", POSSIBLE)
def test_words_that_might_be_danger_are_possible(certainties, line):
    assert {*certainties(line)} == {False}


@pytest.mark.parametrize("line", TALK)
def test_other_words_are_talk(certainties, line):
    assert certainties(line) == []


@pytest.mark.parametrize("label", ["alarm", "heard", "withdraw", "talk"])
def test_each_line_of_the_table_is_heard_as_it_is_labelled(label):
    """A line that is "heard" reaches command, with or without the alarm."""
    lexicon = lexicon_for(plan_in(example_of("gaston")))
    rows = (row.split("\t") for row in Path(__file__).with_name("danger_lines.tsv").read_text().splitlines())
    heard = {line: hear(line, lexicon) for its_label, line in rows if its_label == label}
    fits = {
        "alarm": lambda found: any(each.certain and each.kind != "withdrawal" for each in found),
        "heard": lambda found: any(each.kind != "withdrawal" for each in found),
        "withdraw": lambda found: any(each.certain and each.kind == "withdrawal" for each in found),
        "talk": lambda found: not found,
    }[label]

    assert heard
    assert [line for line, found in heard.items() if not fits(found)] == []
