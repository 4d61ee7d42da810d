"""One incident's history, as one person may see it. Every incident document is made from this."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import takewhile

from domain.events.activation import Activated, ParticularsSet
from domain.events.base import Entry
from domain.events.record import PeriodBegan
from domain.model.incident import Detail, Incident
from domain.model.plan import Person, Plan
from domain.model.record import Period
from domain.model.request import Request
from domain.model.resources import Resource
from domain.record.record_access import Clearance
from handlers.documents.folds.emergencies import SafetyLog
from handlers.documents.folds.history import History, Positions, Tour
from handlers.documents.folds.medical_detail import medical_texts
from handlers.documents.folds.redaction import Redactor
from handlers.messages.files import Journal
from handlers.messages.wording import type_words


@dataclass(frozen=True)
class IncidentRecord:
    history: History
    number: int
    journal: Journal
    head: str
    """The journal's head. It is read before the entries, so a document holds every entry up to it."""
    now: datetime
    clearance: Clearance
    periods_since: tuple[Period, ...] = ()
    """Set by `as_at`: the periods up to that one, with the ends that they later had."""

    def as_at(self, period: Period) -> "IncidentRecord":
        """As things stood at the end of that period, which is not the last."""
        boundary = self.entries[self.period_starts[period.number - 1][1]]

        def before(entry: Entry) -> bool:
            return entry != boundary and entry.at <= (period.ends or boundary.at)

        history = History.of(takewhile(before, self.journal.entries([self.number])), only=[self.number])
        return replace(self, history=history, periods_since=tuple(self.periods[: period.number]))

    @property
    def incident(self) -> Incident:
        return self.history.county.incidents[self.number]

    @property
    def title(self) -> str:
        return f"Incident {self.number}: {self.incident.name}"

    @property
    def entries(self) -> list[Entry]:
        return self.history.entries[self.number]

    @property
    def tours(self) -> list[Tour]:
        return self.history.tours[self.number]

    @property
    def safety(self) -> SafetyLog:
        return self.history.safety[self.number]

    @cached_property
    def plan(self) -> Plan:
        then = self.history.at_close.get(self.number)
        return then[0] if then else self.history.county.plan

    @cached_property
    def people(self) -> dict[str, Person]:
        then = self.history.at_close.get(self.number)
        return self.history.county.people | (then[1] if then else {})

    @cached_property
    def words(self) -> Redactor:
        """Call it on any stored text, to spell it out with what this person may not see removed."""
        spell_out = self.journal.spell_out
        medical = medical_texts(self.safety, self.entries, spell_out) if self.clearance == "shared" else ()
        phones, for_nobody = self.history.phones, self.history.asked_in_private
        return Redactor(spell_out, self.clearance, self.entries, phones, medical, for_nobody)

    @property
    def end(self) -> datetime:
        cut = self.periods_since[-1].ends if self.periods_since else None
        return cut or self.incident.closed_at or max(self.now, self.entries[-1].at)

    @cached_property
    def periods(self) -> list[Period]:
        return list(self.periods_since) or periods_of(self.incident, self.entries)

    @cached_property
    def period_starts(self) -> list[tuple[datetime, int]]:
        """When each later period begins, and its place among the entries, which settles a tie."""
        events = enumerate(entry.event for entry in self.entries)
        return [(event.period.begins, index) for index, event in events if isinstance(event, PeriodBegan)]

    @property
    def reference(self) -> str:
        """The incident's number on a form: the ordering agency's, if it is someone else's."""
        away = self.incident.destination
        return away.order_number if away and away.order_number else str(self.number)

    def detail(self, name: Detail) -> str:
        return self.words(self.incident.details.get(name, ""))

    def positions_at(self, index: int | None = None) -> Positions:
        """As they stood at that entry, or else at the end."""
        held = self.history.positions[self.number]
        return next(each for each in reversed(held) if index is None or each.since <= index)

    def staging_at(self, moment: datetime) -> str:
        """Where units were being sent then."""
        return next((self.words(place) for at, place in reversed(self._stagings) if at <= moment), "")

    @cached_property
    def _stagings(self) -> list[tuple[datetime, str]]:
        given = (
            (e.at, e.event.particulars)
            for e in self.entries
            if isinstance(e.event, Activated | ParticularsSet)
        )
        return [(at, each.details["staging"]) for at, each in given if "staging" in each.details]

    def local(self, moment: datetime | None, pattern: str = "%m/%d/%Y %H:%M") -> str:
        return f"{moment.astimezone(self.plan.zone):{pattern}}" if moment else ""

    def date(self, moment: datetime | None) -> str:
        return self.local(moment, "%m/%d/%Y")

    def clock(self, moment: datetime | None) -> str:
        return self.local(moment, "%H:%M")

    def brief(self, moment: datetime | None) -> str:
        """The time, with the day unless it is the day of the activation."""
        same_day = self.date(moment) == self.date(self.incident.activated_at)
        return self.local(moment, "%H:%M" if same_day else "%m/%d %H:%M")

    def stamp(self, moment: datetime) -> str:
        return moment.astimezone(self.plan.zone).isoformat(" ", "seconds")

    def with_agency(self, name: str | None) -> str:
        person = self.people.get(name or "")
        return f"{person.name} ({person.agency})" if person else name or ""

    def phone(self, name: str | None) -> str:
        person = self.people.get(name or "")
        return person.phone if person and self.words.sees_phones else ""

    def request_of(self, tour: Tour) -> Request | None:
        return self.incident.request(tour.assignment.request) if tour.assignment.request else None

    def order_number(self, tour: Tour) -> str:
        request = self.request_of(tour)
        return request.order.number or str(request.number) if request else ""

    def kind_of(self, resource: Resource) -> str:
        """A unit's kind and type, or the position that a person was ordered for."""
        if not resource.is_person:
            return type_words(self.plan, resource)
        places = (place for request in self.incident.requests for place in request.places)
        code = next((p.need.position for p in places if p.filled_by == resource and p.need.position), "")
        return self.plan.positions.get(code, code) or "overhead"

    def home_of(self, resource: Resource) -> str:
        unit = self.plan.unit_by_key.get(resource.key)
        return f"{unit.agency} station {unit.station}" if unit else resource.agency


def periods_of(incident: Incident, entries: list[Entry]) -> list[Period]:
    """Each ends when the next begins. The last has no end until one is planned or the incident closes."""
    begun = [Period(number=1, begins=incident.activated_at)]
    begun += [entry.event.period for entry in entries if isinstance(entry.event, PeriodBegan)]
    ends = [*(period.begins for period in begun[1:]), incident.closed_at or begun[-1].ends]
    return [period.model_copy(update={"ends": end}) for period, end in zip(begun, ends, strict=True)]
