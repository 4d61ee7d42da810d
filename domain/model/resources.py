"""What can be asked for, and what can be sent."""

from pydantic import PositiveInt

from domain.model.values import Frozen

OVERHEAD = "overhead"
MANPOWER = "manpower"


class Resource(Frozen):
    """A unit, or a person who goes as overhead."""

    agency: str
    name: str
    kind: str
    type: int | None = None
    outside: bool = False
    """Not in the plan: from outside the county."""

    @property
    def is_person(self) -> bool:
        return self.kind == OVERHEAD

    @property
    def key(self) -> str:
        # A call sign is unique only within its agency.
        return f"{'person' if self.is_person else 'unit'}|{self.agency}|{self.name}".casefold()

    @property
    def label(self) -> str:
        return f"{self.name} ({self.agency})" if self.is_person else f"{self.agency} {self.name}"

    @classmethod
    def any_of(cls, agency: str) -> "Resource":
        """Stands for any unit of that agency, to find who answers for it."""
        return cls(agency=agency, name="", kind="")


class Need(Frozen):
    """What one place on a request must be filled with, and who is asked first."""

    kind: str
    types: tuple[int, ...] = ()
    position: str | None = None
    agency: str | None = None
    station: str | None = None
    unit: str | None = None
    region: str | None = None
    prefers: tuple[int, ...] = ()
    """The types asked first, in place of the kind's usual ones."""

    def overlaps(self, other: "Need") -> bool:
        """Whether one resource could meet both."""
        same_sort = (self.kind, self.position) == (other.kind, other.position)
        return same_sort and (not self.types or not other.types or bool({*self.types} & {*other.types}))

    @classmethod
    def of(cls, unit: Resource) -> "Need":
        """This unit, or one like it if it cannot go."""
        types = () if unit.type is None else (unit.type,)
        return cls(kind=unit.kind, types=types, agency=unit.agency, unit=unit.name)


class Part(Frozen):
    """So many of a kind, as a plan writes it."""

    kind: str = OVERHEAD
    types: tuple[int, ...] = ()
    position: str | None = None
    count: PositiveInt = 1
    prefers: tuple[int, ...] = ()

    @property
    def need(self) -> Need:
        return Need(kind=self.kind, types=self.types, position=self.position, prefers=self.prefers)
