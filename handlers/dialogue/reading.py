"""What a reader makes of a line: commands and replies in order, none of which has happened yet."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

from domain.commands import Command
from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.messages.cards import Form
from handlers.messages.notices import Effect

_SHARED = tuple(each.name for each in fields(Context))
_FOUND = (
    "number",
    "led_by_incident",
    "for_real",
    "ordering",
    "outcome",
    "confirmed",
    "overheard",
    "talk",
    "wants_checks",
    "answered",
    "replying_to",
)
"""What a reader may find out or settle about the line."""

Step = Command | Effect | Form | Callable[[Context], object] | dict[str, Any]


@dataclass(kw_only=True)
class Reading(Context):
    """It has no ledger, so a reader can change nothing. Only the reading that is chosen is carried out."""

    steps: list[Step] = field(default_factory=list)
    _found: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, context: Context) -> "Reading":
        facts = vars(context)
        reading = cls(
            _found={name: facts[name] for name in _FOUND}, **{name: facts[name] for name in _SHARED}
        )
        vars(reading)["_parent"] = context
        return reading

    def do(self, command: Command) -> None:
        self._add(command)

    def tell(self, message: Effect | Form) -> None:
        self._add(message)

    def then(self, follow_up: Callable[[Context], object]) -> None:
        self._add(follow_up)

    @property
    def acts(self) -> list[Command]:
        """The commands that would change something, and not only ask or pass on words."""
        return [step for step in self.steps if isinstance(step, Command) and not step.acts_when_old]

    def carry_out(self, context: Context, *, only_findings: bool = False) -> None:
        """In a turn this acts. In another reading it adds these steps to that one's."""
        self._note_findings()
        for step in self.steps:
            if isinstance(step, dict):
                vars(context).update(step)
            elif only_findings:
                continue
            elif isinstance(step, Command):
                context.do(step)
            elif isinstance(step, Effect | Form):
                context.tell(step)
            else:
                context.then(step)

    def _add(self, step: Step) -> None:
        self._note_findings()
        self.steps.append(step)

    def _note_findings(self) -> None:
        """Each step is taken with the incident and the rest as they stood when it was added."""
        facts = vars(self)
        if changed := {name: facts[name] for name in _FOUND if facts[name] != self._found[name]}:
            self._found |= changed
            self.steps.append(changed)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            # Until every reader is pure, one that reaches for the ledger becomes the turn itself.
            if name.startswith("_"):
                raise AttributeError(name)
            self._become_the_turn()
            return getattr(self, name)

        def _become_the_turn(self):
            parent = vars(self)["_parent"]
            if isinstance(parent, Reading):
                parent._become_the_turn()
            self.carry_out(parent)
            self.__class__, self.__dict__ = type(parent), vars(parent)


def consult(context: Context, reader: Callable[..., Any], *given: Any) -> Any:
    """For where there is only one reader to ask: carries out its reading, and returns its answer."""
    reading = Reading.of(context)
    try:
        answer = reader(reading, *given)
    except Exception as error:
        if isinstance(reading, Reading):
            reading.carry_out(context, only_findings=isinstance(error, Refused))
        raise
    if isinstance(reading, Reading) and (answer is not False or reading.steps):
        reading.carry_out(context)
    return answer
