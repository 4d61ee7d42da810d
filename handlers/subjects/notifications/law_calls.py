"""Puts a call for law enforcement in front of dispatch, whoever makes it."""

from domain.safety.commands.law_enforcement import CallLawEnforcement
from handlers.dialogue.context import Context
from handlers.language import distress
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card


def call_dispatch(
    context: Context, said: str, meant: str, request: int = 0, *, doubtful: bool = False
) -> None:
    """It must never wait on a question, so the incident is given only if it is certain."""
    likely = (
        [context.number] if context.number else [incident.number for incident in context.likely_incidents()]
    )
    context.number = likely[0] if len(likely) == 1 and likely[0] in context.county.incidents else None
    here = context.county.incidents.get(context.number or 0)
    # A call for help is never played, unless it is made in the exercise's own channel.
    if here and here.exercise and not (request or (context.source and context.source.chat)):
        context.number = None
    context.do(
        CallLawEnforcement(
            incident=context.number,
            said=context.when_typed + context.keep(said),
            meant=context.keep(meant),
            request=request,
            doubtful=doubtful,
        )
    )
    reachable = any(context.reachable(person) for person in context.county.directory.dispatchers)
    context.reply(Card("Copy. Sent to dispatch." if reachable else "Dispatch is NOT on chat. Use the radio."))


def pass_on(context: Context, scan: Scanner, heard: distress.Distress, request: int = 0) -> None:
    call_dispatch(context, scan.line, heard.code or "with no code given", request, doubtful=heard.doubtful)


def instead_of_refusing(context: Context, scan: Scanner) -> bool:
    """For an order that its sender may not give. Under any plan, a call for the police is not turned away."""
    heard = distress.hear(scan)
    if heard is None:
        return False
    pass_on(context, scan, heard)
    if distress.names_other_help(scan):
        context.reply(Card("NOTHING ELSE IS ORDERED. Ask the commander or a coordinator."))
    return True
