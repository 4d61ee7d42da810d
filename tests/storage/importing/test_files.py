import csv

import openpyxl
import pytest

from storage.importing import ImportOptions, import_county, write_plan
from storage.plans import EXAMPLE, PlanError, load_plan

STATE = (
    "FDID,DEPT_NAME,STATION_NUMBER,COUNTY,STATE\n"
    "1,Alder Fire Department,1,OAK,TX\n2,Birch VFD,1,Oakland,TX\n3,Alder Fire Dept.,1,Pine,TX\n"
)


def places(plan):
    return [(station.agency, station.name) for station in plan.stations]


def test_a_plans_own_files_import_unchanged(imported):
    plan, _ = imported(units=EXAMPLE / "units.csv", people=EXAMPLE / "people.csv")
    example = load_plan(EXAMPLE)
    assert (plan.stations, plan.units, plan.people) == (example.stations, example.units, example.people)


def test_one_county_is_kept_of_a_state(imported):
    plan, printed = imported(stations=STATE, units="Dept,Unit\nAlder,E1\nBirch VFD,E2\n", county="oak county")
    assert (plan.name, plan.timezone, places(plan)) == ("Oak County", "America/Chicago", [("Alder", "1")])
    assert "Birch VFD is in another county" in printed
    with pytest.raises(PlanError, match='Did you mean "Pine"'):
        imported(stations=STATE, county="Pyne")


def test_namesakes_in_different_counties_are_not_merged(imported):
    assert imported(stations=STATE)[0].fire_agencies == ("Alder (OAK)", "Birch", "Alder (Pine)")


def test_stations_alone_make_no_unit(imported):
    plan, printed = imported(
        stations="NAME,ADDRESS,TYPE\nALDER FIRE DEPARTMENT STATION 2,1 Main,Fire Station\n"
        "BIRCH VOLUNTEER FIRE COMPANY,2 Main,Fire and Rescue\nALDER FIRE DEPARTMENT STATION 2,9 Hill,Rescue\n"
        "ALDER FIRE DEPARTMENT STATION 2,1 Main,Fire Station\n"
    )
    assert (places(plan), plan.units) == ([("Alder", "2"), ("Birch", "1"), ("Alder", "2 (2)")], ())
    assert "row 5: It repeats row 2" in printed


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("X,Y,Latitude,Longitude", "-97.5012,30.5034,30.50,-97.50"),
        ("X,Y,Latitude,Longitude", "3120000,10170000,30.5034,-97.5012"),
        ("X,Y", "-10853783.94,3568422.73"),
        ("Lat,Long", "-97.5012,30.5034"),
        ("the_geom", "POINT (-97.5012 30.5034)"),
        ("Location 1", '"1 Main\nAlder, TX\n(30.5034, -97.5012)"'),
    ],
)
def test_the_best_position_is_taken(imported, headings, cells):
    position = imported(stations=f"Station,{headings}\n1,{cells}\n")[0].stations[0].position
    assert (position.lat, position.lon) == pytest.approx((30.5034, -97.5012), abs=0.0005)


def test_state_plane_coordinates_are_left_out_and_reported(imported):
    plan, printed = imported(stations="Station,X,Y\n1,3120000,10170000\n2,3120500,10170500\n")
    assert [station.position for station in plan.stations] == [None, None]
    assert "rows 2, 3: Its coordinates look projected" in printed


def test_a_stations_name_or_type_is_not_a_unit(imported):
    plan, _ = imported(stations="Name,Type\nEngine 5,Rescue\nMedic 2,EMS\n")
    assert (places(plan), plan.units) == ([("Ours", "Engine 5"), ("Ours", "Medic 2")], ())


