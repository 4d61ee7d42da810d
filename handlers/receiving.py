"""The way in: one input becomes events and effects."""

from collections.abc import Callable
from dataclasses import replace

from domain.activation.commands import SetParticulars
from domain.conversation.commands import SwitchPlatform
from domain.events.base import incident_of
from domain.events.conversation import QuestionEnded
from domain.events.ledger import Ledger
from domain.execute import TooOld
from domain.model.geography import Point
from domain.model.incident import Particulars
from domain.model.plan import Plan
from domain.model.values import Refused
from domain.queries import access
from handlers import features, rate_limit, router
from handlers.dialogue import button_data, late_input, misread
from handlers.dialogue.commands import Tap
from handlers.dialogue.context import NoIncident, Origin, Services, Texts
from handlers.dialogue.questions import ask, choice, tapped_question
from handlers.dialogue.reading import consult
from handlers.dialogue.registry import ANNOUNCERS, FORMS
from handlers.dialogue.turn import Turn
from handlers.language.scanner import NotUnderstood
from handlers.messages.cards import Card, Form
from handlers.messages.inbound import Deleted, Edited, Inbound, Located, Receipt, Submitted, Tapped, Typed
from handlers.messages.notices import CheckPlatforms, Effect, FieldError, Notice
from handlers.messages.rooms import Reach, in_room, incident_at
from handlers.messages.wording import present, with_drill_mark
from handlers.rate_limit import Pace
from handlers.subjects.conversation.readers import locations, menu, replies
from handlers.subjects.ordering.readers import first_call, overheard_orders
from handlers.subjects.people.cards import welcome
from handlers.subjects.people.readers import joining
from handlers.subjects.safety.readers import danger, life_safety
from handlers.subjects.safety.readers.findings import Found
from handlers.typed_lines import (
    LONGEST_COMMAND,
    pass_on_as_talk,
    read_edited,
    read_typed,
)

features.load()


def new_turn(
    ledger: Ledger, texts: Texts, reach: Reach, head: str, read_plan: Callable[[], Plan] | None
) -> Turn:
    services = Services(texts, ledger.reachable, router.route, reach.links, head, read_plan)
    return Turn(county=ledger.county, now=ledger.now, services=services, ledger=ledger)


def begin(turn: Turn, inbound: Inbound, reach: Reach, about: int | None = None) -> None:
    """Settles who is speaking, and where. `about` is the incident of the message being edited or deleted."""
    source = inbound.source
    turn.origin = (
        Origin(source, inbound.typed_at, inbound.late) if isinstance(inbound, Typed) else Origin(source)
    )
    turn.sender = reach.identify(turn.county, source)
    room = incident_at(turn.county, source)
    replied_to = turn.replying_to.incident if turn.replying_to else None
    turn.number = about or (room.number if room else replied_to or None)
    if isinstance(inbound, Typed | Edited) and not inbound.addressed and not source.chat and turn.sender:
        turn.overheard = any(
            turn.sender.name in incident.participants
            and not in_room(turn.county, incident, source.platform, turn.sender.name)
            for incident in turn.county.open_incidents
        )
    turn.talk = bool(
        source.chat
        and (turn.replying_to is None or turn.number is not None)
        and isinstance(inbound, Typed | Edited | Deleted | Located)
        and not getattr(inbound, "addressed", False)
    )


def handle(turn: Turn, inbound: Inbound, pace: Pace = "allowed") -> None:
    """Raises Refused, after which the caller must undo whatever the turn recorded."""
    source = inbound.source
    said = inbound.text if isinstance(inbound, Typed | Edited) else ""
    if turn.sender is None and consult(turn, danger.read_from_a_stranger, said, pace == "allowed"):
        pass
    elif turn.talk and turn.number is None:
        if turn.sender and isinstance(inbound, Typed):
            consult(turn, life_safety.read_only_danger, said)
        turn.outcome = "done" if turn.events or turn.effects else "ignored"
    elif pace != "allowed" and rate_limit.held_back(turn, inbound, pace):
        pass
    elif turn.sender is None:
        _stranger(turn, inbound)
    elif isinstance(inbound, Typed):
        read_typed(turn, inbound.text)
    elif isinstance(inbound, Tapped):
        turn.do(Tap(action=inbound.action))
    elif isinstance(inbound, Submitted):
        _submitted(turn, inbound)
    elif isinstance(inbound, Edited):
        read_edited(turn, inbound)
    elif isinstance(inbound, Located):
        _located(turn, inbound)
    else:
        turn.outcome = "logged"

    if turn.sender and turn.outcome != "ignored":
        if isinstance(inbound, Typed) or tapped_question(turn, inbound):
            misread.drop_if_put_right(turn)
        replies.resume_held_orders(turn)
        first_call.carry_over_for_commander(turn)
        turn.do(SwitchPlatform(platform=source.platform))


