"""Events of possible emergencies and of warnings."""

from datetime import datetime, timedelta

from domain.events.base import Event, IncidentEvent
from domain.model.county import County
from domain.model.scene import DangerReport, ReportStatus, Settlement
from domain.model.values import Text

KEPT = timedelta(hours=24)


class DangerReported(Event, stored_as="danger.reported"):
    incident: int | None
    report: DangerReport

    def apply(self, county: County, at: datetime) -> None:
        recent = {n: each for n, each in county.danger_reports.items() if at - each.at < KEPT}
        county.danger_reports = recent | {self.report.number: ReportStatus(self.report, at)}


class DangerChased(Event, stored_as="danger.chased"):
    incident: int | None
    number: int

    def apply(self, county: County, at: datetime) -> None:
        if status := county.danger_reports.get(self.number):
            status.chased += 1


class DangerSettled(Event, stored_as="danger.settled"):
    """If it is `raised`, the alarm or the order to evacuate follows as an event of its own."""

    incident: int | None
    number: int
    outcome: Settlement
    by: str

    def apply(self, county: County, at: datetime) -> None:
        if status := county.danger_reports.get(self.number):
            status.outcome, status.settled_by = self.outcome, self.by


class WarningSet(IncidentEvent, stored_as="warning.set"):
    number: int
    text: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.scene.last_warning = max(self.number, incident.scene.last_warning)
        incident.set_warnings(incident.scene.warnings | {self.number: self.text})


class WarningCleared(IncidentEvent, stored_as="warning.cleared"):
    number: int
    text: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.set_warnings({n: text for n, text in incident.scene.warnings.items() if n != self.number})