def test_a_roster_finds_its_stations_by_whichever_column_it_shares(imported):
    plan, _ = imported(
        stations="station_id,station_no,dept,lat,lon\n1,2,Alder FD,30.5,-97.5\n2,1,Birch FD,30.6,-97.6\n",
        units="unit,station_id\nE1,2\nE2,1\n",
    )
    assert [(u.agency, u.station, u.name) for u in plan.units] == [("Birch", "1", "E1"), ("Alder", "2", "E2")]
    assert plan.station("Birch").position.lat == 30.6


def test_station_numbers_are_not_taken_for_the_lists_ids(imported):
    plan, _ = imported(
        stations="Station ID,Station Name\n1,Station 2\n2,Station 7\n", units="Unit,Sta\nE1,1\nE2,2\n"
    )
    assert [(unit.name, unit.station) for unit in plan.units] == [("E1", "1"), ("E2", "2")]


def test_headings_cut_short_by_a_shapefile(imported):
    assert places(imported(stations="AGENCY_NAM,STATION_NU\nAlder,4\n")[0]) == [("Alder", "4")]


def test_a_column_can_be_named(imported):
    text = "P,Q,R\nAlder,North,E1\n"
    with pytest.raises(PlanError, match="Use --column station=HEADING"):
        imported(stations=text)
    plan, _ = imported(stations=text, columns={"agency": "p", "station": "Q", "unit": "R"})
    assert (places(plan), len(plan.units)) == ([("Alder", "North")], 1)
    with pytest.raises(PlanError, match='No file has a column "Z"'):
        imported(stations=text, columns={"station": "Q", "agency": "Z"})


