"""`toneout admin`: prints the code that enrols an admin."""

from contextlib import closing
from typing import Annotated

import typer

from bot.cli.errors import errors_explained


def admin(
    name: Annotated[str, typer.Argument(help="A name in people.csv, or a new one.")],
    agency: Annotated[str, typer.Option(help="For someone who is not in people.csv.")] = "County",
) -> None:
    """Print a one-time code that makes whoever sends it to the bot an admin."""
    from bot.engine.core import utc_now
    from bot.support.plans import load_plan
    from bot.support.settings import load_settings
    from domain.events.admin import PlanAdopted
    from domain.events.ledger import Ledger
    from domain.execute import TONEOUT, execute
    from domain.people.commands.invitations import InviteAdmin, hash_of
    from handlers.language import join_codes
    from storage.db import journal, snapshots
    from storage.db.database import Database, file_of, is_shared

    code, now = join_codes.new_code(), utc_now()
    with errors_explained():
        settings = load_settings()
        # In the wrong folder this would make a new database, and print a code that the bot never sees.
        path = file_of(settings.database_url)
        exists = is_shared(settings.database_url) or (path and path.exists())
        plan = None if exists else load_plan(settings.plan_folder)
        with closing(Database(settings.database_url)) as database, database.writing() as connection:
            county = snapshots.load(connection)
            if not county.plan.name:
                PlanAdopted(plan=plan or load_plan(settings.plan_folder)).apply(county, now)
            ledger = Ledger(county, now, reachable=lambda person: False)
            command = InviteAdmin(name=" ".join(name.split()), agency=agency, code_hash=hash_of(code))
            invitation = execute(ledger, TONEOUT, command)
            # Straight into the journal, where a bot that is running finds it before its next input.
            journal.append(connection, journal.head(connection), now, ledger.events)
    typer.echo(f"Within three days, {invitation.name} sends this to the bot in a direct message:", err=True)
    typer.echo(f"join {join_codes.shown(code)}")
