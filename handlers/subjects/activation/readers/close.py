"""Reads `close`, and asks first when in doubt, because it cannot be taken back."""

from domain.model.incident import Incident
from domain.model.values import Refused
from domain.queries import access
from domain.queries.par import in_doubt
from domain.workflows.closing import CloseIncident
from handlers.dialogue import stand_down
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner

_ANYWAY = any_of("anyway|override|because|, override|, because")


@verb("close|close incident|close the incident|deactivate|terminate command|release the scene|release scene")
def close(reading: Reading, scan: Scanner) -> None:
    # "Close CR 200" is also how a road is closed.
    by_name = read_incident(reading, scan) and scan.word(-1).number != reading.number
    overrides = scan.take(_ANYWAY) is not None
    reason = scan.rest() if overrides else ""
    if overrides and not reason:
        raise Refused("An override needs its reason, so nothing was closed.", "Try: close anyway, REASON")
    scan.finish("close")
    _close(reading, scan.line, reason, doubtful=by_name)


@verb(
    "end incident|end the incident|end the call|close it|close it out|close out|close the call|terminate|"
    "command terminated|terminating command|incident over|incident is over|incident closed|"
    "were done|we are done|were done here|we are done here"
)
def _close_in_other_words(reading: Reading, scan: Scanner) -> None:
    read_incident(reading, scan)
    scan.finish("close")
    if not access.may_command_any(reading.county, reading.person):
        raise NotUnderstood("Nothing was closed: you command no open incident.", "To see what is open: board")
    _close(reading, scan.line, "", doubtful=True)


def _close(reading: Reading, line: str, reason: str, *, doubtful: bool) -> None:
    def closing(incident: Incident) -> CloseIncident:
        return CloseIncident(incident=incident.number, reason=reading.keep(reason))

    try:
        incident = reading.incident()
    except WhichIncident as which:
        choices = [choice(reading, f"{i.number}: {i.label}", [closing(i)], i.number) for i in which.incidents]
        lines = [f"{i.number}: {i.label}. {stand_down.at_stake(reading.view, i)}" for i in which.incidents]
        ask(reading, line, "Close which incident? Everyone on it is stood down.", choices, lines)
        return
    would_close = reason or not in_doubt(incident)
    doubtful = doubtful or stand_down.may_be_the_wrong_incident(reading, incident)
    if would_close and doubtful and not reading.confirmed:
        closing(incident).permit(reading.county, reading.person)
        title = f"Close incident {incident.number}, {incident.name}? Everyone on it is stood down."
        stand_down.ask_first(reading, line, incident, title, "Close it", [closing(incident)])
    else:
        reading.do(closing(incident))
