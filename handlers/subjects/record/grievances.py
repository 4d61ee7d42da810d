"""Grievances and requests for committee review. Neither shows in the incident's room or transcript."""

from domain.model.record import Complaint, Grievance
from domain.model.values import Refused
from domain.queries import record_access
from domain.record import decisions
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import day_and_time, sentence
from handlers.subjects.record.sending import folder_meant, hand_over, read_incident

MOST_LISTED = 15


@command("grievance|file grievance|file a grievance")
def grievance(turn: Turn, scan: Scanner) -> None:
    _file(turn, scan, "grievance")


@command("committee review|request committee review|request a committee review|request review")
def committee_review(turn: Turn, scan: Scanner) -> None:
    _file(turn, scan, "committee review")


def _file(turn: Turn, scan: Scanner, kind: Complaint) -> None:
    start = scan.at
    number = read_incident(turn, scan, bare_number=scan.word(1).plain == ":")
    if not (scan.done or scan.word().plain in (":", ",") or scan.word(-1).digits == number):
        # An incident's name that begins a sentence is part of the complaint.
        scan.at = start
    try:
        folder = folder_meant(turn, number)
    finally:
        turn.number = None
    if not (words := turn.keep(scan.rest())):
        raise Refused(f"A {kind} needs its grounds.", f"Try: {kind} incident {folder.number}: WHAT HAPPENED")
    case = decisions.file_grievance(turn.ledger, turn.person, folder, kind, words)
    keepers = turn.others(
        *(person.name for person in (*turn.county.directory.approvers, *turn.county.directory.admins))
    )
    told = f"Sent to {', '.join(keepers)}. " if keepers else ""
    hand_over(
        turn,
        Card(f"Filed: {_name(turn, case)}", (words,), footer=f"{told}You will be told the outcome."),
        None,
    )
    footer = f"When it is settled, type: outcome {case.number}: WHAT WAS DECIDED"
    turn.tell(Notice(Card(sentence(_name(turn, case)), (words,), footer=footer), people=keepers))


@command("outcome|grievance outcome|outcome of case|outcome case")
def outcome(turn: Turn, scan: Scanner) -> None:
    turn.number, number = None, scan.word().digits
    scan.at += 1
    if number is None or not (words := turn.keep(scan.rest())):
        raise NotUnderstood("An outcome needs the case's number and the decision.", "Try: outcome 1: upheld")
    case = decisions.decide_grievance(turn.ledger, turn.person, number, words)
    card = Card(f"Outcome of {_name(turn, case)}", (words,), footer=f"Recorded by {turn.person.name}")
    hand_over(turn, card, None)
    turn.tell(Notice(card, people=turn.others(case.by)))


@command("grievances|cases")
def open_cases(turn: Turn, scan: Scanner) -> None:
    scan.finish("grievances")
    turn.number, person = None, turn.person
    cases = [
        c
        for c in turn.county.record.grievances.values()
        if record_access.keeps_records(person) or c.by == person.name
    ]
    lines = [
        f"{sentence(_name(turn, c))}, {day_and_time(turn.plan, c.filed_at)}: {c.text}"
        for c in cases[:MOST_LISTED]
    ]
    lines += [f"And {len(cases) - MOST_LISTED} later ones."] if len(cases) > MOST_LISTED else []
    whose = "" if record_access.keeps_records(person) else " of yours"
    hand_over(turn, Card(f"Cases{whose} that await an outcome: {len(cases) or 'none'}", tuple(lines)), None)


def _name(turn: Turn, case: Grievance) -> str:
    folder = record_access.folder_of(turn.county, case.incident)
    return f"case {case.number}, {case.kind} from {case.by} on incident {folder.number} ({folder.name})"
