"""What a reader makes of a line: commands and replies in order, none of which has happened yet."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, Concatenate, ParamSpec, TypeVar

from domain.commands import Command
from domain.conversation.commands import AskQuestion
from domain.model.values import Refused
from handlers.dialogue.context import Context, FollowUp, WhichIncident
from handlers.language.scanner import Unclear
from handlers.messages.notices import Effect, ForReceipt

P = ParamSpec("P")
T = TypeVar("T")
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
    "replying_to",
)
"""What a reader may find out or settle about the line."""

Step = Command | Effect | ForReceipt | FollowUp | dict[str, Any]


@dataclass(kw_only=True)
class Reading(Context):
    """It has no ledger, so a reader can change nothing. Only the reading that is chosen is carried out."""

    steps: list[Step] = field(default_factory=list)
    _found: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, context: Context) -> "Reading":
        facts = vars(context)
        return cls(_found={name: facts[name] for name in _FOUND}, **{name: facts[name] for name in _SHARED})

    def do(self, command: Command) -> None:
        self._add(command)

    def tell(self, message: Effect | ForReceipt) -> None:
        self._add(message)

    def then(self, follow_up: FollowUp) -> None:
        self._add(follow_up)

    @property
    def only_commands(self) -> list[Command]:
        """Its commands, if they are all that it does and none asks a question. A button can hold those."""
        steps = [step for step in self.steps if not isinstance(step, dict)]
        commands = [step for step in steps if isinstance(step, Command) and not isinstance(step, AskQuestion)]
        return commands if len(commands) == len(steps) else []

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
            elif isinstance(step, Effect | ForReceipt):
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


def consult(
    context: Context, reader: Callable[Concatenate[Reading, P], T], *given: P.args, **named: P.kwargs
) -> T:
    """For where there is only one reader to ask. Carries out its reading, and returns its answer."""
    reading = Reading.of(context)
    try:
        answer = reader(reading, *given, **named)
    except (Refused, Unclear, WhichIncident) as doubt:
        reading.carry_out(context, only_findings=isinstance(doubt, Refused))
        raise
    if answer is not False or reading.steps:
        reading.carry_out(context)
    return answer
