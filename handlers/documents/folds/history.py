"""Replays the whole journal, and keeps what live state drops: closed incidents, tours and positions."""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from datetime import datetime

from domain.events.activation import Closed, Retired
from domain.events.base import Entry, Event, incident_of
from domain.events.coverage import CoverageEvent
from domain.events.notifications import NotificationDone
from domain.events.ordering import Filled
from domain.events.safety import SupportAsked
from domain.events.units import Diverted
from domain.model.assignment import Assignment, Presence
from domain.model.county import County
from domain.model.deployment import Deployment
from domain.model.incident import Incident
from domain.model.plan import Person, Plan
from domain.model.resources import Resource
from domain.model.values import Text
from handlers.documents.folds.emergencies import SafetyLog


@dataclass
class Tour:
    """One resource's time on one incident. A unit that is released and sent again has two."""

    assignment: Assignment
    began_at: datetime | None = None
    """None while it is only booked."""
    enroute_at: datetime | None = None
    arrived_at: datetime | None = None
    arrived_as: Presence | None = None
    ended_at: datetime | None = None
    self_dispatched: bool = False
    division: str = ""
    """The last that it worked in."""
    diverted: bool = False
    place: int | None = None
    """The one that it filled on its request."""
    crews: list[tuple[datetime, Text]] = field(default_factory=list)
    """The names on its passport, each time that they changed."""

    @property
    def resource(self) -> Resource:
        return self.assignment.resource

    @property
    def was_there(self) -> bool:
        """Dispatch's first alarm is taken to be there, unless it said otherwise or was turned back."""
        assignment = self.assignment
        turned_back = assignment.ending in ("cancelled", "dropped_out")
        return bool(self.arrived_at) or not (assignment.on_the_way or turned_back)

    @property
    def served(self) -> bool:
        """Many crews never report their arrival, so one that was committed until its release counts."""
        stayed = self.assignment.ending in (None, "released", "closed") and not self.diverted
        return self.was_there or bool(self.began_at and stayed)

    @property
    def ending(self) -> str:
        ending = self.assignment.ending or ""
        return "diverted" if self.diverted else "released" if ending == "closed" else ending.replace("_", " ")

    def names_at(self, moment: datetime | None) -> Text:
        return next((names for at, names in reversed(self.crews) if at <= (moment or at)), "")

    def under_way(self, at: datetime) -> bool:
        return self.began_at is not None and self.began_at <= at <= (self.ended_at or at)

    def observe(self, event: Event, at: datetime) -> None:
        assignment = self.assignment
        self.diverted |= isinstance(event, Diverted)
        self.place = event.place if isinstance(event, Filled) else self.place
        if assignment.names != self.names_at(None):
            self.crews.append((at, assignment.names))
        self.self_dispatched |= assignment.sending == "self_dispatched"
        self.division = assignment.division or self.division
        if not assignment.booked:
            self.began_at = self.began_at or at
        if assignment.presence == "enroute" and not self.arrived_at:
            self.enroute_at = self.enroute_at or at
        if assignment.arrived and not self.arrived_at:
            self.arrived_at, self.arrived_as = at, assignment.presence
        if assignment.ending:
            self.ended_at = self.ended_at or at


@dataclass(frozen=True)
class Positions:
    """Who held what, from one of the incident's entries on."""

    since: int = field(compare=False)
    commanders: tuple[str, ...]
    roles: dict[str, list[str]]
    posts: dict[str, str]

    def roles_of(self, name: str) -> list[str]:
        return [role for role, holders in self.roles.items() if name in holders]


@dataclass
class History:
    """Every incident that there has been, with its entries."""

    county: County = field(default_factory=County)
    entries: dict[int, list[Entry]] = field(default_factory=lambda: defaultdict(list))
    coverage: list[Entry] = field(default_factory=list)
    """Holes and move-ups, which belong to no one incident."""
    deployments: dict[int, Deployment] = field(default_factory=dict)
    tours: dict[int, list[Tour]] = field(default_factory=lambda: defaultdict(list))
    safety: dict[int, SafetyLog] = field(default_factory=lambda: defaultdict(SafetyLog))
    positions: dict[int, list[Positions]] = field(default_factory=lambda: defaultdict(list))
    at_close: dict[int, tuple[Plan, dict[str, Person]]] = field(default_factory=dict)
    """Years later the plan has other units, and people have moved on."""
    phones: set[str] = field(default_factory=set)
    """Every number that anyone has had."""
    asked_in_private: set[Text] = field(default_factory=set)
    """Requests for medical or stress support. One with words of danger in it also goes to command."""
    _latest_tour: dict[tuple[int, str], Tour] = field(default_factory=dict)

    @classmethod
    def of(cls, entries: Iterable[Entry], *, only: Container[int] | None = None) -> "History":
        """With `only`, other incidents' entries are played but not held, since years of them are many."""
        history = cls()
        for entry in entries:
            history._take(entry, only)
        return history

    def _take(self, entry: Entry, only: Container[int] | None) -> None:
        event, county, number = entry.event, self.county, incident_of(entry.event)
        # Most entries are messages, which begin no emergency and change no position.
        is_message = event.stored_as.startswith("chat.")
        if isinstance(event, CoverageEvent):
            self.coverage.append(entry)
        elif number and (only is None or number in only):
            if not is_message:
                self.safety[number].take(event, entry.at, len(self.entries[number]), county.plan)
            self.entries[number].append(entry)
        elif isinstance(event, NotificationDone) and (
            called_from := county.notifications[event.number].matter.incident
        ):
            # The answer to a call for law enforcement is filed under no incident.
            self.safety[called_from].take(event, entry.at, len(self.entries[called_from]), county.plan)
        if isinstance(event, Retired):
            return
        event.apply(county, entry.at)
        self.deployments |= county.deployments
        if isinstance(event, Closed):
            self.at_close[event.incident] = county.plan, dict(county.people)
        elif isinstance(event, SupportAsked) and event.text:
            self.asked_in_private.add(event.text)
        elif event.stored_as.startswith(("plan.", "person.")):
            self.phones.update(person.phone for person in county.people.values() if person.phone)
        if incident := county.incidents.get(number or 0):
            for resource in resources_of(event):
                self._follow(incident, resource, entry)
            if not is_message:
                self._note_positions(incident)

    def _note_positions(self, incident: Incident) -> None:
        held, since = self.positions[incident.number], len(self.entries[incident.number]) - 1
        now = Positions(
            since, tuple(incident.commanders), dict(incident.scene.roles), dict(incident.team.posts)
        )
        if held[-1:] != [now]:
            held.append(now)

    def _follow(self, incident: Incident, resource: Resource, entry: Entry) -> None:
        if assignment := incident.assignments.get(resource.key):
            tour = self._latest_tour.get((incident.number, resource.key))
            if tour is None or tour.assignment is not assignment:
                tour = self._latest_tour[incident.number, resource.key] = Tour(assignment)
                self.tours[incident.number].append(tour)
            tour.observe(entry.event, entry.at)


def resources_of(event: Event) -> list[Resource]:
    fields = vars(event)
    named = (fields.get("resource"), *fields.get("resources", ()))
    return [each for each in named if isinstance(each, Resource)]
