"""Executes the record's commands, and tells those concerned."""

from domain.record import record_access
from domain.record.commands import AddNote, BeginPeriod, FileGrievance, RecordOutcome
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import sentence
from handlers.subjects.record.cards.replies import case_name, reply_in_confidence


@responds(AddNote)
def _note(turn: Turn, note: AddNote) -> None:
    turn.execute(note)
    folder = record_access.folder_of(turn.county, note.incident)
    when = f", for {turn.view.time(note.happened_at)}" if note.happened_at else ""
    card = Card(f"Note from {turn.person.name} on {folder.name}{when}:", (note.text,))
    turn.tell(Notice(card, folder.number, sender=True, room=True, quiet=True))


@responds(BeginPeriod)
def _period(turn: Turn, begin: BeginPeriod) -> None:
    period, incident = turn.execute(begin), begin.at(turn.county)
    until = f", until {turn.view.time(begin.ends)}" if begin.ends else ""
    card = Card(
        f"{incident.name}: operational period {period.number} began at {turn.view.time(begin.begins)}{until}",
        footer=f"For the last one's log, type: form 214 period {period.number - 1}",
    )
    turn.tell(Notice(card, incident.number, sender=True, room=True))


@responds(FileGrievance)
def _grievance(turn: Turn, grievance: FileGrievance) -> None:
    case, directory = turn.execute(grievance), turn.county.directory
    name = case_name(turn.county, case)
    reviewers = turn.others(*(person.name for person in (*directory.approvers, *directory.admins)))
    told = f"Sent to {', '.join(reviewers)}. " if reviewers else ""
    filed = Card(f"Filed: {name}", (case.text,), footer=f"{told}You will be told the outcome.")
    reply_in_confidence(turn, filed, None)
    footer = f"When it is settled, type: outcome {case.number}: WHAT WAS DECIDED"
    turn.tell(Notice(Card(sentence(name), (case.text,), footer=footer), people=reviewers))


@responds(RecordOutcome)
def _outcome(turn: Turn, decision: RecordOutcome) -> None:
    case = turn.execute(decision)
    title = f"Outcome of {case_name(turn.county, case)}"
    card = Card(title, (decision.outcome,), footer=f"Recorded by {turn.person.name}")
    reply_in_confidence(turn, card, None)
    turn.tell(Notice(card, people=turn.others(case.by)))
