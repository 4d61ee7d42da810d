"""Possible emergencies, which go to command and are repeated until somebody settles them."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.danger import DangerChased, DangerSettled
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.scene import Alarm, Danger, DangerReport, Settlement
from domain.model.values import Refused
from domain.queries import access
from domain.safety.commands import par

CHASE = timedelta(minutes=1)
CHASES = 2
UNVERIFIED_WINDOW = timedelta(minutes=5)
MOST_FROM_ONE, MOST_FROM_ALL = 3, 20
"""Unverified lines in that window. Anyone can write to a Telegram bot, and each line sounds phones."""


def next_number(county: County) -> int:
    return max(county.danger_reports, default=0) + 1


def may_report(ledger: Ledger, account: str) -> bool:
    """For an unverified sender. One line that went to several incidents counts once."""
    recent = {
        (each.report.account, each.at, each.report.text)
        for each in ledger.county.danger_reports.values()
        if each.report.account and ledger.now - each.at < UNVERIFIED_WINDOW
    }
    return len(recent) < MOST_FROM_ALL and sum(each[0] == account for each in recent) < MOST_FROM_ONE


def unsettled(county: County, incident: Incident) -> list[DangerReport]:
    statuses = county.danger_reports.values()
    return [each.report for each in statuses if each.report.incident == incident.number and not each.outcome]


def settle(ledger: Ledger, person: Person, number: int, outcome: Settlement) -> None:
    """Anyone may raise the alarm. Only command, or whoever gave the report, may say that none is needed."""
    status = ledger.county.danger_reports.get(number)
    if status is None:
        raise Refused("That report is over a day old, so this tap did nothing.", "If it stands, type: mayday")
    if status.outcome in ("raised", outcome):
        raise Refused(f"{status.settled_by} has answered that already.", "To see how it stands, type: board")
    report, incident = status.report, ledger.county.incidents.get(status.report.incident or 0)
    if outcome == "raised":
        incident = ledger.county.open_incident(report.incident or 0)
    elif person.name != report.by and incident:
        access.require_safety(person, incident, "say that no alarm is needed")
    elif person.name != report.by:
        access.require_coordinator(person, "say that no alarm is needed")
    ledger.record(DangerSettled(incident=report.incident, number=number, outcome=outcome, by=person.name))
    if outcome != "raised" or incident is None:
        return
    if report.kind == "withdrawal":
        par.send_safety_message(ledger, person, incident, "evacuate", report.text)
    else:
        kind: Danger = "mayday" if report.kind == "other" else report.kind
        alarm = Alarm(mayday=kind == "mayday", danger=kind, text=report.text, by=person.name, report=number)
        par.raise_alarm(ledger, incident, alarm)


def deadlines(county: County) -> Iterator[Deadline]:
    for number, status in county.danger_reports.items():
        if not status.outcome and status.chased < CHASES:
            chased = DangerChased(incident=status.report.incident, number=number)
            yield Deadline(status.at + CHASE * (status.chased + 1), partial(Ledger.record, event=chased))
