"""Picks the next outbox rows to send, and records each result."""

from dataclasses import dataclass, replace

from sqlalchemy import Connection

from bot.delivery import do_not_disturb
from bot.delivery.jobs import SendJob, address_of, card_of, job_for, operation_of
from bot.delivery.platform import Address, Operation
from bot.engine import gateway_fallback, outbox_items
from bot.engine.core import Engine
from bot.engine.outbox_items import OutboxItem
from bot.engine.transaction import Transaction
from domain.events.activation import NotInvited, RoomLost, RoomOpened
from domain.events.conversation import NotDelivered, SentByGateway
from domain.model.county import County
from domain.ordering.commands.delivery import RecordOfferDelivery
from handlers.dialogue.registry import DELIVERED, UNDELIVERED
from handlers.messages.notices import Live
from handlers.messages.rooms import GATEWAY, with_topic
from handlers.subjects.people.announcers import still_in_channels
from storage.db import outbox
from storage.db.outbox import Row


@dataclass(frozen=True)
class LaneHead:
    """The head of a lane, with enough to pace it."""

    id: int
    lane: str
    platform: str
    operation: Operation
    chat: str
    priority: int


class OutboxQueue:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._heads: dict[tuple[int, int, str], LaneHead] = {}

    def heads(self) -> list[LaneHead]:
        """The next row of each lane. It is asked after every change, so unchanged rows are not read again."""
        with self._engine.reading() as tx:
            known, self._heads = self._heads, {}
            for key in outbox.heads(tx.connection):
                head = known.get(key)
                # A room's address is not known until the room has been made.
                if not (head and head.chat) and (row := outbox.get(tx.connection, key[0])):
                    head = _lane_head(tx.county, row)
                if head:
                    self._heads[key] = head
            heads = list(self._heads.values())
            # Files go in a lane of their own, so the message behind one need not wait for it.
            for head in self._heads.values():
                if head.operation == "upload" and (behind := _message_behind(tx.connection, head.id)):
                    heads.append(_lane_head(tx.county, behind))
        served = (*self._engine.reach.platforms, GATEWAY)
        return [head for head in heads if head.platform in served]

    def in_order(self) -> list[int]:
        """Everything that waits, oldest first: for a drill, where nothing needs to overtake."""
        self._engine.redraw_cards()
        with self._engine.reading() as tx:
            rows = sorted(outbox.pending(tx.connection), key=lambda row: bool(row.ref))
            return [row.id for row in rows if row.platform in self._engine.reach.platforms]

    def already_sent(self, platform: str) -> list[SendJob]:
        with self._engine.reading() as tx:
            return [job_for(tx, row) for row in outbox.sent_on(tx.connection, platform)]

    def prepare(self, row_id: int) -> SendJob | None:
        with self._engine.reading() as tx:
            row = outbox.get(tx.connection, row_id)
            if row is None or row.state != "pending":
                return None
            item = outbox_items.unpack(row)
            person = tx.county.directory.recipient(item.person)
            if person and row.platform == GATEWAY:
                job = job_for(tx, row)
                card = gateway_fallback.without_buttons(tx.turn.view, person.name, job.message.card)
                return replace(job, message=replace(job.message, card=card), person=person)
            accounts = self._engine.reach.accounts(tx.county, person) if person else {}
            # Enrolled again before it was done.
            obsolete = item.task == "remove" and tx.county.directory.with_account(row.platform, item.chat)
            if not obsolete and (
                not item.person or accounts.get(row.platform) == with_topic(item.chat, item.topic)
            ):
                return job_for(tx, row)
        # They were removed, or that account is no longer theirs, so their cards stop being kept current.
        self.abandon(row_id)
        return None

    def sent(self, job: SendJob, ref: str = "", *, found: bool = False) -> None:
        """`found`: it was an earlier attempt that arrived, and what that showed is not known."""
        row, item, shown = job.row, job.item, "" if found else job.digest
        with self._engine.writing() as tx:
            if row.platform == GATEWAY:
                # It cannot be edited or tapped, so it is no live card, and starts no offer's clock.
                outbox.change(tx.connection, row.id, state="sent", live="")
                tx.observe(SentByGateway(incident=row.incident, person=item.person))
                return
            outbox.change(tx.connection, row.id, state="sent", ref=ref, digest=shown, tried=False)
            if job.operation == "send" and row.priority <= outbox.URGENT and item.person:
                outbox.drop_held(tx.connection, row.batch)
            if job.operation == "send" and item.pin:
                pin = OutboxItem("pin", item.chat, item.topic, parent=ref)
                queued = outbox_items.pack(pin, row.platform, row.incident, tx.now, outbox.ORDINARY, "", "")
                outbox.add(tx.connection, [queued])
            if job.operation == "send":
                _record_offer_delivery(tx, row, item, None)
                if row.live and (handler := DELIVERED.get(Live.parse(row.live).kind)):
                    tx.execute(handler(Live.parse(row.live), item.person))
            # It may have changed while it was on its way.
            if row.live and _is_current(tx.county, row) and outbox_items.digest(card_of(tx, row)) != shown:
                outbox.queue_edits(tx.connection, [row.id])

    def silenced(self, job: SendJob, name: str) -> None:
        with self._engine.writing() as tx:
            if _is_current(tx.county, job.row):
                do_not_disturb.use_other_routes(tx, self._engine.reach, job.row, name)

    def room_opened(self, job: SendJob, address: Address) -> None:
        row = job.row
        with self._engine.writing() as tx:
            outbox.change(tx.connection, row.id, state="sent")
            if row.incident and _is_current(tx.county, row):
                where = {"platform": row.platform, "chat": address.chat, "topic": address.topic}
                tx.observe(RoomOpened(incident=row.incident, **where))

    def invited(self, job: SendJob, missed: dict[str, str]) -> None:
        row = job.row
        with self._engine.writing() as tx:
            outbox.change(tx.connection, row.id, state="sent")
            if missed and row.incident and _is_current(tx.county, row):
                reasons = {job.users[user]: reason for user, reason in missed.items()}
                tx.observe(NotInvited(incident=row.incident, platform=row.platform, reasons=reasons))

    def maybe_sent(self, job: SendJob) -> None:
        with self._engine.writing() as tx:
            outbox.change(tx.connection, job.row.id, tried=True)

    def abandon(self, row_id: int) -> None:
        with self._engine.writing() as tx:
            outbox.change(tx.connection, row_id, state="failed")

    def failed(self, job: SendJob, reason: str, *, chat_gone: bool = False) -> None:
        row, item = job.row, job.item
        if job.operation == "invite" and not chat_gone:
            self.invited(job, dict.fromkeys(job.users, reason))
            return
        with self._engine.writing() as tx:
            if job.operation == "remove":
                tx.turn.tell(still_in_channels(job.message.card.title, reason, item.people))
            if not item.chat and (chat_gone or job.operation == "open_room"):
                self._lose_room(tx, row, reason)
            outbox.change(tx.connection, row.id, state="failed")
            copies = outbox.batch(tx.connection, row.batch) if item.person and not row.ref else []
            chats = [copy for copy in copies if copy.platform != GATEWAY]
            if chats and all(copy.state == "failed" for copy in chats) and _is_current(tx.county, row):
                by_gateway = gateway_fallback.chat_failed(tx.connection, copies)
                # Only an offer waits for the gateway. Anything else is reported as soon as chat fails.
                if not by_gateway if item.newest_offer else row.platform != GATEWAY:
                    _report_undelivered(tx, job, item, reason)
            if copies:
                do_not_disturb.report_if_unheard(tx, row)

    def _lose_room(self, tx: Transaction, row: Row, reason: str) -> None:
        """What was waiting for the room goes to its people directly."""
        county, reach = tx.county, self._engine.reach
        incident = county.incidents.get(row.incident or 0)
        if incident is None or (row.platform in incident.rooms and incident.rooms[row.platform].lost):
            return
        tx.observe(RoomLost(incident=incident.number, platform=row.platform, reason=reason))
        people = [county.people[name] for name in incident.participants if name in county.people]
        for waiting in outbox.pending_in(tx.connection, row.lane):
            outbox.change(tx.connection, waiting.id, state="failed")
            item = outbox_items.unpack(waiting)
            for person in people if item.task in ("send", "upload") and not waiting.ref else ():
                chat = reach.accounts(county, person).get(row.platform)
                follows = row.platform in reach.follows_directly(county, incident, person)
                if chat and (follows or person.name in item.people):
                    _redirect(tx.connection, waiting, outbox_items.readdressed(item, person.name, chat))


