"""Narrows a form to one unit or person, one operational period or one request."""

from dataclasses import dataclass

from domain.model.plan import Person
from domain.model.record import Period
from domain.model.resources import Resource
from domain.model.values import Refused
from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.language.names import nearest
from handlers.language.words import plain_words


@dataclass(frozen=True)
class FormScope:
    subject: str = ""
    """A unit or a person, by name."""
    period: int | None = None
    request: int | None = None

    def resource(self, record: IncidentRecord) -> Resource | None:
        if not self.subject:
            return None
        people: list[Person] = list(record.people.values())
        known = {
            r.key: r for r in (*(p.resource for p in people), *(t.resource for t in record.tours))
        }.values()
        typed = plain_words(self.subject)
        found = [r for r in known if typed in (plain_words(r.label), plain_words(r.name))]
        if len(found) > 1:
            raise Refused(f"Which {self.subject}?", f"Give one of: {', '.join(r.label for r in found)}.")
        if not found:
            raise Refused(
                f"No unit or person called “{self.subject}” was on {record.incident.name}.",
                nearest(self.subject, [resource.label for resource in known]),
            )
        return found[0]

    def tours(self, record: IncidentRecord) -> list[Tour]:
        resource = self.resource(record)
        tours = [tour for tour in record.tours if resource is None or tour.resource.key == resource.key]
        if resource and not tours:
            raise Refused(f"{resource.label} was not sent to {record.incident.name}.")
        return tours

    def periods(self, record: IncidentRecord) -> list[Period]:
        periods = record.periods
        if self.period is None:
            return periods
        if not 1 <= self.period <= len(periods):
            raise Refused(
                f"{record.incident.name} has no operational period {self.period}.",
                f"Its latest is {len(periods)}.",
            )
        return [periods[self.period - 1]]
