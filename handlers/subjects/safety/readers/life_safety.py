"""Acts on words of danger, whoever says them and wherever. What is certain raises the alarm.

What only might be, or comes from a stranger, or comes late, goes to command as a possible emergency.
"""

from dataclasses import replace

from domain.events import scene
from domain.events.conversation import Asked
from domain.events.danger import DangerReported
from domain.events.notifications import NotificationDue
from domain.model.incident import Incident
from domain.model.scene import DangerReport
from domain.operations.questions import prompt_for
from domain.queries import access
from domain.queries.par import keepers_of
from domain.safety.commands import danger
from handlers.dialogue import addressing
from handlers.dialogue.reading import consult
from handlers.dialogue.registry import EMERGENCIES
from handlers.dialogue.turn import Turn
from handlers.language.danger import Heard, hear
from handlers.language.danger_words import Kind
from handlers.language.lexicon import lexicon_for
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of
from handlers.subjects.ordering.readers import answering
from handlers.subjects.safety.readers import evacuation, missing
from handlers.subjects.safety.readers.debrief import SUPPORT

LONGEST_READ = 2_000
"""Characters, for the readers that parse a line. Danger is heard in all of it."""

_ONLY_SEARCHES = any_of("redact|find|who handles|debrief answer|grievance|file grievance|file a grievance")
_ONLY_RECORDS = any_of("note|set|objective|objectives|daily|outside order|activate|new incident")
_ACTIVATES = any_of("activate|new incident")
_NOT_A_NAME = any_of("rit|ric|the rit|the ric|fast team|the fast team")


def respond(turn: Turn, line: str, *, only_danger: bool = False) -> bool:
    """For someone enrolled. True if that is all there is to do with the line.

    With `only_danger`, nothing is done that could be refused.
    """
    here, whole = turn.number, line
    line = addressing.for_an_emergency(turn, line[:LONGEST_READ])
    line = whole if len(whole) > LONGEST_READ else line
    heard = _as_it_applies(turn, line)
    # Someone missing is left until the PAR's reader has had the line, because it can say from which crew.
    for each in heard:
        if each.kind != "missing":
            _raise_if_certain(turn, line, each)
    taken = not only_danger and any(
        consult(turn, takes, turn.scan(line[:LONGEST_READ])) for takes in EMERGENCIES
    )
    for each in sorted(heard, key=lambda each: each.kind != "withdrawal"):
        if _is_dealt_with(turn, each.kind):
            continue
        if each.kind == "withdrawal" and (theirs := evacuation.incidents_led(turn)):
            # An old line that was undone is asked about as a whole.
            if not (only_danger and turn.old):
                taken = evacuation.withdraw(turn, line, theirs, certain=each.certain) or taken
        elif not _raise_if_certain(turn, line, each):
            report(turn, line, each.kind)
    if not (taken or missing.alarm_is_raised(turn)):
        turn.number = here
    scan = turn.scan(line[:LONGEST_READ])
    return taken or bool(heard and scan.take(_ACTIVATES) and scan.sees(_NOT_A_NAME))


def report_if_any(turn: Turn, line: str) -> None:
    """For an edit, which raises nothing by itself."""
    for each in _as_it_applies(turn, line):
        report(turn, line, each.kind)


def was_heard(turn: Turn) -> bool:
    told = any(isinstance(effect, Notice) and effect.first for effect in turn.effects)
    return told or any(isinstance(e, DangerReported | scene.AlarmRaised) for e in turn.events)


def _as_it_applies(turn: Turn, line: str) -> list[Heard]:
    """What the words tell of, given who said them and to what end."""
    if not (heard := hear(line, lexicon_for(turn.plan))):
        return []
    scan = turn.scan(line[:LONGEST_READ])
    scan.skip(COURTESY)
    if not turn.talk and scan.sees(_ONLY_SEARCHES):
        return []
    records = not turn.talk and scan.sees(_ONLY_RECORDS) is not None
    aside = turn.talk and turn.number is None
    has_a_part = any(_has_a_part(turn, incident) for incident in turn.county.open_incidents)
    in_debrief = not turn.talk and (asked := prompt_for(turn.county, turn.person)) and asked.private
    if records or aside or not turn.county.open_incidents:
        heard = [each for each in heard if each.of_a_responder and each.kind != "withdrawal"]
    if aside or (in_debrief and not has_a_part):
        heard = [each for each in heard if each.certain]
    # "Can't raise my crew" and "my driver is hurt" are reasons to decline.
    # A call for a medical check after the incident goes to the coordinator in private.
    if not has_a_part and (answering.is_being_asked(turn) or scan.finds(SUPPORT)):
        heard = [each for each in heard if each.kind not in ("missing", "injury")]
    # An alarm is for the whole room to see.
    in_doubt = records or in_debrief or not has_a_part or scan.finds(SUPPORT)
    never = turn.old or (records and scan.sees(_ACTIVATES))
    return [
        replace(each, certain=False) if never or (in_doubt and each.kind != "mayday") else each
        for each in heard
    ]


