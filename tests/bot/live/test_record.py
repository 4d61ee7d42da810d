"""Files that people share, and what was typed while the bot was away."""

import io
from datetime import timedelta

import pytest
from PIL import Image
from sqlalchemy import update

from bot.delivery.platform import Address, Outgoing
from domain.events.conversation import FileNotSaved, FileSaved, Heard
from handlers.messages.cards import Card
from storage.db import redaction, schema, verification
from storage.db.journal_reader import JournalReader


async def test_files_from_both_platforms_are_saved_verified_and_redacted(live):
    slack, ic, duty, room = live.slack, live.on_slack["ic"], live.on_telegram["duty"], await live.activate()
    await slack.share(ic, room, "flank.jpg", b"slack photo", "north flank")
    await slack.share(ic, room, "drone.mp4", b"x", size=20_000_001)
    await slack.share(ic, room, "elsewhere.jpg", b"x", url_private=f"{live.telegram.api_url}/elsewhere")
    for kind in ("photo", "voice", "document"):
        live.telegram.share(duty, kind, f"telegram {kind}".encode())

    await live.recorded(FileSaved, 4)

    shared = [file for heard in await live.recorded(Heard) for file in heard.files]
    contents = await live.read(lambda db: [JournalReader(db).file(file.ref) for file in shared])
    assert contents == [
        b"slack photo",
        None,
        None,
        b"telegram photo",
        b"telegram voice",
        b"telegram document",
    ]
    assert shared[1].not_saved == "it is over the limit of 20 MB"
    assert shared[4].media_type == "audio/ogg"
    assert [event.reason for event in await live.recorded(FileNotSaved)] == ["the file is kept outside Slack"]

    def redact_one_and_alter_another():
        with live.thread.engine.writing() as tx:
            ((entry, _, _),) = tx.texts.lines_with("north flank", 5)
            tx.turn.ledger.record(redaction.redact(tx.connection, entry, "admin", tx.now))
        with live.thread.engine.writing() as tx:
            sound = verification.verify(tx.connection).fault
            gone = JournalReader(tx.connection).file(shared[0].ref)
            tx.connection.execute(update(schema.files).values(content=b"altered"))
            return sound, gone, verification.verify(tx.connection).fault

    sound, gone, fault = await live.thread.call(redact_one_and_alter_another)
    assert (sound, gone) == ("", None)
    assert fault.startswith("The file of entry")


async def test_what_was_typed_during_an_outage_is_recorded_as_late_and_not_run(live):
    slack, ic, room = live.slack, live.on_slack["ic"], await live.activate()
    before = (await slack.say(ic, room, "heard in time")).message
    await live.stop()
    channel = slack.channel(room)
    slack.workspace.post(channel, ic, "wind has shifted", thread=before.ts)
    slack.workspace.post(channel, ic, f"<@{slack.bot_user}> need Birch Tender 11")
    live.ahead += timedelta(minutes=10)

    await live.start()

    await slack.wait_for(room, "Toneout was down from")
    assert "need Birch Tender 11" in (await slack.wait_for(room, "NOT ACTED ON")).text
    assert [heard.late for heard in await live.recorded(Heard)] == [False, False, True, True]
    assert (await live.state()).incidents[1].requests == []


async def test_a_png_goes_to_telegram_as_a_photo_unless_its_shape_is_refused(live):
    duty, platform = live.on_telegram["duty"], live.platforms["telegram"]
    for size in ((40, 30), (900, 10)):
        Image.new("RGB", size).save(picture := io.BytesIO(), "png")
        await platform.upload(
            Address(str(duty.id)), Outgoing(str(size), Card("Map")), "a.png", picture.getvalue()
        )

    assert [list(message.extra) for message in live.telegram.documents(duty)] == [["photo"], ["document"]]


@pytest.mark.sqlite
async def test_the_running_bot_clears_a_redacted_line_and_its_edit_out_of_the_files(live):
    slack, admin, room = live.slack, live.on_slack["admin"], await live.activate()
    typed = (await slack.say(live.on_slack["ic"], room, "patient is Zebulon Q")).message
    await slack.edit(typed, "patient is Zebulon Quartermain")
    await slack.dm(admin, "redact quartermain")

    await slack.tap(admin, await slack.wait_for(admin, button="Redact"), "Redact")
    await live.bot.supervisor.beat()

    path = live.thread.engine.database.path
    stored = await live.thread.call(lambda: [file.read_bytes() for file in path.parent.glob("toneout.db*")])
    assert any(b"40 acres" in content for content in stored)
    assert not any(b"Zebulon" in content or b"quartermain" in content for content in stored)
