import csv
import os
from collections import Counter
from pathlib import Path

import pytest

from tests.playing import Game

DATA = Path(os.environ.get("TONEOUT_REFERENCE_DATA", ""))
pytestmark = pytest.mark.skipif(
    not os.environ.get("TONEOUT_REFERENCE_DATA"), reason="TONEOUT_REFERENCE_DATA is not set"
)


def counts(plan):
    return len(plan.fire_agencies), len(plan.stations), len(plan.units)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("stations/gaston_county_nc_stations.csv", (24, 39, 0)),
        ("stations/fairfax_va_stations.csv", (3, 48, 0)),
        ("stations/usfa_registry_five_counties.csv", (24, 68, 0)),
        ("rosters/sf_engine_truck_by_station.csv", (1, 62, 82)),
        ("rosters/nashville_stations_with_apparatus.csv", (1, 12, 45)),
    ],
)
@pytest.mark.parametrize("flag", ["stations", "units"])
def test_every_row_is_imported_under_either_flag(imported, flag, file, expected):
    plan, printed = imported(**{flag: DATA / file})
    assert counts(plan) == expected
    assert "Not used" not in printed


def test_a_county_cut_from_its_state_is_the_same_as_its_own_file(imported):
    own, _ = imported(stations=DATA / "stations/gaston_county_nc_stations.csv")
    assert imported(stations=DATA / "stations/nc_fire_stations.csv", county="Gaston")[0] == own


@pytest.fixture
def joined(tmp_path):
    """Northern Virginia's four tables as one sheet."""

    def table(name):
        with (DATA / f"rosters/nova_{name}.csv").open() as file:
            header, *rows = csv.reader(file)
        return header, {row[0]: row for row in rows}

    headers, (units, stations, departments, kinds) = zip(
        *map(table, ("apparatus", "stations", "departments", "apparatus_types")), strict=True
    )
    with (tmp_path / "joined.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(heading for header in headers for heading in header)
        for unit in units.values():
            station = stations[unit[2]]
            writer.writerow([*unit, *station, *departments[station[3]], *kinds[unit[3]]])
    return tmp_path / "joined.csv"


def test_four_tables_joined_into_one_sheet(imported, joined):
    plan, _ = imported(units=joined)
    assert counts(plan) == (7, 69, 335)
    found = Counter(unit.kind for unit in plan.units)
    assert [found[kind] for kind in ("engine", "ambulance", "aerial", "tender")] == [96, 83, 24, 7]


@pytest.mark.parametrize("roster", ["sf_engine_truck_by_station", "nashville_stations_with_apparatus", None])
def test_a_drill_fills_an_order_in_each_county_that_has_units(imported, joined, roster):
    units = DATA / f"rosters/{roster}.csv" if roster else joined
    agencies = imported(units=units)[0].fire_agencies
    officers = {agency: f"officer-{number}" for number, agency in enumerate(agencies)}
    people = ["name,agency,role", f"ic,{agencies[0]},officer", "duty,County,coordinator"]
    people += [f"{name},{agency},officer" for agency, name in officers.items()]
    plan, _ = imported(units=units, people="\n".join(people))

    with Game(plan) as game:
        game.play("ic: activate Warehouse, staging Main Street\nic: need 3 engines and a ladder")
        for _ in range(4):
            if asked := [o["agency"] for o in game.requests()[0]["offers"] if o["result"] == "pending"]:
                game.play(f"{officers[asked[0]]} taps Accept")
        (request,) = game.requests()

    kinds = {(unit.agency, unit.name): unit.kind for unit in plan.units}
    sent = {(slot["filled_by"]["agency"], slot["filled_by"]["unit"]) for slot in request["slots"]}
    assert request["status"] == "filled"
    assert Counter(kinds[unit] for unit in sent) == {"engine": 3, "aerial": 1}
