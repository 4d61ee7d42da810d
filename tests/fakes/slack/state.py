"""What the fake Slack workspace holds."""

import html
import itertools
import time
from dataclasses import dataclass, field

TEAM = "T0COUNTY"
BOT_USER = "U0TONEOUT"
BOT_ID = "B0TONEOUT"


class Refusal(Exception):
    def __init__(self, code, detail="", *, routine=False, **extra):
        super().__init__(code)
        self.code = code
        self.detail = detail
        self.routine = routine
        """A correct client meets this answer too, so it is not recorded as a refusal."""
        self.extra = extra


def walk(node):
    """Every JSON object in a tree, in reading order."""
    if isinstance(node, dict):
        yield node
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from walk(child)


class Surface:
    """Something made of blocks."""

    @property
    def text(self):
        """The words that a reader sees, without buttons and mentions."""
        lines = []
        for block in self.blocks:
            if block["type"] != "actions":
                runs = [n["text"] for n in walk(block) if n.get("type") in ("text", "plain_text")]
                lines.append(("\n" if block["type"] == "input" else "").join(runs))
        return "\n".join(line for line in lines if line)

    @property
    def button_elements(self):
        return [node for node in walk(self.blocks) if node.get("type") == "button"]

    @property
    def buttons(self):
        return [button["text"]["text"] for button in self.button_elements]


@dataclass(eq=False)
class Message(Surface):
    channel: str
    ts: str
    user: str
    raw: str
    """The top-level text as Slack holds it. For a card, this is the notification."""
    blocks: list = field(default_factory=list, repr=False)
    thread: str | None = None
    """The ts of the thread's first message."""
    extra: dict = field(default_factory=dict, repr=False)
    metadata: dict | None = field(default=None, repr=False)
    notified: list = field(default_factory=list)
    edits: list = field(default_factory=list, repr=False)
    """Its earlier texts, oldest first."""
    pinned: bool = False

    @property
    def ref(self):
        return f"{self.channel}:{self.ts}"

    @property
    def text(self):
        return super().text if self.blocks else html.unescape(self.raw)

    def wire(self):
        return {
            "type": "message",
            "user": self.user,
            "ts": self.ts,
            "text": self.raw,
            **({"bot_id": BOT_ID} if self.user == BOT_USER else {}),
            **({"blocks": self.blocks} if self.blocks else {}),
            **({"thread_ts": self.thread} if self.thread else {}),
            **self.extra,
        }


@dataclass(eq=False)
class View(Surface):
    id: str
    body: dict
    errors: dict = field(default_factory=dict)

    @property
    def blocks(self):
        return self.body["blocks"]

    @property
    def title(self):
        return self.body["title"]["text"]

    @property
    def fields(self):
        return {block["block_id"]: block for block in self.blocks if block["type"] == "input"}


@dataclass
class User:
    id: str
    name: str
    team: str = TEAM
    deactivated: bool = False
    guest: bool = False
    dnd: tuple | None = None
    """When their current or next Do Not Disturb starts and ends."""


@dataclass
class Channel:
    id: str
    name: str
    kind: str
    """`channel`, `group` (private) or `im`, as in Slack's events."""
    creator: str
    members: set
    archived: bool = False
    created: float = field(default_factory=time.time)
    messages: list = field(default_factory=list, repr=False)

    @property
    def private(self):
        return self.kind != "channel"

    def scope(self, access):
        return {"channel": "channels", "group": "groups", "im": "im"}[self.kind] + f":{access}"

    def message(self, ts):
        return next((message for message in self.messages if message.ts == ts), None)

    def wire(self):
        return {
            "id": self.id,
            "name": self.name,
            "creator": self.creator,
            "created": int(self.created),
            "is_private": self.private,
            "is_archived": self.archived,
        }


@dataclass
class File:
    id: str
    name: str
    length: int
    content: bytes | None = None
    message: Message | None = None
    """The message that shares it."""


class Workspace:
    def __init__(self):
        self.users = {BOT_USER: User(BOT_USER, "toneout")}
        self.channels = {}
        self.files = {}
        self.modals = {}
        self.homes = {}
        self.triggers = {}
        self._serial = itertools.count(1)
        self._last_micros = 0

    def new_id(self, prefix):
        return f"{prefix}{next(self._serial):08d}"

    def new_ts(self):
        self._last_micros = max(self._last_micros + 1, time.time_ns() // 1000)
        return "{}.{:06d}".format(*divmod(self._last_micros, 1_000_000))

    def new_trigger(self, user):
        trigger = f"{self.new_ts()}.{self.new_id('trigger')}"
        self.triggers[trigger] = (user, time.monotonic())
        return trigger

    def add_channel(self, name, kind, creator, members, id=None):
        channel = Channel(id or self.new_id("D" if kind == "im" else "C"), name, kind, creator, set(members))
        self.channels[channel.id] = channel
        return channel

    def direct(self, user):
        found = (c for c in self.channels.values() if c.kind == "im" and c.creator == user)
        return next(found, None) or self.add_channel("directmessage", "im", user, {user, BOT_USER})

    def post(self, channel, user, raw, *, thread=None, ts=None, **fields):
        # Slack files a reply to a reply under the same root, and a reply to nothing in the channel.
        parent = channel.message(thread)
        root = parent and (parent.thread or parent.ts)
        message = Message(channel.id, ts or self.new_ts(), user, raw, thread=root, **fields)
        channel.messages.append(message)
        return message
