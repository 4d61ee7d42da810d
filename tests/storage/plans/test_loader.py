import subprocess
import sys

import pytest

from domain.model.plan import Typing
from storage.plans import EXAMPLE, PlanError, inspect_plan, load_plan, preset_names

UNITS = "agency,station,unit,kind,type,lat,lon\n"
PEOPLE = "name,agency,roles,slack_id,telegram_id,qualifications\n"


def errors(path):
    with pytest.raises(PlanError) as raised:
        load_plan(path)
    return str(raised.value).splitlines()


def warnings(path):
    inspection = inspect_plan(path)
    assert not inspection.errors
    return "\n".join(map(str, inspection.warnings))


def test_the_example_has_nothing_wrong():
    assert warnings(EXAMPLE) == ""


@pytest.mark.parametrize("preset", preset_names())
def test_every_preset_loads(folder, plain, preset):
    assert load_plan(folder(county=plain["county.toml"].replace("williamson", preset))).preset == preset


def test_loading_needs_no_heavy_library_and_no_system_time_zones():
    script = (
        "import sys, zoneinfo; zoneinfo.reset_tzpath([]); from storage.plans import EXAMPLE, load_plan;"
        "print(load_plan(EXAMPLE).zone, *{'charset_normalizer', 'python_calamine'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["America/Chicago"]


def test_a_county_overrides_its_preset_key_by_key(folder):
    rules = '[packages."Wildland Strike Team"]\nleader = "TFLD"\n[words]\nbrush = { kind = "tender" }\n'
    plan = load_plan(folder(rules))
    team = plan.packages["wildland strike team"]
    assert (team.leader, team.parts[0].count) == ("TFLD", 3)
    assert plan.words["brush"] == Typing(kind="tender")
    assert plan.words["tanker"] == "tender"


def test_curled_quotation_marks_are_read(folder, plain):
    county = plain["county.toml"].replace(' "', " “").replace('"', "”")
    assert load_plan(folder(county=county)).name == "Doña County"


def test_values_are_normalised_and_order_is_kept(folder):
    plan = load_plan(
        folder(
            units="agency,station,unit,kind,type,side,cross_staffed\n"
            "Oak,Station 02,B2,Brush Truck,,West,A\nOAK,2,E2,Engine,Type II,,a\nAlder,,T1,Tanker,,E,\n",
            stations="agency,station,lat,lon\nBirch,1,,\nOak,2,30.5,-97.5\n",
            people=PEOPLE + "ic,oak,Officer; Admin,U01,,sten;Task Force Leader\nduty,County,,,77,\n",
        )
    )
    assert [(u.agency, u.station, u.kind, u.type, u.cross_staffed) for u in plan.units] == [
        ("Oak", "2", "engine", 6, "a"),
        ("Oak", "2", "engine", 2, "a"),
        ("Alder", "1", "tender", None, ""),
    ]
    assert [(s.agency, s.side) for s in plan.stations] == [("Oak", "west"), ("Alder", "east"), ("Birch", "")]
    assert plan.station("Oak").position.lat == 30.5
    assert [(p.agency, p.roles, p.accounts, p.qualifications) for p in plan.people] == [
        ("Oak", ("officer", "admin"), {"slack": "U01"}, ("STEN", "TFLD")),
        ("County", ("member",), {"telegram": "77"}, ()),
    ]


def test_every_error_is_reported_at_once_with_file_row_and_fix(folder):
    found = errors(
        folder(
            '[coverage]\nmils = 4\n[kinds]\nboat = { lable = "boat" }\n',
            units=UNITS
            + "Alder,1,E1,engine,1,30.6,-97.8\nAlder,1,e1,engine,1,,\n\nAlder,2,E2,engin,,-97.8,30.6\n"
            + "Alder,3,E3,engine,9,10170000,3120000\nAlder,4,B4,boat,,30.6,97.8\n",
            people=PEOPLE + "ic,Alder,oficer,U01,1.23E+09,\nIC,Alder,member,U01,,\n",
        )
    )
    expected = [
        ("county.toml line 5", "coverage.mils", '"miles"'),
        ("county.toml line 7", "kinds.boat.label", "missing"),
        ("county.toml line 7", "kinds.boat.lable", '"label"'),
        ("units.csv row 3", "duplicate of row 2", "Remove"),
        ("units.csv row 5", "swapped", "Exchange"),
        ("units.csv row 5", '"engin"', '"engine"'),
        ("units.csv row 6", "projected", "WGS 84"),
        ("units.csv row 6", 'no type "9"', "1, 2, 3"),
        ("units.csv row 7", "97.8", "-97.8"),
        ("people.csv row 2", '"oficer"', '"officer"'),
        ("people.csv row 2", "1.23E+09", "as Text"),
        ("people.csv row 3", 'name "IC"', "row 2"),
        ("people.csv row 3", 'slack_id "U01"', "row 2"),
    ]
    assert len(found) == len(expected)
    for line, parts in zip(found, expected, strict=True):
        assert all(part in line for part in parts), line


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("williamson", "base", 'line 3: There is no preset "base". Use one of:'),
        ("America/Chicago", "America/Chicgo", 'Did you mean "America/Chicago"?'),
        ("America/Chicago", "EST", 'Did you mean "America/New_York"?'),
        ("America/Chicago", "America", "is not the name of a time zone"),
        ('"williamson"', "williamson", 'line 3: "preset = williamson" cannot be read'),
        ('name = "Doña County"', "", '"name" is missing'),
    ],
)
def test_the_three_keys_are_checked(folder, plain, old, new, message):
    [error] = errors(folder(county=plain["county.toml"].replace(old, new)))
    assert message in error


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("miles = 3", "Put it under [coverage]"),
        ("[coverage]\nmiles = -1", "greater than 0"),
        ("coverage = 3", "should be a [section]"),
        ("[[units]]\nname = 'E1'", "List them in units.csv"),
        ("[words]\nwagon = 'engin'", 'Did you mean "engine"?'),
        ("[words]\nwagon = 3", 'The meaning of "wagon"'),
        ("[packages.a]\nfamily = 'b'\nparts = [{ kind = 'boat' }]", '"boat", which is not a kind'),
        ("[packages.a]\nfamily = 'b'\nparts = [{ kind = 'engine', types = [9] }]", "no such type"),
        ("[packages.a]\nfamily = 'b'", "has no parts"),
        ("[packages.'task force']\nleader = 'TFLX'", 'Did you mean "TFLD"?'),
    ],
)
def test_rules_are_checked(folder, rules, message):
    [error] = errors(folder(rules))
    assert message in error


