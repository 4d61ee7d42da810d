"""Replies to a test page's answer, reads the plan's files for a reload, and has storage redact a line."""

from collections.abc import Sequence
from typing import Protocol, cast

from domain.admin.commands import AnswerTestPage, RedactLine, ReloadPlan
from domain.events.conversation import Redacted
from domain.model.values import Text
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import listed, present
from handlers.subjects.admin.cards import plan_changes


class Redactable(Protocol):
    """What the stored texts can do besides keeping words and spelling them out."""

    def lines_with(self, words: str, most: int) -> Sequence[tuple[int, int | None, Text]]: ...

    def redact(self, entry: int, by: str) -> Redacted: ...


@responds(AnswerTestPage)
def _answer_test_page(turn: Turn, command: AnswerTestPage) -> None:
    turn.execute(command)
    turn.tell(Notice(Card("Thank you: your phone works."), sender=True, quiet=True))


@responds(ReloadPlan)
def _reload_plan(turn: Turn, command: ReloadPlan) -> None:
    # Checked early, because only an admin may be told what is wrong with the files.
    command.permit(turn.county, turn.person)
    old = turn.plan
    read_plan = turn.services.read_plan
    turn.execute(ReloadPlan(plan=read_plan() if read_plan else None))
    new, turn.number = turn.plan, None
    if new == old:
        turn.reply(Card("The plan's files have not changed."))
        return
    gone = old.unit_by_key.keys() - new.unit_by_key.keys()
    working = listed(
        f"{a.resource.label} at {incident.label}"
        for incident in turn.county.open_incidents
        for a in incident.active_assignments
        if a.resource.key in gone
    )
    note = f"Still assigned until released: {working}." if working else None
    turn.reply(Card("The new plan is in force", present(*plan_changes(old, new), note)))


@responds(RedactLine)
def _redact_line(turn: Turn, command: RedactLine) -> None:
    # Checked early, because storage acts first.
    command.permit(turn.county, turn.person)
    gone = cast(Redactable, turn.texts).redact(command.entry, turn.person.name)
    turn.execute(RedactLine(entry=gone.entry, incident=gone.incident, texts=gone.texts, files=gone.files))
