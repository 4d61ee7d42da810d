import re
from datetime import timedelta

import pytest

from handlers.messages.inbound import Source, Typed
from handlers.messages.rooms import DRILL
from tests.playing import Game, example_plan


def code_from(game, step):
    game.play(step)
    return re.search(r"join (\S+)", game.sent(step.partition(":")[0]))[1]


def test_a_wrong_an_expired_and_a_right_code_each_get_their_own_reply(county):
    old = code_from(county, "birch: invite probie")
    county.play(f"wait 3d\nnewcomer: join {old}\nexpect newcomer sees That code has expired")
    code = code_from(county, "birch: invite probie")

    county.play(f"""
        newcomer: join A2AA-AAAA
        expect newcomer sees That code is wrong
        restart
        newcomer texts: {code.lower().replace("-", " ")}
        expect newcomer sees You are enrolled as probie, member of Birch
        expect birch sees probie (Birch) is now on
        second: join {code}
        expect second sees wrong, or has been used
    """)


def test_guessing_is_limited_for_that_account_even_across_a_restart(county):
    code = code_from(county, "admin: invite relief as coordinator")
    county.play("guesser: join A2AA-AAAA\n" * 5 + "restart")

    county.play(f"guesser: join {code}\nexpect guesser sees Too many wrong codes")
    county.play(f"wait 15m\nguesser: join {code}\nexpect guesser sees coordinator of County")


@pytest.mark.parametrize("change", ["admin: make birch member", "admin: remove birch\nadmin taps Remove"])
def test_a_code_dies_with_its_makers_authority(county, change):
    code = code_from(county, "birch: invite probie as officer")

    county.play(f"{change}\nnewcomer: join {code}\nexpect newcomer sees no longer stands")


def test_a_code_for_a_member_does_not_survive_their_promotion_to_admin(county):
    code = code_from(county, "birch: invite firefighter")

    county.play(
        f"admin: make firefighter admin\nnewcomer: join {code}\nexpect newcomer sees no longer stands"
    )


def test_someone_enrolled_does_not_use_up_anothers_code(county):
    code = code_from(county, "birch: invite probie")

    county.play(f"cedar: join {code}\nexpect cedar sees already enrolled as cedar")
    county.play(f"newcomer: join {code}\nexpect newcomer sees enrolled as probie")


def test_a_code_is_in_no_transcript(fire):
    code = code_from(fire, "ic: invite probie")

    fire.play("ic: log")

    assert code not in fire.sent("ic")


@pytest.mark.parametrize(
    ("typed", "made"),
    [
        ("invite night duty as coordinator and admin", "night duty, coordinator and admin of County"),
        ("invite second officer as officer for Elm", "second officer, officer of Elm"),
        ("invite probie for Maple as a firefighter", "probie, member of Maple"),
        ("invite birch", "birch, officer of Birch"),
    ],
)
def test_an_invitation_is_read_back(county, typed, made):
    county.play(f"admin: {typed}\nexpect admin sees Code for {made}")


@pytest.mark.parametrize(
    "typed", ["invite probie as wizard", "invite probie for Atlantis", "invite", "invite 42"]
)
def test_an_unclear_invitation_makes_no_code(county, typed):
    assert county.play(f"admin: {typed}").outcome == "refused"
    assert county.state.directory.enrolment.invitations == {}


def test_changes_from_chat_survive_a_new_plan_unless_the_file_changed_the_same_thing(tmp_path):
    url, plan = f"sqlite:///{tmp_path}/county.db", example_plan()
    with Game(url=url) as game:
        code = code_from(game, "birch: invite probie")
        game.play(f"newcomer: join {code}\nadmin: make firefighter officer\nadmin: make elm member")
        game.play("admin: remove willow\nadmin taps Remove")
    edits = {"firefighter": {"phone": "555-0199"}, "elm": {"roles": ("dispatcher",)}}
    people = tuple(p.model_copy(update=edits.get(p.name, {})) for p in plan.people if p.name != "pecan")

    with Game(plan.model_copy(update={"people": people}), url) as game:
        now = game.state.people

    assert (now["firefighter"].roles, now["firefighter"].phone) == (("officer",), "555-0199")
    assert now["elm"].roles == ("dispatcher",)
    assert ("probie" in now, "willow" in now, "pecan" in now) == (True, False, False)


@pytest.mark.parametrize(
    "pasted",
    [
        "`join {}`",
        "join `{}`",
        "```{}```",
        "*join {}*",
        "“{}”",
        "`/aid join {}`",
        "code:\u00a0{}\u200b",
        "In a direct message to Toneout, type: join {}",
    ],
)
def test_a_code_is_read_whatever_it_was_pasted_in(county, pasted):
    code = code_from(county, "birch: invite probie")

    county.play(f"newcomer texts: {pasted.format(code)}\nexpect newcomer sees You are enrolled as probie")


@pytest.mark.parametrize(
    ("line", "reply"),
    [("join {code}", "You are enrolled as probie"), ("join Birch as probie", "has gone to its officers")],
)
def test_a_strangers_message_works_however_long_it_took_to_arrive(county, line, reply):
    text = line.format(code=code_from(county, "birch: invite probie"))
    drill, source = county.drill, Source(DRILL, "newcomer", message="1")

    drill.engine.receive(Typed("old", source, text, True, drill.now - timedelta(hours=9)))

    assert any(reply in shown.text for shown in drill.phones.deliver_all(drill.outbox))


def test_a_button_for_someone_since_removed_says_so(county):
    county.play("""
        birch: remove firefighter
        admin: remove firefighter
        admin taps Remove
        birch taps Remove
        expect birch sees firefighter is no longer enrolled
    """)
