"""`close`, which cannot be taken back."""

from domain.model.values import Refused
from domain.queries import access
from domain.queries.par import in_doubt
from domain.workflows.closing import CloseIncident
from handlers.dialogue import stand_down
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.questions import ask, for_each_incident
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner

_ANYWAY = any_of("anyway|override|because|, override|, because")


@command(
    "close|close incident|close the incident|deactivate|terminate command|release the scene|release scene"
)
def close(turn: Turn, scan: Scanner) -> None:
    # "Close CR 200" is also how a road is closed.
    by_name = read_incident(turn, scan) and scan.word(-1).number != turn.number
    overrides = scan.take(_ANYWAY) is not None
    reason = scan.rest() if overrides else ""
    if overrides and not reason:
        raise Refused("An override needs its reason, so nothing was closed.", "Try: close anyway, REASON")
    scan.finish("close")
    _close(turn, scan.line, reason, doubtful=by_name)


@command(
    "end incident|end the incident|end the call|close it|close it out|close out|close the call|terminate|"
    "command terminated|terminating command|incident over|incident is over|incident closed|"
    "were done|we are done|were done here|we are done here"
)
def _in_other_words(turn: Turn, scan: Scanner) -> None:
    read_incident(turn, scan)
    scan.finish("close")
    if not access.may_command_any(turn.county, turn.person):
        raise NotUnderstood("Nothing was closed: you command no open incident.", "To see what is open: board")
    _close(turn, scan.line, "", doubtful=True)


def _close(turn: Turn, line: str, reason: str, *, doubtful: bool) -> None:
    plain = f"close anyway, {reason}" if reason else "close"
    try:
        incident = turn.incident()
    except WhichIncident as which:
        choices = for_each_incident(turn, which.incidents, plain)
        lines = [f"{i.number}: {i.label}. {stand_down.at_stake(turn.view, i)}" for i in which.incidents]
        ask(turn, line, "Close which incident? Everyone on it is stood down.", choices, lines)
        return
    access.require_command(turn.person, incident, "close the incident")
    would_close = reason or not in_doubt(incident)
    doubtful = doubtful or stand_down.may_be_the_wrong_incident(turn, incident)
    if would_close and doubtful and not turn.confirmed:
        title = f"Close incident {incident.number}, {incident.name}? Everyone on it is stood down."
        stand_down.ask_first(turn, line, incident, title, "Close it", [plain])
    else:
        turn.do(CloseIncident(incident=incident.number, reason=turn.keep(reason)))
