"""`toneout init` and `toneout check`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.errors import FAILED, stop

if TYPE_CHECKING:
    from storage.plans import Inspection

_FILE = "CSV, TSV or XLSX, as it is."


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The new plan folder.")],
    preset: Annotated[str, typer.Option(metavar="NAME", help="The procedure to start from.")],
    stations: Annotated[Path | None, typer.Option(metavar="FILE", help=f"Stations: {_FILE}")] = None,
    units: Annotated[Path | None, typer.Option(metavar="FILE", help=f"Apparatus: {_FILE}")] = None,
    people: Annotated[Path | None, typer.Option(metavar="FILE", help=f"People: {_FILE}")] = None,
    county: Annotated[
        str, typer.Option(metavar="NAME", help="The county's name. Keeps only its rows of a state-wide file.")
    ] = "",
    timezone: Annotated[
        str, typer.Option(metavar="ZONE", help="Such as America/Chicago. Otherwise guessed from the files.")
    ] = "",
    agency: Annotated[
        str, typer.Option(metavar="NAME", help="The owner of everything in a file that names no agency.")
    ] = "",
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="WHAT=HEADING", help="Name a column, as in agency=OWNER. May be repeated."),
    ] = None,
    kind: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WORD=KIND", help="Say what a call sign means, as in T=tender. May be repeated."
        ),
    ] = None,
    sheet: Annotated[str, typer.Option(metavar="NAME", help="The sheet of a workbook to read.")] = "",
) -> None:
    """Make a plan folder from a county's own files."""
    from storage.importing import ImportOptions, import_county, refuse_to_overwrite, summary, write_plan
    from storage.plans import PlanError

    options = ImportOptions(
        preset=preset,
        fallback_name=folder.absolute().name.replace("_", " ").replace("-", " "),
        stations=stations,
        units=units,
        people=people,
        county=county,
        timezone=timezone,
        agency=agency,
        sheet=sheet,
        columns={
            what.lower(): heading for what, heading in _pairs("--column", "agency=OWNER", column).items()
        },
        kinds=_pairs("--kind", "T=tender", kind),
    )
    try:
        refuse_to_overwrite(folder)
        imported = import_county(options)
        files = write_plan(folder, imported)
    except PlanError as error:
        stop(str(error))
    typer.echo("\n".join(summary(imported)))
    typer.echo(f"Wrote {', '.join(files)} in {folder}.")
    lists = (("units to units.csv", imported.plan.units), ("officers to people.csv", imported.plan.people))
    missing = " and ".join(what for what, rows in lists if not rows)
    typer.echo(
        f"Next: {f'add {missing}, then ' if missing else ''}run toneout check --plan {folder}", err=True
    )


def check(
    plan: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The plan folder. Default: TONEOUT_PLAN.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the plan as it was understood.")] = False,
) -> None:
    """Report everything that is wrong with a plan."""
    from bot.support.plans import inspect_plan
    from bot.support.settings import SettingsError
    from storage.plans import PlanError, headcount

    try:
        inspection = inspect_plan(plan or _usual_plan())
    except (PlanError, SettingsError) as error:
        stop(str(error))
    errors, warnings = inspection.errors, inspection.warnings
    # Errors come last, where a long list of warnings cannot push them off the screen.
    for label, problems in (("warning", warnings), ("error", errors)):
        for problem in problems:
            typer.echo(f"{label}: {problem}", err=as_json)
    if as_json:
        typer.echo(json.dumps(_described(inspection), indent=2))
    else:
        verdict = "The plan cannot be used" if errors else "The plan can be used"
        typer.echo(headcount(inspection.plan))
        typer.echo(f"{verdict}. Errors: {len(errors)}. Warnings: {len(warnings)}.")
    if errors:
        raise typer.Exit(FAILED)


def _usual_plan() -> Path:
    from bot.support.settings import load_settings
    from storage.plans import EXAMPLE

    if (settings := load_settings()).plan:
        return settings.plan_folder
    typer.echo("Neither --plan nor TONEOUT_PLAN is given, so this is the bundled example county.", err=True)
    return EXAMPLE


def _described(inspection: "Inspection") -> dict[str, object]:
    plan = inspection.plan
    return {
        "name": plan.name,
        "timezone": plan.timezone,
        "preset": plan.preset,
        "agencies": plan.fire_agencies,
        "stations": [
            {
                "agency": station.agency,
                "station": station.name,
                "lat": station.position.lat if station.position else None,
                "lon": station.position.lon if station.position else None,
                "side": station.side or None,
                "region": station.region or None,
            }
            for station in plan.stations
        ],
        "units": [
            {
                "agency": unit.agency,
                "station": unit.station,
                "unit": unit.name,
                "kind": unit.kind,
                "type": unit.type,
                "crew": unit.crew,
                "status": "available",
                "incident": None,
            }
            for unit in plan.units
        ],
        "people": [
            {
                "name": person.name,
                "agency": person.agency,
                "roles": person.roles,
                "slack_id": person.accounts.get("slack"),
                "telegram_id": person.accounts.get("telegram"),
                "qualifications": person.qualifications,
            }
            for person in plan.people
        ],
        "errors": [str(problem) for problem in inspection.errors],
        "warnings": [str(problem) for problem in inspection.warnings],
    }


def _pairs(flag: str, example: str, given: list[str] | None) -> dict[str, str]:
    pairs = {}
    for pair in given or ():
        name, equals, value = pair.partition("=")
        if not equals:
            stop(f'{flag}: "{pair}" has no "=". Write it as in {flag} {example}.')
        pairs[name.strip()] = value.strip()
    return pairs
