import shutil
from datetime import date

import pytest

from storage.plans import EXAMPLE, load_plan

FOURTH = ["2026-07-04", "2026-07-04 00:00:00", "2026/7/4", "7/4/26", "7/4/2026", "46207"]
FOURTH += ["4 Jul 2026", "4-Jul-26", "July 4, 2026"]


@pytest.mark.parametrize(
    ("typed", "read"), [*((each, date(2026, 7, 4)) for each in FOURTH), ("13/7/2026", None), ("yes", None)]
)
def test_a_date_is_read_as_a_spreadsheet_writes_it(tmp_path, typed, read):
    folder = shutil.copytree(EXAMPLE, tmp_path / "county")
    (folder / "people.csv").write_text(f'name,agency,roles,trained\nduty,County,coordinator,"{typed}"\n')

    assert load_plan(folder).people[0].trained == read