def _has_a_part(turn: Turn, incident: Incident) -> bool:
    person = turn.person
    return bool(turn.number == incident.number and turn.source and turn.source.chat) or (
        access.may_command(person, incident)
        or person.agency == incident.agency
        or addressing.may_be_at(person, incident)
    )


def _raise_if_certain(turn: Turn, line: str, heard: Heard) -> bool:
    if not heard.certain or heard.kind == "withdrawal" or heard.kind == "other":
        return False
    return missing.raise_alarm(turn, line, heard.kind)


def _is_dealt_with(turn: Turn, kind: Kind) -> bool:
    """By something that this line has done already."""
    done = turn.events
    sent = any(isinstance(event, scene.SafetyMessageSent) for event in done)
    if kind == "withdrawal":
        return sent or any(isinstance(event, Asked) for event in done)
    short = any(isinstance(event, scene.ParAnswered) and event.answer == "short" for event in done)
    law = any(isinstance(event, NotificationDue) and event.matter.about == "law" for event in done)
    covered = {"missing": short, "trapped": short, "collapse": sent, "other": sent or law or short}
    return missing.alarm_is_raised(turn) or covered.get(kind, False)


def report(turn: Turn, line: str, kind: Kind) -> None:
    """To the command of each incident that it could be about, or with none, to the coordinators."""
    scan = turn.scan(line[:LONGEST_READ])
    about_a_new_one = not turn.talk and scan.take(_ACTIVATES) is not None and not scan.sees(_NOT_A_NAME)
    incidents = [] if about_a_new_one else missing.concerned(turn, line)
    # While an alarm stands most talk is about it, and a card to settle for each line would bury command.
    working = [i for i in incidents if not turn.old and _is_about_its_alarm(i, kind)]
    for incident in working:
        card = Card(f"{contact_of(turn.view, turn.person.name)} at {incident.name}: {turn.keep(line)}")
        told = turn.others(*keepers_of(incident), *turn.coordinators)
        turn.tell(Notice(card, incident.number, people=told, urgent=True, first=True))
    if working and not turn.talk:
        turn.reply(Card("Sent to command. USE THE RADIO."))
    for each in [i for i in incidents if i not in working] if incidents else [None]:
        _record(turn, each, kind, line, by=turn.person.name)


def _is_about_its_alarm(incident: Incident, kind: Kind) -> bool:
    standing = {alarm.kind for alarm in incident.scene.par.alarms} if incident.scene.par else set()
    return bool(standing) and kind in {*standing, "missing", "trapped", "other"}


def from_a_stranger(turn: Turn, line: str, *, may_reply: bool) -> bool:
    """Whether the line told of danger. The sender gains no right by it, and learns of no incident."""
    source, heard = turn.source, hear(line, lexicon_for(turn.plan))
    # In a chat that is no incident's, most of what strangers say is not meant for anyone here.
    heard = [each for each in heard if each.certain or not (turn.talk and turn.number is None)]
    if not (heard and source):
        return False
    account = f"{source.platform}:{source.user or source.chat}"
    here = turn.county.incidents.get(turn.number or 0)
    real = [i for i in turn.county.open_incidents if not (i.exercise or i.destination)]
    incidents: list[Incident | None] = [here] if here and here.open else [*real] or [None]
    told = {*turn.coordinators, *(name for each in incidents if each for name in keepers_of(each))}
    if not danger.may_report(turn.ledger, account):
        if not may_reply:
            return False
        why = "Too many unverified messages have come, so that one was NOT passed on."
    else:
        name = turn.keep(source.display_name or source.user or "anonymous")
        for incident in incidents:
            _record(turn, incident, heard[0].kind, line, by=name, account=account)
        people = (person for person in turn.county.people.values() if person.name in told)
        why = (
            "I do not know who you are, so your words have gone to command marked as unverified."
            if any(map(turn.reachable, people))
            else "Nobody in command can be reached from here, so that was NOT passed on."
        )
    turn.tell(Notice(Card("USE THE RADIO, OR CALL 911.", (why,)), turn.number, sender=True, urgent=True))
    turn.outcome = "logged" if turn.talk else "refused"
    return True


def _record(
    turn: Turn, incident: Incident | None, kind: Kind, line: str, *, by: str, account: str = ""
) -> None:
    report = DangerReport(
        number=danger.next_number(turn.county),
        incident=incident.number if incident else None,
        kind=kind,
        text=turn.keep(line),
        by=by,
        account=account,
        typed_at=turn.typed_at if turn.old else None,
    )
    turn.ledger.record(DangerReported(incident=report.incident, report=report))
