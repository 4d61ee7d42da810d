"""Reporting a possible emergency to command, and settling it."""

from datetime import datetime, timedelta

from domain.commands import CountyCommand, IncidentCommand, OpenCommand
from domain.events.ledger import Ledger
from domain.events.safety import DangerReported, DangerSettled
from domain.model.county import County
from domain.model.plan import Person
from domain.model.scene import (
    Danger,
    DangerReport,
    Settlement,
)
from domain.model.values import Refused
from domain.queries import access
from domain.safety.commands.evacuation import SendSafetyOrder
from domain.safety.commands.par import RaiseAlarm

UNVERIFIED_WINDOW = timedelta(minutes=5)
MOST_FROM_ONE, MOST_FROM_ALL = 3, 20
"""Unverified lines in that window. Anyone can write to a Telegram bot, and each line sounds phones."""


def may_report(county: County, now: datetime, account: str) -> bool:
    """For an unverified sender. One line that went to several incidents counts once."""
    recent = {
        (each.report.account, each.at, each.report.text)
        for each in county.danger_reports.values()
        if each.report.account and now - each.at < UNVERIFIED_WINDOW
    }
    return len(recent) < MOST_FROM_ALL and sum(each[0] == account for each in recent) < MOST_FROM_ONE


class ReportDanger(OpenCommand, stored_as="danger.report"):
    """The report is given the next number."""

    acts_when_old = True
    report: DangerReport

    def decide(self, ledger: Ledger) -> None:
        number = max(ledger.county.danger_reports, default=0) + 1
        report = self.report.model_copy(update={"number": number})
        ledger.record(DangerReported(incident=report.incident, report=report))


class SettleDanger(CountyCommand, stored_as="danger.settle"):
    number: int
    outcome: Settlement

    def permit(self, county: County, person: Person) -> None:
        """Anyone may raise the alarm. Only command, or whoever reported it, may say that none is needed."""
        report = self._unsettled(county)
        if self.outcome == "raised":
            _raising(report).permit(county, person)
        elif person.name == report.by:
            return
        elif incident := county.incidents.get(report.incident or 0):
            access.require_safety(person, incident, "say that no alarm is needed")
        else:
            access.require_coordinator(person, "say that no alarm is needed")

    def decide(self, ledger: Ledger, person: Person) -> None:
        report = self._unsettled(ledger.county)
        ledger.record(
            DangerSettled(incident=report.incident, number=self.number, outcome=self.outcome, by=person.name)
        )
        if self.outcome == "raised":
            raising = _raising(report)
            raising.decide(ledger, person, raising.at(ledger.county))

    def _unsettled(self, county: County) -> DangerReport:
        """A report that was dismissed can still be settled another way."""
        status = county.danger_reports.get(self.number)
        if status is None:
            raise Refused(
                "That report is over a day old, so this tap did nothing.", "If it stands, type: mayday"
            )
        if status.outcome in ("raised", self.outcome):
            raise Refused(
                f"{status.settled_by} has answered that already.", "To see how it stands, type: board"
            )
        return status.report


def _raising(report: DangerReport) -> IncidentCommand:
    """What the line would have done if it had been certain."""
    incident = report.incident or 0
    if report.kind == "withdrawal":
        return SendSafetyOrder(
            incident=incident, order="evacuate", text=report.text, for_real=report.for_real
        )
    kind: Danger = "mayday" if report.kind == "other" else report.kind
    return RaiseAlarm(
        incident=incident, kind=kind, text=report.text, for_real=report.for_real, report=report.number
    )
