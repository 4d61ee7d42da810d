"""The fake Telegram as people use it. A place is a User (their private chat), a Group or a Topic."""

import asyncio
import itertools
import time

from tests.fakes.telegram.state import BOT, Group, State, Topic, Update, User

_ANONYMOUS = {"id": 1087968824, "is_bot": True, "first_name": "Group", "username": "GroupAnonymousBot"}
_FILE = {"file_id": "file", "file_unique_id": "file"}
_PICTURE = _FILE | {"width": 512, "height": 512}
_ATTACHMENTS = {
    "photo": [_PICTURE],
    "document": _FILE | {"file_name": "map.pdf"},
    "voice": _FILE | {"duration": 4},
    "video": _PICTURE | {"duration": 4},
    "sticker": _PICTURE | {"type": "regular", "is_animated": False, "is_video": False},
}


class People(State):
    def __init__(self):
        super().__init__()
        self._serial = itertools.count(1)
        self.shared_files = {}

    def add_user(self, name, id=None, *, started=True, is_bot=False):
        user = User(int(id or 5_000_000_000 + next(self._serial)), name, started, is_bot=is_bot)
        self.chats[user.id] = user
        return user

    def add_group(self, title="County", id=None, *, forum=False, admin=True):
        """A forum is a supergroup; any other group is a basic one, which can still `migrate`."""
        first_id = -1_002_000_000_000 if forum else -4_000_000_000
        group = Group(int(id or first_id - next(self._serial)), title, forum, supergroup=forum, admin=admin)
        self.chats[group.id] = group
        return group

    def migrate(self, group, *, announce=True):
        """Upgrades a group. Unless it is announced, the bot finds out by sending there."""
        new = Group(-1_002_000_000_000 - next(self._serial), group.title, admin=group.admin)
        self.chats[new.id] = group.moved_to = new
        if announce:
            owner = self.add_user("Owner")
            self._tell(self.add_message(group, owner, extra={"migrate_to_chat_id": new.id}))
            self._tell(self.add_message(new, owner, extra={"migrate_from_chat_id": group.id}))
        return new

    def say(self, user, text, where=None, *, reply_to=None, attach=None, anonymous=False, age=0, **extra):
        """Privately unless `where` or `reply_to` says otherwise. `extra` is raw Bot API message fields."""
        if where is None:
            where = (reply_to.topic or reply_to.chat) if reply_to else user
        chat, topic = (where.chat, where) if isinstance(where, Topic) else (where, None)
        if chat is user:
            user.started, user.blocked = True, False
        if attach:
            extra[attach] = _ATTACHMENTS[attach]
        if anonymous:
            extra |= {"from": _ANONYMOUS, "sender_chat": chat.as_chat()}
        date = int(time.time() - age)
        message = self.add_message(chat, user, text, topic=topic, reply_to=reply_to, extra=extra, date=date)
        return self._tell(message) if self._bot_hears(message) else message

    def share(self, user, kind, content, where=None, **fields):
        """Sends a photo, document or voice note that the bot can fetch."""
        file_id = f"file{next(self._serial)}"
        self.shared_files[file_id] = content
        usual = _PICTURE if kind == "photo" else _ATTACHMENTS[kind]
        file = usual | {"file_id": file_id, "file_size": len(content)} | fields
        return self.say(user, "", where, **{kind: [_PICTURE, file] if kind == "photo" else file})

    def edit(self, message, text):
        message.edits.append(message.text)
        message.raw_text = text
        return self._tell(message, "edited_message") if self._bot_hears(message) else message

    def react(self, message):
        """Telegram may tell of a reaction by sending the message again, as if it had been edited."""
        return self.edit(message, message.raw_text)

    def share_location(self, user, lat, lon, where=None, *, live=False, venue=None):
        location = {"latitude": lat, "longitude": lon} | ({"live_period": 900} if live else {})
        extra = {"venue": {"location": location, "title": venue, "address": venue}} if venue else {}
        return self.say(user, "", where, location=location, **extra)

    def move_location(self, message, lat, lon):
        message.extra["location"] = message.extra["location"] | {"latitude": lat, "longitude": lon}
        return self.edit(message, "")

    def tap(self, user, message, label, *, inaccessible=False):
        """Taps the button with that label, or else the first whose label starts so."""
        buttons = [button for row in message.keyboard for button in row if button["text"].startswith(label)]
        assert buttons, f"no button {label!r} among {message.buttons} on {message.text!r}"
        button = next((button for button in buttons if button["text"] == label), buttons[0])
        stub = {"chat": message.chat.as_chat(), "message_id": message.id, "date": 0}
        query = {
            "id": str(9_000_000_000 + next(self._serial)),
            "from": user.as_user(),
            "chat_instance": str(message.chat.id),
            "message": stub if inaccessible else message.as_json(),
            "data": button["callback_data"],
        }
        self.taps[query["id"]] = self.push({"callback_query": query})
        return self.taps[query["id"]]

    def redeliver(self, sent):
        """Delivers a message or tap again under its old update id."""
        earlier = _update_of(sent)
        self.pending.append(Update(earlier.id, earlier.body, owed=True))
        return self.pending[-1]

    def messages(self, where=None, text=""):
        """The bot's messages that contain `text`, oldest first. A group's include its topics'."""
        return [
            message
            for message in self.history
            if message.sender is None and not message.deleted and text in message.text
            if where is None or where in (message.chat, message.topic)
        ]

    def documents(self, where=None):
        return [message for message in self.messages(where) if message.filename]

    def topics(self, group=None):
        return [topic for topic in self.all_topics if not topic.deleted and group in (None, topic.chat)]

    async def wait_for(self, where, text="", *, button="", within=5):
        """The bot's newest message there with that text, and a button that starts so if one is named."""

        def matches():
            found = self.messages(where, text)
            return [m for m in found if not button or any(label.startswith(button) for label in m.buttons)]

        def failure():
            return f"no {text!r} {button!r} in {where}; it has {[m.text for m in self.messages(where)]}"

        return (await self.until(matches, within=within, failure=failure))[-1]

    async def confirmed(self, sent, *, within=5):
        """Waits until the bot's offset has passed a message, tap or other update."""
        update = _update_of(sent)
        await self.until(lambda: update.confirmed, within=within, failure=lambda: f"unconfirmed: {update}")

    async def answered(self, tap, *, within=5):
        await self.until(lambda: tap.answer is not None, within=within, failure=lambda: f"unanswered: {tap}")
        return tap.answer

    async def until(self, condition, *, within=5, failure=lambda: "the condition never held"):
        """Returns the first true value of `condition()`, waiting at most `within` seconds."""
        deadline = time.monotonic() + within
        while not (value := condition()):
            assert time.monotonic() < deadline, failure()
            await asyncio.sleep(0.005)
        return value

    def _bot_hears(self, message):
        if isinstance(message.chat, User):
            return True
        if message.chat.kicked:
            return False
        if message.chat.admin or not self.privacy_mode:
            return True
        # Only what Telegram promises under privacy mode.
        command = message.text.partition(" ")[0].lower()
        to_the_bot = command.startswith("/") and command.endswith(f"@{BOT['username']}")
        return to_the_bot or (message.reply_to and message.reply_to.sender is None)

    def _tell(self, message, kind="message"):
        message.update = self.push({kind: message.as_json()})
        return message


def _update_of(sent):
    update = sent if isinstance(sent, Update) else sent.update
    assert update, f"privacy mode hid {sent.text!r} from the bot"
    return update
