"""What the grammar of an order finds in a line."""

from dataclasses import dataclass, field
from datetime import datetime

from domain.model.plan import Mode
from domain.model.resources import Need
from handlers.language.lexicon import Thing


@dataclass
class StatedItem:
    """One item, as read so far."""

    thing: Thing
    count: int = 1
    counted: bool = False
    more: bool = False
    total: bool = False
    definite: bool = False
    """Led by "the", so it may be one that was ordered before."""
    types: tuple[int, ...] = ()
    kind: str = ""
    """For a package: the types and the kind that the order gave."""
    notes: list[str] = field(default_factory=list)
    start: int = 0
    end: int = 0


@dataclass
class Draft:
    """What will be one request: a package with its changes, or the single resources of the line."""

    package: StatedItem | None = None
    items: list[StatedItem] = field(default_factory=list)
    whole_make_up: bool = False
    without: list[tuple[Need, int | None]] = field(default_factory=list)
    """What is left out of the package, and how many. None is all."""
    no_leader: bool = False


@dataclass
class StatedOrder:
    drafts: list[Draft] = field(default_factory=list)
    mode: Mode | None = None
    report_at: datetime | None = None
    report_to: str = ""
    notes: list[str] = field(default_factory=list)
    closest: bool = False
    side: str = ""
    form_at_scene: bool = False
    number: str = ""
    designator: str = ""
    said_now: bool = False
    has_verb: bool = False
    negated: bool = False
    not_wanted: list[Need] = field(default_factory=list)
    """For each clause in `unknown` that only turns down a kind, as in "neg on the rescue"."""
    is_question: bool = False
    may_be_report: bool = False
    """With no verb, "2 engines on scene" and "Engine 1, Brush 1" tell as readily as they ask."""
    may_be_fewer: bool = False
    """As in "only need 1 ambulance"."""
    mixed_times: bool = False
    """Part of it may be wanted now, and part later."""
    halves: tuple[str, ...] = ()
    """Those parts, if they can be told apart."""
    doubted_place: str = ""
    unknown: list[str] = field(default_factory=list)

    @property
    def wanted(self) -> list[StatedItem]:
        return [item for draft in self.drafts for item in (draft.package, *draft.items) if item]

    @property
    def more(self) -> bool:
        """It says that it is on top of earlier orders, or gives a total."""
        return any(item.more or item.total for item in self.wanted)
