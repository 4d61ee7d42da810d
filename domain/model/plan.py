"""A county's plan: who and what it has, and its rules as data."""

from datetime import date, timedelta
from functools import cached_property
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import BeforeValidator, Field, PositiveInt

from domain.model.geography import Point, centre_of
from domain.model.resources import OVERHEAD, Need, Part, Resource
from domain.model.rules.alarms import AllCall, Law
from domain.model.rules.coordination import Coordination
from domain.model.rules.coverage import Coverage
from domain.model.rules.ordering import Ordering, Source, Thresholds
from domain.model.rules.outside import Area, Deployments, Outside
from domain.model.rules.radio import Radio
from domain.model.rules.rotation import RotationList
from domain.model.rules.scene import SceneRules
from domain.model.values import Frozen, Minutes

Role = Literal["member", "officer", "coordinator", "dispatcher", "admin"]
Mode = Literal["initial_attack", "immediate", "planned"]
ChatId = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value)]


class Person(Frozen):
    name: str
    agency: str
    roles: tuple[Role, ...]
    accounts: dict[str, str] = {}
    """Their id on each platform that they have."""
    qualifications: tuple[str, ...] = ()
    rank: str = ""
    phone: str = ""
    email: str = ""
    certificates: tuple[str, ...] = ()
    appointed: date | None = None
    trained: date | None = None
    attended: date | None = None

    @property
    def coordinates(self) -> bool:
        return "coordinator" in self.roles or "dispatcher" in self.roles

    @property
    def resource(self) -> Resource:
        return Resource(agency=self.agency, name=self.name, kind=OVERHEAD)


class Station(Frozen):
    agency: str
    name: str
    position: Point | None = None
    side: str = ""
    region: str = ""


class Unit(Frozen):
    agency: str
    station: str
    name: str
    kind: str
    type: int | None = None
    crew: int | None = None
    cross_staffed: str = ""
    """Units of one agency that share this name share a crew."""

    @cached_property
    def resource(self) -> Resource:
        return Resource(agency=self.agency, name=self.name, kind=self.kind, type=self.type)


class Kind(Frozen):
    label: str
    plural: str = ""
    types: tuple[int, ...] = ()
    usual_types: tuple[int, ...] = ()
    """Asked first when an order gives no type, and what a unit with no type is taken to be."""
    pump_gpm: dict[int, int] = {}
    ordered_as: tuple[str, ...] = ()
    """How menus and forms offer it, in the plural. Default: by its label."""
    from_any_agency: bool = False
    """Any agency can make one up on the spot, so the plan need not list any."""
    team_letters: dict[int, str] = {}
    """By type, what a numbered strike team's designator ends in. Type 0 stands for any."""


class Package(Frozen):
    family: str
    """Such as "task force". The package named after its family takes its make-up from the order."""
    parts: tuple[Part, ...] = ()
    leader: str = ""
    opposite_side: bool = False
    like_units: bool = False
    """It is all of one kind, which may be any."""
    must_state: tuple[Literal["mode", "place"], ...] = ()
    alarms: int = Field(default=0, ge=0, le=9)
    """Above zero it is a first-alarm assignment, which can be repeated up to this alarm."""
    alarm_adds: dict[int, tuple[Part, ...]] = {}


class Typing(Frozen):
    kind: str
    types: tuple[int, ...] = ()


Meaning = str | Typing
"""A kind, package or position by name, or a kind with types."""


class Timing(Frozen):
    answer_minutes: Minutes = 5
    initial_attack_minutes: Minutes = 2
    delivery_minutes: Minutes = 1
    page_minutes: Minutes = 2
    pages: PositiveInt = 3
    question_minutes: Minutes = 2
    stale_order_minutes: Minutes = 5
    planned_lead_minutes: Minutes = 60
    test_page_minutes: Minutes = 10

    def to_answer(self, mode: Mode) -> timedelta:
        minutes = self.initial_attack_minutes if mode == "initial_attack" else self.answer_minutes
        return timedelta(minutes=minutes)


class Activation(Frozen):
    known_as: tuple[str, ...] = ()
    """What the county calls its programme, so that `activate crc` names no incident "crc"."""
    channel_words: tuple[str, ...] = ()


class Chat(Frozen):
    slack_alerts_channel: ChatId = ""
    telegram_group: ChatId = ""
    telegram_alerts_chat: ChatId = ""


