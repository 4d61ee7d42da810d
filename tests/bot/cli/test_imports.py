"""The commands that need no database start quickly, because they load little of the program."""

import subprocess
import sys

import pytest

from storage.plans import EXAMPLE

LISTING = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from bot.cli import main
main()
"""
HEAVY = {
    *("slack_sdk", "slack_bolt", "telegram", "aiohttp", "httpx", "sqlalchemy", "alembic"),
    *("handlers", "bot.engine", "storage.db", "highspy", "numpy", "fpdf", "PIL"),
}


@pytest.mark.parametrize(
    ("arguments", "shown", "also_spared"),
    [
        (["--help"], "Usage", {"domain", "storage", "pydantic"}),
        (["check"], "The plan can be used", set()),
        (["check", "--plan", str(EXAMPLE), "--json"], '"stations"', set()),
    ],
    ids=["help", "check", "check as JSON"],
)
def test_no_chat_sdk_database_handlers_or_solver_is_loaded(
    arguments, shown, also_spared, tmp_path, monkeypatch
):
    monkeypatch.delenv("TONEOUT_PLAN", raising=False)

    run = subprocess.run(
        [sys.executable, "-c", LISTING, *arguments], cwd=tmp_path, capture_output=True, text=True, check=True
    )

    loaded = set(run.stderr.splitlines()[-1].split())
    assert shown in run.stdout
    assert "bot.cli" in loaded
    assert loaded & (HEAVY | also_spared) == set()
