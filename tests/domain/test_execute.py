"""The checks that `execute` makes for every command."""

import ast
from pathlib import Path

import pytest

from domain.activation.commands import SetParticulars
from domain.commands import COMMAND_TYPES, OpenCommand
from domain.execute import Actor, TooOld, execute, restored
from domain.model.incident import Particulars
from domain.model.values import Refused
from domain.record.commands import AddNote

STAGING = SetParticulars(incident=1, particulars=Particulars(details={"staging": "the church"}))


def run(game, command, name="ic", **how):
    with game.drill.engine.writing() as tx:
        execute(tx.ledger, Actor(tx.county.people.get(name), **how), command)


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
    persons = [each for each in COMMAND_TYPES.values() if not issubclass(each, OpenCommand)]

    assert len(persons) > 80
    assert [each.__name__ for each in persons if not callable(getattr(each, "permit", None))] == []


def test_handlers_reach_the_ledger_only_through_the_turn():
    root = Path(__file__).parents[2] / "handlers"
    users = {
        str(file.relative_to(root))
        for file in root.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr == "ledger"
    }

    assert users == {"dialogue/turn.py", "receiving.py"}
