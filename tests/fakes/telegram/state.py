"""What the fake Telegram remembers: people, chats, messages and waiting updates."""

import itertools
import re
import time
from dataclasses import dataclass, field

BOT = {"id": 7000000001, "is_bot": True, "first_name": "Toneout", "username": "toneout_bot"}
_MENTION = re.compile(r"(?<!\w)@[A-Za-z0-9_]{2,32}(?!\w)")
_COMMAND = re.compile(r"(?<![\w/<>])/[A-Za-z0-9_]{1,64}(?:@[A-Za-z0-9_]{3,32})?(?![\w/<>])")
_LINK = re.compile(r"https?://[\w.-]+\.[a-z]{2,}(?:/\S*)?")


def units(text):
    return len(text.encode("utf-16-le")) // 2


def detect(text):
    """The mentions and commands that Telegram finds by itself in any text, as (type, match)."""
    outside_links = _LINK.sub(lambda link: " " * len(link[0]), text)
    patterns = {"mention": _MENTION, "bot_command": _COMMAND}
    return [(kind, match) for kind, pattern in patterns.items() for match in pattern.finditer(outside_links)]


class Refused(Exception):
    def __init__(self, code, description, *, mistake=False, **parameters):
        super().__init__(description)
        self.code, self.description, self.parameters = code, description, parameters
        self.mistake = mistake


def bad_request(description, **parameters):
    """A well-formed call that the state of the chat does not allow."""
    return Refused(400, f"Bad Request: {description}", **parameters)


def malformed(description):
    """A call that could never work."""
    return Refused(400, f"Bad Request: {description}", mistake=True)


@dataclass(eq=False)
class Topic:
    id: int
    name: str
    chat: "Group" = field(repr=False)
    closed: bool = False
    deleted: bool = False


@dataclass(eq=False)
class User:
    """A person, and also their private chat with the bot."""

    id: int
    name: str
    started: bool = True
    blocked: bool = False
    is_bot: bool = False
    username: str = ""

    def as_user(self):
        first, _, last = self.name.partition(" ")
        names = {"first_name": first, "last_name": last} if last else {"first_name": first}
        return {"id": self.id, "is_bot": self.is_bot, **names} | (
            {"username": self.username} if self.username else {}
        )

    def as_chat(self):
        return {"id": self.id, "type": "private", "first_name": self.as_user()["first_name"]}


@dataclass(eq=False)
class Group:
    id: int
    title: str
    forum: bool = False
    supergroup: bool = True
    admin: bool = True
    """Without it the bot cannot pin or open topics, and privacy mode hides ordinary talk."""
    withheld: tuple = ()
    """Admin rights that the bot was not given, such as `can_manage_topics`."""
    channel: bool = False
    muted: bool = False
    read_only: bool = False
    """Only its admins may post."""
    kicked: bool = False
    moved_to: "Group | None" = None

    def allows(self, right):
        return self.admin and right not in self.withheld

    def as_chat(self):
        kind = "channel" if self.channel else "supergroup" if self.supergroup else "group"
        return {"id": self.id, "type": kind, "title": self.title} | ({"is_forum": True} if self.forum else {})


