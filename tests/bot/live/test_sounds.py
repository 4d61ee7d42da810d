"""A whole incident, counted by how often the bot sounds each phone. `pytest -s` lists them."""

import asyncio

import pytest

from bot.delivery import sender
from bot.engine.core import Engine
from handlers.documents.catalog import DocumentMaker
from storage.db import outbox
from storage.plans import load_plan

NEEDED = {
    "ic": (
        "send Brush 1",
        "no answer from Cedar",
        "Roster for CR 200, request 1",
        "unable to fill 1 hazmat unit",
        "Maple declined Medic 81",
        "ccount for Brush 1 now",
        "FIREFIGHTER MISSING",
        "PAR complete",
        "is now CR 200 Command",
    ),
    "birch": (
        "send Brush 11",
        "ORDERS: Birch Brush 11",
        "send Tender 11",
        "ORDERS: Birch Tender 11",
        "Birch Tender 11: cancelled for CR 200. Do not respond.",
        "Staging: the church",
        "birch is staging officer",
        "account for Brush 11 now",
        "FIREFIGHTER MISSING",
        "is now accounted for",
        "Birch Brush 11: released from CR 200. Return to quarters.",
    ),
}


class Rehearsal:
    """`birch` is a volunteer chief with only Telegram. If there is a group, everyone on Telegram is in it."""

    def __init__(self, live):
        self.live, self.slack, self.telegram = live, live.slack, live.telegram
        self.group = None

    async def start(self, commander_on, *, group):
        live = self.live
        if commander_on == "telegram":
            live.edit("people.csv", "U0EXAMPLE01,", ",9001")
            live.on_telegram["ic"] = self.telegram.add_user("ic", 9001)
            del live.on_slack["ic"]
        if group:
            self.group = self.telegram.add_group(forum=True)
            live.edit("county.toml", "[coverage]", f'[chat]\ntelegram_group = "{self.group.id}"\n[coverage]')
        live.plan = load_plan(live.folder)
        await live.start()
        for platform in live.platforms.values():
            platform.limits = lambda *_: ()

    async def types(self, name, line):
        """In the incident's room once they have one, and otherwise by direct message."""
        if user := self.live.on_slack.get(name):
            rooms = [room.id for room in self.slack.channels if user in room.members]
            await self.slack.command(user, line, *rooms)
        else:
            await self._on_telegram(name, f"/aid {line}")
        await self.settled()

    async def says(self, name, words):
        if user := self.live.on_slack.get(name):
            await self.slack.say(user, self.slack.channels[0].id, words)
        else:
            await self._on_telegram(name, words)
        await self.settled()

    async def _on_telegram(self, name, text):
        user, age = self.live.on_telegram[name], -self.live.ahead.total_seconds()
        await self.telegram.confirmed(self.telegram.say(user, text, *self.telegram.topics(), age=age))

    async def taps(self, name, label):
        if user := self.live.on_slack.get(name):
            await self.slack.tap(user, await self.slack.wait_for(user, button=label), label)
        else:
            user = self.live.on_telegram[name]
            card = await self.telegram.wait_for(user, button=label)
            await self.telegram.answered(self.telegram.tap(user, card, label))
        await self.settled()

    async def settled(self):
        """Edits make no sound, so they are not waited for."""
        async with asyncio.timeout(20):
            while True:
                if all(row.ref for row in await self.live.read(outbox.pending)):
                    return
                await asyncio.sleep(0.005)

    def sounds(self, name):
        """Slack sounds for any direct message and any mention, and Telegram for all that is not silent."""
        if user := self.live.on_slack.get(name):
            mentions = [
                m for c in self.slack.channels for m in self.slack.messages(c.id) if user in m.notified
            ]
            heard = sorted([*self.slack.messages(user), *mentions], key=lambda message: message.ts)
        else:
            chats = (self.live.on_telegram[name], self.group)
            heard = [m for m in self.telegram.messages() if m.chat in chats and not m.quiet]
        return [[*m.edits, m.text][0] for m in heard]

    async def play(self):
        types, taps, says = self.types, self.taps, self.says
        await types("ic", "activate CR 200, 40 acres, at 30.62 -97.87, staging High school")
        await taps("duty", "Acknowledge")
        await types("ic", "need wildland strike team, closest")
        await taps("ic", "Accept")
        await taps("birch", "Accept")
        await types("captain", "accept eta 10")
        await taps("dogwood", "Decline")
        await self.live.wait(minutes=5, seconds=30)
        await self.settled()
        await taps("hawthorn", "Accept")
        await types("ic", "need a hazmat team")
        await taps("juniper", "Decline")
        await types("ic", "need Maple Medic 81")
        await taps("maple", "Decline")
        await types("ic", "need Birch Tender 11")
        await types("birch", "accept with 1 eta 20")
        await types("ic", "cancel request 4")
        await types("birch", "Brush 11 enroute with 3")
        await types("ic", "set staging the church")
        await types("birch", "Brush 11 staged")
        await types("ic", "Brush 1, Brush 11 on scene")
        await says("ic", "wind is picking up")
        await types("ic", "par")
        await types("ic", "Brush 1 par 2")
        await types("birch", "Brush 11 par 2")
        await types("birch", "Brush 11 par 3")
        await types("ic", "transfer command to elm")
        await taps("elm", "Assume command")
        await types("elm", "release Birch Brush 11")
        await types("elm", "need a dozer")
        await types("elm", "close")


@pytest.mark.parametrize(
    ("commander_on", "group", "most"),
    [("slack", False, {"ic": 15, "birch": 13}), ("telegram", True, {"ic": 15, "birch": 12})],
    ids=["slack and direct messages", "telegram group"],
)
async def test_phones_sound_for_what_is_needed_and_little_else(fakes, monkeypatch, commander_on, group, most):
    # None of these bears on what sounds, and all are slow.
    monkeypatch.setattr(sender, "LONGEST_REST", 0)
    monkeypatch.setattr(DocumentMaker, "make", lambda *_: b"a document")
    monkeypatch.setattr(Engine, "redraw_cards", lambda _: False)
    rehearsal = Rehearsal(fakes)
    await rehearsal.start(commander_on, group=group)

    await rehearsal.play()

    heard = {name: rehearsal.sounds(name) for name in NEEDED}
    for name, texts in heard.items():
        print(f"\n{name}: {len(texts)} sounds", *(text.splitlines()[0] for text in texts), sep="\n  ")
    for name, texts in heard.items():
        assert [words for words in NEEDED[name] if not any(words in text for text in texts)] == []
        assert len(texts) <= most[name]
