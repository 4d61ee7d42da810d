"""When a PAR falls due, and when an unanswered PAR, safety order or possible emergency is repeated."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from domain.events.base import Event
from domain.events.ledger import Deadline
from domain.events.safety import DangerChased, ParChased, SafetyChased
from domain.model.county import County
from domain.model.incident import Incident
from domain.queries.par import open_par
from domain.safety.commands.par import begin_par

MOST_PAR_CHASES = 5
URGENT_CHASE, URGENT_CHASES = timedelta(minutes=1), 2
"""For a safety order and for a possible emergency."""


def safety_deadlines(county: County) -> Iterator[Deadline]:
    for incident in county.open_incidents:
        yield from _of_the_par(county, incident)
        for message in incident.scene.safety_messages:
            if message.waiting_on:
                again = SafetyChased(incident=incident.number, number=message.number)
                yield from _urgent_chase(message.sent_at, message.chased, again)
    for number, status in county.danger_reports.items():
        if not status.outcome:
            chased = DangerChased(incident=status.report.incident, number=number)
            yield from _urgent_chase(status.at, status.chased, chased)


def _urgent_chase(since: datetime, chased: int, event: Event) -> Iterator[Deadline]:
    if chased < URGENT_CHASES:
        yield Deadline(since + URGENT_CHASE * (chased + 1), event)


def _of_the_par(county: County, incident: Incident) -> Iterator[Deadline]:
    rules, scene, par = county.plan.scene, incident.scene, open_par(incident)
    if par and par.chased < MOST_PAR_CHASES:
        chased = ParChased(incident=incident.number)
        yield Deadline((par.chase_from or par.began_at) + timedelta(minutes=rules.chase_minutes), chased)
    elif par is None and rules.par_minutes and not incident.destination and (here := incident.checked_in):
        first = min(a.since if a.sending == "dispatched" else a.checked_in_at or a.since for a in here)
        since = max(first, scene.par.completed_at or first) if scene.par else first
        yield Deadline(since + timedelta(minutes=rules.par_minutes), partial(begin_par, incident=incident))
