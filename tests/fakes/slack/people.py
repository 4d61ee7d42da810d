"""What people do in the fake Slack. Each step returns the bot's `Ack`, or raises `NoAck`.

A chat is a channel id, or a user id for that person's direct messages with the bot. Text is escaped
as Slack would, except that `<@USER>` stays a mention; with `raw=True` it is sent as given.
"""

import html
import re
import time

from bot.platforms.slack.manifest import COMMAND, EVENTS
from tests.fakes.slack import rules
from tests.fakes.slack.link import Delivery, event_delivery
from tests.fakes.slack.state import BOT_USER, TEAM, File, Message

_MESSAGE_EVENTS = {"channel": "message.channels", "group": "message.groups", "im": "message.im"}
_EMOJI = {"👍🏽": ("+1", 4), "👍": ("+1", 0), "🙏": ("pray", 0)}


class People:
    async def command(self, user, text="", chat=None, *, raw=False):
        """Types `/aid TEXT`, in the direct message unless a chat is given."""
        assert self.workspace.users[user].team == TEAM, "outsiders cannot use a slash command"
        self.methods.need("commands")
        channel = self.channel(chat or user)
        payload = {
            "team_id": TEAM,
            "channel_id": channel.id,
            "channel_name": "privategroup" if channel.kind == "group" else channel.name,
            "user_id": user,
            "user_name": self.workspace.users[user].name,
            "command": COMMAND,
            "text": _encoded(text, raw),
            "trigger_id": self.workspace.new_trigger(user),
        }
        return await self.link.deliver([Delivery("slash_commands", payload)])

    async def say(self, user, chat, text, *, thread=None, raw=False, age=0, **extra):
        """`thread` is a message. `age` is the seconds since it was typed. `extra` joins the event."""
        channel = self.channel(chat)
        assert not channel.archived, "nobody can write in an archived channel"
        assert user in channel.members or not channel.private, f"{user} is not in {channel.name}"
        channel.members.add(user)
        ts = f"{time.time() - age:.6f}" if age else None
        text, named = _with_emoji_named(_encoded(text, raw))
        message = self.workspace.post(
            channel, user, text, thread=thread and thread.ts, ts=ts, extra=named | extra
        )
        return await self._announce(message, message.wire(), mentions=True)

    async def share(self, user, chat, name, content, text="", **fields):
        file = File(self.workspace.new_id("F"), name, len(content), content)
        self.workspace.files[file.id] = file
        wire = self.methods.describe(file)
        if self.workspace.users[user].team != TEAM:
            # In a channel shared with another workspace, an event gives only the file's id.
            wire = {"id": file.id, "mode": "file_access", "file_access": "check_file_info"}
        return await self.say(user, chat, text, subtype="file_share", files=[wire | fields])

    async def mention(self, user, chat, text, **options):
        return await self.say(user, chat, f"<@{BOT_USER}> {text}", **options)

    async def dm(self, user, text, **options):
        return await self.say(user, user, text, **options)

    async def edit(self, message, text, *, raw=False):
        before = message.wire()
        message.edits.append(message.text)
        message.raw = _encoded(text, raw)
        message.extra["edited"] = {"user": message.user, "ts": f"{int(time.time())}.000000"}
        return await self._changed(message, message.wire(), before, mentions=True)

    async def unfurl(self, message):
        before = message.wire()
        message.extra["attachments"] = [{"title": "A preview"}]
        return await self._changed(message, message.wire(), before)

    async def delete(self, message):
        channel = self.channel(message.channel)
        channel.messages.remove(message)
        if any(other.thread == message.ts for other in channel.messages):
            stone = {
                "subtype": "tombstone",
                "user": "USLACKBOT",
                "text": "This was deleted.",
                "ts": message.ts,
            }
            return await self._changed(message, stone, message.wire())
        event = {"subtype": "message_deleted", "deleted_ts": message.ts, "previous_message": message.wire()}
        return await self._announce(message, {"type": "message", "ts": self.workspace.new_ts(), **event})

    async def tap(self, user, surface, label):
        """Taps the first button whose label starts so, on a message or on `home(user)`."""
        found = [
            (block, button)
            for block in surface.blocks
            for button in block.get("elements", ())
            if button["type"] == "button" and button["text"]["text"].startswith(label)
        ]
        assert found, f"no {label!r} among {surface.buttons}"
        block, button = found[0]
        action = {**button, "block_id": block.get("block_id", "b"), "action_ts": self.workspace.new_ts()}
        if isinstance(surface, Message):
            channel = self.channel(surface.channel)
            assert user in channel.members or not channel.private, f"{user} is not in {channel.name}"
            place = {
                "container": {"type": "message", "channel_id": channel.id, "message_ts": surface.ts},
                "channel": {"id": channel.id, "name": channel.name},
                "message": surface.wire(),
            }
        else:
            place = {"container": {"type": "view", "view_id": surface.id}, "view": _view(surface)}
        return await self._interact(user, {"type": "block_actions", "actions": [action], **place})

    async def submit(self, user, values=None, /, **more):
        """Fills in the person's open modal by field name. It stays open if the ack has errors."""
        view, values = self.workspace.modals[user], {**(values or {}), **more}
        assert values.keys() <= view.fields.keys(), f"the fields are {list(view.fields)}"
        state = {name: _filled(block, values.get(name)) for name, block in view.fields.items()}
        ack = await self._interact(
            user, {"type": "view_submission", "view": {**_view(view), "state": {"values": state}}}
        )
        assert ack.errors.keys() <= view.fields.keys(), "Slack cannot show an error on an unknown field"
        view.errors = ack.errors
        if not ack.errors:
            del self.workspace.modals[user]
        return ack

    async def open_home(self, user, tab="home"):
        assert "app_home_opened" in EVENTS
        event = {"type": "app_home_opened", "user": user, "channel": self.channel(user).id, "tab": tab}
        return await self.link.deliver([event_delivery(event)])

    async def send_event(self, event):
        return await self.link.deliver([event_delivery(event)])

    async def redeliver(self, earlier):
        """Sends again the payloads behind an `Ack` or a `NoAck`."""
        return await self.link.deliver(earlier.deliveries, earlier.message)

    async def _changed(self, message, now, before, mentions=False):
        event = {"subtype": "message_changed", "message": now, "previous_message": before}
        return await self._announce(
            message, {"type": "message", "ts": self.workspace.new_ts(), **event}, mentions
        )

    async def _announce(self, message, event, mentions=False):
        channel, events = self.channel(message.channel), []
        if BOT_USER in channel.members and _MESSAGE_EVENTS[channel.kind] in EVENTS:
            self.methods.need(channel.scope("history"))
            events.append({**event, "channel_type": channel.kind})
            if (
                mentions
                and channel.kind != "im"
                and f"<@{BOT_USER}" in message.raw
                and "app_mention" in EVENTS
            ):
                self.methods.need("app_mentions:read")
                events.append({**message.wire(), "type": "app_mention"})
        team = self.workspace.users[message.user].team
        deliveries = [event_delivery({**e, "channel": channel.id, "team": team}, team) for e in events]
        return await self.link.deliver(deliveries, message)

    async def _interact(self, user, payload):
        person = self.workspace.users[user]
        payload = {
            "user": {"id": user, "username": person.name, "name": person.name, "team_id": person.team},
            # A submission names the sender's team, and only its view names the installation's.
            "team": {"id": person.team if payload["type"] == "view_submission" else TEAM},
            "trigger_id": self.workspace.new_trigger(user),
            **payload,
        }
        return await self.link.deliver([Delivery("interactive", payload)])