def test_gaps_in_cover_are_warnings(folder):
    found = warnings(
        folder(
            "[agency_words]\nafd = 'Aldr'",
            units=UNITS
            + "Alder,1,E1,engine,1,30.6,-97.8\nAlder,2,E2,engine,1,30.7,-97.8\nBirch,1,E3,engine,1,,\n"
            + "Cedar,1,E4,engine,1,39.6,-97.8\n",
            people=PEOPLE
            + "ic,Alder,officer,U01,,EMT\nbirch,Birch,officer,,@birch,\ncedar,Ceder,officer,U02,,\n",
        )
    )
    for expected in (
        "units.csv row 4: Birch station 1 has no coordinates",
        "units.csv row 5: Cedar station 1 is 615 miles",
        'never fill a "wildland strike team": it needs 3 x engine of type 4/5/6, and has 0',
        '"structural strike team": it needs a person with the qualification TFLD.',
        'row 2: The qualification "EMT"',
        'row 3: The telegram_id "@birch"',
        "Birch has no officer with an id",
        '"Ceder", which has no station. Did you mean "Cedar"?',
        "Cedar has no officer,",
        "No coordinator or dispatcher",
        '"Aldr", which is no agency',
    ):
        assert expected in found
    assert "Alder has no officer" not in found


def test_a_file_that_cannot_be_read_draws_no_warnings_about_what_it_may_hold(folder):
    inspection = inspect_plan(folder(people=b""))
    assert (len(inspection.errors), inspection.warnings) == (1, ())


def test_a_misspelt_optional_column_is_not_dropped_in_silence(folder, plain):
    people = plain["people.csv"].replace("slack_id", "slak_id")
    assert 'no "slack_id" column. Rename "slak_id"' in warnings(folder(people=people))
