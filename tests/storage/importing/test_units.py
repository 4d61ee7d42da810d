import pytest


def units(plan):
    return [(unit.station, unit.name, unit.kind, unit.type) for unit in plan.units]


@pytest.mark.parametrize(
    ("call_sign", "described", "kind", "number"),
    [
        ("E101", "", "engine", None),
        ("Brush 71", "", "engine", 6),
        ("T01", "", "aerial", None),
        ("T01", "Tanker", "tender", None),
        ("Tender 1", "T", "tender", None),
        ("Alder WT-2", "", "tender", None),
        ("Brush 1", "Engine", "engine", 6),
        ("Brush 1", "Type 3", "engine", 3),
        ("Brush 1", "Truck", "engine", 6),
        ("E1", "2", "engine", 2),
        ("4512", "Type III Engine", "engine", 3),
        ("4512", "Rescue Pumper", "engine", None),
        ("4512", "Pumper/Tanker", "tender", None),
        ("4512", "Light and Air", "air_supply", None),
        ("4512", "Rescue Boat", "boat", None),
        ("M1", "EMS Supervisor", "ems_supervisor", None),
        ("4512", "Type 6", "engine", 6),
        ("4512", "Fuel Truck", "utility", None),
        ("4512", "Hose Tender", "utility", None),
        ("4512", "Stake Truck", "stake_truck", None),
        ("Alder Truck 1", "", "aerial", None),
        ("X1", "Drone", "drone", None),
    ],
)
def test_the_kind_comes_from_the_type_column_or_the_call_sign(imported, call_sign, described, kind, number):
    plan, _ = imported(units=f"Dept,Unit,Type\nAlder,{call_sign},{described}\n")
    assert units(plan) == [("1", call_sign, kind, number)]


def test_t_is_a_tender_where_the_aerials_are_ladders_unless_told(imported):
    roster = "Unit\nL1\nT1\n"
    plan, printed = imported(units=roster)
    assert plan.units[1].kind == "tender"
    assert "T means tender" in printed
    assert imported(units=roster, kinds={"T": "aerial"})[0].units[1].kind == "aerial"


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("E1, L1; Medic 1", ["E1", "L1", "Medic 1"]),
        ("E-4 T-2 BC-5", ["E-4", "T-2", "BC-5"]),
        ("Engine 1\nBrush Truck 2", ["Engine 1", "Brush Truck 2"]),
        ("Engines 1 & 2", ["Engine 1", "Engine 2"]),
        ("E70/59", ["E70", "E59"]),
        ("Engine/Rescue 3 and Air and Light 3", ["Engine/Rescue 3", "Air and Light 3"]),
        ("Engine 3 (Type 3)", ["Engine 3"]),
        ("2 engines and a tender", ["Engine 7", "Engine 7B", "Tender 7"]),
        ("Engine, Engine 7, Medic x2", ["Engine 7B", "Engine 7", "Medic 7", "Medic 7B"]),
    ],
)
def test_a_station_may_list_its_units(imported, cell, names):
    plan, _ = imported(stations=f'District,Station,Apparatus\nAlder,7,"{cell}"\n')
    assert [unit.name for unit in plan.units] == names


def test_a_station_may_count_its_units(imported):
    plan, printed = imported(
        stations="Station,Battalion,# Engines,Staffing,Sled,Brush Trucks,Tanker,Bays,Chief\n"
        "Station 4,1,2,6,,1,X,3,on leave\nStation 5,2,0,3,1,,,2,vacant\nStation 6,2,,3,,,,2,vacant\n"
    )
    assert units(plan) == [
        ("4", "Engine 4", "engine", None),
        ("4", "Engine 4B", "engine", None),
        ("4", "Brush Truck 4", "engine", 6),
        ("4", "Tanker 4", "tender", None),
        ("5", "Sled 5", "sled", None),
    ]
    assert len(plan.stations) == 3
    assert 'Ignored: "Battalion", "Staffing", "Bays", "Chief"' in printed


def test_columns_may_count_each_type(imported):
    plan, _ = imported(units="Agency,Station,Type 1 Engines,Type 3 Engines\nAlder,1,1,1\n")
    assert [unit.type for unit in plan.units] == [1, 3]


