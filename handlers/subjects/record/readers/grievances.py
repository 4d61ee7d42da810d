"""Reads grievances, requests for committee review and outcomes. None shows in a room or transcript."""

from domain.model.record import Complaint
from domain.model.values import Refused
from domain.record.commands import FileGrievance, RecordOutcome
from domain.record.record_access import may_see_all_records
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import GRIEVANCE
from handlers.messages.cards import Card
from handlers.messages.wording import day_and_time, sentence
from handlers.subjects.record.cards.replies import case_name, reply_in_confidence
from handlers.subjects.record.grammar.incidents import folder_meant, read_any_incident

MOST_LISTED = 15


@verb(GRIEVANCE)
def grievance(reading: Reading, scan: Scanner) -> None:
    _file(reading, scan, "grievance")


@verb("committee review|request committee review|request a committee review|request review")
def committee_review(reading: Reading, scan: Scanner) -> None:
    _file(reading, scan, "committee review")


def _file(reading: Reading, scan: Scanner, kind: Complaint) -> None:
    start = scan.at
    number = read_any_incident(reading, scan, bare_number=scan.word(1).plain == ":")
    if not (scan.done or scan.word().plain in (":", ",") or scan.word(-1).digits == number):
        # An incident's name that begins a sentence is part of the complaint.
        scan.at = start
    try:
        folder = folder_meant(reading, number)
    finally:
        reading.number = None
    if not (words := reading.keep(scan.rest())):
        raise Refused(f"A {kind} needs its grounds.", f"Try: {kind} incident {folder.number}: WHAT HAPPENED")
    reading.do(FileGrievance(incident=folder.number, kind=kind, text=words))


@verb("outcome|grievance outcome|outcome of case|outcome case")
def outcome(reading: Reading, scan: Scanner) -> None:
    reading.number, number = None, scan.word().digits
    scan.at += 1
    if number is None or not (words := reading.keep(scan.rest())):
        raise NotUnderstood("An outcome needs the case's number and the decision.", "Try: outcome 1: upheld")
    reading.do(RecordOutcome(case=number, outcome=words))


@verb("grievances|cases")
def open_cases(reading: Reading, scan: Scanner) -> None:
    scan.finish("grievances")
    reading.number, person = None, reading.person
    cases = [
        c
        for c in reading.county.record.grievances.values()
        if may_see_all_records(person) or c.by == person.name
    ]
    lines = [
        f"{sentence(case_name(reading.county, c))}, {day_and_time(reading.plan, c.filed_at)}: {c.text}"
        for c in cases[:MOST_LISTED]
    ]
    lines += [f"And {len(cases) - MOST_LISTED} later ones."] if len(cases) > MOST_LISTED else []
    whose = "" if may_see_all_records(person) else " of yours"
    reply_in_confidence(
        reading, Card(f"Cases{whose} that await an outcome: {len(cases) or 'none'}", tuple(lines)), None
    )
