"""The checks that `execute` makes for every command."""

import ast
import shutil
from pathlib import Path

import pytest

from domain.activation.commands import SetParticulars
from domain.commands import COMMAND_TYPES, OpenCommand, SystemCommand
from domain.conversation.commands import AskQuestion
from domain.deadlines import MeetDeadlines
from domain.execute import Actor, TooOld, restored
from domain.model.incident import Particulars
from domain.model.questions import Choice, Question
from domain.model.values import NotEnrolled, Refused
from domain.people.commands.invitations import InviteAdmin
from domain.record.commands import AddNote
from handlers.messages.inbound import Source, Tapped
from storage.plans import EXAMPLE
from tests.playing import Game

STAGING = SetParticulars(incident=1, particulars=Particulars(details={"staging": "the church"}))


def run(game, command, name="ic", **how):
    with game.drill.engine.writing() as tx:
        tx.execute(command, Actor(tx.county.people.get(name), **how))


def test_a_command_needs_no_words(fire):
    run(fire, restored(STAGING.stored()))

    assert fire.state.incidents[1].details["staging"] == "the church"


@pytest.mark.parametrize(("name", "cause"), [("birch", "Only the commander"), ("visitor", "not enrolled")])
def test_the_role_is_checked(fire, name, cause):
    with pytest.raises(Refused, match=cause):
        run(fire, STAGING, name)


def test_the_incident_must_be_open(fire):
    fire.play("ic: close")

    with pytest.raises(Refused, match="CR 200 is closed"):
        run(fire, STAGING)


def test_what_is_said_to_be_real_changes_no_exercise(county):
    county.play("ic: activate drill Tower")

    with pytest.raises(Refused, match="is an exercise"):
        run(county, STAGING, for_real=True)


def test_old_input_changes_nothing_but_may_leave_a_note(fire):
    with pytest.raises(TooOld):
        run(fire, STAGING, old=True)
    run(fire, AddNote(incident=1, text="late"), old=True)

    assert fire.state.incidents[1].details["staging"] != "the church"


def test_every_persons_command_says_who_may_give_it():
    persons = [each for each in COMMAND_TYPES.values() if not issubclass(each, OpenCommand | SystemCommand)]

    assert len(persons) > 80
    assert [each.__name__ for each in persons if not callable(getattr(each, "permit", None))] == []


@pytest.mark.parametrize("name", ["admin", "visitor"])
def test_nobody_can_give_what_only_toneout_does(fire, name):
    own = [each for each in COMMAND_TYPES.values() if issubclass(each, SystemCommand)]

    assert {InviteAdmin, MeetDeadlines} < {*own}
    for kind in own:
        with pytest.raises(Refused, match="Only Toneout itself"):
            run(fire, kind.model_construct(), name)


def test_a_button_cannot_give_what_only_toneout_does(fire):
    yes = Choice(label="Yes", commands=(InviteAdmin(name="birch", agency="Birch", code_hash="ab").stored(),))
    question = Question(number=0, incident=1, person="birch", title="Sure?", about="", choices=(yes,))
    run(fire, AskQuestion(question=question))

    receipt = fire.drill.engine.receive(Tapped("tap", Source("drill", "birch"), "choose:1:0", "Yes"))

    assert receipt.text == "Only Toneout itself does that, so nothing was done."
    assert not fire.state.directory.enrolment.invitations


def test_toneout_holds_no_persons_role(fire):
    with pytest.raises(NotEnrolled), fire.drill.engine.writing() as tx:
        tx.execute(STAGING)


def test_a_feed_needs_a_role_and_no_chat_account(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    with (tmp_path / "people.csv").open("a") as people:
        people.write("CAD,County,dispatcher,,,,\n")
    with Game(folder=tmp_path) as game:
        game.play("ic: activate CR 200")
        run(game, STAGING, "CAD")

        game.play("ic: board\nexpect ic sees the church")


def test_only_the_domain_records_an_event_or_decides_a_command():
    """Outside it, a ledger is only made, read, and given to `execute`."""
    root = Path(__file__).parents[2]
    used = {
        (file.relative_to(root).as_posix(), node.attr)
        for folder in ("bot", "handlers", "storage")
        for file in (root / folder).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute)
        and (node.attr in ("ledger", "decide") or ast.unparse(node).endswith("ledger.record"))
    }

    assert used == {("handlers/dialogue/turn.py", "ledger"), ("bot/engine/transaction.py", "ledger")}