def test_one_workbook_may_hold_everything(imported, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheets = {
        "Apparatus": [
            ["Fleet"],
            [],
            ["Department", "Station", "Call Sign", "Crew"],
            ["Alder FD", 1, "E1", 4.0],
        ],
        "Members": [["Name", "Department", "Telegram ID"], ["ic", "Alder", 5123456789]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "county.xlsx")
    plan, _ = imported(units=path, people=path)
    assert [(u.agency, u.station, u.name, u.crew) for u in plan.units] == [("Alder", "1", "E1", 4)]
    assert [(p.agency, p.accounts) for p in plan.people] == [("Alder", {"telegram": "5123456789"})]


@pytest.mark.parametrize("cell", ["XFD2", "A1048576"])
def test_a_workbook_with_a_far_stray_cell_is_refused(imported, tmp_path, cell):
    book = openpyxl.Workbook()
    book.active["A1"], book.active[cell] = "Unit", "x"
    book.save(tmp_path / "vast.xlsx")
    with pytest.raises(PlanError, match=f"cell {cell} is in use"):
        imported(units=tmp_path / "vast.xlsx")


def test_people_take_roles_from_ranks_and_lose_only_what_is_wrong(imported):
    plan, printed = imported(
        units="Agency,Unit\nAlder Fire Department,E1\n",
        people="First,Last,Dept,Rank,Telegram,Certs\nduty,one,Alder FD,Asst. Chief,1.23E+09,EMT;sten\n"
        "duty,two,Alder,Training Coordinator,77,\nduty,two,County,Dispatcher,77,\n",
    )
    assert [(p.name, p.agency, p.roles, p.accounts, p.qualifications) for p in plan.people] == [
        ("duty one", "Alder", ("officer",), {}, ("STEN",)),
        ("duty two", "Alder", ("member",), {"telegram": "77"}, ()),
        ("duty two (County)", "County", ("dispatcher",), {}, ()),
    ]
    assert "row 2: The telegram_id" in printed


def test_users_text_is_never_a_formula(tmp_path):
    (tmp_path / "in.csv").write_text('name,agency,phone\n"=SUM(1,2)",@Alder,+1 555 0100\n')
    job = ImportOptions(
        preset="williamson", fallback_name="x", people=tmp_path / "in.csv", county='Oak "\\ County'
    )
    write_plan(tmp_path / "plan", import_county(job))
    with (tmp_path / "plan/people.csv").open() as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith(("=", "+", "@"))]
    plan = load_plan(tmp_path / "plan")
    assert [(p.name, p.agency, p.phone) for p in plan.people] == [("=SUM(1,2)", "@Alder", "+1 555 0100")]
    assert plan.name == 'Oak "\\ County'


@pytest.mark.parametrize(
    "header",
    [
        "FIRE_DIST,STA_NAME,LAT_Y,LONG_X",
        "Fire Protection District,Stn Nbr,Y_Latitude,X_Longitude",
        "AgencyCode,FireStationNo,Latitude_WGS84,Longitude_WGS84",
        "stations.DEPT_NAME,stations.STATION_NO,stations.LAT,stations.LON",
    ],
)
def test_headings_are_known_by_their_words(imported, header):
    plan, _ = imported(stations=f"Our stations\n{header}\nAlder,4,30.5,-97.5\nBirch,4,30.6,-97.6\n")
    assert [(s.agency, s.name, s.position.lat, s.position.lon) for s in plan.stations] == [
        ("Alder", "4", 30.5, -97.5),
        ("Birch", "4", 30.6, -97.6),
    ]


def test_a_file_with_no_header_is_refused(imported):
    with pytest.raises(PlanError, match="It has no header"):
        imported(units="Alder,1,Engine 1\nAlder,1,Brush 1\nBirch,2,Engine 2\n")


@pytest.mark.parametrize("title", ["Alder Fire Department\nUnit,Station\n", "Unit,Station\nAlder FD,\n"])
def test_a_heading_names_the_agency_of_the_rows_under_it(imported, title):
    plan, printed = imported(units=f"{title}E1,1\n\nBirch VFD,\nUnit,Station\nE1,1\nL1,2\n")
    assert [(u.agency, u.name) for u in plan.units] == [("Alder", "E1"), ("Birch", "E1"), ("Birch", "L1")]
    assert "Not used" not in printed


def test_an_agency_with_no_details_is_not_a_heading(imported):
    plan, _ = imported(stations="Name,Address\nAlder VFD,\nBirch VFD,2 Main\n")
    assert places(plan) == [("Alder", "1"), ("Birch", "1")]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Alder Station 1|Alder Fire Station 2|Birch Station 1", "Alder/1|Alder/2|Birch/1"),
        ("Alder VFD|Birch VFD|Cedar VFD|Cedar VFD Station 2", "Alder/1|Birch/1|Cedar/1|Cedar/2"),
        ("Hillside Station 1|Harbor Station 2", "Ours/1|Ours/2"),
        ("Alder VFD Company 7|Alder VFD - Company 8|Birch Fire Company 1", "Alder/7|Alder/8|Birch 1/1"),
        ("Alder Fire - EMS Station 9|Alder Fire - EMS Company 3 - Hill", "Alder/9|Alder/3"),
        (
            "Alder FD North Station|Alder FD - Hill|Alder FD (Station 3)",
            "Alder/North Station|Alder/Hill|Alder/3",
        ),
    ],
)
def test_one_name_may_hold_the_agency_and_the_station(imported, names, expected):
    plan, _ = imported(stations="Name\n" + names.replace("|", "\n"))
    assert "|".join(map("/".join, places(plan))) == expected


def test_a_station_is_the_same_however_its_number_is_written(imported):
    plan, _ = imported(stations="Dept,Name\nAlder,Alder #11\n", units="Dept,Station,Unit\nAlder,ST11,E1\n")
    assert places(plan) == [("Alder", "11")]


def test_only_serving_officers_are_officers(imported):
    plan, _ = imported(
        people="Name,Rank,Status\na,Lieut.,\nb,Ex-Chief,\nc,Chief (Ret.),\nd,Captain,Retired\n"
    )
    assert {p.name: p.roles for p in plan.people} == {"a": ("officer",), "b": ("member",), "c": ("member",)}


def test_a_needed_column_that_is_empty_is_called_so(imported):
    with pytest.raises(PlanError, match=r'among "name" \(empty\), "agency"\.'):
        imported(people="name,agency\n,Alder\n")
