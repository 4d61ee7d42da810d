import pytest

FILES = {
    "county.toml": 'name = "Doña County"\ntimezone = "America/Chicago"\npreset = "williamson"\n',
    "units.csv": (
        "agency,station,unit,kind,type,lat,lon\n"
        "Alder,1,Engine 1,engine,1,30.61,-97.86\n"
        "Cañon,2,Tender 2,tender,,30.56,-97.83\n"
    ),
    "people.csv": (
        "name,agency,roles,slack_id,telegram_id\nic,Alder,officer,U01,\nduty,County,coordinator,,1234567890\n"
    ),
}


@pytest.fixture
def plain():
    return FILES


@pytest.fixture
def folder(tmp_path_factory):
    """A small plan, with any file replaced by name (`units=...`) or added to (`rules=...`)."""

    def make(rules="", **files):
        path = tmp_path_factory.mktemp("plan")
        contents = FILES | {"county.toml": FILES["county.toml"] + rules}
        contents |= {f"{name}.{'toml' if name == 'county' else 'csv'}": text for name, text in files.items()}
        for name, text in contents.items():
            if text is not None:
                (path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return make
