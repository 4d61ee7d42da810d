"""Events of alarms and all-calls."""

from datetime import datetime

from domain.events.base import IncidentEvent
from domain.model.county import County


class AllCalled(IncidentEvent, stored_as="incident.all_called"):
    regions: tuple[str, ...]
    passed_over: tuple[str, ...]
    """Closer regions that had no engine free."""
    event: str
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.all_call = [*(incident.all_call or ()), *self.regions]
