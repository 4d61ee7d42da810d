"""`toneout doctor`."""

import os
from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING

import typer

from bot.cli.errors import FAILED, errors_explained

if TYPE_CHECKING:
    from bot.settings import Settings
    from domain.model.county import County
    from handlers.messages.findings import Finding

_MARKS = {"ok": "ok  ", "warning": "WARN", "failure": "FAIL"}


def doctor() -> None:
    """Will it work tonight? Checks the plan, the database, the tokens and who can be reached."""
    from bot.logs import start_logging
    from bot.settings import load_settings
    from handlers.messages.findings import verdict
    from handlers.messages.wording import printable

    with errors_explained():
        settings = load_settings()
        start_logging(settings.secrets)
        findings = list(_findings(settings))
    for finding in findings:
        typer.echo(f"{_MARKS[finding.level]}  {printable(finding.text)}")
    typer.echo(f"{verdict(findings)}.")
    if any(finding.level == "failure" for finding in findings):
        raise typer.Exit(FAILED)


def _findings(settings: "Settings") -> Iterator["Finding"]:
    import asyncio

    from bot.delivery.diagnostics import chats_of, platform_findings
    from bot.delivery.platform import StartError
    from bot.engine import diagnostics
    from bot.engine.core import utc_now
    from bot.service import platforms_for
    from handlers.messages.findings import Finding
    from handlers.messages.rooms import SLACK, TELEGRAM, Reach
    from handlers.messages.wording import View
    from handlers.subjects.admin.cards import county_findings

    county, found = _stored(settings)
    yield from _adopt_plan(settings, county)
    yield from found

    try:
        platforms = platforms_for(settings)
    except StartError as error:
        platforms = {}
        yield Finding("failure", str(error))
    if SLACK in platforms and not settings.slack_app_token:
        yield _listening(settings)
    chats = {name: chats_of(county, name) for name in platforms}
    yield from asyncio.run(platform_findings(platforms, chats))
    yield from diagnostics.phone_findings(county.people.values(), settings.gateways)
    if county.plan.name:
        reach = Reach(tuple(platforms) or (SLACK, TELEGRAM))
        yield from county_findings(
            View(county, utc_now()), lambda person: bool(reach.accounts(county, person))
        )


def _adopt_plan(settings: "Settings", county: "County") -> list["Finding"]:
    """In memory only: it leaves the county as a restart would."""
    from bot.engine.core import utc_now
    from bot.engine.diagnostics import NOT_RELOADED
    from bot.settings import SettingsError
    from domain.events.admin import PlanAdopted
    from handlers.messages.findings import Finding
    from storage.plans import PlanError, headcount, load_plan

    in_force = county.plan
    try:
        plan = load_plan(settings.plan_folder)
    except SettingsError as error:
        return [Finding("failure", str(error))]
    except PlanError as error:
        kept = Finding("ok", f"Until that is fixed, the last good plan stays in force. {headcount(in_force)}")
        return [
            *(Finding("failure", str(problem)) for problem in error.problems),
            *([kept] if in_force.name else []),
        ]
    PlanAdopted(plan=plan).apply(county, utc_now())
    loads = Finding("ok", f"The plan loads. {headcount(plan)}")
    return [loads, NOT_RELOADED] if in_force.name and plan != in_force else [loads]


def _listening(settings: "Settings") -> "Finding":
    from bot.settings import SettingsError
    from handlers.messages.findings import Finding

    try:
        host, port = settings.address
    except SettingsError as error:
        return Finding("failure", str(error))
    return Finding("ok", f"The proxy must pass /slack/events on to port {port} of {host}.")


def _stored(settings: "Settings") -> tuple["County", list["Finding"]]:
    """Makes no SQLite file, because one made by whoever runs this might not be the service's to write."""
    from sqlalchemy.exc import DBAPIError

    from bot.engine import diagnostics
    from domain.model.county import County
    from handlers.messages.findings import Finding
    from storage.db import snapshots
    from storage.db.database import Database, DatabaseError, file_of, is_shared

    try:
        path = file_of(settings.database_url)
        if path is None and not is_shared(settings.database_url):
            return County(), [
                Finding(
                    "failure",
                    "The database is in memory, so a restart would lose it. "
                    "Name a file in TONEOUT_DATABASE_URL.",
                )
            ]
        # Asked of `os.path`, which does not raise for a folder that may not be opened.
        if path and (not os.path.exists(path) or (path.is_file() and not path.stat().st_size)):
            if os.path.isdir(folder := path.absolute().parent) and os.access(folder, os.W_OK | os.X_OK):
                return County(), [Finding("ok", f"The database {path} will be made at the first start.")]
            raise DatabaseError(
                f"The database {path} cannot be made. Check that its folder exists and can be written."
            )
        with closing(Database(settings.database_url, create=path is None)) as database:
            with database.reading() as connection:
                county = snapshots.load(connection)
            return county, list(diagnostics.database_findings(database))
    except (DatabaseError, DBAPIError) as error:
        return County(), [Finding("failure", str(getattr(error, "orig", error)))]
