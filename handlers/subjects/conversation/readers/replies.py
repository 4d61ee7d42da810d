"""Answers to the bot's own questions, by tap or typed."""

from domain.commands import IncidentCommand
from domain.conversation import deadlines
from domain.conversation.commands import (
    AnswerQuestion,
    AskQuestion,
    DropMisreadLines,
    WithdrawQuestion,
    waiting,
)
from domain.execute import restored
from domain.model.questions import Choice, Question
from domain.model.values import Refused, Text
from domain.operations.questions import prompt_for, questions_for
from handlers.dialogue import button_data, choices
from handlers.dialogue.commands import ReadLine
from handlers.dialogue.context import Context
from handlers.dialogue.questions import around_number, choice
from handlers.dialogue.reading import Reading, consult
from handlers.dialogue.registry import PROMPTS, VERBS, prompted, tap
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import (
    ANSWER,
    COURTESY,
    GRIEVANCE,
    NEVER_MIND,
    NO,
    NOW,
    ORDER_VERBS,
    THUMBS_DOWN,
    YES,
)
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.subjects.conversation.readers.not_understood import not_a_command
from handlers.subjects.ordering.pending_offers import show_offers
from handlers.subjects.ordering.readers import answering
from handlers.subjects.safety.readers.debrief import SUPPORT, ask_if_for_the_debrief, may_call_for_help
from handlers.subjects.units.grammar import STATUSES

# "Hold it at the creek" and "Close to the school" are replies, though each begins with a command.
_NEVER_A_REPLY = ANSWER | "need|activate|cancel|release|board|roster|log|help|menu|make that"
_NEED = any_of("need")
_ACTS = ANSWER | "activate|cancel|release|make that"
_NOT_A_DEBRIEF = GRIEVANCE | (
    "debrief answer|committee review|request committee review|note incident|form 201|form 205|form 207|"
    "form 209|form 211|form 213|form 213rr|form 214|form 221|form 225"
)
_REPORT = any_of("report")
_YES = YES | "correct|do it|send it|order it"
_NOW = NOW | "immediate"
_NO = NO | THUMBS_DOWN
_DROP_IT = NEVER_MIND | "nvm|forget it|forget that"


def answers_prompt(reading: Reading, line: str, *, for_the_bot: bool) -> bool:
    """Takes the line as the reply to the sender's open prompt, unless it is a command in its own right."""
    question = prompt_for(reading.county, reading.person)
    replying = reading.replying_to
    to_it = question is not None and replying == Live("question", 0, about=str(question.number))
    if question is None or not (to_it or (for_the_bot and replying is None)):
        return False
    scan = reading.scan(line)
    is_bare = len(scan.words) == 1 and (scan.sees(_YES) or scan.sees(_NO))
    if is_bare and not to_it and questions_for(reading.county, reading.person)[-1] is not question:
        return False  # it answers the newer question
    if question.private and not to_it and _is_other_business(reading, scan, unasked=question.unasked):
        return False
    if question.private and not to_it and may_call_for_help(scan) and not scan.sees(_ACTS):
        ask_if_for_the_debrief(reading, line)
        return True
    # "Need better maps" is a reply, from anyone who has nothing to order for.
    orders = not scan.sees(_NEED) or any(
        reading.person.name in i.commanders
        or reading.person.coordinates
        or i.scene.roles_of(reading.person.name)
        for i in reading.county.open_incidents
    )
    if not line.strip() or (not to_it and scan.sees(_NEVER_A_REPLY) and orders):
        reading.do(WithdrawQuestion(number=question.number))
        return False
    reading.do(AnswerQuestion(number=question.number))
    _take_reply(reading, question, line)
    return True


def _is_other_business(reading: Reading, scan: Scanner, *, unasked: bool) -> bool:
    """A debrief must not swallow an answer, a report or a command."""
    unit = names.read_unit(scan)
    scan.eat("is")
    reports = (
        unit is not None and scan.take(STATUSES) is not None and (unasked or len(scan.words) - scan.at < 3)
    )
    scan.at = 0
    brief = len(scan.words) <= 3 and bool(scan.sees(VERBS) or scan.sees(STATUSES) or scan.sees(_REPORT))
    in_public = bool(reading.source and reading.source.chat)
    asks_for_more = unasked and scan.sees(ORDER_VERBS) is not None and scan.finds(scan.lexicon.things)
    return (
        in_public
        or reports
        or scan.sees(_NOT_A_DEBRIEF) is not None
        or brief
        or asks_for_more
        or answering.is_being_asked(reading)
        or scan.finds(SUPPORT)
    )


def answers_question(reading: Reading, line: str, *, for_the_bot: bool) -> bool:
    """Takes "3", "wildland", "yes" or "never mind" for the button that it names."""
    questions = [q for q in questions_for(reading.county, reading.person) if not q.prompt]
    to_it = [q for q in questions if reading.replying_to == Live("question", 0, about=str(q.number))]
    if not to_it and not (questions and for_the_bot and reading.replying_to is None):
        return False
    question = (to_it or questions)[-1]
    scan = reading.scan(line)
    scan.skip(COURTESY)
    chosen = _named_choice(reading, question, scan)
    # Where direct messages are the room, a word may be meant for someone else.
    if chosen is None or (reading.overheard and not to_it and not question.holds_order):
        return False
    if reading.old:
        # It may have been meant for an earlier question, or overtaken since.
        reading.outcome = "asked"
        reading.reply(Card(reading.keep(f"NOT ACTED ON: {reading.when_typed}“{line}”. Tap your answer.")))
        reading.reply(Live("question", 0, about=str(question.number)))
        return True
    if (scan.sees(_YES) or scan.sees(_NO)) and not to_it:
        if answering.is_being_asked(reading):
            reading.outcome = "asked"
            reading.reply(Live("question", 0, about=str(question.number)))
            show_offers(
                reading, f"“{line}” could answer my question or your offer, so nothing was done. Tap one."
            )
            return True
        if (
            reading.now - reading.county.conversations.waiting[question.number].asked_at
            > deadlines.PROMPT_LIFE
        ):
            return False
    _follow(reading, question, chosen)
    return True