def test_a_number_under_a_kind_may_be_a_call_sign(imported):
    plan, _ = imported(stations="Station,Engine,Ladder\n3,3,\n12,12,L4\n14,14,\n")
    assert [unit.name for unit in plan.units] == ["Engine 3", "Engine 12", "L4", "Engine 14"]


def test_a_row_may_count_one_kind(imported):
    plan, _ = imported(units="Agency,Station,Apparatus Type,Qty\nAlder,1,Pumper,2\nAlder,1,Tanker,0\n")
    assert [unit.name for unit in plan.units] == ["Pumper 1", "Pumper 1B"]


def test_units_that_share_a_number_are_told_apart_by_kind(imported):
    plan, _ = imported(units="Agency,Unit No,Type\nAlder,1,Engine\nAlder,1,Tanker\nAlder,4512,Engine\n")
    assert [unit.name for unit in plan.units] == ["Engine 1", "Tanker 1", "4512"]


def test_columns_are_found_by_their_cells_where_headings_say_nothing(imported):
    plan, _ = imported(
        units="id,code,station,category,name_x,name_y\n"
        "1,M1,1,Medical Support,Alder Fire Department,Medic\n2,X2,2,Fire Suppression,Birch VFD,Engine\n"
    )
    assert [(u.agency, u.name, u.kind) for u in plan.units] == [
        ("Alder", "M1", "ambulance"),
        ("Birch", "X2", "engine"),
    ]


def test_each_row_that_cannot_be_used_is_named(imported):
    plan, printed = imported(
        units="Apparatus list\n\nAgency,Station,Unit,Status\nAlder,1,E1,\nAlder,1,E-1,\nAlder,1,ZZ9,\n"
        ",1,E2,\nAlder,1,E3,Sold\nAlder,1,E4,,extra\nSource: the county,,,\n"
    )
    assert units(plan) == [("1", "E1", "engine", None)]
    assert [line.split()[2] for line in printed.partition("Not used:\n")[2].splitlines()[:-2]] == [
        f"{row}:" for row in range(5, 11)
    ]


def test_a_name_written_once_covers_the_rows_below(imported):
    plan, _ = imported(units="Agency,Station,Unit\nAlder,1,E1\n,,B1\n,2,E2\nBirch,,\n,5,E5\n,,M5\n")
    assert [(u.agency, u.station) for u in plan.units] == [
        ("Alder", "1"),
        ("Alder", "1"),
        ("Alder", "2"),
        ("Birch", "5"),
        ("Birch", "5"),
    ]
    assert len(plan.stations) == 3


def test_a_vast_cell_is_cut_short_and_reported(imported):
    plan, printed = imported(units=f"Dept,Unit\n{'x ' * 60_000},E1\nAlder,E2\n")
    assert [unit.name for unit in plan.units] == ["E2"]
    assert "row 2: A cell is over 1,000 characters" in printed


def test_a_description_gives_the_kind_of_a_numbered_unit(imported):
    plan, _ = imported(units="Unit ID,Description\n4501,2019 Pumper 1500 GPM\n4521,3000 Gallon Tanker\n")
    assert units(plan) == [("1", "4501", "engine", None), ("1", "4521", "tender", None)]


def test_a_list_of_units_may_run_across_columns(imported):
    plan, _ = imported(units="Dept,Station,Unit 1,Unit 2,Unit 3\nAlder,1,E1,Tanker 1,L1\nAlder,2,,M2,\n")
    assert [(u.station, u.name) for u in plan.units] == [
        ("1", "E1"),
        ("1", "Tanker 1"),
        ("1", "L1"),
        ("2", "M2"),
    ]


def test_ticks_are_not_units_where_the_file_is_said_to_have_none(imported):
    stations = "Station,Has Hazmat\n1,Y\n2,N\n"
    assert [unit.name for unit in imported(stations=stations)[0].units] == ["Hazmat 1"]
    assert imported(stations=stations, columns={"unit": ""})[0].units == ()


def test_a_units_status_is_never_passed_over(imported):
    plan, printed = imported(units="Unit,Status\nE1,Sold 2021\nE2,Out of Service\nE3,Reserve\n")
    assert [unit.name for unit in plan.units] == ["E2", "E3"]
    assert 'row 3: Its status is "Out of Service". It is kept as available' in printed
    assert "1 reserve units may be sent" in printed
