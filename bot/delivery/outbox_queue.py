"""The outbox as a courier sees it: what to send next, and what follows from how it went."""

from dataclasses import dataclass, replace

from sqlalchemy import Connection

from bot.delivery import do_not_disturb
from bot.delivery.jobs import Job, address_of, card_of, job_for, operation_of
from bot.delivery.platform import Address, Operation
from bot.engine import gateway_fallback, outbox_items
from bot.engine.core import Engine, Transaction
from bot.engine.outbox_items import OutboxItem
from domain.events.activation import NotInvited, RoomLost, RoomOpened
from domain.events.conversation import ChatMoved, NotDelivered, SentByGateway
from domain.model.county import County
from domain.ordering import deadlines
from handlers.dialogue.registry import DELIVERED, UNDELIVERED
from handlers.messages.notices import Live
from handlers.messages.rooms import GATEWAY, with_topic
from handlers.subjects.people.membership import still_in_channels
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
        """Asked after every change, when most heads are as they were, so those are not read again."""
        with self._engine.reading() as work:
            known, self._heads = self._heads, {}
            for key in outbox.heads(work.connection):
                head = known.get(key)
                # A room's address is not known until the room has been made.
                if not (head and head.chat) and (row := outbox.get(work.connection, key[0])):
                    head = _next(work.county, row)
                if head:
                    self._heads[key] = head
            heads = list(self._heads.values())
            # Files go in a lane of their own, so the message behind one need not wait for it.
            for head in self._heads.values():
                if head.operation == "upload" and (behind := _message_behind(work.connection, head.id)):
                    heads.append(_next(work.county, behind))
        served = (*self._engine.reach.platforms, GATEWAY)
        return [head for head in heads if head.platform in served]

    def in_order(self) -> list[int]:
        """Everything that waits, oldest first: for a drill, where nothing needs to overtake."""
        self._engine.redraw_cards()
        with self._engine.reading() as work:
            rows = sorted(outbox.pending(work.connection), key=lambda row: bool(row.ref))
            return [row.id for row in rows if row.platform in self._engine.reach.platforms]

    def already_sent(self, platform: str) -> list[Job]:
        with self._engine.reading() as work:
            return [job_for(work, row) for row in outbox.sent_on(work.connection, platform)]

    def prepare(self, row_id: int) -> Job | None:
        with self._engine.reading() as work:
            row = outbox.get(work.connection, row_id)
            if row is None or row.state != "pending":
                return None
            parcel = outbox_items.unpack(row)
            person = work.county.directory.recipient(parcel.person)
            if person and row.platform == GATEWAY:
                job = job_for(work, row)
                card = gateway_fallback.without_buttons(work.turn.view, person.name, job.message.card)
                return replace(job, message=replace(job.message, card=card), person=person)
            accounts = self._engine.reach.accounts(work.county, person) if person else {}
            # Enrolled again before it was done.
            moot = parcel.task == "remove" and work.county.directory.with_account(row.platform, parcel.chat)
            if not moot and (
                not parcel.person or accounts.get(row.platform) == with_topic(parcel.chat, parcel.topic)
            ):
                return job_for(work, row)
        # They were removed, or that account is no longer theirs, so their cards stop being kept current.
        self.abandon(row_id)
        return None

    def sent(self, job: Job, ref: str = "", *, found: bool = False) -> None:
        """`found`: it was an earlier attempt that arrived, and what that showed is not known."""
        row, parcel, shown = job.row, outbox_items.unpack(job.row), "" if found else job.digest
        with self._engine.writing() as work:
            if row.platform == GATEWAY:
                # It cannot be edited or tapped, so it is no live card, and starts no offer's clock.
                outbox.change(work.connection, row.id, state="sent", live="")
                work.ledger.record(SentByGateway(incident=row.incident, person=parcel.person))
                return
            outbox.change(work.connection, row.id, state="sent", ref=ref, digest=shown, tried=False)
            if job.operation == "send" and row.priority <= outbox.URGENT and parcel.person:
                outbox.drop_held(work.connection, row.batch)
            if job.operation == "send" and parcel.pin:
                pin = OutboxItem("pin", parcel.chat, parcel.topic, parent=ref)
                queued = outbox_items.pack(pin, row.platform, row.incident, work.now, outbox.ORDINARY, "", "")
                outbox.add(work.connection, [queued])
            if job.operation == "send":
                _offer_clock(work, row, parcel, None)
                if row.live and (handler := DELIVERED.get(Live.parse(row.live).kind)):
                    handler(work.turn, Live.parse(row.live), parcel.person)
            # It may have changed while it was on its way.
            if (
                row.live
                and _is_current(work.county, row)
                and outbox_items.digest(card_of(work, row)) != shown
            ):
                outbox.queue_edits(work.connection, [row.id])

    def silenced(self, job: Job, name: str) -> None:
        with self._engine.writing() as work:
            if _is_current(work.county, job.row):
                do_not_disturb.use_other_routes(work, self._engine.reach, job.row, name)

    def room_opened(self, job: Job, address: Address) -> None:
        row = job.row
        with self._engine.writing() as work:
            outbox.change(work.connection, row.id, state="sent")
            if row.incident and _is_current(work.county, row):
                where = {"platform": row.platform, "chat": address.chat, "topic": address.topic}
                work.ledger.record(RoomOpened(incident=row.incident, **where))

    def invited(self, job: Job, missed: dict[str, str]) -> None:
        row = job.row
        with self._engine.writing() as work:
            outbox.change(work.connection, row.id, state="sent")
            if missed and row.incident and _is_current(work.county, row):
                reasons = {job.users[user]: reason for user, reason in missed.items()}
                work.ledger.record(NotInvited(incident=row.incident, platform=row.platform, reasons=reasons))

    def in_doubt(self, job: Job) -> None:
        with self._engine.writing() as work:
            outbox.change(work.connection, job.row.id, tried=True)

    def abandon(self, row_id: int) -> None:
        with self._engine.writing() as work:
            outbox.change(work.connection, row_id, state="failed")

    def chat_moved(self, old: str, new: str) -> None:
        with self._engine.writing() as work:
            if work.county.conversations.chat_now(old) != new:
                work.ledger.record(ChatMoved(old=old, new=new))

    def failed(self, job: Job, reason: str, *, chat_gone: bool = False) -> None:
        row, parcel = job.row, outbox_items.unpack(job.row)
        if job.operation == "invite" and not chat_gone:
            self.invited(job, dict.fromkeys(job.users, reason))
            return
        with self._engine.writing() as work:
            if job.operation == "remove":
                work.turn.tell(still_in_channels(job.message.card.title, reason, parcel.people))
            if not parcel.chat and (chat_gone or job.operation == "open_room"):
                self._lose_room(work, row, reason)
            outbox.change(work.connection, row.id, state="failed")
            copies = outbox.batch(work.connection, row.batch) if parcel.person and not row.ref else []
            chats = [copy for copy in copies if copy.platform != GATEWAY]
            if chats and all(copy.state == "failed" for copy in chats) and _is_current(work.county, row):
                by_gateway = gateway_fallback.chat_failed(work.connection, copies)
                # Only an offer waits for the gateway. Anything else is reported as soon as chat fails.
                if not by_gateway if parcel.newest_offer else row.platform != GATEWAY:
                    _unreached(work, job, parcel, reason)
            if copies:
                do_not_disturb.report_if_unheard(work, row)

    def _lose_room(self, work: Transaction, row: Row, reason: str) -> None:
        """What was waiting for the room goes to its people directly."""
        county, reach = work.county, self._engine.reach
        incident = county.incidents.get(row.incident or 0)
        if incident is None or (row.platform in incident.rooms and incident.rooms[row.platform].lost):
            return
        work.ledger.record(RoomLost(incident=incident.number, platform=row.platform, reason=reason))
        people = [county.people[name] for name in incident.participants if name in county.people]
        for waiting in outbox.pending(work.connection, row.lane):
            outbox.change(work.connection, waiting.id, state="failed")
            parcel = outbox_items.unpack(waiting)
            for person in people if parcel.task in ("send", "upload") and not waiting.ref else ():
                chat = reach.accounts(county, person).get(row.platform)
                follows = row.platform in reach.follows_directly(county, incident, person)
                if chat and (follows or person.name in parcel.people):
                    _redirect(work.connection, waiting, outbox_items.readdressed(parcel, person.name, chat))