@dataclass(eq=False)
class Message:
    id: int
    chat: User | Group = field(repr=False)
    sender: User | None = field(repr=False)
    """None for the bot."""
    raw_text: str = ""
    topic: Topic | None = None
    html: str = field(default="", repr=False)
    entities: list = field(default_factory=list, repr=False)
    keyboard: list = field(default_factory=list, repr=False)
    reply_to: "Message | None" = field(default=None, repr=False)
    quiet: bool = False
    preview: bool = False
    pinned: bool = False
    deleted: bool = False
    edits: list = field(default_factory=list, repr=False)
    """The texts that it had before, oldest first."""
    filename: str = ""
    content: bytes = field(default=b"", repr=False)
    date: int = field(default_factory=lambda: int(time.time()), repr=False)
    extra: dict = field(default_factory=dict, repr=False)
    """Further Bot API fields, such as `photo` or `location`."""
    update: "Update | None" = field(default=None, repr=False)
    """The latest update that told the bot of it. None when privacy mode hid it."""

    @property
    def text(self):
        """As a person reads it, without invisible characters."""
        return self.raw_text.replace("\u2060", "")

    @property
    def ref(self):
        return f"{self.chat.id}:{self.id}"

    @property
    def rows(self):
        return [[button["text"] for button in row] for row in self.keyboard]

    @property
    def buttons(self):
        return [label for row in self.rows for label in row]

    @property
    def mentions(self):
        """The ids of the people whom it links."""
        links = [entity.get("url", "") for entity in self.entities]
        return [int(link.partition("=")[2]) for link in links if link.startswith("tg://user?id=")]

    @property
    def live_words(self):
        """Each `@name` that would ping and each `/command` that could be tapped."""
        return [match[0] for _, match in detect(self.raw_text)]

    def as_json(self, nested=False):
        data = {"message_id": self.id, "date": self.date, "chat": self.chat.as_chat()}
        data["from"] = self.sender.as_user() if self.sender else BOT
        if self.raw_text:
            captioned = self.extra.keys() & {"photo", "document", "voice", "video"}
            data["caption" if captioned else "text"] = self.raw_text
            entities = self.entities + [
                {"type": kind, "offset": units(self.raw_text[: match.start()]), "length": len(match[0])}
                for kind, match in detect(self.raw_text)
            ]
            if entities:
                data["caption_entities" if captioned else "entities"] = entities
        if self.keyboard:
            data["reply_markup"] = {"inline_keyboard": self.keyboard}
        if self.edits:
            data["edit_date"] = int(time.time())
        if self.topic:
            data |= {"message_thread_id": self.topic.id, "is_topic_message": True}
        elif self.reply_to and isinstance(self.chat, Group) and self.chat.supergroup:
            data["message_thread_id"] = self.reply_to.id
        if self.reply_to and not nested:
            data["reply_to_message"] = self.reply_to.as_json(nested=True)
        elif self.topic and not nested:
            created = {"forum_topic_created": {"name": self.topic.name, "icon_color": 7322096}}
            opening = Message(self.topic.id, self.chat, None, topic=self.topic, extra=created)
            data["reply_to_message"] = opening.as_json(nested=True)
        return data | self.extra


@dataclass(eq=False)
class Update:
    id: int
    body: dict
    confirmed: bool = False
    owed: bool = False
    """A repeat that is handed out once whatever the offset, as if its confirmation had been lost."""
    answer: str | None = None
    """For a tap, what the bot answered: None until it has, and empty for an answer without text."""


class State:
    def __init__(self):
        self.chats = {}
        self.history = []
        self.all_topics = []
        self.pending = []
        self.taps = {}
        self.answers = []
        self.commands = []
        self.privacy_mode = True
        self.webhook = False
        self.allowed_updates = []
        self.next_update_id = 500_000
        self._message_ids = {}

    def next_message_id(self, chat):
        return next(self._message_ids.setdefault(chat.id, itertools.count(2)))

    def add_message(self, chat, sender, text="", **fields):
        message = Message(self.next_message_id(chat), chat, sender, text, **fields)
        self.history.append(message)
        return message

    def find_message(self, chat, message_id):
        return next(
            (m for m in self.history if m.chat is chat and m.id == message_id and not m.deleted), None
        )

    def add_topic(self, group, name):
        topic = Topic(self.next_message_id(group), name, group)
        self.all_topics.append(topic)
        return topic

    def push(self, body):
        """Queues any update, well-formed or not, unless the bot asked to be spared its kind."""
        update = Update(self.next_update_id, body)
        self.next_update_id += 1
        if not self.allowed_updates or body.keys() & set(self.allowed_updates):
            self.pending.append(update)
        return update
