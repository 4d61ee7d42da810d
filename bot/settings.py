"""Settings, from the environment and then from `.env`."""

import io
import os
from pathlib import Path

from dotenv import dotenv_values
from pydantic import BaseModel, Field, SecretStr

from storage.plans import read_text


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

    @property
    def secrets(self) -> list[str]:
        return [value.get_secret_value() for _, value in self if isinstance(value, SecretStr) and value]

    @property
    def address(self) -> tuple[str, int]:
        host, _, port = self.listen.rpartition(":")
        if not (port.isascii() and port.isdigit() and int(port) <= 65535):
            raise SettingsError(f"TONEOUT_LISTEN is “{self.listen}”. Give host:port, as in 127.0.0.1:8080.")
        return host.strip("[]") or "127.0.0.1", int(port)


def load_settings(file: Path = Path(".env")) -> Settings:
    # Decoded here, because Notepad saves in four encodings.
    saved = dotenv_values(stream=io.StringIO(read_text(file)), interpolate=False) if file.is_file() else {}
    values = {name.upper(): value for name, value in saved.items()} | dict(os.environ)
    tidied = {name: (value or "").strip(" \t\r\n\u00a0\u200b\"'“”‘’") for name, value in values.items()}
    return Settings.model_validate({name: value for name, value in tidied.items() if value})
