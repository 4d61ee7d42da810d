"""What a plan can say about all-calls and calls for law enforcement."""

from typing import Literal

from pydantic import PositiveInt

from domain.model.values import Frozen


class Region(Frozen):
    stations: tuple[str, ...] = ()
    """Those pre-identified for its task force, each as AGENCY STATION."""
    leaders: tuple[str, ...] = ()
    """Call signs of the chiefs who lead it, in order."""
    staging: tuple[str, ...] = ()


class AllCall(Frozen):
    askers: tuple[Literal["commander", "coordinator", "dispatcher"], ...] = (
        "commander",
        "coordinator",
        "dispatcher",
    )
    engines: PositiveInt = 5
    """In the task force of a region that has pre-identified no stations."""
    leader: str = "TFLD"
    """Who leads where a region has no chief to send."""
    staging_positions: tuple[str, ...] = ()
    notify: tuple[str, ...] = ()
    prefers: dict[str, tuple[int, ...]] = {}
    """By the sort of event, the engine types asked first."""
    regions: dict[str, Region] = {}


class Discreet(Frozen):
    code: str
    nature: str


class Law(Frozen):
    codes: tuple[str, ...] = ()
    """The levels of urgency, one of which a request must give."""
    discreet: dict[str, Discreet] = {}
    danger: tuple[str, ...] = ()
    """Phrases that dispatch is told of even when nobody asks for anything."""
