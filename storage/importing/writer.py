"""Writes the files of a new plan folder."""

import csv
import io
import json
from collections.abc import Sequence
from pathlib import Path

from domain.model.plan import Plan, Station
from storage.importing.county import Imported
from storage.plans.cells import as_text
from storage.plans.problems import PlanError, Problem

FILES = ("county.toml", "units.csv", "stations.csv", "people.csv")
_UNITS = ("agency", "station", "unit", "kind", "type", "lat", "lon")
_STATIONS = ("agency", "station", "lat", "lon")
_PEOPLE = ("name", "agency", "roles", "slack_id", "telegram_id")

Record = dict[str, str | float | None]


def refuse_to_overwrite(folder: Path) -> None:
    try:
        there = [name for name in FILES if (folder / name).exists()]
    except OSError as error:
        raise _unwritable(folder, error) from None
    if there:
        cause = f"It already has {', '.join(there)}, and nothing is overwritten."
        raise PlanError(Problem(str(folder), None, cause, "Name a new folder."))


def write_plan(folder: Path, imported: Imported) -> list[str]:
    """All the files or none. Returns their names."""
    refuse_to_overwrite(folder)
    plan = imported.plan
    files = {"county.toml": _county(imported), "units.csv": _csv(_UNITS, _units(plan))}
    housed = {(unit.agency, unit.station) for unit in plan.units}
    if empty := [_station(s) for s in plan.stations if (s.agency, s.name) not in housed]:
        files["stations.csv"] = _csv(_STATIONS, empty)
    files["people.csv"] = _csv(_PEOPLE, _people(plan))

    written: list[Path] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            # Without the mark, Excel takes UTF-8 for Windows-1252.
            encoding = "utf-8-sig" if name.endswith(".csv") and not text.isascii() else "utf-8"
            with (folder / name).open("x", encoding=encoding, errors="replace", newline="") as file:
                written.append(folder / name)
                file.write(text)
    except OSError as error:
        for path in written:
            path.unlink()
        raise _unwritable(folder, error) from None
    return list(files)


def _unwritable(folder: Path, error: OSError) -> PlanError:
    cause = f"It cannot be written ({error.strerror})."
    return PlanError(Problem(str(folder), None, cause, "Name a new folder where you may write."))


def _station(station: Station) -> Record:
    position = station.position
    return {
        "agency": station.agency,
        "station": station.name,
        "lat": position.lat if position else None,
        "lon": position.lon if position else None,
        "side": station.side,
        "region": station.region,
    }


def _units(plan: Plan) -> list[Record]:
    stations = {(station.agency, station.name): _station(station) for station in plan.stations}
    return [
        stations[u.agency, u.station]
        | {"unit": u.name, "kind": u.kind, "type": u.type, "crew": u.crew, "cross_staffed": u.cross_staffed}
        for u in plan.units
    ]


def _people(plan: Plan) -> list[Record]:
    return [
        {
            "name": person.name,
            "agency": person.agency,
            "roles": ";".join(person.roles),
            "slack_id": person.accounts.get("slack"),
            "telegram_id": person.accounts.get("telegram"),
            "qualifications": ";".join(person.qualifications),
            "rank": person.rank,
            "phone": person.phone,
            "email": person.email,
        }
        for person in plan.people
    ]


def _csv(always: Sequence[str], records: list[Record]) -> str:
    used = (column for column in (records[0] if records else ()) if any(r[column] for r in records))
    columns = list(dict.fromkeys([*always, *used]))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    for record in records:
        writer.writerow(as_text(v) if isinstance(v := record[column], str) else v for column in columns)
    return text.getvalue()


def _toml(text: str) -> str:
    # JSON's escapes are all TOML's too.
    return json.dumps(text, ensure_ascii=False)


def _county(imported: Imported) -> str:
    plan = imported.plan
    guessed = "  # a guess: every time in the log depends on it" if imported.zone_guessed else ""
    kinds = [f"{_toml(name)} = {{ label = {_toml(k.label)} }}" for name, k in imported.added_kinds.items()]
    return f"""\
# The county's rules. Units are in units.csv, and who may do what is in people.csv.
# A line that starts with # is switched off, and shows the preset's value or an example.
# After any change, run: toneout check --plan FOLDER

name = {_toml(plan.name)}
timezone = {_toml(plan.timezone)}{guessed}
preset = {_toml(plan.preset)}  # the procedure to start from; any key below overrides it

# How long an agency has to answer before the next is asked.
# [timing]
# answer_minutes = {plan.timing.answer_minutes:g}
# initial_attack_minutes = {plan.timing.initial_attack_minutes:g}

# How far an available engine reaches in a straight line, and how many an agency always keeps.
# [coverage]
# miles = {plan.coverage.miles}
# keep_home = {plan.coverage.keep_home}

# Where activations are announced.
# [chat]
# slack_alerts_channel = "C0123456789"
# telegram_group = "-1001234567890"

# What the county's own words mean in an order.
# [words]
# tanker = "tender"

# Kinds of unit that the preset lacks.
""" + "\n".join(["[kinds]", *kinds, ""] if kinds else ["# [kinds]", '# boat = { label = "boat" }', ""])
