"""Makes a document, report or search result when its message is sent."""

import re
from collections.abc import Iterator
from datetime import date
from typing import cast

from domain.model.plan import Person
from domain.model.values import Refused
from domain.record import record_access
from domain.record.record_access import Clearance
from handlers.dialogue.registry import attaches
from handlers.documents.catalog import DocumentMaker, file_name
from handlers.documents.exports.agency_report import AgencyReport
from handlers.documents.folds.transcript_lines import heard_order, with_changes
from handlers.documents.form_scope import FormScope
from handlers.documents.formatting import text_file
from handlers.documents.pdf.form_writer import refusal_page
from handlers.documents.transcripts.plain_text import entry_lines
from handlers.language.words import plain_words
from handlers.messages.files import File, FileAsked

MOST_FOUND = 200


@attaches("document")
def _document(asked: FileAsked) -> File:
    kind, clearance, subject, period, request = asked.arguments
    number, now = asked.incident or 0, asked.view.now

    def make() -> bytes:
        with asked.journal() as journal:
            scope = FormScope(journal.spell_out(subject), int(period or 0) or None, int(request or 0) or None)
            try:
                return DocumentMaker(journal, now, [number]).make(
                    kind, number, cast(Clearance, clearance), scope
                )
            except Refused as refusal:
                # Of an incident long closed, only the journal can say that it had no such unit or period.
                return refusal_page(refusal, now)

    return File(file_name(number, kind), make)


@attaches("report")
def _report(asked: FileAsked) -> File:
    (first, last, kind), now = asked.arguments, asked.view.now

    def make() -> bytes:
        with asked.journal() as journal:
            maker = DocumentMaker(journal, now, only=())
        report = AgencyReport(
            maker.history, date.fromisoformat(first), date.fromisoformat(last), now, maker.head
        )
        return report.as_csv() if kind == "csv" else report.as_text().encode()

    return File(f"report-{first}-to-{last}.{kind}", make)


@attaches("found")
def _found(asked: FileAsked) -> File:
    only = [asked.incident] if asked.incident else None
    now, people = asked.view.now, dict(asked.view.county.people)

    def make() -> bytes:
        with asked.journal() as journal:
            typed, name = map(journal.spell_out, asked.arguments)
            asker = people.get(name)
            hits = (
                list(_search(DocumentMaker(journal, now, only), asker, asked.incident, typed))
                if asker
                else []
            )
        count = (
            f"{len(hits):,} {'line holds' if len(hits) == 1 else 'lines hold'}" if hits else "No line holds"
        )
        out, heading = [f"{count} “{' '.join(typed.split())}”."], ""
        out += [f"The {MOST_FOUND} of the latest incidents are shown."] if len(hits) > MOST_FOUND else []
        for title, lines in hits[:MOST_FOUND]:
            out += [*(["", title] if title != heading else []), *lines]
            heading = title
        return text_file(out).encode()

    return File("found.txt", make)


def search_key(text: str) -> str:
    """Without case, accents or punctuation."""
    return " ".join(word for word in plain_words(re.sub('["“”„]', " ", text)) if word != ",")


def _search(
    maker: DocumentMaker, asker: Person, room: int | None, typed: str
) -> Iterator[tuple[str, list[str]]]:
    sought = search_key(typed)
    for incident in reversed(maker.history.county.incidents.values()):
        cleared = record_access.clearance(asker, record_access.make_folder(incident))
        if cleared is None or room not in (None, incident.number):
            continue
        record = maker.record_of(incident.number, "shared" if room else cleared)
        # What is searched is what the asker is shown, so that a search cannot probe what is withheld.
        for line in with_changes(heard_order(record.entries, record.words)):
            if sought in search_key(" ".join((line.text, *(file.name for file in line.files)))):
                yield f"Incident {incident.number}: {incident.label}", entry_lines(record, line)
