"""Reads `incidents`, and replies with every open incident and what each is waiting for."""

from domain.model.incident import Incident
from domain.queries.par import in_doubt
from handlers.dialogue.context import NoIncident
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import button, verb
from handlers.dialogue.stand_down import at_stake
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.wording import counted, dotted, listed, present, some_of

MOST_BUTTONS = 6


@verb("incidents|open incidents|list incidents|all incidents|active incidents|overview")
def incidents(reading: Reading, scan: Scanner) -> None:
    scan.eat("?")
    scan.finish("incidents")
    reading.number = None
    if not (shown := reading.county.open_incidents):
        raise NoIncident
    reading.reply(
        Card(
            f"{len(shown)} open: {some_of([incident.label for incident in shown])}",
            sections=tuple(_section(reading, incident) for incident in shown),
            footer=f"As of {reading.view.time(reading.now)}",
            buttons=tuple(button(f"Board: {i.label}", "board", i.number) for i in shown[-MOST_BUTTONS:]),
        )
    )


def _section(reading: Reading, incident: Incident) -> Section:
    unable = [p.need for request in incident.requests for p in request.places if p.open and p.unable]
    answered, doubts = incident.page.acknowledged_by, in_doubt(incident)
    return Section(
        dotted(
            f"{incident.number}: {incident.label}", incident.agency, reading.view.time(incident.activated_at)
        ),
        present(
            at_stake(reading.view, incident),
            f"Coordinating: {some_of(answered, 3)}" if answered else "NOT ACKNOWLEDGED",
            f"UNABLE TO FILL: {counted(reading.plan, unable)}" if unable else None,
            f"PAR waits on {listed(doubts)}" if doubts else None,
        ),
    )
