"""What a plan can say about coverage."""

from pydantic import Field, NonNegativeInt

from domain.model.values import Frozen


class WatchedKind(Frozen):
    kind: str
    types: tuple[int, ...] = ()
    miles: float | None = Field(default=None, gt=0)


class Coverage(Frozen):
    miles: float = Field(default=5.0, gt=0)
    keep_home: NonNegativeInt = 0
    keep_home_by_agency: dict[str, NonNegativeInt] = {}
    also: tuple[WatchedKind, ...] = ()