def _lane_head(county: County, row: Row) -> LaneHead:
    operation, chat = operation_of(row), address_of(county, row).chat
    lane = row.lane + {"edit": " edits", "upload": " files"}.get(operation, "")
    # Life safety does not wait for a slow call to the same chat, unless that call is making the chat.
    if operation == "send" and row.priority == outbox.FIRST and chat:
        lane += " first"
    return LaneHead(row.id, lane, row.platform, operation, chat, row.priority)


def _message_behind(connection: Connection, upload: int) -> Row | None:
    row = outbox.get(connection, upload)
    waiting = outbox.pending_in(connection, row.lane) if row else []
    messages = (each for each in waiting if operation_of(each) not in ("edit", "upload"))
    return min(messages, key=lambda each: each.priority, default=None)


def _redirect(connection: Connection, row: Row, item: OutboxItem) -> None:
    batch = row.batch + item.person
    copy = outbox_items.pack(item, row.platform, row.incident, row.queued_at, row.priority, row.live, batch)
    if all(other.lane != copy.lane for other in outbox.batch(connection, batch)):
        outbox.add(connection, [copy])


def _report_undelivered(tx: Transaction, job: SendJob, item: OutboxItem, reason: str) -> None:
    """Every copy of this notice to this person has failed."""
    row = job.row
    if item.newest_offer:
        _record_offer_delivery(tx, row, item, reason)
    elif row.live and (handler := UNDELIVERED.get(Live.parse(row.live).kind)):
        tx.execute(handler(Live.parse(row.live), item.person, reason))
    elif row.priority <= outbox.URGENT:
        title = card_of(tx, row).title
        tx.observe(NotDelivered(incident=row.incident, person=item.person, title=title, reason=reason))


def _record_offer_delivery(tx: Transaction, row: Row, item: OutboxItem, failure: str | None) -> None:
    incident = tx.county.incidents.get(row.incident or 0)
    if item.newest_offer and incident and incident.open:
        command = RecordOfferDelivery(
            incident=incident.number,
            request=Live.parse(row.live).request,
            recipient=item.person,
            newest=item.newest_offer,
            failure=failure,
        )
        tx.execute(command)


def _is_current(county: County, row: Row) -> bool:
    return row.incident is None or row.incident in county.incidents
