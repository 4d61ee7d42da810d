"""What readers and responders both work with: who is speaking, where, and a view of the county."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Protocol

from domain.commands import Command
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person, Plan
from domain.model.values import NotEnrolled, Refused, Text
from handlers.language.lexicon import lexicon_for
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card, Form
from handlers.messages.inbound import Outcome, Source
from handlers.messages.notices import Effect, ForReceipt, Live, Notice
from handlers.messages.wording import View

JUST_ACTIVATED = timedelta(minutes=5)
FollowUp = Callable[[Any], object]
"""A reader that is given a Reading of its own, once the steps before it have been carried out."""


class Texts(Protocol):
    """Free text is stored once, and stands everywhere else as a reference."""

    def keep(self, words: str) -> Text: ...

    def spell_out(self, text: str) -> str: ...


class WhichIncident(Exception):
    def __init__(self, incidents: Sequence[Incident]) -> None:
        super().__init__("which incident?")
        self.incidents = incidents


class NoIncident(Refused):
    def __init__(self, *, real: bool = False) -> None:
        cause = "No real incident is open, so nothing was done." if real else "No incident is open."
        super().__init__(cause, "An officer starts one with: activate NAME, SIZE-UP")


@dataclass(frozen=True)
class Services:
    """What the engine hands in, since handlers may not import it."""

    texts: Texts
    reachable: Callable[[Person], bool]
    router: Callable[["Context", str], bool]
    links: Mapping[str, str]
    """By platform, the address that opens a chat with the bot."""
    journal_head: str
    """As it was when the input came."""
    read_plan: Callable[[], Plan] | None
    """Reads the plan's files as they are now. Raises Refused if they cannot be used."""


@dataclass(frozen=True)
class Origin:
    """Where and when an input came from. A deadline has neither."""

    source: Source | None = None
    typed_at: datetime | None = None
    late: bool = False
    """It was read back after an outage."""


@dataclass(kw_only=True)
class Context:
    county: County
    now: datetime
    services: Services

    origin: Origin = Origin()
    sender: Person | None = None
    replying_to: Live | None = None
    talk: bool = False
    """Said in a room, and not to the bot."""
    overheard: bool = False
    """A direct message that may be only talk, because direct messages are serving as the room."""
    confirmed: bool = False
    """It was chosen with a tap, so it is not asked about a second time."""

    number: int | None = None
    """The incident that the input is about, once that is known."""
    led_by_incident: bool = False
    """The line began by naming its incident, so a later name is only a place."""
    for_real: bool = False
    """The line is said not to belong to any exercise."""
    ordering: bool = False
    """The line is an order, so a question about it is holding up help."""
    outcome: Outcome = "done"

    def do(self, command: Command) -> None:
        raise NotImplementedError

    def tell(self, message: Effect | ForReceipt) -> None:
        raise NotImplementedError

    def then(self, follow_up: FollowUp) -> None:
        """For what must see the state that the commands so far will leave."""
        raise NotImplementedError

    def read(self, line: str) -> bool:
        """Takes another line as if it had been typed. False if it is no command."""
        return self.services.router(self, line)

    def reachable(self, person: Person) -> bool:
        return self.services.reachable(person)

    @property
    def texts(self) -> Texts:
        return self.services.texts

    @property
    def source(self) -> Source | None:
        return self.origin.source

    @property
    def typed_at(self) -> datetime | None:
        return self.origin.typed_at

    @property
    def old(self) -> bool:
        """Too old to act on without a tap. A late line always is, since others may have overtaken it."""
        limit = timedelta(minutes=self.plan.timing.stale_order_minutes)
        return self.origin.late or self.now - (self.typed_at or self.now) > limit

    @property
    def plan(self) -> Plan:
        return self.county.plan

    @property
    def view(self) -> View:
        return View(self.county, self.now)

    @property
    def person(self) -> Person:
        if self.sender is None:
            raise NotEnrolled
        return self.sender

    @property
    def coordinators(self) -> tuple[str, ...]:
        return tuple(self.county.directory.coordinators)

    @property
    def dispatchers(self) -> tuple[str, ...]:
        return tuple(person.name for person in self.county.directory.dispatchers)

    @property
    def approvers(self) -> tuple[str, ...]:
        return tuple(person.name for person in self.county.directory.approvers)

    @property
    def when_typed(self) -> str:
        """Goes before the words of an old line, wherever they are passed on."""
        return f"(late, typed {self.view.time(self.typed_at or self.now)}) " if self.old else ""

    def others(self, *names: str | None) -> tuple[str, ...]:
        """Those people, less the sender, who is answered where they are."""
        own = self.sender.name if self.sender else None
        return tuple(name for name in dict.fromkeys(names) if name and name != own)

    def scan(self, line: str) -> Scanner:
        return Scanner(line, lexicon_for(self.plan))

    def keep(self, words: str) -> Text:
        return self.texts.keep(words) if words else ""

    def reply(self, card: Card | Live) -> None:
        self.tell(Notice(card, self.number, sender=True))

    def offer_form(self, form: Form) -> None:
        self.tell(form)
        self.outcome = "asked"

    def enter(self, number: int) -> Incident:
        """Makes that open incident the one that the input is about."""
        if 0 < number <= self.county.last_incident:
            self.number = number
        return self.county.open_incident(number)

    def incident(self, fits: Callable[[Incident], bool] = lambda _: True) -> Incident:
        """The incident of the room or card, else the sender's current one. A real choice is asked."""
        if self.number is not None:
            return self.enter(self.number)
        incidents = self.likely_incidents(fits)
        if not incidents:
            raise NoIncident(real=bool(self.county.open_incidents))
        if len(incidents) > 1:
            raise WhichIncident(incidents)
        return self.enter(incidents[0].number)

    def likely_incidents(self, fits: Callable[[Incident], bool] = lambda _: True) -> list[Incident]:
        person = self.person
        incidents = [i for i in self.county.open_incidents if not (i.exercise and self.for_real)]
        commanded = [i for i in incidents if person.name in i.commanders]
        joined = [i for i in incidents if person.name in i.participants or i.has_units_of(person.agency)]
        likely = commanded or (incidents if person.coordinates else joined) or incidents
        likely = [incident for incident in likely if fits(incident)] or likely
        if (
            likely
            and likely[-1].activated_by == person.name
            and self.now - likely[-1].activated_at < JUST_ACTIVATED
        ):
            return likely[-1:]
        return likely
