"""Simulates people's phones in a drill: every message arrives at once, and is kept."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property, partial

from bot.delivery.jobs import SendJob
from bot.delivery.outbox_queue import OutboxQueue
from bot.delivery.platform import Address
from handlers.messages.cards import Button, Card
from handlers.messages.rooms import DRILL


@dataclass(frozen=True)
class Shown:
    """A message as it arrived, or as it was edited."""

    at: datetime
    to: str
    """A person's name, or #1 for incident 1's channel."""
    ref: str
    card: Card
    edit: bool = False
    quiet: bool = False
    in_thread: bool = False
    file: str = ""
    make: Callable[[], bytes] = bytes

    @cached_property
    def content(self) -> bytes:
        """Made only if it is looked at, since a drill shows no more of a PDF than its name."""
        return self.make()

    @property
    def text(self) -> str:
        return f"{self.card.text}\n{self.content.decode()}" if self.readable else self.card.text

    @property
    def readable(self) -> bool:
        return self.file.endswith((".txt", ".csv"))


@dataclass
class Phones:
    clock: Callable[[], datetime]
    unreachable: set[str] = field(default_factory=set)
    channels_fail: bool = False
    _versions: dict[str, list[Shown]] = field(default_factory=dict)

    def remember(self, queue: OutboxQueue) -> None:
        """What an earlier drill on this database sent, so that its buttons can still be tapped."""
        for job in queue.already_sent(DRILL):
            self._show(job, job.row.ref)

    def deliver_all(self, queue: OutboxQueue) -> list[Shown]:
        shown = []
        while waiting := queue.in_order():
            for row_id in waiting:
                if (job := queue.prepare(row_id)) and (message := self._deliver(queue, job)):
                    shown.append(message)
        return shown

    def newest_first(self, chats: set[str]) -> Iterator[list[Shown]]:
        """Each message in those chats, as its versions from newest to oldest."""
        return (versions[::-1] for versions in reversed(self._versions.values()) if versions[0].to in chats)

    def find_button(self, chats: set[str], label: str) -> tuple[Shown, Button] | None:
        buttons = (
            (shown, button)
            for versions in self.newest_first(chats)
            for shown in versions
            for button in sorted(shown.card.buttons, key=lambda b: b.label.casefold() != label.casefold())
        )
        return next((pair for pair in buttons if pair[1].label.casefold().startswith(label.casefold())), None)

    def _deliver(self, queue: OutboxQueue, job: SendJob) -> Shown | None:
        chat = job.address.chat
        if self.channels_fail and (job.operation == "open_room" or chat.startswith("#")):
            queue.failed(job, "channels are switched off in this drill", chat_gone=True)
        elif job.operation == "open_room":
            queue.room_opened(job, Address(f"#{job.row.incident}"))
        elif job.operation == "pin":
            queue.sent(job)
        elif chat in self.unreachable:
            queue.failed(job, "the phone is switched off in this drill")
        else:
            ref = job.row.ref or f"m{job.row.id}"
            queue.sent(job, ref)
            return self._show(job, ref)
        return None

    def _show(self, job: SendJob, ref: str) -> Shown:
        message = job.message
        shown = Shown(
            self.clock(),
            job.address.chat,
            ref,
            message.card,
            edit=ref in self._versions,
            quiet=message.quiet,
            in_thread=bool(message.parent),
            file=job.name,
            make=job.make,
        )
        if shown.readable:
            # It must show the record as it stands now, and not as a later step leaves it.
            shown = replace(shown, make=partial(bytes, job.make()))
        self._versions.setdefault(ref, []).append(shown)
        return shown
