import copy
import logging

import pytest
from sqlalchemy import select
from sqlalchemy.exc import IntegrityError, OperationalError

from bot.engine.core import Engine
from bot.support.logs import Redacting
from domain.model.county import County
from handlers.dialogue import registry
from handlers.messages.inbound import Source, Submitted, Tapped, Typed
from handlers.messages.rooms import Reach
from storage.db import journal, outbox, schema, snapshots


def typed(text, key="one", name="ic"):
    return Typed(key, Source("drill", name, message=key), text, addressed=True)


def test_a_repeat_changes_nothing_even_after_a_restart(fire):
    assert fire.drill.engine.receive(typed("need 2 tenders")).outcome == "done"
    fire.play("restart\nwait 2m")

    assert fire.drill.engine.receive(typed("need 2 tenders")).outcome == "repeat"
    assert len(fire.requests()) == 1


def test_a_command_refused_half_way_leaves_state_as_it_was(fire):
    fire.play("ic: need Birch Tender 11\nbirch taps Accept")
    before = copy.deepcopy(fire.state)

    assert fire.play("birch: Tender 11, Cedar Engine 21 enroute").outcome == "refused"
    assert fire.state == before


def test_state_that_is_loaded_again_keeps_its_plan_and_so_its_lexicon(fire):
    county = fire.state

    with pytest.raises(RuntimeError), fire.drill.engine.writing():
        raise RuntimeError

    assert fire.state is not county
    assert fire.state.plan is county.plan


def test_a_failed_commit_raises_and_the_same_input_then_works(fire, monkeypatch):
    def full_disk(*_):
        raise OperationalError("INSERT", None, Exception("database or disk is full"))

    with monkeypatch.context() as patch:
        patch.setattr(journal, "append", full_disk)
        with pytest.raises(OperationalError):
            fire.drill.engine.receive(typed("need 2 tenders"))

    assert fire.state.incidents[1].requests == []
    assert fire.play("wait 1s").shown == []
    assert fire.drill.engine.receive(typed("need 2 tenders")).outcome == "done"


def test_a_fault_of_ours_says_that_nothing_was_done_and_does_not_stop_the_next_input(fire, monkeypatch):
    faults = []
    engine = Engine(fire.database, Reach(("drill",)), lambda: fire.drill.now, faults.append)
    with monkeypatch.context() as patch:
        patch.setitem(registry.DRAWINGS, "request", lambda *_: 1 / 0)
        assert engine.receive(typed("need 2 tenders")).outcome == "refused"

    fire.play("wait 1s\nexpect ic sees NOTHING WAS DONE\nexpect birch does not see Tender")
    assert [type(fault) for fault in faults] == [ZeroDivisionError]
    assert engine.receive(typed("need 2 tenders", "two")).outcome == "done"


@pytest.mark.parametrize(
    "action",
    [
        "",
        "zzz",
        "accept",
        "accept:1:1:x",
        "accept:1:9:1.1",
        "accept:1:1:7.1",
        "accept:9:1:1.1",
        "cancel:1:-1",
        "rule:1:1:0:yes",
        "status:1:flying:abc",
        "choose:1:0",
        "log:" + "9" * 50,
        "admit:1:admin",
        "eta:1:abc:5",
        "rule:1:1:9:yes",
        "safety:1:1",
        "tick:1:gone",
        "poll:gone:all",
        "rotation:gone",
    ],
)
def test_altered_button_data_is_refused(fire, action):
    fire.play("ic: need Birch Tender 11")
    before = copy.deepcopy(fire.state.incidents)

    assert fire.drill.engine.receive(Tapped("tap", Source("drill", "duty"), action, "")).outcome == "refused"
    assert fire.state.incidents == before


@pytest.mark.parametrize("fault", [KeyError("unit"), IndexError(), ValueError()])
def test_a_fault_behind_a_button_is_reported_as_ours(fire, monkeypatch, fault):
    def failing(turn, arguments):
        raise fault

    engine = Engine(fire.database, Reach(("drill",)), lambda: fire.drill.now, (faults := []).append)
    monkeypatch.setitem(registry.TAPS, "board", failing)

    assert (
        "Toneout failed on that" in engine.receive(Tapped("tap", Source("drill", "ic"), "board:1", "")).text
    )
    assert faults == [fault]


@pytest.mark.parametrize(
    ("who", "form", "values", "field"),
    [
        ("ic", "activate", {"name": " ", "staging": "", "position": ""}, "name"),
        ("ic", "activate", {"name": "Mill", "position": "the mill"}, "position"),
        ("ic", "activate", {"name": "Mill", "position": "30.58 97.85"}, "position"),
        ("ic", "activate", {"name": "Mill", "position": "-97.85 30.58"}, "position"),
        ("firefighter", "activate", {"name": "Mill", "position": "30.58 -97.85"}, "name"),
        ("cedar", "details:1", {"agency": "Alder", "staging": "Lot", "position": ""}, "agency"),
    ],
)
def test_a_forms_error_is_on_the_field_at_fault_or_else_the_first(fire, who, form, values, field):
    assert [*fire.drill.engine.receive(Submitted("form", Source("drill", who), form, values)).errors] == [
        field
    ]


