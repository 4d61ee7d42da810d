"""The checks on a change to the size of a request."""

from domain.model.incident import Incident
from domain.model.request import Order, Request
from domain.model.resources import Need
from domain.model.values import Refused
from domain.operations.requests import cancellable
from domain.ordering.commands.cancelling import CancelPlaces
from domain.ordering.commands.requests import AddToRequest, ResizeRequest
from handlers.dialogue.turn import Turn, responds
from handlers.messages.wording import sort_of
from handlers.subjects.ordering.responders import unavailable_units


@responds(AddToRequest)
def _add(turn: Turn, command: AddToRequest) -> None:
    incident = turn.enter(command.incident)
    going, left = unavailable_units.divide(turn, incident, [Order(items=command.items)])
    turn.execute(command.model_copy(update={"items": going[0].items}) if going else command)
    unavailable_units.report(turn, incident, left, [command.request])


@responds(ResizeRequest)
def _resize(turn: Turn, command: ResizeRequest) -> None:
    incident = turn.enter(command.incident)
    request, count = incident.request(command.request), command.count
    change = command.change(request)
    if change == 0:
        sort = sort_of(turn.plan, command.need, count)
        raise Refused(f"Request {request.number} is already for {count} {sort}.")
    if change < 0:
        _require_cancellable(turn, incident, request, command.need, -change)
    turn.execute(command)


@responds(CancelPlaces)
def _cancel_places(turn: Turn, command: CancelPlaces) -> None:
    incident = turn.enter(command.incident)
    if command.count is not None:
        _require_cancellable(turn, incident, incident.request(command.request), command.like, command.count)
    turn.execute(command)


def _require_cancellable(turn: Turn, incident: Incident, request: Request, like: Need, count: int) -> None:
    most = len(cancellable(incident, request, like))
    if not 0 < count <= most:
        raise Refused(
            f"Request {request.number} has {most} {sort_of(turn.plan, like, most)} that can be "
            f"cancelled, not {count}.",
            "Units that have arrived go home with: release AGENCY UNIT",
        )
