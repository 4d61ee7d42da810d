"""Says what a typed line is, from the surest to the least: danger, a code, a reply, a command, or talk."""

from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue import talk
from handlers.dialogue.context import Context, WhichIncident
from handlers.dialogue.questions import ask, for_each_incident, yes
from handlers.dialogue.reading import consult
from handlers.dialogue.registry import prompted
from handlers.dialogue.talk import offer_order_within
from handlers.language import join_codes
from handlers.language.scanner import NotUnderstood
from handlers.messages.cards import Card
from handlers.messages.inbound import Edited
from handlers.messages.notices import Live
from handlers.router import offer_restated, restated_order
from handlers.subjects.conversation.readers import replies
from handlers.subjects.conversation.readers.not_understood import not_a_command
from handlers.subjects.ordering.pending_offers import show_offers
from handlers.subjects.ordering.readers import amending, answering, first_call, follow_ups, overheard_orders
from handlers.subjects.people.readers import invitations
from handlers.subjects.safety.readers import life_safety
from handlers.subjects.safety.readers.findings import Found

LONGEST_COMMAND = 2_000


def read_typed(context: Context, line: str) -> None:
    found = consult(context, life_safety.read, line)
    if Found.WHOLE_LINE in found:
        pass
    elif len(line) > LONGEST_COMMAND:
        if not (context.talk or context.overheard):
            raise Refused(
                f"That is {len(line):,} characters, and a command is at most {LONGEST_COMMAND:,}.",
                "Send it in parts.",
            )
        pass_on_as_talk(context, line)
    elif not context.talk and join_codes.is_surely_a_code(line):
        invitations.use_code(context, join_codes.read_code(line) or "")
    elif any(
        consult(context, takes, line, for_the_bot=not context.talk)
        for takes in (replies.answers_prompt, replies.answers_question, follow_ups.answers_card)
    ):
        pass
    elif context.talk:
        # In the room, only a reply under a request can be an answer, and nothing else is a command.
        if not (
            context.replying_to and context.replying_to.kind != "board" and _answers_in_thread(context, line)
        ):
            pass_on_as_talk(context, line)
    elif context.overheard:
        _overheard(context, line)
    elif not context.read(line):
        if not found & Found.TOLD_COMMAND:
            consult(context, not_a_command, line)
        elif not first_call.offer_for_loose_words(context, line):
            offer_order_within(context, line)
            context.outcome = "asked"


@prompted("resend")
def _resend(context: Context, arguments: list[str], line: str) -> None:
    """An old line that still stands is taken as if it were typed now, where it was typed then."""
    how, *reply_to = arguments
    context.talk, context.overheard = how == "talk", how == "overheard"
    context.replying_to = Live.parse(":".join(reply_to)) if any(reply_to) else None
    read_typed(context, line)


def _answers_in_thread(context: Context, line: str) -> bool:
    loose = context.replying_to is not None and context.replying_to.kind in ("offer", "reminder")
    scan = context.scan(line)
    plain = scan.word().plain in ("accept", "decline")
    answers = answering.is_being_asked(context) or (loose and bool(answering.on_the_way(context)))
    return (loose or plain) and answers and context.read(line)


def _overheard(context: Context, line: str) -> None:
    try:
        if not context.read(line):
            pass_on_as_talk(context, line)
            if (
                context.outcome == "logged"
                and not offer_restated(context, line)
                and answering.is_being_asked(context)
            ):
                show_offers(context, "That was passed on as talk. Your offer is not answered yet.")
    except NotUnderstood as refusal:
        context.ordering = False
        pass_on_as_talk(context, line)
        if not (context.outcome == "logged" and offer_restated(context, line)):
            context.reply(
                Card(context.keep(f"Passed on as talk. {refusal.cause}"), (context.keep(refusal.hint),))
            )


def pass_on_as_talk(context: Context, line: str) -> None:
    try:
        incident = context.county.incidents.get(context.number or 0) or context.incident()
    except WhichIncident as which:
        choices = for_each_incident(context, which.incidents, f"say {line}")
        ask(context, line, "Pass that on to which incident?", choices)
        return
    talk.relay(context, context.keep(line))
    commands = incident.open and access.may_command(context.person, incident)
    orders = commands and (context.overheard or incident.commander == context.person.name)
    if orders and len(line) <= LONGEST_COMMAND:
        overheard_orders.offer_talk(context, restated_order(context, line) or line)
        context.outcome = context.outcome if context.overheard else "logged"


def read_edited(context: Context, edited: Edited) -> None:
    context.outcome = "logged"
    line = edited.text
    consult(context, life_safety.read_edit, line)
    if len(line) > LONGEST_COMMAND or amending.offer_correction(context, edited.source.message, line):
        return
    likely = (
        [context.number] if context.number else [incident.number for incident in context.likely_incidents()]
    )
    incident = context.county.incidents.get(likely[0]) if len(likely) == 1 else None
    if incident is None:
        return
    context.number = incident.number
    if context.talk or context.overheard:
        talk.relay(context, context.keep(f"(edited) {line}"))
    if (
        incident.open
        and access.may_command(context.person, incident)
        and overheard_orders.reads_as_order(context, line)
    ):
        overheard_orders.offer_as_order(context, line, "Edits order nothing.")
        context.outcome = context.outcome if context.overheard else "logged"
    elif not (context.talk or context.overheard):
        ask(
            context,
            line,
            f"An edited message is not run again. Run this now: {line}",
            [yes(context, "Run it", [line])],
        )