class Plan(Frozen):
    name: str
    timezone: str
    preset: str
    timing: Timing = Timing()
    activation: Activation = Activation()
    ordering: Ordering = Ordering()
    chat: Chat = Chat()
    coverage: Coverage = Coverage()
    coordination: Coordination = Coordination()
    scene: SceneRules = SceneRules()
    notify: Thresholds = Thresholds()
    all_call: AllCall = AllCall()
    law: Law = Law()
    radio: Radio = Radio()
    outside: Outside = Outside()
    deployments: Deployments = Deployments()
    areas: dict[str, Area] = {}
    rotations: dict[str, RotationList] = {}
    proximity: dict[str, tuple[str, ...]] = {}
    """For an agency's district or an outside area: the agencies, in the order that they are asked."""
    responsibilities: dict[str, tuple[str, ...]] = {}
    sources: dict[str, Source] = {}
    centres: dict[str, str] = {}
    """The agencies that have a dispatch centre of their own, and its name in people.csv."""
    kinds: dict[str, Kind] = {}
    positions: dict[str, str] = {}
    packages: dict[str, Package] = {}
    words: dict[str, Meaning | tuple[Meaning, ...]] = {}
    """The county's own words. One with several meanings draws a question."""
    local_words: dict[str, str] = {}
    """Nicknames, turns of phrase and ten-codes, and the plain words for each. An empty one is not used."""
    agency_words: dict[str, str] = {}
    call_signs: dict[str, tuple[str, ...]] = {}
    """What the first word of a call sign, such as the E of E3, may stand for."""
    stations: tuple[Station, ...] = ()
    units: tuple[Unit, ...] = ()
    people: tuple[Person, ...] = ()

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @cached_property
    def fire_agencies(self) -> tuple[str, ...]:
        """Those with a station, in the plan's order."""
        return tuple(dict.fromkeys(station.agency for station in self.stations))

    @cached_property
    def agencies(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.fire_agencies, *(person.agency for person in self.people)]))

    @property
    def offices(self) -> tuple[str, ...]:
        """The centres and offices whose people may be listed in people.csv, though they have no station."""
        sources = (source.through or name for name, source in self.sources.items())
        return (
            *self.centres.values(),
            *sources,
            *self.all_call.notify,
            self.outside.region,
            self.scene.emergency_management,
            "EOC",
        )

    @cached_property
    def regions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(station.region for station in self.stations if station.region))

    @cached_property
    def suppliers(self) -> dict[str, Source]:
        """The sources, less any that the county lists as one of its own agencies."""
        own = {agency.casefold() for agency in self.fire_agencies}
        return {
            name: source
            for name, source in self.sources.items()
            if not own & {word.casefold() for word in (name, *source.words)}
        }

    @cached_property
    def centre(self) -> Point | None:
        points = [station.position for station in self.stations if station.position]
        return centre_of(points) if points else None

    @cached_property
    def unit_by_key(self) -> dict[str, Unit]:
        return {unit.resource.key: unit for unit in self.units}

    @cached_property
    def units_by_kind(self) -> dict[str, list[Resource]]:
        found: dict[str, list[Resource]] = {}
        for unit in self.units:
            found.setdefault(unit.kind, []).append(unit.resource)
        return found

    def units_suiting(self, need: Need) -> list[Resource]:
        sort = need.kind, need.types
        if sort not in self._suiting:
            self._suiting[sort] = [u for u in self.units_by_kind.get(need.kind, []) if self.suits(u, need)]
        return self._suiting[sort]

    @cached_property
    def _suiting(self) -> dict[tuple[str, tuple[int, ...]], list[Resource]]:
        return {}

    @cached_property
    def units_by_agency(self) -> dict[str, list[Unit]]:
        found: dict[str, list[Unit]] = {}
        for unit in self.units:
            found.setdefault(unit.agency, []).append(unit)
        return found

    @cached_property
    def _stations(self) -> dict[tuple[str, str | None], Station]:
        first: dict[tuple[str, str | None], Station] = {(s.agency, None): s for s in reversed(self.stations)}
        return first | {(s.agency, s.name): s for s in self.stations}

    def station(self, agency: str, name: str | None = None) -> Station | None:
        """That station or, with no name, the agency's first."""
        return self._stations.get((agency, name))

    def home_of(self, resource: Resource) -> Station | None:
        unit = self.unit_by_key.get(resource.key)
        return self.station(resource.agency, unit.station if unit else None)

    def suits(self, unit: Resource, need: Need) -> bool:
        if unit.kind != need.kind:
            return False
        if not need.types or unit.type is not None:
            return not need.types or unit.type in need.types
        usual = self.kinds[unit.kind].usual_types if unit.kind in self.kinds else ()
        return not usual or bool({*usual} & {*need.types})
