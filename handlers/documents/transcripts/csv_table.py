"""Writes transcripts as CSV, with a row for each line."""

from collections.abc import Iterable, Iterator, Sequence

from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.transcript_lines import heard_order, with_changes
from handlers.documents.formatting import spreadsheet
from handlers.documents.transcripts.plain_text import file_words, safety_lines

COLUMNS = (
    "incident line time received speaker agency platform how to text buttons reply_to changes late files "
    "journal_head safety"
)


def as_csv(records: Iterable[IncidentRecord]) -> bytes:
    return spreadsheet([COLUMNS.split(), *(row for record in records for row in _rows(record))])


def _rows(record: IncidentRecord) -> Iterator[Sequence[object]]:
    for index, line in enumerate(with_changes(heard_order(record.entries, record.words))):
        yield (
            record.number,
            line.number,
            record.stamp(line.when),
            record.stamp(line.at),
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
            None if index else record.head,
            None if index else "\n".join(safety_lines(record)),
        )