def _named_choice(reading: Reading, question: Question, scan: Scanner) -> Choice | None:
    typed = _gist(scan)
    labels = [_gist(reading.scan(reading.texts.spell_out(each.label))) for each in question.choices]
    if not typed or typed in labels:
        return question.choices[labels.index(typed)] if typed else None
    for words, meant in ((_YES, [c for c in question.choices if c.is_yes]), (_NO, question.choices[-1:])):
        if (found := scan.sees(words) or (words is _NO and scan.sees(_DROP_IT))) and (
            found.end - scan.at == len(typed)
        ):
            return meant[0] if meant else None
    if len(typed) == 1 and typed[0].isdigit() and (around := _around_number(reading, question)):
        return choice(reading, typed[0], [typed[0].join(map(reading.texts.spell_out, around))])
    if scan.sees(VERBS) is not None or scan.sees(ORDER_VERBS):
        return None
    if (now := scan.sees(_NOW)) and now.end - scan.at == len(typed) and ["immediate", "need"] in labels:
        return question.choices[labels.index(["immediate", "need"])]
    # A number stands for a choice only where it leads the label, as in "2: CR 200".
    numeric = any(word.isdigit() for word in typed)
    fitting = [
        each
        for each, label in zip(question.choices, labels, strict=True)
        if label[: len(typed)] == typed or (not numeric and len(typed[0]) > 3 and {*typed} <= {*label})
    ]
    return fitting[0] if len(fitting) == 1 else None


def _gist(scan: Scanner) -> list[str]:
    words = [
        word for word in scan.words[scan.at :] if word.plain not in (",", ":", "please", "pls", "thanks")
    ]
    return [word.plain.removesuffix("s") if word.number is None else str(word.number) for word in words]


def _around_number(reading: Reading, question: Question) -> tuple[Text, Text] | None:
    """For "How many?", whose buttons stop at a few."""
    return question.around_number or around_number(reading, [*map(_upgraded, question.choices[:2])])


def _take_reply(reading: Reading, question: Question, words: str) -> None:
    name, *arguments = question.prompt.split(":")
    reading.number, reading.overheard = question.incident, False
    reading.then(lambda later: consult(later, PROMPTS[name], arguments, words))


def resume_held_orders(context: Context) -> None:
    """An order that was waiting for the incident's place goes out as soon as there is one."""
    for each in list(context.county.conversations.waiting.values()):
        question = each.question
        incident = context.county.incidents.get(question.incident or 0)
        if question.awaits_place and incident and incident.located and incident.number == context.number:
            context.do(AnswerQuestion(number=question.number))
            _resume(context, question)


def _resume(context: Context, question: Question) -> None:
    """Gives the order that waited for a place. Release 0.2.0 held it only as lines."""
    lines = [] if question.held else context.texts.spell_out(question.about).split("\n")
    held = question.held or choice(context, "", lines).commands
    choices.give(context, Choice(label="", commands=held))


@tap("choose")
def _choose(reading: Reading, arguments: list[str]) -> None:
    question = waiting(reading.county, int(arguments[0]))
    _follow(reading, question, button_data.chosen(question.choices, arguments[1]))


def _follow(reading: Reading, question: Question, chosen: Choice) -> None:
    reading.do(AnswerQuestion(number=question.number))
    reading.number = chosen.incident or question.incident
    if question.prompt and (chosen.skips or chosen.lines):
        _take_reply(reading, question, "")
        return
    chosen = _upgraded(chosen, "approval" if question.on_behalf_of else "")
    for_another = chosen.personal and reading.person.name != question.person and not question.holds_order
    if for_another and not all(isinstance(restored(each), IncidentCommand) for each in chosen.commands):
        raise Refused(f"Only {question.person} can say whether their message still stands.")
    if question.on_behalf_of:
        did = "approved" if chosen.commands else "REFUSED, so nothing was ordered for"
        card = Card(f"{reading.person.name} {did} your request: {question.about}")
        reading.tell(Notice(card, reading.number, people=(question.on_behalf_of,), urgent=True))
    if not chosen.commands:
        reading.do(DropMisreadLines())
        reading.reply(Card("Nothing more was ordered." if question.holds_order else "Nothing was changed."))
        return
    choices.give(reading, chosen)
    if question.awaits_place:
        _resume(reading, question)


def _upgraded(chosen: Choice, taker: str = "") -> Choice:
    """For a question that a release up to 0.3.0 stored with lines, which are read at the tap."""
    if chosen.commands or not chosen.lines:
        return chosen
    commands = tuple(ReadLine(line=line, taker=chosen.taker or taker).stored() for line in chosen.lines)
    return chosen.model_copy(update={"commands": commands, "personal": bool(chosen.taker)})


@prompted("line")
def _read_chosen(reading: Reading, arguments: list[str], line: str) -> None:
    if not reading.read(line):
        consult(reading, not_a_command, line)


@prompted("approval")
def _read_approved(reading: Reading, arguments: list[str], line: str) -> None:
    """Release 0.2.0 held an approval as a line. Whoever may not give it is refused, and does not ask anew."""
    reading.confirmed = True
    _read_chosen(reading, arguments, line)
    for step in reading.steps:
        if isinstance(step, AskQuestion) and step.question.on_behalf_of:
            reading.steps = [*map(restored, step.question.choices[0].commands)]
