"""Every PAR of an incident, with who answered it and how it ended."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from domain.events.activation import Closed
from domain.events.base import Event
from domain.events.safety import ParAnswered, ParBegan, ParCompleted, RollChanged
from domain.model.resources import Resource
from domain.model.scene import Answer, Roll


class Mark(NamedTuple):
    """When something was done, and by whom."""

    at: datetime
    entry_index: int
    """Settles a tie between equal times."""
    by: str


@dataclass
class ParHistory:
    number: int
    began: Mark
    rolls: dict[str, Roll]
    """Unlike live state, it keeps those that left."""
    left: set[str] = field(default_factory=set)
    """Those that checked out without answering."""
    unheard_before: dict[str, Resource] = field(default_factory=dict)
    """Those that an earlier PAR never accounted for, and that are not on this one's roll."""
    ended: Mark | None = None
    ending: Literal["finished", "replaced", "closed"] | None = None

    def answering(self, answer: Answer) -> list[Roll]:
        return [roll for roll in self.rolls.values() if roll.answer == answer]

    @property
    def unaccounted(self) -> list[Roll]:
        return [roll for roll in self.rolls.values() if roll.answer != "accounted"]

    @property
    def complete(self) -> bool:
        return self.ending == "finished" and not self.unaccounted

    @property
    def never_accounted(self) -> dict[str, Resource]:
        earlier = {key: each for key, each in self.unheard_before.items() if key not in self.rolls}
        return earlier | {roll.resource.key: roll.resource for roll in self.unaccounted}


def follow(pars: list[ParHistory], event: Event, mark: Mark) -> None:
    last = pars[-1] if pars else None
    running = last if last and last.ending is None else None
    if isinstance(event, ParBegan):
        if running:
            running.ended, running.ending = mark, "replaced"
        rolls = {resource.key: Roll(resource) for resource in event.resources}
        rolls |= {roll.resource.key: roll for roll in (last.answering("short") if last else ())}
        pars.append(
            ParHistory(event.number, mark, rolls, unheard_before=last.never_accounted if last else {})
        )
    elif running is None:
        return
    elif isinstance(event, RollChanged):
        running.rolls |= {resource.key: Roll(resource) for resource in event.checked_in}
        running.left -= {resource.key for resource in event.checked_in}
        running.left |= {resource.key for resource in event.checked_out}
    elif isinstance(event, ParAnswered):
        running.rolls[event.resource.key] = Roll(event.resource, event.answer, event.counted, event.expected)
        running.left.discard(event.resource.key)
    elif isinstance(event, ParCompleted | Closed):
        running.ended, running.ending = mark, "closed" if isinstance(event, Closed) else "finished"
