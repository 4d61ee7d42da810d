"""Reads the settings from the environment and then from `.env`."""

import io
import os
import re
from pathlib import Path

from dotenv.parser import parse_stream
from pydantic import BaseModel, Field, SecretStr
from rapidfuzz import fuzz, process

from storage.plans import read_text

# Also as a shell, the Windows prompt or PowerShell would have it.
_ASSIGNMENT = re.compile(r"(?:export\s+|set\s+|\$env:)?(?P<name>\w+)\s*[=:\t]\s*(?P<value>.*)", re.IGNORECASE)
_WRAPPING = " \t\r\n\u00a0\u200b\"'“”‘’"
_ALIKE = 85
"""Of 100: enough for a slip or a dropped word, and too much for another program's settings."""


class SettingsError(Exception):
    """The message is one line: the setting at fault, and the fix."""


class Settings(BaseModel):
    plan: Path | None = Field(None, alias="TONEOUT_PLAN")
    database_url: str = Field("sqlite:///toneout.db", alias="TONEOUT_DATABASE_URL", repr=False)
    listen: str = Field("127.0.0.1:8080", alias="TONEOUT_LISTEN")
    slack_bot_token: SecretStr = Field(SecretStr(""), alias="SLACK_BOT_TOKEN")
    slack_app_token: SecretStr = Field(SecretStr(""), alias="SLACK_APP_TOKEN")
    slack_signing_secret: SecretStr = Field(SecretStr(""), alias="SLACK_SIGNING_SECRET")
    slack_api_url: str = Field("https://slack.com/api/", alias="SLACK_API_URL")
    telegram_bot_token: SecretStr = Field(SecretStr(""), alias="TELEGRAM_BOT_TOKEN")
    telegram_api_url: str = Field("https://api.telegram.org", alias="TELEGRAM_API_URL")
    apprise_urls: SecretStr = Field(SecretStr(""), alias="TONEOUT_APPRISE_URLS")
    heartbeat_url: SecretStr = Field(SecretStr(""), alias="TONEOUT_HEARTBEAT_URL")
    per_minute: str = Field("60", alias="TONEOUT_MESSAGES_PER_MINUTE")
    log_format: str = Field("json", alias="TONEOUT_LOG_FORMAT")

    @property
    def secrets(self) -> list[str]:
        given = [value.get_secret_value() for _, value in self if isinstance(value, SecretStr) and value]
        return [*given, *self.gateways]

    @property
    def gateways(self) -> list[str]:
        return self.apprise_urls.get_secret_value().split()

    @property
    def heartbeat(self) -> str:
        url = self.heartbeat_url.get_secret_value()
        if url and not re.fullmatch(r"https?://[^\s/]+\S*", url):
            raise SettingsError("TONEOUT_HEARTBEAT_URL is not a web address. Begin it with https://.")
        return url

    @property
    def rate_limit(self) -> int:
        if not re.fullmatch("[0-9]{1,6}", self.per_minute):
            raise SettingsError(
                f"TONEOUT_MESSAGES_PER_MINUTE is “{self.per_minute}”. Give a whole number, or 0 for no limit."
            )
        return int(self.per_minute)

    @property
    def logs_as_json(self) -> bool:
        if self.log_format.lower() not in ("json", "text"):
            raise SettingsError(f"TONEOUT_LOG_FORMAT is “{self.log_format}”. Give json or text.")
        return self.log_format.lower() == "json"

    @property
    def plan_folder(self) -> Path:
        if self.plan is None:
            raise SettingsError("TONEOUT_PLAN is not set. Give the folder that holds county.toml.")
        return Path(os.path.expanduser(self.plan))

    @property
    def address(self) -> tuple[str, int]:
        host, _, port = self.listen.rpartition(":")
        if not (port.isascii() and port.isdigit() and int(port) <= 65535):
            raise SettingsError(f"TONEOUT_LISTEN is “{self.listen}”. Give host:port, as in 127.0.0.1:8080.")
        return host.strip("[]") or "127.0.0.1", int(port)


def load_settings(file: Path = Path(".env")) -> Settings:
    # Notepad adds ".txt" to the name, and Windows then hides it.
    found = next((path for path in (file, file.with_name(f"{file.name}.txt")) if os.path.isfile(path)), None)
    values = (_saved(found) if found else {}) | dict(os.environ)
    tidied = {name: value.strip(_WRAPPING) for name, value in values.items()}
    return Settings.model_validate({name: value for name, value in tidied.items() if value})


def _saved(file: Path) -> dict[str, str]:
    """A line at a time, so that one slip cannot swallow the lines below it. Errors never quote a value."""
    known = [field.alias or name for name, field in Settings.model_fields.items()]
    saved: dict[str, str] = {}
    strays: dict[str, int] = {}
    for number, line in enumerate(read_text(file).split("\n"), 1):
        if not (found := _ASSIGNMENT.fullmatch(line.replace("\u200b", "").strip())):
            continue
        name, written = found["name"].upper(), found["value"]
        if name not in known:
            strays[name] = number
        elif (value := _value(written)) is None:
            raise SettingsError(
                f"{file.name} line {number}: the quotation marks round {name} do not match. Remove them."
            )
        elif value:
            # A blank left over from the example does not undo a line added above it.
            saved[name] = value
    unset = [name for name in known if name not in saved and name not in os.environ]
    for stray, number in strays.items():
        if meant := process.extractOne(stray, unset, scorer=fuzz.ratio, score_cutoff=_ALIKE):
            raise SettingsError(f"{file.name} line {number}: {stray} is not a setting. Rename it {meant[0]}.")
    return saved


def _value(written: str) -> str | None:
    if written.startswith("#"):
        return ""
    # In quotation marks, the backslashes of a Windows path would be read as tabs and line ends.
    literal = written.replace("\\", "\\\\") if written.startswith(('"', "'")) else written
    return next(parse_stream(io.StringIO(f"name={literal}"))).value
