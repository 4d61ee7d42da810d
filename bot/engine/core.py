"""The one writer. Each input is one transaction: its key, what happened, and who is to be told."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from bot.engine import diagnostics, notice_queue
from bot.engine.clock_jumps import ClockJumps
from bot.engine.input_content import RedactableTexts, shared_files
from bot.engine.stale_cards import StaleCards
from bot.logs import logger
from domain import deadlines
from domain.activation.deadlines import KEPT_AFTER_CLOSE
from domain.coverage import move_ups
from domain.events.activation import Retired
from domain.events.admin import PlanAdopted
from domain.events.base import Event
from domain.events.conversation import Heard, Redacted, Told
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.plan import Person, Plan
from domain.model.values import Refused
from domain.queries.coverage import Problems
from domain.queries.coverage_problem import Solution
from handlers import receiving
from handlers.dialogue import transcript_lines
from handlers.dialogue.transcript_lines import as_recorded
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.inbound import Deleted, Edited, Inbound, Located, Receipt, Source, Typed, reworded
from handlers.messages.notices import Live, Notice
from handlers.messages.rooms import Reach
from handlers.rate_limit import Pace
from handlers.subjects.admin import readiness
from handlers.subjects.admin.readiness import Finding
from handlers.subjects.conversation.readers import locations
from handlers.subjects.people import membership, mentions
from storage.db import inbox, journal, outbox, snapshots
from storage.db.database import Database, is_our_fault
from storage.db.journal_reader import JournalReader, open_journal
from storage.db.texts import REMOVED, Texts, storable
from storage.plans import PlanError, load_plan

log = logger("engine")

SNAPSHOT_EVERY = 500
"""Entries. It bounds the replay at start-up, and after a command that is refused half way."""
MOST_PROBLEMS = 5
FAILED = Refused(
    "Toneout failed on that, so NOTHING WAS DONE.", "Use the radio or phone, and tell your admin."
)


def utc_now() -> datetime:
    return datetime.now(UTC)


def log_fault(error: Exception) -> None:
    log.error("A fault in Toneout", exc_info=error)


def _attempt(about: list[Turn], pace: Pace, turn: Turn, inbound: Inbound) -> None:
    about.append(turn)
    if isinstance(inbound, Located) and inbound.moved:
        locations.follow(turn, inbound)
    else:
        receiving.handle(turn, inbound, pace)


@dataclass
class Transaction:
    """What one transaction works with."""

    connection: Connection
    texts: Texts
    turn: Turn
    journal: Callable[[], AbstractContextManager[JournalReader]]
    accounts: Mapping[tuple[str, str], Person]
    """As the transaction found them."""
    key: str = ""
    heard: list[Event] = field(default_factory=list)

    @property
    def ledger(self) -> Ledger:
        return self.turn.ledger

    @property
    def county(self) -> County:
        return self.turn.county

    @property
    def now(self) -> datetime:
        return self.turn.now


class Engine:
    """Not thread-safe: the running bot calls it from one thread."""

    def __init__(
        self,
        database: Database,
        reach: Reach,
        clock: Callable[[], datetime] = utc_now,
        on_fault: Callable[[Exception], None] = log_fault,
        plan_folder: Path | None = None,
        jumps: ClockJumps | None = None,
    ) -> None:
        self.reach, self.clock, self.plan_folder = reach, clock, plan_folder
        self.database, self._on_fault = database, on_fault
        self._county: County | None = None
        self._head, self._jumps = journal.Head(), jumps
        self._due: tuple[int, datetime | None] | None = None
        self._redrawing = StaleCards(on_fault)
        self.last_known = County()
        """Stays when the database is lost, so that people can still be told of that."""

    @property
    def county(self) -> County:
        with self.reading() as work:
            return work.county

    def adopt(self, plan: Plan) -> None:
        with self.writing() as work:
            # After an upgrade, every command that is refused half way would replay the whole journal.
            if snapshots.is_outdated(work.connection):
                snapshots.save(work.connection, work.county, self._head.seq)
            if plan != work.county.plan:
                work.ledger.record(PlanAdopted(plan=plan))

    @staticmethod
    def _read_plan(folder: Path) -> Plan:
        try:
            return load_plan(folder)
        except PlanError as error:
            shown = [*map(str, error.problems[:MOST_PROBLEMS])]
            shown += ["For the rest, run: toneout check"] if len(error.problems) > MOST_PROBLEMS else []
            raise Refused(
                "The new plan cannot be used, so the old one stays in force.", "\n".join(shown)
            ) from None

    def report_readiness(self, source: Source, platforms: Sequence[Finding]) -> None:
        """Answers `readiness`, once the platforms have been asked and the plan's files read."""
        checked = [*platforms, *diagnostics.database_findings(self.database)]
        with self.writing() as work:
            work.turn.source, work.turn.sender = source, self.reach.identify(work.county, source)
            work.turn.reply(readiness.report(work.turn, checked))

    def coverage_to_solve(self) -> Problems | None:
        """Solving takes too long for the path of an acknowledgement, so it is done between inputs."""
        return move_ups.unsolved(self._county or self.county)

    def coverage_solved(self, problems: Problems, solutions: Mapping[str, Solution]) -> None:
        with self.writing() as work:
            move_ups.propose(work.ledger, problems, solutions)

    def redraw_cards(self) -> bool:
        """Queues an edit for each live card that has changed, and says whether there were any."""
        queued = False
        if self._redrawing.owed:
            with self._faults_contained(), self.writing() as work:
                queued = self._redrawing.queue_edits(work.connection, work.turn.view)
            self._redrawing.done()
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
            with self.writing() as work:
                deadlines.act_on_deadlines(work.ledger)

    def receive(self, inbound: Inbound, pace: Pace = "allowed") -> Receipt:
        """Raises only if the database does, and then the input must not be acknowledged."""
        inbound = reworded(inbound, storable)
        with self._faults_contained():
            self.tick()
        # A failed attempt is carried over to its refusal, which belongs to the same incident.
        about: list[Turn] = []
        refusal = FAILED
        with self._faults_contained():
            try:
                return self._take(inbound, partial(_attempt, about, pace))
            except Refused as refused:
                refusal = refused
        attempt = about[0] if about else None
        with self._faults_contained():
            return self._take(inbound, partial(receiving.recover, refusal=refusal, attempt=attempt))
        return self._take(inbound, partial(receiving.refuse, refusal=FAILED, attempt=attempt))

    def home(self, platform: str, user: str) -> Sequence[Card]:
        with self.reading() as work:
            work.turn.sender = self.reach.identify(work.county, Source(platform, user))
            return [card.reworded(work.texts.spell_out) for card in receiving.home(work.turn)]

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        with self.database.reading() as connection:
            yield self._begin(connection)

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Whatever is recorded in the ledger is followed through, announced and committed."""
        work = None
        try:
            with self.database.writing() as connection:
                work = self._begin(connection)
                jump = self._jumps.record(connection, work.ledger) if self._jumps else None
                yield work
                head = self._conclude(work)
            self._head = head
            if self._jumps and jump:
                self._jumps.settle(jump)
        except BaseException as error:
            # Events are applied as they are recorded, so state may now be ahead of the journal.
            if work is None or work.ledger.events or not isinstance(error, Refused):
                self._county = None
            raise

    @contextmanager
    def _faults_contained(self) -> Iterator[None]:
        """A fault of ours on one input must not stop the next, as its endless redelivery would."""
        try:
            yield
        except Exception as error:
            if isinstance(error, SQLAlchemyError) and not is_our_fault(error):
                raise
            self._on_fault(error)

    def _begin(self, connection: Connection) -> Transaction:
        head = journal.head(connection)
        if self._county is None:
            self._county = snapshots.load(connection)
            if head.seq != self._head.seq:
                self._redrawing.note_all(self._county, head.at)
        elif head.seq != self._head.seq:
            # Another process wrote, such as the command that makes the first admin.
            county, self._county = self._county, None
            for entry in journal.entries(connection, after=self._head.seq):
                entry.event.apply(county, entry.at)
                if not isinstance(entry.event, Heard | Told):
                    self._redrawing.note(county, [entry.event])
            county.unreviewed = set(county.incidents)
            self._county = county
        self._head, county = head, self._county
        self.last_known = county
        ledger = Ledger(county, self.clock(), lambda person: bool(self.reach.accounts(county, person)))
        texts = RedactableTexts(connection, ledger.now)
        read_plan = partial(self._read_plan, self.plan_folder) if self.plan_folder else None
        turn = receiving.new_turn(ledger, texts, str(head), read_plan)
        return Transaction(
            connection, texts, turn, partial(open_journal, self.database), county.directory.accounts
        )

    def _take(self, inbound: Inbound, respond: Callable[[Turn, Inbound], None]) -> Receipt:
        with self.writing() as work:
            connection, turn, source = work.connection, work.turn, inbound.source
            inbound = mentions.resolved(turn.county, inbound)
            changes = isinstance(inbound, Edited | Deleted)
            original = inbox.latest(connection, source.message) if changes else None
            before = work.texts.spell_out(original.text) if original else None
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
            if turn.outcome == "ignored" or turn.errors:
                return Receipt(turn.outcome, errors=turn.errors)
            heard = transcript_lines.heard(turn, inbound, shared_files(connection, turn, inbound))
            work.key, work.heard = inbound.key, [heard]
            editable = source.message if isinstance(inbound, Typed | Edited) else ""
            said = inbox.Said(editable, heard.incident, heard.text)
            inbox.add(connection, inbound.key, work.now, self._head.seq + 1, said)
            receipt = Receipt(turn.outcome, receiving.receipt_text(turn, inbound), turn.form)
            return replace(receipt, text=work.texts.spell_out(receipt.text), wants_checks=turn.wants_checks)

    def _conclude(self, work: Transaction) -> journal.Head:
        connection, turn, head = work.connection, work.turn, self._head
        if not (work.heard or work.ledger.events or any(isinstance(e, Notice) for e in turn.effects)):
            return head
        turn.effects += membership.changes(turn, work.accounts)
        told = notice_queue.queue(connection, turn, self.reach, receiving.conclude(turn))
        for event in work.ledger.events:
            if type(event) is Retired:
                outbox.forget(connection, event.incident, work.now - KEPT_AFTER_CLOSE)
        self._redrawing.note(work.county, work.ledger.events)
        work.texts.save(work.key)
        new_head = journal.append(connection, head, work.now, [*work.heard, *work.ledger.events, *told])
        redacted = any(type(event) is Redacted for event in work.ledger.events)
        if redacted:
            # Not left for later, because a crash would leave the words on a closed incident's cards.
            self._redrawing.queue_edits(connection, turn.view)
        # A redaction drops the snapshot, and without one the next start would replay the whole journal.
        if redacted or new_head.seq // SNAPSHOT_EVERY > head.seq // SNAPSHOT_EVERY:
            snapshots.save(connection, work.county, new_head.seq)
        return new_head
