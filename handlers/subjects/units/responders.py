"""Replies to the commands about units."""

from collections.abc import Iterator
from contextlib import contextmanager

from domain.model.values import Refused
from domain.units.commands.releases import ReleaseGroup
from domain.units.commands.reports import ReportUnitStatus
from domain.units.commands.staffing import CrossStaffUnits
from domain.workflows.diverting import DivertUnits
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.subjects.units.cards import unit_status


@contextmanager
def all_or_none(units: int) -> Iterator[None]:
    """A refusal names one unit, so it must also say that the report failed for the others."""
    try:
        yield
    except Refused as refusal:
        if units > 1:
            refusal.cause += " Nothing was recorded for any of those units."
        raise


@responds(ReportUnitStatus)
def _report_status(turn: Turn, command: ReportUnitStatus) -> None:
    with all_or_none(len(command.units)):
        turn.execute(command)
    if command.read_back:
        here = turn.county.incidents.get(turn.number or 0)
        resources = (unit.resource for unit in command.units)
        first, *rest = (f"{r.label}: {unit_status(turn.view, r, here)}" for r in resources)
        turn.tell(Notice(Card(first, tuple(rest)), turn.number, sender=True, quiet=True))


@responds(ReleaseGroup)
def _release_group(turn: Turn, command: ReleaseGroup) -> None:
    turn.execute(command)
    requests = command.at(turn.county).requests
    if still_open := ", ".join(str(request.number) for request in requests if request.pending_offers):
        turn.reply(
            Card(f"Still being asked for: request {still_open}", ("To stop that too, type: cancel all",))
        )


@responds(DivertUnits)
def _divert(turn: Turn, command: DivertUnits) -> None:
    turn.enter(command.incident)  # the input belongs in the record of the incident that gains them
    turn.execute(command)


@responds(CrossStaffUnits)
def _cross_staff(turn: Turn, command: CrossStaffUnits) -> None:
    turn.execute(command)
    turn.number = None
    units, shared = command.units, command.shared
    turn.reply(
        Card(
            "While one of these is out, the others are not asked for" if shared else "Own crew recorded",
            tuple(f"{unit.label}: {unit_status(turn.view, unit)}" for unit in units),
            footer=f"To undo it: {units[0].name} has its own crew" if shared else "",
        )
    )
