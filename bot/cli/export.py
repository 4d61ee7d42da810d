"""`toneout export`: writes transcripts, forms and reports."""

import json
import sys
from contextlib import closing
from datetime import UTC, date, datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.errors import errors_explained, stop
from bot.cli.options import DatabaseUrl, database_url

if TYPE_CHECKING:
    from domain.model.incident import Incident
    from domain.record.record_access import Clearance
    from handlers.documents.catalog import DocumentMaker
    from handlers.documents.form_scope import FormScope


class Format(StrEnum):
    JSON = "json"
    TXT = "txt"
    CSV = "csv"
    HTML = "html"
    REVIEW = "review"
    EDXL = "edxl"
    ICS201 = "ics201"
    ICS205 = "ics205"
    ICS207 = "ics207"
    ICS209 = "ics209"
    ICS211 = "ics211"
    ICS213RR = "ics213rr"
    ICS214 = "ics214"
    ICS221 = "ics221"
    ICS225 = "ics225"
    REPORT = "report"
    REPORT_CSV = "report-csv"
    MISREAD = "misread"


_REPORTS = (Format.REPORT, Format.REPORT_CSV)
_WHOLE = (Format.JSON, Format.TXT, Format.CSV, Format.HTML, Format.MISREAD, *_REPORTS)
"""Those that make one file of any number of incidents."""
_DAY = ["%Y-%m-%d"]


def export(
    incident: Annotated[str | None, typer.Argument(help="A number or a name. Default: all.")] = None,
    kind: Annotated[Format, typer.Option("--format", case_sensitive=False)] = Format.TXT,
    out: Annotated[
        Path | None, typer.Option(help="A file or folder to write to. Default: standard output.")
    ] = None,
    subject: Annotated[str, typer.Option("--for", help="One unit or person: ics214, 221 and 225.")] = "",
    period: Annotated[int | None, typer.Option(min=1, help="One operational period.")] = None,
    request: Annotated[int | None, typer.Option(min=1, help="One request: ics213rr.")] = None,
    first: Annotated[
        datetime | None, typer.Option("--from", formats=_DAY, help="A report's first day.")
    ] = None,
    last: Annotated[datetime | None, typer.Option("--to", formats=_DAY, help="A report's last day.")] = None,
    shared: Annotated[
        bool, typer.Option("--shared", help="Leave out phone numbers and private matters.")
    ] = False,
    db: DatabaseUrl = None,
) -> None:
    """Write transcripts, forms and reports. Needs only the database, and works while the bot runs."""
    from handlers.documents.catalog import DocumentMaker
    from handlers.documents.form_scope import FormScope
    from storage.db.database import Database
    from storage.db.journal_reader import JournalReader

    scope = FormScope(subject, period, request)
    _check(kind, incident, out, narrowed=scope != FormScope(), dated=bool(first or last), shared=shared)
    with (
        errors_explained(),
        closing(Database(database_url(db), create=False)) as database,
        database.reading() as connection,
    ):
        if out and database.path and out.resolve() == database.path.resolve():
            stop(f"{out} is the database itself. Name another file.")
        maker = DocumentMaker(JournalReader(connection), datetime.now(UTC))
        chosen = _chosen(list(maker.history.county.incidents.values()), incident)
        if kind in _REPORTS:
            files = _report(maker, kind, first and first.date(), last and last.date())
        elif kind is Format.MISREAD:
            files = _misread(maker, chosen[0] if incident else None)
        else:
            files = _files(maker, kind, chosen, "shared" if shared else "county", scope)
    if not files:
        typer.echo(
            "Nothing has been requested or released yet." if chosen else "There has been no incident yet.",
            err=True,
        )
    _write(files, out, kind)


def _check(
    kind: Format, incident: str | None, out: Path | None, *, narrowed: bool, dated: bool, shared: bool
) -> None:
    if kind is Format.EDXL and out is None:
        stop("EDXL is one file for each message. Name a folder for them with --out.")
    if narrowed and not kind.startswith("ics"):
        stop(f"--for, --period and --request are for the ICS forms, and not for {kind}.")
    if dated and kind not in _REPORTS:
        stop("--from and --to are for --format report and report-csv.")
    if incident and kind in _REPORTS:
        stop("A report covers days, and not one incident. Give --from and --to, or use --format review.")
    if shared and kind is Format.JSON:
        stop("JSON is always the whole record. For a copy to share, use --format csv.")
    if shared and kind is Format.MISREAD:
        stop("Misread lines are for the county's admin, and have no copy to share. Leave out --shared.")


