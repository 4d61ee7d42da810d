"""`.env` as people type it."""

from pathlib import Path

import pytest

from bot.support.settings import Settings, SettingsError, load_settings


@pytest.fixture
def saved(tmp_path, monkeypatch):
    for field in Settings.model_fields.values():
        monkeypatch.delenv(field.alias, raising=False)

    def load(text, name=".env"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return load_settings(tmp_path / ".env")

    return load


@pytest.mark.parametrize(
    "text",
    [
        "export SLACK_BOT_TOKEN=xoxb-1",
        "set slack_bot_token=xoxb-1",
        '$env:SLACK_BOT_TOKEN = "xoxb-1"',
        "SLACK_BOT_TOKEN: xoxb-1",
        "SLACK_BOT_TOKEN\txoxb-1",
        "\u200bSLACK_BOT_TOKEN\u00a0=\u00a0xoxb-1  # from the app's page",
        "SLACK_BOT_TOKEN='xoxb-1'\nSLACK_APP_TOKEN= # not yet",
        "SLACK_BOT_TOKEN=xoxb-1\nSLACK_BOT_TOKEN=",
        "SLACK_BOT_TOKEN=xoxb-0\nSLACK_BOT_TOKEN=xoxb-1\n# SLACK_BOT_TOKEN=xoxb-2",
        'Our settings\nOTHER="never closed\nSLACK_BOT_TOKEN=xoxb-1\nMORE="x"',
        "SLACK_BOT_TOKEN=xoxb-1\nSLACK_USER_TOKEN=x\nSLACK_APP_ID=x\nTELEGRAM_API_ID=1\nDATABASE_URL=x",
    ],
)
def test_ways_of_writing_a_setting(saved, text):
    assert saved(text).secrets == ["xoxb-1"]


@pytest.mark.parametrize("quote", ["", '"', "'"])
def test_a_windows_path_keeps_its_backslashes(saved, quote):
    assert str(saved(f"TONEOUT_PLAN={quote}\\\\hq\\toneout\\new{quote}").plan) == "\\\\hq\\toneout\\new"


def test_the_plan_may_be_in_the_home_folder(saved):
    assert saved("TONEOUT_PLAN=~/county").plan_folder == Path.home() / "county"


def test_the_name_that_notepad_gives_the_file(saved):
    assert saved("SLACK_BOT_TOKEN=xoxb-1", ".env.txt").secrets == ["xoxb-1"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("TONEOUT_DATABSE_URL=sqlite:///secret.db", "Rename it TONEOUT_DATABASE_URL"),
        ("TELEGRAM_TOKEN=1:secret", "Rename it TELEGRAM_BOT_TOKEN"),
        ('SLACK_BOT_TOKEN="xoxb-secret', "quotation marks round SLACK_BOT_TOKEN"),
    ],
)
def test_a_slip_is_named_without_its_value(saved, line, cause):
    with pytest.raises(SettingsError, match=f"line 2: .*{cause}") as raised:
        saved(f"# ours\n{line}")

    assert "secret" not in str(raised.value)
