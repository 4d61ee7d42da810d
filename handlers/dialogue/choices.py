"""Reads a question's choices into commands when it is asked, and gives those commands when one is chosen."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial

from domain.commands import Command
from domain.conversation.commands import AskQuestion
from domain.events.ledger import Ledger
from domain.execute import Actor, execute, restored
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.questions import Choice, Question, StoredCommand
from domain.model.values import Refused
from handlers.dialogue.commands import DialogueCommand, ReadLine, Refuse, Reply, ShowCard, read_line
from handlers.dialogue.context import Context, FollowUp, Origin
from handlers.dialogue.reading import consult
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Effect, ForReceipt, Live, Notice

MOST_READINGS = 200
"""For one question and all those that its choices lead to, which multiply."""


class _CannotBeHeld(Exception):
    """No commands say what the choice does, so its line is read when it is chosen."""


@dataclass(kw_only=True)
class _DryRun(Context):
    """Notes the commands that a choice would give. What must see their results sees a copy of the county."""

    readings: int
    """How many lines may be read for the questions that it leads to."""
    commands: list[Command] = field(default_factory=list)
    opens: int | None = None
    _copy: Ledger | None = None
    _executed: int = 0

    def do(self, command: Command) -> None:
        if isinstance(command, ReadLine):
            self._catch_up()
            read_line(self, command)
            return
        if isinstance(command, AskQuestion) and (lines := sum(map(holds_a_line, command.question.choices))):
            if lines > self.readings:
                raise _CannotBeHeld
            self._catch_up()
            command = AskQuestion(question=with_commands(self, command.question, self.readings))
        self.commands.append(command)

    def tell(self, message: Effect | ForReceipt) -> None:
        if not isinstance(message, Notice) or message != Notice(message.card, message.incident, sender=True):
            raise _CannotBeHeld
        card, incident = message.card, message.incident
        if isinstance(card, Live) and not self.opens:
            self.commands.append(ShowCard(incident=incident, key=card.key))
        elif isinstance(card, Card) and card == Card(card.title, card.lines) and self._is_no_look_up:
            card = card.reworded(self.keep)
            self.commands.append(Reply(incident=incident, title=card.title, lines=card.lines))
        else:
            raise _CannotBeHeld

    def then(self, follow_up: FollowUp) -> None:
        self._catch_up()
        consult(self, follow_up)

    @property
    def _is_no_look_up(self) -> bool:
        """The answer to a look-up would go stale, and may not be for whoever taps."""
        return bool(self.commands) or self.outcome != "done"

    def _catch_up(self) -> None:
        waiting = [each for each in self.commands[self._executed :] if not isinstance(each, DialogueCommand)]
        self._executed = len(self.commands)
        for command in waiting:
            if self._copy is None:
                self.county = _copy_of(self.county)
                self._copy = Ledger(self.county, self.now, self.reachable)
            # Whether it is refused is settled at the tap.
            with suppress(Refused):
                result = execute(self._copy, Actor(self.sender, for_real=self.for_real), command)
                if isinstance(result, Incident):
                    self.number = self.opens = result.number


def _copy_of(county: County) -> County:
    """The plan and the folders of closed incidents are large, and are frozen, so they are shared."""
    folders = county.record.folders
    return deepcopy(county, {id(county.plan): county.plan, id(folders): dict(folders)})


def holds_a_line(choice: Choice) -> bool:
    return any(command.name == ReadLine.stored_as for command in choice.commands)


@responds(AskQuestion)
def _ask(turn: Turn, command: AskQuestion) -> None:
    turn.execute(AskQuestion(question=with_commands(turn, command.question)))


def with_commands(context: Context, question: Question, readings: int = MOST_READINGS) -> Question:
    if not (lines := sum(map(holds_a_line, question.choices))):
        return question
    choices = tuple(
        _read(context, question, each, readings // lines - 1) if holds_a_line(each) else each
        for each in question.choices
    )
    return question.model_copy(update={"choices": choices})


def _read(context: Context, question: Question, choice: Choice, readings: int) -> Choice:
    """As it would be read if the person who is asked chose it now."""
    theirs = context.sender is not None and context.sender.name == question.person
    run = _DryRun(
        county=context.county,
        now=context.now,
        services=context.services,
        origin=Origin(context.source if theirs else None),
        sender=context.county.people.get(question.person),
        number=choice.incident or question.incident,
        for_real=context.for_real,
        readings=readings,
    )
    try:
        for command in choice.commands:
            run.do(restored(command, context.texts.spell_out))
    except Refused as refusal:
        run.commands, run.outcome = [Refuse.of(context, refusal)], "done"
    except _CannotBeHeld:
        return choice
    if not run.commands:
        return choice
    found = {
        "commands": tuple(each.stored(context.keep) for each in run.commands),
        "incident": choice.incident if run.opens else run.number,
        "opens": run.opens,
        "for_real": run.for_real,
        "is_order": run.ordering,
        "outcome": run.outcome,
    }
    return choice.model_copy(update=found)


def give(context: Context, choice: Choice) -> None:
    context.confirmed, context.overheard = True, False
    context.for_real, context.ordering = choice.for_real, choice.is_order
    for command in choice.commands:
        context.then(partial(_give, command=command, opens=choice.opens))
    if choice.outcome != "done":
        context.outcome = choice.outcome


def _give(context: Context, command: StoredCommand, opens: int | None) -> None:
    """The incident that a choice opens gets another number if one was opened while the question waited."""
    if opens and (opened := context.number):
        command = command.with_changed(["incident"], lambda number: opened if number == opens else number)
    context.do(restored(command, context.texts.spell_out))
