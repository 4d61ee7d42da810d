"""Plays a drill's steps against the engine, and checks its expectations."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from uuid import uuid4

from bot.delivery.outbox_queue import OutboxQueue
from bot.engine.core import Engine, utc_now
from bot.engine.diagnostics import plan_files_findings
from bot.platforms.drill.phones import Phones, Shown
from bot.platforms.drill.script import LAST_YEAR, ScriptError, Step
from domain.coverage import move_ups
from domain.model.plan import Plan
from handlers.documents.exports.json_county import JsonExport
from handlers.documents.exports.json_values import Json
from handlers.documents.folds.history import History
from handlers.messages.inbound import Edited, Inbound, Located, Source, Tapped, Typed
from handlers.messages.rooms import DRILL, Reach
from storage.db import journal
from storage.db.database import Database


@dataclass
class Played:
    step: Step
    at: datetime
    outcome: str = "done"
    shown: list[Shown] = field(default_factory=list)
    failure: str = ""

    def as_json(self) -> Json:
        def listed(*, edits: bool) -> list[Json]:
            return [
                {"to": shown.to, "text": shown.text, "buttons": [b.label for b in shown.card.buttons]}
                | ({"file": shown.file} if shown.file else {})
                for shown in self.shown
                if shown.edit == edits
            ]

        step: dict[str, Any] = {"line": self.step.line, "outcome": self.outcome}
        step |= {"messages": listed(edits=False), "edits": listed(edits=True)}
        return step | ({"failure": self.failure} if self.failure else {})


def _reraise(error: Exception) -> None:
    raise error


class Drill:
    def __init__(self, database: Database, plan: Plan, folder: Path | None = None) -> None:
        self.plan, self.played = plan, list[Played]()
        self._database, self._folder = database, folder
        with database.reading() as connection:
            self._earliest = journal.head(connection).at
        self.now = self._earliest or utc_now().replace(second=0, microsecond=0)
        self.phones = Phones(lambda: self.now)
        self._since_step: list[Shown] = []
        self._last_typed: dict[str, Typed] = {}
        self._request_lines: dict[tuple[int, int], int | None] = {}
        self._started = False
        self._start_engine()
        self.phones.remember(self.outbox)
        self._note_requests(None)

    def play(self, step: Step) -> Played:
        played = Played(step, self.now)
        if step.verb == "comment":
            return played
        if step.verb == "at" and step.moment:
            self._set_clock(played, step.moment.replace(tzinfo=self.plan.zone).astimezone(UTC))
        self._begin()
        if step.verb in ("sees", "does not see"):
            self._expect(played)
        else:
            self._act(played)
            played.shown += self._deliver()
            self._since_step = played.shown
            self._note_requests(step.line)
        self.played.append(played)
        return played

    def as_json(self) -> Json:
        self._begin()
        with self.engine.reading() as tx:
            history = History.of(journal.entries(tx.connection))
            head = str(journal.head(tx.connection))
            whole = JsonExport(history, tx.texts.spell_out, head).as_json(history.county.incidents.values())
        for incident in whole["incidents"]:
            for request in incident["requests"]:
                request["line"] = self._request_lines.get((incident["number"], request["number"]))
        return {"steps": [played.as_json() for played in self.played], **whole}

    def chats_of(self, name: str) -> set[str]:
        incidents = self.engine.county.incidents.values()
        person = self.engine.reach.identify(self.engine.county, Source(DRILL, name))
        known = person.name if person else name
        rooms = (f"#{incident.number}" for incident in incidents if known in incident.participants)
        return {name, *(rooms if person else ())}

    def _begin(self) -> None:
        """Waits for the first step, which may set the clock."""
        if not self._started:
            self._started = True
            self.engine.adopt(self.plan)

    def _deliver(self) -> list[Shown]:
        shown = self.phones.deliver_all(self.outbox)
        while problems := self.engine.coverage_to_solve():
            self.engine.coverage_solved(problems, move_ups.solve_all(problems))
            shown += self.phones.deliver_all(self.outbox)
        return shown

    def _start_engine(self) -> None:
        self.engine = Engine(self._database, Reach((DRILL,)), lambda: self.now, _reraise, self._folder)
        self.outbox = OutboxQueue(self.engine)

    def _set_clock(self, played: Played, moment: datetime) -> None:
        if not self._started and self._earliest is None:
            self.now = played.at = moment
        elif moment >= self.now:
            self._wait_until(played, moment)
        elif self._started:
            local = self.now.astimezone(self.plan.zone)
            raise ScriptError(
                f"line {played.step.line}: the clock is at {local:%Y-%m-%d %H:%M}, and cannot go back"
            )

    def _wait_until(self, played: Played, end: datetime) -> None:
        while (due := self.engine.next_deadline()) and due <= end:
            self.now = max(self.now, due)
            self.engine.tick()
            played.shown += self._deliver()
        self.now = end

    def _act(self, played: Played) -> None:
        step = played.step
        if step.verb == "wait":
            if (self.now + step.span).year > LAST_YEAR:
                raise ScriptError(f"line {step.line}: the clock cannot go past the year {LAST_YEAR}")
            self._wait_until(played, self.now + step.span)
        elif step.verb == "restart":
            self._start_engine()
        elif step.verb == "channels fail":
            self.phones.channels_fail = True
        elif step.verb == "is unreachable":
            self.phones.unreachable.add(step.name)
        elif step.verb == "is reachable":
            self.phones.unreachable.discard(step.name)
        elif step.verb != "at":
            if inbound := self._inbound(played):
                receipt = self.engine.receive(inbound)
                played.outcome = "logged" if receipt.outcome in ("ignored", "repeat") else receipt.outcome
                if receipt.wants_checks:
                    files = plan_files_findings(self.engine.plan_folder, self.engine.county.plan)
                    self.engine.report_readiness(inbound.source, list(files))
            else:
                played.outcome = "refused"

    def _inbound(self, played: Played) -> Inbound | None:
        step, key = played.step, f"{DRILL}:{uuid4().hex}"
        source = Source(DRILL, step.name, message=key, display_name=step.name)
        if step.verb == "taps":
            if found := self.phones.find_button(self.chats_of(step.name), step.text):
                shown, button = found
                return Tapped(
                    key, replace(_in(source, shown.to), message=shown.ref), button.action, button.label
                )
            played.failure = f"{step.name} was sent no button that begins “{step.text}”"
            return None
        if step.position:
            return Located(key, source, *step.position)
        if step.verb == "edits":
            if original := self._last_typed.get(step.name):
                return Edited(key, original.source, step.text, original.addressed)
            played.failure = f"{step.name} has typed nothing to edit"
            return None
        text, addressed = step.text, step.verb == "types"
        if step.verb == "replies":
            latest = (versions[0] for versions in self.phones.newest_first(self.chats_of(step.name)))
            if (card := next((shown for shown in latest if shown.card.buttons), None)) is None:
                played.failure = f"{step.name} has no card with buttons to reply to"
                return None
            source = replace(_in(source, card.to), reply_to=card.ref)
        elif step.verb == "says":
            if room := self._room_of(step.name):
                source = _in(source, room)
            elif not self.engine.county.open_incidents:
                text, addressed = f"say {text}", True
        typed = self._last_typed[step.name] = Typed(key, source, text, addressed, self.now)
        return typed

    def _room_of(self, name: str) -> str:
        incidents = self.engine.county.incidents.values()
        ranked = sorted(incidents, key=lambda i: (i.open, i.commander == name, name in i.participants))
        room = ranked[-1].rooms.get(DRILL) if ranked else None
        return room.chat if room and not room.lost else ""

    def _expect(self, played: Played) -> None:
        step, chats = played.step, self.chats_of(played.step.name)
        texts = [shown.text for shown in self._since_step if shown.to in chats]
        labels = [b.label for shown in self._since_step if shown.to in chats for b in shown.card.buttons]
        wanted = " ".join(step.text.casefold().split())
        seen = any(wanted in " ".join(text.casefold().split()) for text in [*texts, *labels])
        named = {*self.engine.county.people, *(earlier.step.name for earlier in self.played if earlier.shown)}
        if step.name not in named and not step.name.startswith("#") and not texts:
            played.failure = f"nobody called “{step.name}” is in the plan"
        elif seen != (step.verb == "sees"):
            sent = "; ".join(text.partition("\n")[0] for text in texts) or "nothing"
            played.failure = f"{step.name} was {'' if seen else 'not '}sent “{step.text}”. Sent: {sent}"

    def _note_requests(self, line: int | None) -> None:
        for incident in self.engine.county.incidents.values():
            for request in incident.requests:
                self._request_lines.setdefault((incident.number, request.number), line)


def _in(source: Source, chat: str) -> Source:
    return replace(source, chat=chat if chat.startswith("#") else "")
