"""Writes this release's database as SQL text: python -m tests.storage.releases.write

Run it just before a release. The files of a version that has been released are never written again.
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from datetime import UTC, datetime, timedelta
from importlib.metadata import version
from pathlib import Path

from sqlalchemy import select

from domain.events.activation import LocationUpdated, NotInvited
from domain.events.base import EVENT_TYPES
from domain.events.conversation import ChatMoved, FileNotSaved, FileSaved, SentByGateway
from domain.events.coverage import DeclineForgotten
from domain.events.ordering import OffersSilenced, OffersStalled
from domain.events.outages import ClockJumped, OutageBegan, OutageEnded
from domain.events.people import (
    AgencyChatBound,
    CountyChatBound,
    InvitationEnded,
    Invited,
    JoinForgotten,
    UsernameSeen,
    WrongCode,
)
from domain.events.safety import AlarmsEnded
from domain.model.directory import Invitation
from handlers.messages.inbound import Attached, Source, Typed
from storage.db import files, journal, schema, snapshots
from tests.playing import Game

HERE = Path(__file__).parent
NIGHT = """
    ic: activate CR 200, 40 acres of grass, staging High school
    duty taps Acknowledge
    ic: Engine 1, Brush 1 dispatched
    ic: need Birch Tender 11
    birch taps Accept
    birch: Tender 11 on scene
    ic says: Peña reports wind from the south
    ic says: a line typed by mistake
    admin: redact by mistake
    admin taps Redact
    ic: need Cedar Ladder 21
"""
MOMENT = datetime(2026, 7, 4, 19, tzinfo=UTC)
CODE = Invitation(
    code_hash="ab", name="probie", agency="Birch", roles=("member",), by="admin", expires_at=MOMENT
)
UNTOLD = (
    AgencyChatBound(agency="Birch", platform="telegram", chat="-1001", by="birch"),
    CountyChatBound(setting="telegram_group", chat="-1002", by="admin"),
    LocationUpdated(incident=1, person="birch", message="9005:7", position="30.57000 -97.41000"),
    UsernameSeen(platform="telegram", user="9005", username="birch_chief"),
    ChatMoved(old="-1", new="-1001"),
    DeclineForgotten(key="unit|alder|engine 1"),
    Invited(invitation=CODE),
    InvitationEnded(code_hash=CODE.code_hash, how="used"),
    WrongCode(account="telegram:7"),
    JoinForgotten(number=1),
    OffersSilenced(incident=1, request=1, offers=(1,)),
    OffersStalled(incident=1, request=1, offers=(1,), deliver_by=MOMENT),
    AlarmsEnded(incident=1, by="ic"),
    NotInvited(incident=1, platform="slack", reasons={"birch": "is a guest"}),
)
"""Of the kinds that no story records."""


def write_database(target):
    """An incident in progress, with a file, a redaction, a snapshot and messages not yet sent."""
    with tempfile.TemporaryDirectory() as folder, Game(url=f"sqlite:///{folder}/county.db") as game:
        game.play(NIGHT)
        engine, photo = game.drill.engine, Attached("flank.jpg", "image/jpeg", 5, "handle")
        engine.receive(Typed("photo", Source("drill", "ic", "#1"), "[photo]", False, files=(photo, photo)))
        with engine.writing() as tx:
            saved, lost = (each.ref for each in files.pending(tx.connection))
            files.save(tx.connection, saved, b"photo")
            files.give_up(tx.connection, lost)
            for event in (
                FileSaved(incident=1, ref=saved, sha256=files.digest(b"photo")),
                FileNotSaved(incident=1, ref=lost, reason="it was deleted"),
                SentByGateway(incident=1, person="cedar"),
                OutageBegan(platform="telegram", since=tx.now, served=("slack", "telegram")),
                OutageEnded(platform="telegram", since=tx.now, deliver_by=tx.now + timedelta(minutes=1)),
                ClockJumped(by=timedelta(seconds=6)),
            ):
                tx.turn.ledger.record(event)
        _dump(game, target)
        return _samples(game)


def write_in_progress(target):
    """With buttons, questions and a prompt waiting, and the last order's messages not yet sent."""
    with tempfile.TemporaryDirectory() as folder, Game(url=f"sqlite:///{folder}/county.db") as game:
        game.play((target.parent / "night.drill").read_text(encoding="utf-8"))
        source = Source("drill", "ic", message="unsent")
        game.drill.engine.receive(Typed("unsent", source, "need Dogwood Brush 31", True, game.drill.now))
        _dump(game, target)


def _dump(game, target):
    with game.drill.engine.writing() as tx:
        snapshots.save(tx.connection, tx.county, journal.head(tx.connection).seq)
    with closing(sqlite3.connect(game.database.path)) as connection:
        target.write_text("\n".join(connection.iterdump()) + "\n", encoding="utf-8")


def _samples(game):
    with game.database.reading() as connection:
        return dict(connection.execute(select(schema.journal.c.kind, schema.journal.c.body)).all())


def main():
    """No one county has every kind of event, so a sample of each other kind is taken from the stories."""
    target = HERE / f"{version('toneout')}.sql"
    if target.exists():
        raise SystemExit(f"{target.name} exists. Raise the version, or delete it if it was never released.")
    in_database = write_database(target)
    write_in_progress(HERE / "in_progress" / target.name)
    samples = {event.stored_as: event.model_dump_json() for event in UNTOLD}
    for story in sorted((HERE.parents[1] / "stories").rglob("*.drill")):
        with Game.for_story(story) as game:
            game.play(story.read_text(encoding="utf-8"))
            samples = _samples(game) | samples
    lines = [
        json.dumps([kind, json.loads(samples[kind])]) for kind in sorted(samples.keys() - in_database.keys())
    ]
    (HERE / f"{version('toneout')}.events.jsonl").write_text("\n".join(lines) + "\n")
    if missing := sorted(EVENT_TYPES.keys() - {*samples, *in_database}):
        raise SystemExit(
            f"No sample of {', '.join(missing)}. Add a story that records it, or add it to UNTOLD."
        )


if __name__ == "__main__":
    main()
