"""Logging to standard error, with no token in it."""

import logging
import re
from collections.abc import Sequence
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


def start_logging(secrets: Sequence[str]) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Redacting(secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    logging.captureWarnings(True)
