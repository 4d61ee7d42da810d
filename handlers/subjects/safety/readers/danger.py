"""Weighs words of danger by who said them and where, and reports a possible emergency to command."""

from dataclasses import replace
from typing import get_args

from domain.model.incident import Incident
from domain.model.scene import DangerReport, Settlement
from domain.queries import access
from domain.queries.par import command_and_safety
from domain.safety.commands.danger import ReportDanger, SettleDanger, may_report
from domain.safety.debriefs import debrief_question
from handlers.dialogue import addressing, button_data
from handlers.dialogue.context import Context
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap
from handlers.language.danger import hear, is_for_real
from handlers.language.danger_weighing import Heard
from handlers.language.danger_words import Kind
from handlers.language.lexicon import lexicon_for
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ACTIVATE, ANSWER, COURTESY, GRIEVANCE, ORDER_VERBS, RECORD, SEARCH
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of
from handlers.subjects.ordering.readers import answering
from handlers.subjects.safety.readers.alarms import concerned
from handlers.subjects.safety.readers.debrief import SUPPORT
from handlers.subjects.safety.readers.findings import Found
from handlers.subjects.scene.grammar import own_units

LONGEST_READ = 2_000
"""Characters, for the readers that parse a line. Danger is heard in all of it."""

_ONLY_SEARCHES = SEARCH | GRIEVANCE | "debrief answer"
_ONLY_RECORDS = RECORD | ACTIVATE | "daily|outside order"
_NOT_A_NAME = any_of("rit|ric|the rit|the ric|fast team|the fast team")
_ONE_MORE = ("a", "an", "another", "more")
_A_RESCUE: tuple[Kind, ...] = ("mayday", "missing", "trapped")


def heard_in(context: Context, line: str) -> list[Heard]:
    """What the words tell of, given who said them and to what end."""
    if not (heard := hear(line, lexicon_for(context.plan))):
        return []
    scan = context.scan(line[:LONGEST_READ])
    scan.skip(COURTESY)
    if not context.talk and scan.sees(_ONLY_SEARCHES):
        return []
    is_the_host = any(context.person.agency == each.agency for each in context.county.open_incidents)
    heard = [each for each in heard if not each.only_on_scene or is_the_host or own_units(context)]
    records = not context.talk and scan.sees(_ONLY_RECORDS) is not None
    aside = context.talk and context.number is None
    has_a_part = any(_has_a_part(context, incident) for incident in context.county.open_incidents)
    in_debrief = not context.talk and debrief_question(context.county, context.person)
    if records or aside or not context.county.open_incidents:
        heard = [each for each in heard if each.of_a_responder and each.kind != "withdrawal"]
    if aside or (in_debrief and not has_a_part):
        heard = [each for each in heard if each.certain]
    if _orders_for_the_scene(context, scan):
        heard = [each for each in heard if each.of_a_responder or each.kind in ("mayday", "missing", "other")]
    being_asked = answering.is_being_asked(context)
    # "Can't raise my crew", "my driver is hurt" and "one man down today" are reasons to decline.
    if not has_a_part and (being_asked or scan.finds(SUPPORT)):
        heard = [each for each in heard if each.kind not in ("missing", "injury")]
        heard = [each for each in heard if each.of_a_responder or each.kind != "other"]
        heard = [each for each in heard if each.certain or each.kind != "mayday" or not scan.sees(ANSWER)]
    # An alarm is for the whole room to see, and it would take the place of the note or the answer.
    has_another_end = records or (being_asked and scan.sees(ANSWER) is not None)
    in_doubt = in_debrief or not has_a_part or scan.finds(SUPPORT)
    return [
        replace(each, certain=False)
        if context.old or has_another_end or (in_doubt and each.kind != "mayday")
        else each
        for each in heard
    ]


def _orders_for_the_scene(context: Context, scan: Scanner) -> bool:
    """Beside a commander's order, harm that names no responder is the size-up, and command knows of it."""
    commands = any(context.person.name in each.commanders for each in context.county.open_incidents)
    things = [at for at in range(1, len(scan.words)) if scan.lexicon.things.match(scan.words, at)]
    counted = any(scan.words[at - 1].number or scan.words[at - 1].plain in _ONE_MORE for at in things)
    return commands and bool(things) and (counted or scan.finds(ORDER_VERBS, 0))


def _has_a_part(context: Context, incident: Incident) -> bool:
    person = context.person
    return bool(context.number == incident.number and context.source and context.source.chat) or (
        access.may_command(person, incident)
        or person.agency == incident.agency
        or addressing.may_be_at(person, incident)
    )


