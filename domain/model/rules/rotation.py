"""What a plan can say about a rotation list."""

from typing import Annotated, Literal

from pydantic import AfterValidator, NonNegativeInt

from domain.model.resources import OVERHEAD, Need
from domain.model.values import Frozen

_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def _day_of_year(text: str) -> str:
    month, _, day = text.partition("-")
    if not (month.isdecimal() and day.isdecimal() and 1 <= int(month) <= 12):
        raise ValueError("it should be a month and day, such as 05-01")
    if not 1 <= int(day) <= _DAYS[int(month) - 1]:
        raise ValueError("it should be a day that every year has")
    return f"{int(month):02}-{int(day):02}"


DayOfYear = Annotated[str, AfterValidator(_day_of_year)]


class RotationList(Frozen):
    kind: str = OVERHEAD
    types: tuple[int, ...] = ()
    position: str | None = None
    by: Literal["agency", "person"] = "agency"
    order: tuple[str, ...] = ()
    """Where the list starts. Anyone left out follows in the order of the plan's files."""
    on_deck: NonNegativeInt = 0
    season: tuple[DayOfYear, DayOfYear] | None = None
    state_types: tuple[int, ...] = ()
    """Types that only `state_agencies` may fill, and that rotate this list."""
    state_agencies: tuple[str, ...] = ()
    first_ranks: tuple[str, ...] = ()
    apart_from: str = ""
    """A position whose holder's agency is asked last."""

    @property
    def need(self) -> Need:
        return Need(kind=self.kind, types=self.types, position=self.position)