def _files(
    maker: "DocumentMaker", kind: Format, chosen: list["Incident"], clearance: "Clearance", scope: "FormScope"
) -> dict[str, bytes]:
    from handlers.documents.catalog import file_name
    from handlers.documents.exports import edxl
    from handlers.documents.exports.json_county import JsonExport
    from handlers.documents.transcripts import csv_table, html_page, plain_text

    if kind is Format.JSON:
        whole = JsonExport(maker.history, maker.journal.spell_out, maker.head).as_json(chosen)
        return {"record.json": f"{json.dumps(whole, ensure_ascii=False, indent=1)}\n".encode()}
    records = [maker.record_of(each.number, clearance) for each in chosen]
    if kind is Format.EDXL:
        return {name: message for record in records for name, message in edxl.messages(record).items()}
    if kind not in _WHOLE or not chosen:
        return {file_name(i.number, kind): maker.make(kind, i.number, clearance, scope) for i in chosen}
    name = file_name(chosen[0].number, kind) if len(chosen) == 1 else f"transcripts.{kind}"
    if kind is Format.CSV:
        return {name: csv_table.as_csv(records)}
    text = html_page.as_html(records) if kind is Format.HTML else "\n".join(map(plain_text.as_text, records))
    return {name: text.encode()}


def _report(maker: "DocumentMaker", kind: Format, first: date | None, last: date | None) -> dict[str, bytes]:
    from handlers.documents.exports.agency_report import AgencyReport

    county = maker.history.county
    moments = [
        maker.now,
        *(incident.closed_at or incident.activated_at for incident in county.incidents.values()),
    ]
    moments += [incident.activated_at for incident in county.incidents.values()]
    days = [moment.astimezone(county.plan.zone).date() for moment in moments]
    first, last = first or min(*days, last or date.max), last or max(*days, first or date.min)
    if first > last:
        stop(f"--from {first} is after --to {last}.")
    report = AgencyReport(maker.history, first, last, maker.now, maker.head)
    name = f"report-{first}-to-{last}"
    return (
        {f"{name}.txt": report.as_text().encode()}
        if kind is Format.REPORT
        else {f"{name}.csv": report.as_csv()}
    )


def _misread(maker: "DocumentMaker", incident: "Incident | None") -> dict[str, bytes]:
    from handlers.documents.exports import misread_report
    from handlers.documents.folds.misread_lines import misread_lines
    from handlers.known_words import KnownWords
    from handlers.language.lexicon import lexicon_for
    from storage.db.texts import REMOVED

    county = maker.history.county
    lines = misread_lines(maker.journal.entries(), maker.journal.spell_out, REMOVED)
    text = misread_report.as_text(lines, county, incident, KnownWords(lexicon_for(county.plan)).unknown_in)
    return {f"incident-{incident.number}-misread.txt" if incident else "misread.txt": text.encode()}


def _write(files: dict[str, bytes], out: Path | None, kind: Format) -> None:
    if out is None:
        if len(files) > 1:
            stop(f"There are {len(files)} incidents. Name one, or give a folder with --out.")
        if files and kind not in _WHOLE and sys.stdout.isatty():
            stop(f"That is a PDF. Name a file for it, as in: --out {next(iter(files))}")
        typer.echo(b"".join(files.values()), nl=False)
        return
    several = len(files) > 1 or kind is Format.EDXL
    if several and kind is not Format.EDXL and out.suffix and not out.is_dir():
        stop(f"There are {len(files)} incidents, and {out} is one file. Name an incident, or give a folder.")
    try:
        if several:
            out.mkdir(exist_ok=True)
        for name, content in files.items():
            (out / name if out.is_dir() else out).write_bytes(content)
    except OSError as error:
        stop(f"{out} cannot be written: {error.strerror}.")
    if out.is_dir() and files:
        typer.echo(f"Wrote {len(files)} {'file' if len(files) == 1 else 'files'} in {out}.", err=True)


def _chosen(incidents: list["Incident"], wanted: str | None) -> list["Incident"]:
    if wanted is None:
        return incidents
    found = [each for each in incidents if str(each.number) == wanted.lstrip("#")]
    found = found or [each for each in incidents if each.name.casefold() == wanted.casefold()]
    if len(found) != 1:
        listed = ", ".join(f"{each.number} ({each.name})" for each in (found or incidents)[-10:])
        cause = f"Several incidents are called “{wanted}”" if found else f"There is no incident “{wanted}”"
        stop(f"{cause}. Give a number: {listed}." if listed else f"{cause}: there has been none yet.")
    return found
