"""Asks one short question, whose buttons hold commands."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from domain.commands import Command
from domain.conversation.commands import AskQuestion
from domain.events.conversation import Asked, QuestionEnded, QuestionEscalated
from domain.model.incident import Incident
from domain.model.questions import Choice, Question
from domain.model.values import Text
from handlers.dialogue.commands import ReadLine
from handlers.dialogue.context import Context, WhichIncident
from handlers.dialogue.registry import announces, button, live
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Unclear
from handlers.messages.cards import Card
from handlers.messages.inbound import Inbound, Tapped
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View, present

MOST_CHOICES = 24
NOT_ORDERED = "NOT ORDERED YET"


Meaning = Sequence[Command | str]
"""What a button does, in order. A line in its plain form is read into commands when the question is asked."""


def choice(context: Context, label: str, meaning: Meaning, incident: int | None = None) -> Choice:
    assert not isinstance(meaning, str)
    commands = (ReadLine(line=context.keep(each)) if isinstance(each, str) else each for each in meaning)
    stored = tuple(command.stored(context.keep) for command in commands)
    return Choice(label=context.keep(label), commands=stored, incident=incident)


def what_they_meant(context: Context, label: str, line: str, taker: str) -> Choice:
    """For a line that is to be read in one particular way. `taker` is as in `ReadLine`."""
    reading = ReadLine(line=context.keep(line), taker=taker)
    return choice(context, label, [reading]).model_copy(update={"personal": True})


def for_each_incident(context: Context, incidents: Iterable[Incident], line: str) -> list[Choice]:
    return [choice(context, f"{i.number}: {i.label}", [line], i.number) for i in incidents]


def yes(context: Context, label: str, meaning: Meaning) -> Choice:
    return choice(context, label, meaning).model_copy(update={"is_yes": True})


def ask(
    context: Context,
    about: str,
    title: str,
    choices: Iterable[Choice],
    lines: Sequence[str] = (),
    *,
    awaits_place: bool = False,
    held: Sequence[Command] = (),
    offers_activation: bool = False,
    of: str | None = None,
    dismiss: str = "Never mind",
    takes_reply: str = "",
    about_order: bool = False,
    part_placed: bool = False,
    on_behalf_of: str | None = None,
    names_itself: bool = False,
) -> None:
    """With `part_placed`, the newest request came of the same line, so "cancel that" means the request.

    With `names_itself`, the title says what has not been done, so NOT ORDERED YET is not put before it.
    """
    options = list(choices)
    if len(options) > MOST_CHOICES:
        lines = [
            *lines,
            f"Only {MOST_CHOICES} of {len(options)} fit here. For another, type it again in full.",
        ]
    if context.old and context.typed_at:
        lines = [*lines, f"It was typed at {context.view.time(context.typed_at)}."]
    question = Question(
        number=0,
        person=of or context.person.name,
        incident=context.number,
        title=context.keep(title),
        lines=tuple(map(context.keep, lines)),
        choices=(*options[:MOST_CHOICES], Choice(label=dismiss)),
        about=context.keep(about),
        holds_order=context.ordering,
        names_itself=names_itself,
        after_request=-part_placed if about_order or context.ordering else None,
        on_behalf_of=on_behalf_of,
        prompt=takes_reply,
        around_number=around_number(context, options),
        awaits_place=awaits_place,
        held=tuple(command.stored(context.keep) for command in held),
        offers_activation=offers_activation,
    )
    context.do(AskQuestion(question=question))
    context.outcome = "asked"


@contextmanager
def asking_about(context: Context, line: str) -> Iterator[None]:
    """Turns a reader's doubt into a question."""
    try:
        yield
    except Unclear as unclear:
        choices = [choice(context, label, meaning) for label, meaning in unclear.choices]
        ask(context, line, unclear.question, choices, unclear.lines, names_itself=unclear.names_itself)
    except WhichIncident as which:
        choices = for_each_incident(context, which.incidents, line)
        ask(context, line, "For which incident?", choices, [f"You typed: {line}"])