def recover(turn: Turn, inbound: Inbound, refusal: Refused, attempt: Turn | None) -> None:
    """After `attempt` was undone. Any danger in the line is heard again, since no refusal may silence it."""
    if not (isinstance(inbound, Typed) and turn.sender and attempt):
        refuse(turn, inbound, refusal, attempt)
        return
    found = consult(turn, life_safety.read_after_refusal, inbound.text)
    here = turn.number
    if isinstance(refusal, TooOld):
        turn.number = attempt.number if attempt.number in turn.county.incidents else None
        late_input.ask_if_it_stands(turn, inbound, attempt)
    elif not found & Found.TOLD_COMMAND:
        if any(not isinstance(event, QuestionEnded) for event in attempt.events):
            refusal.hint = f"NOTHING in that line was done. {refusal.hint}".strip()
        refuse(turn, inbound, refusal, attempt)
        if not attempt.ordering and len(inbound.text) <= LONGEST_COMMAND:
            consult(turn, overheard_orders.say_not_ordered, inbound.text)
        if isinstance(refusal, NotUnderstood):
            misread.note(turn, inbound.text)
    elif isinstance(refusal, NotUnderstood):
        turn.reply(Card("Command has your words. Nothing else in that line was done."))
        turn.outcome = "done" if Found.ALARM in found else "asked"
    else:
        refuse(turn, inbound, Refused(f"Command has your words. {refusal.cause}", refusal.hint), attempt)
        turn.number = turn.number or here


def refuse(turn: Turn, inbound: Inbound, refusal: Refused, attempt: Turn | None) -> None:
    """`attempt` is the turn that was undone. Its texts were not saved, so they are spelt out."""
    cause, hint = refusal.cause, refusal.hint
    if attempt:
        cause, hint = attempt.texts.spell_out(cause), attempt.texts.spell_out(hint)
        turn.number = attempt.number if (attempt.number or 0) <= turn.county.last_incident else None
    turn.outcome = "refused"
    if isinstance(inbound, Submitted) and inbound.values:
        # What is no one field's fault goes at the top, where a phone shows it without scrolling.
        field = refusal.field if refusal.field in inbound.values else next(iter(inbound.values))
        turn.tell(FieldError(field, f"{cause} {hint}".strip()))
    else:
        buttons = first_call.activate_button(turn) if isinstance(refusal, NoIncident) else ()
        turn.reply(Card(turn.keep(cause), present(turn.keep(hint)), buttons=buttons))


def receipt(turn: Turn, inbound: Inbound) -> Receipt:
    errors = {each.field: each.problem for each in turn.for_receipt if isinstance(each, FieldError)}
    if turn.outcome == "ignored" or errors:
        return Receipt(turn.outcome, errors=errors)
    form = next((each for each in reversed(turn.for_receipt) if isinstance(each, Form)), None)
    text = "" if form else turn.texts.spell_out(_receipt_text(turn, inbound))
    return Receipt(turn.outcome, text, form, wants_checks=CheckPlatforms() in turn.for_receipt)


def _receipt_text(turn: Turn, inbound: Inbound) -> str:
    """A word on the spot, for input whose answer will appear somewhere else or a moment later."""
    source = inbound.source
    if isinstance(inbound, Tapped):
        replies = (e.card for e in turn.effects if isinstance(e, Notice) and e.sender)
        reply = next(
            (with_drill_mark(turn.county, turn.number, c).title for c in replies if isinstance(c, Card)), ""
        )
        return reply if turn.outcome == "refused" else ""
    elsewhere = source.chat and not source.message and not incident_at(turn.county, source)
    return "I am answering you by direct message." if elsewhere else ""


def home(turn: Turn) -> list[Card]:
    return menu.home(turn) if turn.sender else [replace(welcome(), title="You are not enrolled in Toneout.")]


def announce(turn: Turn) -> list[Effect]:
    """Works out who is told what, once all is decided."""
    announced = [
        effect
        for event in turn.events
        if event.outlives_incident or incident_of(event) in (None, *turn.county.incidents)
        for announcer in ANNOUNCERS.get(type(event), ())
        for effect in announcer(turn, event)
    ]
    return list(dict.fromkeys([*announced, *turn.effects]))


def _stranger(turn: Turn, inbound: Inbound) -> None:
    if turn.talk or isinstance(inbound, Edited | Deleted) or getattr(inbound, "late", False):
        turn.outcome = "logged" if turn.number else "ignored"
    elif not inbound.source.user:
        raise Refused(
            "I cannot tell who sent that, so nothing was done.", "Turn off anonymous posting and try again."
        )
    else:
        consult(turn, joining.stranger, inbound)


def _submitted(turn: Turn, submitted: Submitted) -> None:
    name, arguments = button_data.read(submitted.form)
    if name not in FORMS:
        raise Refused("That form is not one that I know, so nothing was done.", "Open it again.")
    consult(turn, FORMS[name], arguments, submitted.values)


def _located(turn: Turn, located: Located) -> None:
    where = f"{located.lat:.5f} {located.lon:.5f}"
    incidents = (
        [turn.county.incidents[turn.number]]
        if turn.number in turn.county.incidents and turn.number
        else turn.likely_incidents()
    )
    commanded = [i for i in incidents if i.open and access.may_command(turn.person, i)]
    if len(commanded) == 1 and commanded[0].position is None and commanded[0].commander == turn.person.name:
        given = Particulars(position=Point(lat=located.lat, lon=located.lon))
        turn.do(SetParticulars(incident=turn.enter(commanded[0].number).number, particulars=given))
    elif commanded:
        choices = [choice(turn, f"Position of {i.label}", [f"set at {where}"], i.number) for i in commanded]
        ask(turn, where, f"Is {where} where the incident is?", choices, dismiss="No")
    else:
        pass_on_as_talk(turn, f"shared a location: {where}")
    if located.live and len(incidents) == 1 and incidents[0].open:
        locations.start(turn, incidents[0], located)
