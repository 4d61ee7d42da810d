"""`toneout doctor`."""

import os
from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING

import typer

from bot.cli.mistakes import FAILED, mistakes_explained

if TYPE_CHECKING:
    from bot.settings import Settings
    from domain.county import County
    from handlers.upkeep.readiness import Finding

_MARKS = {"ok": "ok  ", "warning": "WARN", "failure": "FAIL"}


def doctor() -> None:
    """Will it work tonight? Checks the plan, the database, the tokens and who can be reached."""
    from bot.settings import load_settings
    from handlers.upkeep.readiness import verdict
    from handlers.wording import printable

    with mistakes_explained():
        findings = list(_findings(load_settings()))
    for finding in findings:
        typer.echo(f"{_MARKS[finding.level]}  {printable(finding.text)}")
    typer.echo(f"{verdict(findings)}.")
    if any(finding.level == "failure" for finding in findings):
        raise typer.Exit(FAILED)


def _findings(settings: "Settings") -> Iterator["Finding"]:
    import asyncio

    from bot import checks
    from bot.engine import utc_now
    from bot.platform import StartError
    from bot.service import platforms_for
    from domain.events import PlanAdopted
    from handlers.rooms import SLACK, TELEGRAM, Reach
    from handlers.upkeep.readiness import Finding, county_findings
    from handlers.wording import View
    from storage.plans import PlanError, headcount, load_plan

    county, found = _stored(settings)
    try:
        if settings.plan is None:
            yield Finding("failure", "TONEOUT_PLAN is not set. Give the folder that holds county.toml.")
        else:
            # In memory only: it shows the county as a restart would leave it.
            PlanAdopted(plan=load_plan(settings.plan)).apply(county, utc_now())
            yield Finding("ok", f"The plan loads. {headcount(county.plan)}")
    except PlanError as error:
        yield from (Finding("failure", str(problem)) for problem in error.problems)
    yield from found

    try:
        platforms = platforms_for(settings)
    except StartError as error:
        platforms = {}
        yield Finding("failure", str(error))
    chats = {name: checks.chats_of(county, name) for name in platforms}
    yield from asyncio.run(checks.platform_findings(platforms, chats))
    if county.plan.name:
        reach = Reach(tuple(platforms) or (SLACK, TELEGRAM))
        yield from county_findings(
            View(county, utc_now()), lambda person: bool(reach.accounts(county, person))
        )


def _stored(settings: "Settings") -> tuple["County", list["Finding"]]:
    """Makes no database, because one made by whoever runs this might not be the service's to write."""
    from sqlalchemy.exc import DBAPIError

    from bot import checks
    from domain.county import County
    from handlers.upkeep.readiness import Finding
    from storage import snapshots
    from storage.database import Database, DatabaseError, file_of

    try:
        path = file_of(settings.database_url)
        if path is None:
            return County(), [
                Finding(
                    "failure",
                    "The database is in memory, so a restart would lose it. "
                    "Name a file in TONEOUT_DATABASE_URL.",
                )
            ]
        if not path.exists():
            if os.access(path.absolute().parent, os.W_OK):
                return County(), [Finding("ok", f"The database {path} will be made at the first start.")]
            raise DatabaseError(
                f"The database {path} cannot be made. Check that its folder exists and can be written."
            )
        with closing(Database(settings.database_url, create=False)) as database:
            with database.reading() as connection:
                county = snapshots.load(connection)
            return county, list(checks.database_findings(database))
    except (DatabaseError, DBAPIError) as error:
        return County(), [Finding("failure", str(getattr(error, "orig", error)))]