def _next(county: County, row: Row) -> LaneHead:
    operation, chat = operation_of(row), address_of(county, row).chat
    lane = row.lane + {"edit": " edits", "upload": " files"}.get(operation, "")
    # Life safety does not wait for a slow call to the same chat, unless that call is making the chat.
    if operation == "send" and row.priority == outbox.FIRST and chat:
        lane += " first"
    return LaneHead(row.id, lane, row.platform, operation, chat, row.priority)


def _message_behind(connection: Connection, upload: int) -> Row | None:
    row = outbox.get(connection, upload)
    waiting = outbox.pending(connection, row.lane) if row else []
    messages = (each for each in waiting if operation_of(each) not in ("edit", "upload"))
    return min(messages, key=lambda each: each.priority, default=None)


def _redirect(connection: Connection, row: Row, parcel: OutboxItem) -> None:
    batch = row.batch + parcel.person
    copy = outbox_items.pack(parcel, row.platform, row.incident, row.queued_at, row.priority, row.live, batch)
    if all(other.lane != copy.lane for other in outbox.batch(connection, batch)):
        outbox.add(connection, [copy])


def _unreached(work: Transaction, job: Job, parcel: OutboxItem, reason: str) -> None:
    """Every copy of this notice to this person has failed."""
    row = job.row
    if parcel.newest_offer:
        _offer_clock(work, row, parcel, reason)
    elif row.live and (handler := UNDELIVERED.get(Live.parse(row.live).kind)):
        handler(work.turn, Live.parse(row.live), parcel.person, reason)
    elif row.priority <= outbox.URGENT:
        title = card_of(work, row).title
        work.ledger.record(
            NotDelivered(incident=row.incident, person=parcel.person, title=title, reason=reason)
        )


def _offer_clock(work: Transaction, row: Row, parcel: OutboxItem, failure: str | None) -> None:
    incident = work.county.incidents.get(row.incident or 0)
    if parcel.newest_offer and incident and incident.open:
        request = incident.request(Live.parse(row.live).request)
        if failure is None:
            deadlines.delivered(work.ledger, incident, request, parcel.person, parcel.newest_offer)
        else:
            deadlines.not_delivered(
                work.ledger, incident, request, parcel.person, parcel.newest_offer, failure
            )


def _is_current(county: County, row: Row) -> bool:
    return row.incident is None or row.incident in county.incidents
