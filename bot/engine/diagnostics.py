"""Checks the database, the plan's files and phone numbers, for `readiness` and `toneout doctor`."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from bot.support.plans import load_plan
from domain.model.plan import Person, Plan
from handlers.messages.findings import Finding
from handlers.messages.wording import some_of
from storage.db import outbox
from storage.db.database import Database
from storage.plans import PlanError
from storage.plans.phones import phone_fault

LEAST_FREE_MEGABYTES = 200
MOST_PHONES = 5
NOT_RELOADED = Finding("warning", "The plan's files have changed. An admin puts them in force with: reload")


def database_findings(database: Database) -> Iterator[Finding]:
    try:
        with database.writing() as connection:
            waiting = len(outbox.pending(connection))
    except DBAPIError as error:
        yield Finding(
            "failure", f"The database cannot be written: {error.orig}. Check the disk and its owner."
        )
        return
    yield Finding("ok", f"The database can be written. Messages waiting to be sent: {waiting}.")
    if database.path:
        free = shutil.disk_usage(database.path.resolve().parent).free // 1_000_000
        if free < LEAST_FREE_MEGABYTES:
            yield Finding("warning", f"The database's disk has {free} MB left. Make room.")


def plan_files_findings(folder: Path | None, in_force: Plan) -> Iterator[Finding]:
    try:
        if folder and load_plan(folder) != in_force:
            yield NOT_RELOADED
    except PlanError as error:
        cause = "The plan's files cannot be used, so an older plan is in force."
        yield Finding("failure", f"{cause} {error.problems[0]}")


def phone_findings(people: Iterable[Person], gateways: Sequence[str]) -> Iterator[Finding]:
    texting = any("{phone}" in address for address in gateways)
    faults = [(p.name, fault) for p in people if (fault := phone_fault(p.phone, texting=texting))]
    for name, fault in faults[:MOST_PHONES]:
        yield Finding("warning", f"{name}: {fault.cause} {fault.fix}")
    if rest := [name for name, _ in faults[MOST_PHONES:]]:
        yield Finding(
            "warning", f"Nor can a text be sent to {some_of(rest)}. Mend their phones in people.csv."
        )
