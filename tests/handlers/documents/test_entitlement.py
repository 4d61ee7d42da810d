"""Where a file goes decides what is in it."""

import pytest

from handlers.messages.inbound import Source, Typed
from tests.handlers.documents.making import files, made, words


def typed_in(game, chat, name, line):
    source = Source("drill", name, chat=chat, message=f"m {line}")
    game.drill.engine.receive(Typed(f"{name} {line}", source, line, addressed=True))
    return game.drill.phones.deliver_all(game.drill.outbox)


def test_phone_numbers_go_to_command_and_coordinators_only(fire):
    fire.play("ic: need Birch Tender 11\nic says: the rancher is on 512-555-0188")

    for name, entitled in (
        ("ic", True),
        ("duty", True),
        ("admin", True),
        ("birch", False),
        ("firefighter", False),
    ):
        fire.play(f"{name}: log csv")
        ((to, _, content),) = files(fire)
        assert (to, b"555-01" in content) == (name, entitled)


def test_a_copy_asked_for_in_the_room_is_the_rooms_copy(fire):
    fire.play("ic says: the rancher is on 512-555-0188")

    for line in ("log", "find rancher"):
        (shown,) = typed_in(fire, "#1", "duty", line)
        assert shown.to == "#1"
        assert "the rancher is on [phone withheld]" in shown.text


def test_a_copy_asked_for_in_any_other_chat_goes_by_direct_message(fire):
    for line in ("log", "find grass", "report", "grievance: slow page", "grievances"):
        public = [shown.text for shown in typed_in(fire, "#general", "duty", line) if shown.to == "#general"]
        assert public == ["I am answering you by direct message."]


def test_editing_a_grievance_does_not_bring_it_into_a_shared_transcript(fire):
    fire.play("""
        ic: grievance: nobody answered my page
        ic edits: grievance: nobody answered my page twice
        ic taps Never mind
    """)

    assert b"answered my page" not in made(fire, "txt", "command")
    assert b"answered my page twice" in made(fire, "txt")


def test_debrief_answers_are_in_a_coordinators_review_and_nobody_elses(fire):
    fire.play("""
        ic: need Birch Tender 11
        birch: accept
        birch: Tender 11 on scene
        birch: stress debriefing after the rollover
        ic: release Birch Tender 11
        birch: the fill site was too far away
        birch edits: the fill site was much too far away
    """)

    for name, entitled in (("duty", True), ("ic", False), ("birch", False)):
        fire.play(f"{name}: review")
        review = words(files(fire)[0][2])
        assert ("birch (Birch): the fill site was too far away" in review) == entitled
        assert ("They are private" in review) != entitled
    assert b"fill site" not in made(fire, "html", "command")
    assert "fill site" not in words(made(fire, "ics214"))
    assert fire.json["incidents"][0]["debrief"][0]["answer"] == "the fill site was too far away"
    assert "rollover" not in str(fire.json["incidents"])


@pytest.mark.parametrize(
    "relief", ["ic: transfer command to elm\nelm taps Assume command", "duty: set commander elm"]
)
def test_a_relieved_commander_keeps_commands_copy_even_after_the_close(fire, relief):
    fire.play(f"ic says: the rancher is on 512-555-0188\n{relief}\nelm: close\nic: log csv")

    ((_, _, content),) = files(fire)
    assert b"512-555-0188" in content
