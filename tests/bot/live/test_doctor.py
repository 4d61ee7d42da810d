"""`toneout doctor`, through the real SDKs."""

import asyncio
import logging
import re
import sqlite3
from contextlib import closing

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.delivery import diagnostics
from bot.platforms.telegram.platform import TelegramPlatform
from bot.support.settings import Settings

WRONG_SLACK, WRONG_APP, WRONG_TELEGRAM = "xoxb-wrong-secret", "xapp-wrong-secret", "123456:wrong-secret"


@pytest.fixture
def doctor(fakes, tmp_path, monkeypatch):
    """Returns the lines that fail or warn, and keeps all that was printed as `doctor.printed`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logging.root, "handlers", [])

    async def run(**changes):
        env = {field.alias: None for field in Settings.model_fields.values()} | fakes.env | changes
        # On a thread, because it has a loop of its own and the fakes need this one.
        result = await asyncio.to_thread(CliRunner().invoke, app, ["doctor"], env=env, catch_exceptions=False)
        run.printed, lines = result.stdout, result.stdout.splitlines()
        for secret in (
            "wrong-secret",
            fakes.slack.bot_token,
            fakes.slack.app_token,
            fakes.telegram.token[11:],
        ):
            assert secret not in result.output
        failed = any(line.startswith("FAIL") for line in lines)
        assert result.exit_code == failed
        assert lines[-1].startswith("NOT READY" if failed else "Ready")
        return [line for line in lines[:-1] if not line.startswith("ok") and "No phone has" not in line]

    return run


def use_chat(fakes, setting, chat):
    fakes.edit("county.toml", '"williamson"', f'"williamson"\n[chat]\n{setting} = "{chat}"')


async def test_all_is_well_and_nothing_is_sent_taken_or_made(fakes, doctor, tmp_path):
    use_chat(fakes, "telegram_group", fakes.telegram.add_group(forum=True).id)

    assert await doctor() == []

    for found in ("The plan loads", "every scope", "Socket Mode", "as @toneout_bot", "group is set up"):
        assert found in doctor.printed
    assert {call.method for call in fakes.slack.calls} == {"auth.test", "apps.connections.open", "dnd.info"}
    assert {c.method for c in fakes.telegram.calls} == {"getMe", "getWebhookInfo", "getChat", "getChatMember"}
    assert (fakes.slack.link.sockets_opened, fakes.slack.refusals) == (0, [])
    assert not (tmp_path / "toneout.db").exists()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"SLACK_BOT_TOKEN": WRONG_SLACK}, "Slack refused SLACK_BOT_TOKEN"),
        ({"SLACK_APP_TOKEN": WRONG_APP}, "Slack refused SLACK_APP_TOKEN"),
        ({"SLACK_BOT_TOKEN": WRONG_APP, "SLACK_APP_TOKEN": WRONG_SLACK}, "are swapped"),
        ({"SLACK_APP_TOKEN": ""}, "Set SLACK_APP_TOKEN for Socket Mode"),
        ({"SLACK_APP_TOKEN": "", "SLACK_SIGNING_SECRET": "wrong-secret", "TONEOUT_LISTEN": "x"}, "host:port"),
        ({"TELEGRAM_BOT_TOKEN": WRONG_TELEGRAM}, "Telegram rejected TELEGRAM_BOT_TOKEN"),
        ({"TELEGRAM_BOT_TOKEN": "wrong-secret"}, "TELEGRAM_BOT_TOKEN is not a bot token"),
        ({"SLACK_BOT_TOKEN": "", "SLACK_APP_TOKEN": "", "TELEGRAM_BOT_TOKEN": ""}, "Set SLACK_BOT_TOKEN"),
        ({"TONEOUT_PLAN": ""}, "TONEOUT_PLAN is not set"),
        ({"TONEOUT_PLAN": "elsewhere"}, "no such folder"),
        ({"TONEOUT_DATABASE_URL": "toneout.db"}, "not a URL"),
        ({"TONEOUT_DATABASE_URL": "sqlite://"}, "a restart would lose it"),
        ({"TONEOUT_DATABASE_URL": "sqlite:///nowhere/toneout.db"}, "cannot be made"),
        ({"TONEOUT_DATABASE_URL": "sqlite:///example/units.csv/toneout.db"}, "cannot be made"),
        ({"TONEOUT_DATABASE_URL": "sqlite:///example/county.toml"}, "not a database"),
        ({"TONEOUT_DATABASE_URL": "mysql://county:wrong-secret@127.0.0.1/toneout"}, "not mysql"),
    ],
)
async def test_a_wrong_setting_is_one_failure_that_names_it(doctor, changes, cause):
    (line,) = await doctor(**changes)

    assert line.startswith("FAIL")
    assert cause in line


async def test_every_fault_is_reported_at_once(fakes, doctor):
    fakes.slack.methods.scopes -= {"pins:write", "im:write"}
    fakes.telegram.webhook = True
    fakes.edit("units.csv", "Ladder 1,aerial", "Ladder 1,zeppelin")

    plan, scopes, webhook = await doctor()

    assert "units.csv row 4" in plan
    assert "lacks the scopes im:write, pins:write" in scopes
    assert "webhook" in webhook
    assert "NOT READY: 3 to fix" in doctor.printed


async def test_slack_over_http_says_what_it_cannot_prove(doctor):
    assert await doctor(SLACK_APP_TOKEN="", SLACK_SIGNING_SECRET="s", TONEOUT_LISTEN="127.0.0.1:8123") == []

    assert "only a message from it can prove" in doctor.printed
    assert "port 8123" in doctor.printed


@pytest.mark.parametrize(
    ("setting", "standing", "expected"),
    [
        ("telegram_group", {"admin": False}, "FAIL.*Manage Topics.*Pin Messages"),
        (
            "telegram_group",
            {"withheld": ["can_manage_topics"]},
            "FAIL.*: the bot needs the admin right Manage Topics.$",
        ),
        (
            "telegram_group",
            {"withheld": ["can_pin_messages"]},
            "FAIL.*: the bot needs the admin right Pin Messages.$",
        ),
        ("telegram_group", {"forum": False}, "FAIL.*Topics turned on"),
        ("telegram_group", {"kicked": True}, "FAIL.*removed from the group. Add the bot"),
        ("telegram_alerts_chat", {"admin": False}, "WARN.*privacy mode hides"),
        ("telegram_alerts_chat", {"admin": False, "muted": True}, "FAIL.*may not post"),
        ("telegram_alerts_chat", {"admin": False, "read_only": True}, "FAIL.*may not post"),
        ("telegram_alerts_chat", {"channel": True, "withheld": ["can_post_messages"]}, "FAIL.*may not post"),
    ],
)
async def test_what_the_bot_lacks_in_a_telegram_group(fakes, doctor, setting, standing, expected):
    group = fakes.telegram.add_group(forum=True)
    vars(group).update(standing)
    use_chat(fakes, setting, group.id)

    (line,) = await doctor()

    assert re.search(expected, line)


async def test_with_privacy_mode_off_the_bot_need_not_be_an_admin_even_of_an_upgraded_group(fakes, doctor):
    group = fakes.telegram.add_group(admin=False)
    use_chat(fakes, "telegram_alerts_chat", group.id)
    fakes.telegram.migrate(group, announce=False)
    fakes.telegram.privacy_mode = False

    assert await doctor() == []
    assert "privacy mode is off" in doctor.printed


@pytest.mark.parametrize(
    ("private", "archived", "causes"),
    [(False, False, []), (False, True, ["is archived"]), (True, False, ["Invite the bot"])],
)
async def test_a_slack_alerts_channel_that_the_bot_is_not_in(fakes, doctor, private, archived, causes):
    channel = fakes.slack.add_channel("alerts", private=private, with_bot=False)
    fakes.slack.channel(channel).archived = archived
    use_chat(fakes, "slack_alerts_channel", channel)

    assert all(cause in line for cause, line in zip(causes, await doctor(), strict=True))
    assert "In Slack, the alerts chat" in doctor.printed


async def test_both_platforms_down(fakes, doctor):
    fakes.slack.http_error("auth.test")
    await fakes.telegram.go_offline()

    slack, telegram = await doctor()

    assert "HTTP 503" in slack
    assert "Telegram did not answer" in telegram
    assert "units are available" in doctor.printed


async def test_a_platform_that_hangs_is_given_up(fakes, doctor, monkeypatch):
    monkeypatch.setattr(diagnostics, "TIMEOUT_SECONDS", 0.05)
    fakes.slack.delay(60)

    assert "FAIL  Slack did not answer in time. Check the network." in await doctor()


async def test_a_fault_in_one_check_leaves_the_others_and_shows_no_token(fakes, doctor, monkeypatch):
    async def broken(platform, chats):
        raise RuntimeError(fakes.telegram.token)

    monkeypatch.setattr(TelegramPlatform, "diagnose", broken)

    (line,) = await doctor()

    assert "Telegram could not be checked" in line
    assert "every scope" in doctor.printed


async def test_agencies_whose_officers_are_all_on_a_platform_that_is_not_served(doctor):
    (line,) = await doctor(TELEGRAM_BOT_TOKEN="")

    assert "Nobody is reachable at Birch, Dogwood, Hawthorn, Laurel, Pecan, Sycamore and Willow." in line


async def test_beside_a_running_bot_it_knows_what_was_said_in_chat_and_takes_nothing(live, doctor):
    await live.slack.dm(live.on_slack["ic"], "Ladder 1 out of service")
    live.edit("units.csv", "Brush 11", "Brush 12")

    (line,) = await doctor()

    assert "puts them in force with: reload" in line
    assert "Out of service: Alder Ladder 1" in doctor.printed
    assert (live.slack.link.sockets_opened, live.telegram.refusals) == (1, [])


async def test_a_bad_plan_fails_though_the_last_good_one_stays_in_force(live, doctor):
    live.edit("county.toml", "America/Chicago", "Central")

    (line,) = await doctor()

    assert line.startswith("FAIL  county.toml")
    assert "the last good plan stays in force" in doctor.printed


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("UPDATE alembic_version SET version_num = 'later'", "newer Toneout"),
        ("DROP TABLE outbox", "no such table"),
        ("DROP TABLE alembic_version", "not a Toneout database"),
    ],
)
@pytest.mark.sqlite
async def test_a_damaged_database(live, doctor, tmp_path, damage, cause):
    await live.stop()
    with closing(sqlite3.connect(tmp_path / "toneout.db", isolation_level=None)) as database:
        database.execute(damage)

    (line,) = await doctor()

    assert cause in line


@pytest.mark.sqlite
async def test_an_empty_file_is_a_database_yet_to_be_made(doctor, tmp_path):
    (tmp_path / "toneout.db").touch()

    assert await doctor() == []
    assert "will be made at the first start" in doctor.printed
