"""Takes the report of a unit that is moving up, which is about its station and about no incident."""

from collections.abc import Sequence

from domain.coverage.commands import AnswerCover
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access
from domain.units.commands.reports import PRESENCES, Report
from handlers.dialogue.commands import DialogueCommand
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import listed, present
from handlers.subjects.units.readers.lookup import assignments_of


class ReportMoveUp(DialogueCommand, stored_as="dialogue.report_move_up"):
    unit: Resource
    report: Report


def takes_report(context: Context, line: str, units: Sequence[Resource], said: Report) -> bool:
    """False if the line or its room names an incident, or none of the units is moving up."""
    county, person = context.county, context.person
    moving = [unit for unit in units if county.coverage.cover_by(unit) and not assignments_of(context, unit)]
    travels = said.status in PRESENCES or (said.status is None and said.eta is not None)
    if context.number is not None or not (moving and travels):
        return False
    if len(moving) < len(units):
        raise Refused(
            f"{listed(unit.label for unit in moving)} is on a move-up, so nothing was recorded.",
            "Report it on a line of its own.",
        )
    reports = [ReportMoveUp(unit=unit, report=said) for unit in moving]
    asked = {i.number for i, r in county.working_requests() for o in r.pending_offers if o.resource in moving}
    incidents = [i for i in county.open_incidents if i.number in asked or person.name in i.commanders]
    if not incidents:
        for each in reports:
            context.do(each)
        return True
    choices = [choice(context, i.label, [f"incident {i.number} {line}"], i.number) for i in incidents]
    choices.append(choice(context, "The move-up", reports))
    ask(context, line, "Nothing is recorded yet. Is that for an incident, or for the move-up?", choices)
    return True


@responds(ReportMoveUp)
def _report(turn: Turn, command: ReportMoveUp) -> None:
    unit, said = command.unit, command.report
    access.require_report(turn.person, unit, None)
    if (cover := turn.county.coverage.cover_by(unit)) is None:
        raise Refused(f"{unit.label} is no longer on a move-up, so nothing was recorded.")
    # A unit that was asked and is rolling has answered.
    if cover.awaits_answer and said.status and access.speaks_for(turn.county, turn.person, unit):
        turn.do(AnswerCover(number=cover.number, accepts=True))
    where = "at" if said.status in ("staged", "on_scene") else "en route to"
    card = Card(
        f"{unit.label}: {where} {cover.to.label}, on its move-up",
        present(
            f"ETA {turn.view.time(said.eta)}" if said.eta else None,
            f"Crew of {said.crew}" if said.crew else None,
            said.remark,
        ),
        footer=f"For an incident, name it: {unit.name} enroute to INCIDENT",
    )
    turn.tell(Notice(card, sender=True, people=turn.others(cover.by, *turn.coordinators), quiet=True))
    offer_order_within(turn, turn.texts.spell_out(said.remark), loosely=True, units=[unit])
