"""Runs the checks of `toneout doctor`: the database, the plan, the platforms and the people."""

import asyncio
import os
from collections.abc import Iterator
from contextlib import closing

from sqlalchemy.exc import DBAPIError

from bot.delivery.diagnostics import chats_of, platform_findings
from bot.delivery.platform import StartError
from bot.engine import diagnostics
from bot.engine.core import utc_now
from bot.service.startup import platforms_for
from bot.support.plans import load_plan
from bot.support.settings import Settings, SettingsError
from domain.events.admin import PlanAdopted
from domain.model.county import County
from handlers.messages.findings import Finding
from handlers.messages.rooms import SLACK, TELEGRAM, Reach
from handlers.messages.wording import View
from handlers.subjects.admin.cards import county_findings
from storage.db import snapshots
from storage.db.database import Database, DatabaseError, file_of, is_shared
from storage.plans import PlanError, headcount


def all_findings(settings: Settings) -> Iterator[Finding]:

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


def _adopt_plan(settings: Settings, county: County) -> list[Finding]:
    """In memory only: it leaves the county as a restart would."""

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
    return [loads, diagnostics.NOT_RELOADED] if in_force.name and plan != in_force else [loads]


def _listening(settings: Settings) -> Finding:

    try:
        host, port = settings.address
    except SettingsError as error:
        return Finding("failure", str(error))
    return Finding("ok", f"The proxy must pass /slack/events on to port {port} of {host}.")


def _stored(settings: Settings) -> tuple[County, list[Finding]]:
    """Makes no SQLite file, because one made by whoever runs this might not be the service's to write."""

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
