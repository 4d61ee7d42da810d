"""Commits each input in one transaction: its key, its events, and the messages that follow."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from bot.engine import diagnostics, notice_queue
from bot.engine.clock_jumps import ClockJumps
from bot.engine.input_content import RedactableTexts, shared_files
from bot.engine.plan_files import PlanNotRead, read_or_refuse
from bot.engine.stale_cards import StaleCards
from bot.engine.transaction import Transaction
from bot.support.logs import logger
from domain import deadlines
from domain.activation.deadlines import KEPT_AFTER_CLOSE
from domain.admin.commands import AdoptPlan
from domain.coverage import move_ups
from domain.coverage.commands import ProposeMoveUps
from domain.events.activation import Retired
from domain.events.conversation import ChatMoved, Heard, Redacted, Told
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.plan import Plan
from domain.model.values import Refused
from domain.queries.coverage import Problems
from domain.queries.coverage_problem import Solution
from handlers import receiving
from handlers.dialogue import transcript_lines
from handlers.dialogue.context import Origin
from handlers.dialogue.transcript_lines import as_recorded
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.findings import Finding
from handlers.messages.inbound import Deleted, Edited, Inbound, Located, Receipt, Source, Typed, reworded
from handlers.messages.notices import Live, Notice
from handlers.messages.rooms import Reach
from handlers.rate_limit import Pace
from handlers.subjects.admin.cards import readiness_card
from handlers.subjects.conversation.readers import locations
from handlers.subjects.people.announcers import channel_changes
from handlers.subjects.people.readers import mentions
from storage.db import inbox, journal, outbox, snapshots
from storage.db.database import Database, is_our_fault
from storage.db.journal_reader import open_journal
from storage.db.texts import REMOVED, storable

log = logger("engine")

SNAPSHOT_EVERY = 500
"""Entries. It bounds the replay at start-up, and after a command that is refused half way."""
FAILED = Refused(
    "Toneout failed on that, so NOTHING WAS DONE.", "Use the radio or phone, and tell your admin."
)


def utc_now() -> datetime:
    return datetime.now(UTC)


def _log_fault(error: Exception) -> None:
    log.error("A fault in Toneout", exc_info=error)


def _attempt(attempts: list[Turn], pace: Pace, turn: Turn, inbound: Inbound) -> None:
    attempts.append(turn)
    if isinstance(inbound, Located) and inbound.moved:
        locations.follow(turn, inbound)
    else:
        receiving.handle(turn, inbound, pace)


class Engine:
    """Not thread-safe: the running bot calls it from one thread."""

    def __init__(
        self,
        database: Database,
        reach: Reach,
        clock: Callable[[], datetime] = utc_now,
        on_fault: Callable[[Exception], None] = _log_fault,
        plan_folder: Path | None = None,
        jumps: ClockJumps | None = None,
    ) -> None:
        self.reach, self.clock, self.plan_folder = reach, clock, plan_folder
        self.database, self._on_fault = database, on_fault
        self._county: County | None = None
        self._head, self._jumps = journal.Head(), jumps
        self._due: tuple[int, datetime | None] | None = None
        self._stale_cards = StaleCards(on_fault)
        self.last_known = County()
        """Stays when the database is lost, so that people can still be told of that."""

    @property
    def county(self) -> County:
        with self.reading() as tx:
            return tx.county

    def adopt(self, plan: Plan) -> None:
        with self.writing() as tx:
            # After an upgrade, every command that is refused half way would replay the whole journal.
            if snapshots.is_outdated(tx.connection):
                snapshots.save(tx.connection, tx.county, self._head.seq)
            tx.execute(AdoptPlan(plan=plan))

    def read_plan(self) -> Plan:
        """Safe on any thread."""
        assert self.plan_folder
        return read_or_refuse(self.plan_folder)

    def chat_moved(self, old: str, new: str) -> None:
        with self.writing() as tx:
            if tx.county.conversations.chat_now(old) != new:
                tx.observe(ChatMoved(old=old, new=new))

    def report_readiness(self, source: Source, platforms: Sequence[Finding]) -> None:
        """Answers `readiness`, once the platforms have been asked and the plan's files read."""
        checked = [*platforms, *diagnostics.database_findings(self.database)]
        with self.writing() as tx:
            tx.turn.origin, tx.turn.sender = Origin(source), self.reach.identify(tx.county, source)
            tx.turn.reply(readiness_card(tx.turn, checked))

    def coverage_to_solve(self) -> Problems | None:
        """Solving takes too long for the path of an acknowledgement, so it is done between inputs."""
        return move_ups.unsolved(self._county or self.county)

    def coverage_solved(self, problems: Problems, solutions: dict[str, Solution]) -> None:
        with self.writing() as tx:
            tx.execute(ProposeMoveUps(problems=problems, solutions=solutions))

    def redraw_cards(self) -> bool:
        """Queues an edit for each live card that has changed, and says whether there were any."""
        queued = False
        if self._stale_cards.unchecked:
            with self._faults_contained(), self.writing() as tx:
                queued = self._stale_cards.queue_edits(tx.connection, tx.turn.view)
            self._stale_cards.done()
        return queued

    def next_deadline(self) -> datetime | None:
        county = self._county or self.county
        # Deadlines follow from state alone, which changes only with the journal.
        if self._due is None or self._due[0] != self._head.seq:
            deadline = deadlines.next_deadline(county)
            self._due = self._head.seq, deadline.at if deadline else None
        return self._due[1]

    def tick(self) -> None:
        """Acts on whatever has fallen due."""
        due = self.next_deadline()
        if due and due <= self.clock():
            with self.writing() as tx:
                tx.execute(deadlines.MeetDeadlines())

    def receive(
        self, inbound: Inbound, pace: Pace = "allowed", read_plan: Callable[[], Plan] | None = None
    ) -> Receipt:
        """Raises only a database's error or `read_plan`'s PlanNotRead. Then it must not be acknowledged."""
        inbound = reworded(inbound, storable)
        with self._faults_contained():
            self.tick()
        # A failed attempt is carried over to its refusal, which belongs to the same incident.
        attempts: list[Turn] = []
        read_plan = (read_plan or self.read_plan) if self.plan_folder else None
        refusal = FAILED
        with self._faults_contained():
            try:
                return self._commit_input(inbound, partial(_attempt, attempts, pace), read_plan)
            except Refused as refused:
                refusal = refused
        attempt = attempts[0] if attempts else None
        with self._faults_contained():
            return self._commit_input(inbound, partial(receiving.recover, refusal=refusal, attempt=attempt))
        return self._commit_input(inbound, partial(receiving.refuse, refusal=FAILED, attempt=attempt))

    def home(self, platform: str, user: str) -> Sequence[Card]:
        with self.reading() as tx:
            tx.turn.sender = self.reach.identify(tx.county, Source(platform, user))
            return [card.reworded(tx.texts.spell_out) for card in receiving.home(tx.turn)]

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        with self.database.reading() as connection:
            yield self._begin(connection)

    @contextmanager
    def writing(self, read_plan: Callable[[], Plan] | None = None) -> Iterator[Transaction]:
        """Whatever is executed is followed through, announced and committed."""
        tx = None
        try:
            with self.database.writing() as connection:
                tx = self._begin(connection, read_plan)
                jump = self._jumps.record(tx) if self._jumps else None
                yield tx
                head = self._write_turn(tx)
            self._head = head
            if self._jumps and jump:
                self._jumps.accept(jump)
        except BaseException as error:
            # Events are applied as they are recorded, so state may now be ahead of the journal.
            if tx is None or tx.events or not isinstance(error, Refused | PlanNotRead):
                self._county = None
            raise

    @contextmanager
    def _faults_contained(self) -> Iterator[None]:
        """A fault of ours on one input must not stop the next, as its endless redelivery would."""
        try:
            yield
        except PlanNotRead:
            raise
        except Exception as error:
            if isinstance(error, SQLAlchemyError) and not is_our_fault(error):
                raise
            self._on_fault(error)

    def _begin(self, connection: Connection, read_plan: Callable[[], Plan] | None = None) -> Transaction:
        head = journal.head(connection)
        if self._county is None:
            self._county = snapshots.load(connection)
            # What is worked out from a plan is kept with that object, and is slow to work out again.
            if self._county.plan == self.last_known.plan:
                self._county.plan = self.last_known.plan
            if head.seq != self._head.seq:
                self._stale_cards.note_all(self._county, head.at)
        elif head.seq != self._head.seq:
            # Another process wrote, such as the command that makes the first admin.
            county, self._county = self._county, None
            for entry in journal.entries(connection, after=self._head.seq):
                entry.event.apply(county, entry.at)
                if not isinstance(entry.event, Heard | Told):
                    self._stale_cards.note(county, [entry.event])
            county.unreviewed = set(county.incidents)
            self._county = county
        self._head, county = head, self._county
        self.last_known = county
        ledger = Ledger(county, self.clock(), lambda person: bool(self.reach.accounts(county, person)))
        texts = RedactableTexts(connection, ledger.now)
        turn = receiving.new_turn(ledger, texts, self.reach, str(head), read_plan)
        return Transaction(
            connection, texts, turn, partial(open_journal, self.database), county.directory.accounts
        )

    def _commit_input(
        self,
        inbound: Inbound,
        respond: Callable[[Turn, Inbound], None],
        read_plan: Callable[[], Plan] | None = None,
    ) -> Receipt:
        with self.writing(read_plan) as tx:
            connection, turn, source = tx.connection, tx.turn, inbound.source
            inbound = mentions.resolved(turn.county, inbound)
            changes = isinstance(inbound, Edited | Deleted)
            original = inbox.latest(connection, source.message) if changes else None
            before = tx.texts.spell_out(original.text) if original else None
            # Telegram sends a message again when someone reacts to it. A redacted line must not come back so.
            if inbox.has(connection, inbound.key) or (
                isinstance(inbound, Edited) and before in (as_recorded(inbound.text), REMOVED)
            ):
                return Receipt("repeat")
            if source.reply_to and (key := outbox.live_key_of(connection, source.platform, source.reply_to)):
                turn.replying_to = Live.parse(key)
            receiving.begin(turn, inbound, self.reach, original.incident if original else None)
            respond(turn, inbound)
            mentions.note_username(turn)
            receipt = receiving.receipt(turn, inbound)
            if receipt.outcome == "ignored" or receipt.errors:
                return receipt
            heard = transcript_lines.heard(turn, inbound, shared_files(connection, turn, inbound))
            tx.key, tx.heard = inbound.key, [heard]
            editable = source.message if isinstance(inbound, Typed | Edited) else ""
            line = inbox.Line(editable, heard.incident, heard.text)
            inbox.add(connection, inbound.key, tx.now, self._head.seq + 1, line)
            return receipt

    def _write_turn(self, tx: Transaction) -> journal.Head:
        connection, turn, head = tx.connection, tx.turn, self._head
        if not (tx.heard or tx.events or any(isinstance(e, Notice) for e in turn.effects)):
            return head
        turn.effects += channel_changes(turn, tx.accounts)
        tx.execute(deadlines.FollowThrough())
        told = notice_queue.queue(connection, turn, self.reach, receiving.announce(turn))
        for event in tx.events:
            if type(event) is Retired:
                outbox.delete_for_incident(connection, event.incident, tx.now - KEPT_AFTER_CLOSE)
        self._stale_cards.note(tx.county, tx.events)
        tx.texts.save(tx.key)
        new_head = journal.append(connection, head, tx.now, [*tx.heard, *tx.events, *told])
        redacted = any(type(event) is Redacted for event in tx.events)
        if redacted:
            # Not left for later, because a crash would leave the words on a closed incident's cards.
            self._stale_cards.queue_edits(connection, turn.view)
        # A redaction drops the snapshot, and without one the next start would replay the whole journal.
        if redacted or new_head.seq // SNAPSHOT_EVERY > head.seq // SNAPSHOT_EVERY:
            snapshots.save(connection, tx.county, new_head.seq)
        return new_head
