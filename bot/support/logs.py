"""Sets up logging to standard error, with every token removed."""

import json
import logging
import re
import traceback
from collections.abc import Sequence
from datetime import UTC, datetime
from urllib.parse import quote

# Telegram's token is part of every URL, and a Socket Mode URL carries a ticket.
_TOKEN_SHAPES = r"x(?:ox[a-z]|app)-[\w-]{6,}|\d{5,}(?::|%3A)[\w-]{20,}|(?<=ticket=)[\w-]+"


class Redacting(logging.Formatter):
    """Works on the finished line, so that tracebacks and other libraries' messages are covered."""

    def __init__(self, secrets: Sequence[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")
        spellings = {spelling for secret in secrets for spelling in (secret, quote(secret, safe=""))}
        known = map(re.escape, sorted(spellings, key=len, reverse=True))
        self._secret = re.compile("|".join([*known, _TOKEN_SHAPES]))

    def format(self, record: logging.LogRecord) -> str:
        return self._secret.sub("[token]", super().format(record))


class RedactingJson(Redacting):
    """One object on each line. Values are cleaned before they are quoted, which could disguise a token."""

    def format(self, record: logging.LogRecord) -> str:
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "platform": getattr(record, "platform", ""),
            "message": record.getMessage(),
            "error": self.formatException(record.exc_info) if record.exc_info else "",
        }
        clean = {name: self._secret.sub("[token]", value) for name, value in fields.items() if value}
        return json.dumps(clean, ensure_ascii=False)


def logger(name: str) -> logging.Logger:
    """The name is in each line, where people filter on it, so it stays the same when its module moves."""
    return logging.getLogger(f"bot.{name}")


def start_logging(secrets: Sequence[str], *, as_json: bool = False) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(RedactingJson(secrets) if as_json else Redacting(secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    logging.captureWarnings(True)


def log_fault(log: logging.Logger, what: str, error: BaseException) -> None:
    """For an error whose text may hold a token or what someone typed: only its kind and where it arose."""
    where = "".join(traceback.format_tb(error.__traceback__))
    log.error("%s, with %s at:\n%s", what, type(error).__name__, where.rstrip())