def activates_the_rit(context: Context, line: str) -> bool:
    """Which must not open an incident of that name."""
    scan = context.scan(line[:LONGEST_READ])
    return bool(scan.take(ACTIVATE) and scan.sees(_NOT_A_NAME))


def report(reading: Reading, line: str, kind: Kind) -> Found:
    """To the command of each incident that it could be about, or with none, to the coordinators."""
    scan = reading.scan(line[:LONGEST_READ])
    about_a_new_one = not reading.talk and scan.take(ACTIVATE) is not None and not scan.sees(_NOT_A_NAME)
    incidents = [] if about_a_new_one else concerned(reading, line)
    # While an alarm stands most talk is about it, and a card to settle for each line would bury command.
    working = [i for i in incidents if not reading.old and _is_about_its_alarm(i, kind)]
    for incident in working:
        card = Card(
            f"{contact_of(reading.view, reading.person.name)} at {incident.name}: {reading.keep(line)}",
            for_real=is_for_real(line),
        )
        told = reading.others(*command_and_safety(incident), *reading.coordinators)
        reading.tell(Notice(card, incident.number, people=told, urgent=True, first=True))
    if working and not reading.talk:
        to = "the coordinators" if reading.person.name in working[0].commanders else "command"
        reading.reply(Card(f"Sent to {to}. USE THE RADIO."))
    for each in [i for i in incidents if i not in working] if incidents else [None]:
        _record(reading, each, kind, line, by=reading.person.name)
    return Found.POSSIBLE_EMERGENCY


def _is_about_its_alarm(incident: Incident, kind: Kind) -> bool:
    """An injury, a collapse or a crash never is, because each belongs in the record by itself."""
    standing = {alarm.kind for alarm in incident.scene.par.alarms} if incident.scene.par else set()
    return bool(standing) and (kind == "other" or (kind in _A_RESCUE and not standing.isdisjoint(_A_RESCUE)))


def read_from_a_stranger(reading: Reading, line: str, may_reply: bool) -> bool:
    """Whether the line told of danger. The sender gains no right by it, and learns of no incident."""
    source, heard = reading.source, hear(line, lexicon_for(reading.plan))
    # In a chat that is no incident's, most of what strangers say is not meant for anyone here.
    heard = [each for each in heard if each.certain or not (reading.talk and reading.number is None)]
    if not (heard and source):
        return False
    account = f"{source.platform}:{source.user or source.chat}"
    here = reading.county.incidents.get(reading.number or 0)
    real = [i for i in reading.county.open_incidents if not (i.exercise or i.destination)]
    incidents: list[Incident | None] = [here] if here and here.open else [*real] or [None]
    told = {*reading.coordinators, *(name for each in incidents if each for name in command_and_safety(each))}
    if not may_report(reading.county, reading.now, account):
        if not may_reply:
            return False
        why = "Too many unverified messages have come, so that one was NOT passed on."
    else:
        name = reading.keep(source.display_name or source.user or "anonymous")
        for incident in incidents:
            _record(reading, incident, heard[0].kind, line, by=name, account=account)
        people = (person for person in reading.county.people.values() if person.name in told)
        why = (
            "I do not know who you are, so your words have gone to command marked as unverified."
            if any(map(reading.reachable, people))
            else "Nobody in command can be reached from here, so that was NOT passed on."
        )
    reading.tell(
        Notice(Card("USE THE RADIO, OR CALL 911.", (why,)), reading.number, sender=True, urgent=True)
    )
    reading.outcome = "logged" if reading.talk else "refused"
    return True


def _record(
    reading: Reading, incident: Incident | None, kind: Kind, line: str, *, by: str, account: str = ""
) -> None:
    report = DangerReport(
        number=0,
        incident=incident.number if incident else None,
        kind=kind,
        text=reading.keep(line),
        by=by,
        account=account,
        for_real=is_for_real(line),
        typed_at=reading.typed_at if reading.old else None,
    )
    reading.do(ReportDanger(report=report))


@tap("danger")
def _settle(reading: Reading, arguments: list[str]) -> None:
    number = int(arguments[0])
    outcome = next((each for each in get_args(Settlement) if each == arguments[1]), None)
    if outcome is None:
        raise button_data.UnknownButton
    status = reading.county.danger_reports.get(number)
    reading.number = status.report.incident if status else None
    reading.do(SettleDanger(number=number, outcome=outcome))
