"""The manual's examples are run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from openpyxl import Workbook
from typer.testing import CliRunner

from bot.cli import app
from storage.plans import EXAMPLE
from tests.playing import Game, example_of

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ROW = re.compile(r"^\| ([a-z-]+) \| `(.+?)` \|", re.MULTILINE)


def read(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


SECTIONS = {text.partition("\n")[0]: text for text in read("commands.md").split("\n## ")[1:]}
TABLES = SECTIONS | {guide: read(f"{guide}.md") for guide in ("officers", "duty")}


def setting_of(text):
    """A comment before a table gives its county, and the steps that come first."""
    before = "".join(re.findall(r"<!-- (.*?) -->", text, re.DOTALL)).split("\n")
    folder = example_of(before.pop(0)) if before[0].isalpha() else EXAMPLE
    return folder, "\n".join(before)


@pytest.mark.parametrize("text", TABLES.values(), ids=list(TABLES))
def test_each_table_of_commands_can_be_typed_from_top_to_bottom(text):
    (folder, before), rows = setting_of(text), ROW.findall(text)
    assert len(rows) == text.count("\n| ") - text.count("\n| Who ")

    with Game(folder=folder) as game:
        game.play(before)
        for name, line in rows:
            promised = "asked" if f"`{line}` | Asks first" in text else "done"
            assert game.play(f"{name}: {line}").outcome == promised, f"{line}: {game.sent(name)}"


def test_the_readme_goes_live_as_far_as_the_first_admins_code(tmp_path, monkeypatch):
    """`run` needs a chat service, and is followed from the set-up guide in the live tests."""
    monkeypatch.chdir(tmp_path)
    for name in ("TONEOUT_PLAN", "TONEOUT_DATABASE_URL"):
        monkeypatch.delenv(name, raising=False)
    sheets = {
        "apparatus.xlsx": [("Department", "Station", "Unit"), ("Alder", "1", "Engine 1")],
        "roster.xlsx": [("Name", "Department", "Rank"), ("north chief", "Alder", "Chief")],
    }
    for name, rows in sheets.items():
        book = Workbook()
        for row in rows:
            book.active.append(row)
        book.save(name)
    shutil.copy(ROOT / ".env.example", ".env")
    readme = PAGES[0].read_text(encoding="utf-8").replace("YOUR NAME", "north chief")
    lines = re.findall(r"^toneout ((?:init|manifest|admin)\b.*)", readme, re.MULTILINE)

    results = [CliRunner().invoke(app, shlex.split(line, comments=True)) for line in lines]

    assert [result.exit_code for result in results] == [0, 0, 0]
    assert results[-1].stdout.startswith("join ")
    assert "may be north chief" in CliRunner().invoke(app, ["admin", "north"]).stderr


def test_the_sample_script_plays():
    (script,) = re.findall(r"```drill\n(.*?)```", read("drills.md"), re.DOTALL)
    with Game() as game:
        game.play(script)

        assert game.offers()[:2] == [("Brush 11", "declined"), ("Brush 21", "accepted")]


@pytest.mark.parametrize("line", re.findall(r"^toneout (drill .*)", read("drills.md"), re.MULTILINE))
def test_the_drill_commands_run(line, monkeypatch):
    monkeypatch.chdir(ROOT)

    assert CliRunner().invoke(app, shlex.split(line)).exit_code == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_within_the_project_leads_somewhere(page):
    broken = []
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
        path, _, anchor = target.partition("#")
        file = page.parent / path if path else page
        headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE) if anchor else []
        anchors = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
        broken += [target] if not file.exists() or (anchor and anchor not in anchors) else []

    assert broken == []
