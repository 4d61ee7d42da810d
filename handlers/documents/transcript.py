"""An incident's transcript as plain text and as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from domain.events.activation import Closed
from domain.events.conversation import SharedFile
from handlers.documents import safety
from handlers.documents.dossier import Dossier
from handlers.documents.lines import DID, LINE_BREAK, Line, heard_order, with_changes
from handlers.documents.privacy import WITHHELD
from handlers.messages.wording import because, present, printable

COLUMNS = (
    "incident line time received speaker agency platform how to text buttons reply_to changes late files "
    "journal_head safety"
)
SAFETY = "Emergencies, accountability and warnings"
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


def title(dossier: Dossier) -> str:
    return f"Incident {dossier.number}: {dossier.incident.name}"


def particulars(dossier: Dossier) -> tuple[str, ...]:
    incident = dossier.incident
    closings = (
        f"Closed {dossier.stamp(entry.at)} by {entry.event.by}{because(dossier.words(entry.event.reason))}"
        for entry in dossier.entries
        if isinstance(entry.event, Closed)
    )
    return present(
        dossier.plan.name,
        f"Activated {dossier.stamp(incident.activated_at)} by {incident.activated_by}",
        next(closings, "Still open when this copy was made"),
        f"Times are county time ({dossier.plan.timezone}). Cards appear as they stood when first sent.",
        WITHHELD[dossier.clearance],
        f"Journal head: {dossier.head}",
    )


def safety_lines(dossier: Dossier) -> list[str]:
    """What a reader must not have to piece together from the lines. Each is kept to one line."""
    return [" ".join(line.split()) for line in (*safety.summary(dossier), *safety.warnings_given(dossier))]


def lateness(dossier: Dossier, line: Line) -> str:
    if line.late:
        how = "entered afterwards" if line.how in ("note", "period") else "fetched after an outage"
        return f"LATE: {how}, at {dossier.stamp(line.at)}"
    return f"typed at {dossier.stamp(line.typed_at)}" if line.typed_at else ""


def file_words(file: SharedFile) -> str:
    unsaved = "" if file.ref else f", not saved: {file.not_saved}"
    return f"{file.name} ({file.media_type}, {file.size:,} bytes{unsaved})"


def as_text(dossier: Dossier) -> str:
    drill = "DRILL: an exercise, not a real incident" if dossier.incident.exercise else None
    out = [*present(drill, title(dossier)), *particulars(dossier), ""]
    if summary := safety_lines(dossier):
        out += [f"{SAFETY}:", *(f"  {line}" for line in summary), ""]
    for line in with_changes(heard_order(dossier.entries, dossier.words)):
        out += written(dossier, line)
    return "".join(f"{printable(line)}\n" for line in out)


def written(dossier: Dossier, line: Line) -> list[str]:
    parent = line.reply_to
    marks = present(
        f"replying to {parent.speaker} of {dossier.local(parent.when, '%H:%M:%S')}" if parent else None,
        "in a thread" if line.in_thread and not parent and line.how == "talk" else None,
        lateness(dossier, line),
    )
    lead = " ".join(present(line.who, DID.get(line.how), f"[{'; '.join(marks)}]" if marks else None))
    # Later lines are indented, so that nobody can type what looks like another's entry.
    first, *rest = LINE_BREAK.split(f"{'↳ ' if line.original else ''}{lead}: {line.text}")
    rest += [" ".join(f"[{label}]" for label in line.buttons)] if line.buttons else []
    rest += [f"Attached: {file_words(file)}" for file in line.files]
    return [f"{dossier.stamp(line.when)}  {first}", *(f"    {more}" for more in rest)]


def as_csv(dossiers: Iterable[Dossier]) -> bytes:
    return spreadsheet([COLUMNS.split(), *(row for dossier in dossiers for row in _rows(dossier))])


def _rows(dossier: Dossier) -> Iterator[Sequence[object]]:
    for index, line in enumerate(with_changes(heard_order(dossier.entries, dossier.words))):
        yield (
            dossier.number,
            line.number,
            dossier.stamp(line.when),
            dossier.stamp(line.at),
            line.speaker,
            line.agency,
            line.platform,
            line.how,
            "; ".join(line.to),
            line.text,
            "; ".join(line.buttons),
            line.reply_to.number if line.reply_to else None,
            line.original.number if line.original else None,
            "yes" if line.late else None,
            "; ".join(map(file_words, line.files)),
            None if index else dossier.head,
            None if index else "\n".join(safety_lines(dossier)),
        )


def spreadsheet(rows: Iterable[Sequence[object]]) -> bytes:
    out = io.StringIO()
    # Quoted throughout, or a spreadsheet that splits at semicolons would start a cell in mid-sentence.
    csv.writer(out, quoting=csv.QUOTE_ALL).writerows(map(_cell, row) for row in rows)
    # Without the mark at the start, Excel misreads accented letters.
    return out.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    if not isinstance(value, str):
        return value
    text = "\n".join(map(printable, LINE_BREAK.split(value)))
    return f"'{text}" if _FORMULA.match(text) else text
