import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from storage.plans import PlanError, inspect_plan, load_plan, read_text
from storage.plans.cells import as_text, clean
from storage.plans.coordinates import degrees

SAVINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "dos": lambda text: text.encode("cp850") + b"\x1a",
    "decomposed": lambda text: text.replace("ñ", "n\u0303"),
    "code fence": lambda text: f"```text\n{text}```\n",
    "hard spaces": lambda text: text.replace(" ", "\u00a0"),
}
LAYOUTS = {
    "semicolons": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "titles": lambda text: f"Agency list, spring\n\nsep=,\n{text}",
    "blank rows": lambda text: text.replace("\n", "\n,,\n\n"),
    "nulls": lambda text: text.replace(",,", ",<Null>,"),
    "padding": lambda text: text.replace(",", " , "),
    "header repeated": lambda text: text + text.splitlines()[0],
    "headings": lambda text: text.replace("agency", " Fire Dept Name").replace("lat,lon", "Y,X"),
    "totals": lambda text: f"{text}# checked in spring\nTotal,2\n",
    "floats": lambda text: text.replace(",1,", ",1.0,").replace("890", "890.0"),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_plan_is_the_same_however_it_was_saved(folder, plain, saving):
    saved = {name.partition(".")[0]: SAVINGS[saving](text) for name, text in plain.items()}
    assert load_plan(folder(**saved)) == load_plan(folder())


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_is_the_same_however_it_was_laid_out(folder, plain, layout):
    tables = {name: LAYOUTS[layout](plain[f"{name}.csv"]) for name in ("units", "people")}
    assert load_plan(folder(**tables)) == load_plan(folder())


def test_a_windows_letter_pasted_into_utf8_spoils_nothing_else(tmp_path):
    (tmp_path / "text").write_bytes("Cañon ".encode() + "Peña".encode("cp1252"))
    assert read_text(tmp_path / "text") == "Cañon Peña"


def test_a_doubtful_encoding_is_reported(folder, plain):
    people = plain["people.csv"].replace("duty", "дежурный").encode("cp1251")
    assert "people.csv: It is not UTF-8" in str(inspect_plan(folder(people=people)).warnings[0])


@pytest.mark.parametrize(
    ("units", "message"),
    [
        (b"", "units.csv: It is empty"),
        (None, "no such file"),
        (bytes(range(256)) * 4, "not a text file"),
        (b"PK\x03\x04 broken", "not a workbook"),
        ("agency,unit\nAlder,E1\n", 'row 1: There is no "kind" column'),
        ("agency,unit,kind,kind\n", 'two "kind" columns'),
        ('agency,unit,kind\nAlder,E1,"engine\nAlder,E2,engine', "row 2: A quotation mark is never closed"),
        ("agency,unit,kind\nAlder, Inc,E1,engine\n", "row 2: It has more cells"),
        ("agency,unit,kind\n" + "Alder,E1,engine\n" * 20_001, "limit is 20,000 rows"),
        (b"x" * 5_000_001, "limit is 5 MB"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_file_that_cannot_be_read_says_why(folder, units, message):
    with pytest.raises(PlanError, match=message):
        load_plan(folder(units=units))


@pytest.mark.parametrize(
    "cell", ["-97.5", "-97,5", "−97.5", "97.5 W", "W97.5", "(97.5)", "-9.75E+01", "97°30'00\"W", "-97 30"]
)
def test_degrees_in_any_usual_form(cell):
    assert degrees(cell) == -97.5


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.text("'=+-@\"1a ", max_size=6).map(clean))
def test_text_is_written_as_no_formula_and_reads_back(text):
    assert not as_text(text).startswith(("=", "+", "-", "@"))
    assert clean(as_text(text)) == text