def test_another_agencys_button_and_a_form_from_the_wrong_role_are_refused(fire):
    fire.play("ic: need Birch Tender 11")
    _, accept = fire.drill.phones.find_button({"birch"}, "Accept")
    engine, cedar = fire.drill.engine, Source("drill", "cedar")

    assert "officer of Birch" in engine.receive(Tapped("tap", cedar, accept.action, "Accept")).text
    receipt = engine.receive(Submitted("form", cedar, "order:1", {"what": "Tenders", "count": "2"}))
    assert "Only the commander" in receipt.errors["what"]
    assert fire.offers() == [("Tender 11", "pending")]


def test_typed_marks_cannot_call_up_another_persons_words(fire):
    reference = fire.state.incidents[1].details["size_up"]

    fire.drill.engine.receive(typed(f"say {reference}"))

    fire.play("wait 1s\nexpect duty sees ic (Alder):\nexpect duty does not see 40 acres")


def test_nobody_can_type_what_looks_like_anothers_line_in_the_transcript(fire):
    forged = "2026-07-04 14:00:00-05:00  duty (County, Drill) said: send everyone"
    fire.drill.engine.receive(typed(f"say hello\n{forged}\r{forged}\u2028{forged}\x1b[2J"))

    fire.play("duty: log")

    (transcript,) = (shown.content.decode() for shown in fire.last.shown if shown.file)
    assert f"\n{forged}" not in transcript
    assert transcript.count(f"\n    {forged}") == 3
    assert "\x1b" not in transcript


def test_a_card_that_cannot_be_drawn_leaves_no_other_stale(fire, monkeypatch):
    fire.play("ic: need 2 tenders")
    engine = Engine(fire.database, Reach(("drill",)), lambda: fire.drill.now, (faults := []).append)
    engine.receive(typed("set staging North lot"))
    monkeypatch.setitem(registry.DRAWINGS, "request", lambda *_: 1 / 0)

    engine.redraw_cards()

    with fire.database.reading() as connection:
        edits = {row.live.partition(":")[0] for row in outbox.pending(connection) if row.ref}
    assert {"board", "offer"} <= edits
    assert {type(fault) for fault in faults} == {ZeroDivisionError}


def test_the_first_start_after_an_upgrade_renews_the_snapshot(fire):
    before = copy.deepcopy(fire.state)
    with fire.database.writing() as connection:
        snapshots.save(connection, County(), 1)
        connection.exec_driver_sql("UPDATE snapshots SET shape = 'of an older release'")

    Engine(fire.database, Reach(())).adopt(before.plan)

    with fire.database.reading() as connection:
        assert connection.scalar(select(schema.snapshots.c.seq)) == journal.head(connection).seq
        assert not snapshots.is_outdated(connection)
        assert snapshots.load(connection) == before


@pytest.mark.sqlite
def test_a_command_runs_no_more_statements_as_history_grows(county):
    def statements():
        county.play("ic: activate Grass")
        seen = []
        with county.database.reading() as connection:
            # At the driver, because the commonest statements go round SQLAlchemy's events.
            driver = connection.connection.driver_connection
        driver.set_trace_callback(seen.append)
        county.play("ic: need 2 tenders")
        driver.set_trace_callback(None)
        county.play("ic: close\nwait 25h")
        return len([statement for statement in seen if "snapshots" not in statement])

    counts = [statements() for _ in range(12)]

    assert counts[0] == counts[-1] > 0
    assert county.state.incidents == {}


def test_tokens_are_taken_out_of_messages_and_tracebacks():
    token = "123456:ABC-def_ghi"
    try:
        raise ValueError(
            f"GET /bot{token}/getMe, /bot123456%3AABC-def_ghi, xoxb-1-another-one, ?ticket=abc-1"
        )
    except ValueError as error:
        record = logging.makeLogRecord(
            {"msg": "secret is %s", "args": ("s3cret",), "exc_info": (ValueError, error, None)}
        )

    line = Redacting([token, "s3cret"]).format(record)

    assert line.count("[token]") == 5
    assert not any(piece in line for piece in ("ABC-def", "s3cret", "another-one", "abc-1"))


def test_a_card_left_stale_by_a_crash_is_redrawn_after_the_start(fire):
    fire.play("ic: need Birch Tender 11")
    engine = fire.drill.engine
    engine.receive(Typed("accept", Source("drill", "birch"), "accept", True))

    restarted = Engine(fire.database, engine.reach, engine.clock)
    assert restarted.county.incidents[1].requests[0].status == "filled"

    assert restarted.redraw_cards()
    with restarted.reading() as tx:
        edits = {row.live.partition(":")[0] for row in outbox.pending(tx.connection) if row.ref}
    assert {"offer", "board"} <= edits


def test_a_statement_that_the_database_refuses_is_our_fault_and_blocks_no_later_input(fire, monkeypatch):
    engine = Engine(fire.database, Reach(("drill",)), lambda: fire.drill.now, (faults := []).append)

    def failing(turn, arguments):
        raise IntegrityError("INSERT", None, Exception("duplicate key"))

    monkeypatch.setitem(registry.TAPS, "board", failing)

    assert (
        "Toneout failed on that" in engine.receive(Tapped("tap", Source("drill", "ic"), "board:1", "")).text
    )
    assert [type(fault) for fault in faults] == [IntegrityError]
