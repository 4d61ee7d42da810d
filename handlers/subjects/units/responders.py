"""Replies to the commands about units."""

from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access
from domain.queries.par import standing_emergency
from domain.units.commands.releases import ReleaseGroup
from domain.units.commands.reports import ReportUnitStatus, Scope
from domain.units.commands.staffing import CrossStaffUnits
from domain.workflows.diverting import DivertUnits
from handlers.dialogue import stand_down
from handlers.dialogue.context import Context, WhichIncident
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import some_of
from handlers.subjects.units.cards import unit_status
from handlers.subjects.units.reporting import all_or_none, reported_units


@responds(ReportUnitStatus)
def _report_status(turn: Turn, command: ReportUnitStatus) -> None:
    resources = [unit.resource for unit in command.units]
    if turn.confirmed and command.scope:
        command = _as_things_are(turn, command, command.scope, resources)
    with all_or_none(len(command.units)):
        turn.execute(command)
    if command.read_back:
        here = turn.county.incidents.get(turn.number or 0)
        first, *rest = (f"{r.label}: {unit_status(turn.view, r, here)}" for r in resources)
        turn.tell(Notice(Card(first, tuple(rest)), turn.number, sender=True, quiet=True))
    offer_order_within(turn, turn.texts.spell_out(command.report.remark), loosely=True, units=resources)


def _as_things_are(
    turn: Turn, command: ReportUnitStatus, scope: Scope, resources: list[Resource]
) -> ReportUnitStatus:
    turn.number = scope.incident
    try:
        return command.model_copy(update={"units": reported_units(turn, resources, command.report)})
    except WhichIncident:
        raise Refused(
            "That could now be for more than one incident, so nothing was recorded.", "Type it again."
        ) from None


def _asks_in_emergency(context: Context, group: ReleaseGroup) -> bool:
    incident = group.at(context.county)
    leaving, emergency = [unit.label for unit in group.leaving(incident)], standing_emergency(incident)
    if not (leaving and emergency):
        return False
    access.require_command(context.person, incident, "release units")
    title = f"{emergency}Release {some_of(leaving)} from {incident.name}?"
    regardless = group.model_copy(update={"unless_emergency": ""})
    stand_down.ask_first(context, group.unless_emergency, incident, title, "Release them", [regardless])
    return True


@responds(ReleaseGroup)
def _release_group(turn: Turn, command: ReleaseGroup) -> None:
    if command.unless_emergency and _asks_in_emergency(turn, command):
        return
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