def _encoded(text, raw):
    return text if raw else re.sub(r"&lt;(@[UW]\w+)&gt;", r"<\1>", html.escape(text, quote=False))


def _with_emoji_named(text):
    """A message's text has only the names of its emoji. The characters are in its blocks."""
    elements = []
    for emoji, (name, tone) in _EMOJI.items():
        if emoji in text:
            text = text.replace(emoji, f":{name}::skin-tone-{tone}:" if tone else f":{name}:")
            element = {"type": "emoji", "name": name, "unicode": "-".join(f"{ord(c):x}" for c in emoji)}
            elements.append(element | ({"skin_tone": tone} if tone else {}))
    block = {"type": "rich_text", "elements": [{"type": "rich_text_section", "elements": elements}]}
    return text, {"blocks": [block]} if elements else {}


def _view(view):
    return {**view.body, "id": view.id, "app_installed_team_id": TEAM}


def _filled(block, value):
    element = block["element"]
    if element["type"] == "static_select":
        key, answer = "selected_option", element.get("initial_option") if value is None else None
        if value:
            answer = next((option for option in rules.options(element) if option["value"] == value), None)
            assert answer, f"{value!r} is not a choice for {block['block_id']}"
    else:
        key, answer = "value", element.get("initial_value") if value is None else value or None
    assert answer or block.get("optional"), f"Slack does not submit without {block['block_id']}"
    return {element["action_id"]: {"type": element["type"], key: answer}}