def around_number(context: Context, choices: Sequence[Choice]) -> tuple[Text, Text] | None:
    """If the first two choices are one line with a 1 and with a 2, any other number can stand there too."""
    spell_out = context.texts.spell_out
    lines = [c.fields["line"] for each in choices[:2] for c in each.commands if c.name == ReadLine.stored_as]
    if len(lines) != 2 or [spell_out(each.label) for each in choices[:2]] != ["1", "2"]:
        return None
    one, two = map(spell_out, lines)
    at = next((at for at, (a, b) in enumerate(zip(one, two, strict=False)) if a != b), 0)
    return context.keep(one[:at]), context.keep(one[at + 1 :])


def prompt(
    context: Context,
    taker: str,
    title: str,
    lines: Sequence[str],
    *,
    skippable: bool = False,
    names_itself: bool = False,
) -> None:
    """Asks for typed words. `taker` is the name given to `prompted`, with its arguments."""
    skip = [Choice(label="Skip", skips=True)] if skippable else []
    ask(
        context,
        title,
        title,
        skip,
        lines,
        dismiss="Stop" if skippable else "Never mind",
        takes_reply=taker,
        names_itself=names_itself,
    )


def tapped_question(turn: Turn, inbound: Inbound) -> Question | None:
    """The question that the input has answered, if it was a tap on one of its buttons."""
    if not (isinstance(inbound, Tapped) and inbound.action.startswith("choose:")):
        return None
    return next(
        (e.question for e in turn.events if isinstance(e, QuestionEnded) and e.how == "answered"), None
    )


def _live(question: Question, kind: str = "question") -> Live:
    return Live(kind, 0, about=str(question.number))


@live("question")
def question_card(view: View, key: Live) -> Card:
    waiting = view.county.conversations.waiting.get(int(key.about))
    if waiting is None:
        return Card("This question is closed.")
    question = waiting.question
    return Card(
        f"{NOT_ORDERED}. {question.title}"
        if question.holds_order and not question.names_itself
        else question.title,
        question.lines,
        buttons=tuple(button(c.label, "choose", question.number, n) for n, c in enumerate(question.choices)),
    )


@live("stuck_order")
def stuck_order_card(view: View, key: Live) -> Card:
    card = question_card(view, key)
    waiting = view.county.conversations.waiting.get(int(key.about))
    if waiting is None:
        return card
    question = waiting.question
    incident = view.county.incidents.get(question.incident or 0)
    where = f" for {incident.name}" if incident else ""
    return replace(
        card,
        title=f"{NOT_ORDERED}: {question.person}'s order{where} has waited on a question since "
        f"{view.time(waiting.asked_at)}",
        lines=present(f"They typed: {question.about}", question.title, *question.lines),
        footer="Raise them by radio, or answer for them.",
    )


@announces(Asked)
def _asked(turn: Turn, event: Asked) -> Iterator[Notice]:
    question = event.question
    if question.private or question.on_behalf_of:
        urgent, quiet = not question.private, question.unasked
        yield Notice(_live(question), event.incident, people=(question.person,), urgent=urgent, quiet=quiet)
    else:
        yield Notice(_live(question), event.incident, sender=True, people=turn.others(question.person))


@announces(QuestionEscalated)
def _escalated(turn: Turn, event: QuestionEscalated) -> Iterator[Notice]:
    if waiting := turn.county.conversations.waiting.get(event.number):
        people = (*turn.coordinators, *(() if turn.coordinators else (waiting.question.person,)))
        yield Notice(_live(waiting.question, "stuck_order"), event.incident, people=people, urgent=True)


@announces(QuestionEnded)
def _ended(turn: Turn, event: QuestionEnded) -> Iterator[Notice]:
    question = event.question
    if event.how == "expired" and question.holds_order:
        card = Card(
            f"NOT ORDERED: nobody answered the question about “{question.about}”",
            ("If it is still needed, order it again.",),
        )
        yield Notice(card, event.incident, people=present(question.person, question.on_behalf_of))
    elif event.how == "expired" and question.prompt == "activate":
        card = Card("NOT ACTIVATED: no incident name came", ("If it is still needed, type: activate NAME",))
        yield Notice(card, people=(question.person,))
