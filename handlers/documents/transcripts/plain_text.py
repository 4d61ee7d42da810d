"""Writes the transcript as plain text."""

from domain.events.activation import Closed
from domain.events.conversation import SharedFile
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.redaction import WITHHELD
from handlers.documents.folds.transcript_lines import VERB_FOR, Line, heard_order, with_changes
from handlers.documents.formatting import DRILL_BANNER, LINE_BREAK, text_file
from handlers.documents.narrative import safety
from handlers.messages.wording import because, present

SAFETY = "Emergencies, accountability and warnings"


def header_lines(record: IncidentRecord) -> tuple[str, ...]:
    incident = record.incident
    closings = (
        f"Closed {record.stamp(entry.at)} by {entry.event.by}"
        f"{because(record.words(entry.event.reason or entry.event.note))}"
        for entry in record.entries
        if isinstance(entry.event, Closed)
    )
    return present(
        record.plan.name,
        f"Activated {record.stamp(incident.activated_at)} by {incident.activated_by}",
        next(closings, "Still open when this copy was made"),
        f"Times are county time ({record.plan.timezone}). Cards appear as they stood when first sent.",
        WITHHELD[record.clearance],
        f"Journal head: {record.head}",
    )


def safety_lines(record: IncidentRecord) -> list[str]:
    """Emergencies and warnings, one to a line, so that nobody has to search the transcript for them."""
    return [" ".join(line.split()) for line in (*safety.summary(record), *safety.warnings_given(record))]


def lateness(record: IncidentRecord, line: Line) -> str:
    if line.late:
        how = "entered afterwards" if line.how in ("note", "period") else "fetched after an outage"
        return f"LATE: {how}, at {record.stamp(line.at)}"
    return f"typed at {record.stamp(line.typed_at)}" if line.typed_at else ""


def file_words(file: SharedFile) -> str:
    unsaved = "" if file.ref else f", not saved: {file.not_saved}"
    return f"{file.name} ({file.media_type}, {file.size:,} bytes{unsaved})"


def as_text(record: IncidentRecord) -> str:
    drill = DRILL_BANNER if record.incident.exercise else None
    out = [*present(drill, record.title), *header_lines(record), ""]
    if summary := safety_lines(record):
        out += [f"{SAFETY}:", *(f"  {line}" for line in summary), ""]
    for line in with_changes(heard_order(record.entries, record.words)):
        out += entry_lines(record, line)
    return text_file(out)


def entry_lines(record: IncidentRecord, line: Line) -> list[str]:
    parent = line.reply_to
    marks = present(
        f"replying to {parent.speaker} of {record.local(parent.when, '%H:%M:%S')}" if parent else None,
        "in a thread" if line.in_thread and not parent and line.how == "talk" else None,
        lateness(record, line),
    )
    lead = " ".join(present(line.who, VERB_FOR.get(line.how), f"[{'; '.join(marks)}]" if marks else None))
    # Later lines are indented, so that nobody can type what looks like another's entry.
    first, *rest = LINE_BREAK.split(f"{'↳ ' if line.original else ''}{lead}: {line.text}")
    rest += [" ".join(f"[{label}]" for label in line.buttons)] if line.buttons else []
    rest += [f"Attached: {file_words(file)}" for file in line.files]
    return [f"{record.stamp(line.when)}  {first}", *(f"    {more}" for more in rest)]
