import pytest

from storage.importing.agencies import short_names


@pytest.mark.parametrize(
    ("legal", "said"),
    [
        ("Alder Volunteer Fire Department, Inc.", "Alder"),
        ("The Alder Creek V. F. D., Incorporated", "Alder Creek"),
        ("ALDER'S MILL FIRE & RESCUE", "Alder's Mill"),
        ("ALDER VFD", "Alder"),
        ("City of Alder Fire Dept.", "Alder"),
        ("Charter Township of Alder Fire Department", "Alder Township"),
        ("Alder County Department of Fire and Emergency Services", "Alder County"),
        ("Alder County Fire Protection District No. 12", "Alder County District 12"),
        ("Alder County Emergency Services District #3", "Alder County ESD 3"),
        ("Community Volunteer Fire Department", "Community"),
        ("Fire District #4", "Fire District 4"),
        ("Alder Rescue Squad, Inc.", "Alder Rescue Squad"),
        ("Fire Lake Fire Department", "Fire Lake"),
        ("CAL FIRE", "CAL FIRE"),
        ("Total Fire Department", "Total Fire Department"),
        ("ACFD", "ACFD"),
        ("Alder Volunteer Rescue & Fire Department", "Alder"),
        ("Alder Township Rescue Squad and Fire Department", "Alder Township"),
        ("Twin-Community Fire District", "Twin-Community"),
        ("Volunteer Fire Department of Alder", "Alder"),
        ("Alder Volunteer Firemen's Association", "Alder"),
        ("Alder Emergency Services, Inc.", "Alder"),
        ("Alder County Emergency Services", "Alder County Emergency Services"),
        ("MCALDER FIRE DEPARTMENT", "McAlder"),
    ],
)
def test_a_legal_name_becomes_what_people_say(legal, said):
    assert short_names([[legal]]) == {legal: said}


@pytest.mark.parametrize(
    "names",
    [
        {"Alder Fire Department": "Alder", "Alder Volunteer Fire Department": "Alder VFD"},
        {"Alder Fire Department": "Alder", "Alder Rural Fire Department": "Alder Rural"},
        {"City of Alder FD": "City of Alder", "Town of Alder FD": "Town of Alder"},
        {"City of Alder FD": "City of Alder", "Alder County FD": "Alder County"},
        {"Alder Fire Company No. 1": "Alder 1", "Alder Fire Company No. 2": "Alder 2"},
        {"Alder Fire Company": "Alder Fire Company", "Alder Fire Brigade": "Alder Fire Brigade"},
    ],
)
def test_different_agencies_stay_different(names):
    assert short_names([list(names)]) == names


def test_spellings_of_one_agency_are_one():
    files = [["Alder Vol. Fire Dept., Inc.", "ALDER VOLUNTEER FIRE DEPARTMENT"], ["Alder FD"], ["alder"]]
    assert set(short_names(files).values()) == {"Alder"}


def test_a_second_file_does_not_merge_what_it_tells_apart():
    names = short_names([["Alder Fire Department"], ["Alder VFD", "Alder FD"], ["Alder"]])
    assert names == {
        "Alder Fire Department": "Alder",
        "Alder FD": "Alder",
        "Alder": "Alder",
        "Alder VFD": "Alder VFD",
    }
