"""One-time codes: eight characters that are hard to misread, with a digit so that none is a word."""

import re
import secrets

_LETTERS, _DIGITS = "ABCDEFGHJKMNPQRSTVWXYZ", "23456789"
_TYPED = re.compile(
    r"(?:/aid |in a direct message to toneout, type: |or in telegram, open: )?"
    r"/?(?P<verb>(?:start|join|link|enroll?|code):? )?(?:https://t\.me/\w+\?start=)?"
    r"(?P<first>[a-z0-9]{4})(?P<dash>[-\u2010-\u2015 ]?)(?P<second>[a-z0-9]{4})[.!]?",
    re.IGNORECASE,
)
_EITHER = f"[{_LETTERS}{_DIGITS}]"
_WITHIN = re.compile(rf"\b{_EITHER}[{_DIGITS}]{_EITHER}{{2}}[-\u2010-\u2015]?{_EITHER}{{4}}\b", re.IGNORECASE)
# What a code picks up on its way through chat, e-mail or a text message.
_WRAPPING = re.compile("[`*_\"'“”‘’<>()\u200b\u2060\ufeff]")


def new_code() -> str:
    return "".join(secrets.choice(_DIGITS if n == 1 else _LETTERS + _DIGITS) for n in range(8))


def shown(code: str) -> str:
    return f"{code[:4]}-{code[4:]}"


def _match(line: str) -> re.Match[str] | None:
    return _TYPED.fullmatch(" ".join(_WRAPPING.sub("", line).split()))


def read_code(line: str) -> str | None:
    found = _match(line)
    code = (found["first"] + found["second"]).upper() if found else ""
    return code if any(character.isdigit() for character in code) else None


def is_surely_a_code(line: str) -> bool:
    """For someone who is enrolled, whose "eta 1420" or "start 2 helos" is no attempt at one."""
    found = _match(line)
    code = read_code(line)
    return bool(
        found and code and code[1] in _DIGITS and found["dash"] != " " and (found["verb"] or found["dash"])
    )


def may_hold_a_code(line: str) -> bool:
    """Anywhere in the line, or as the whole of it, however it is spaced."""
    found, code = _match(line), read_code(line) or ""
    whole = found and code and (found["verb"] or _WITHIN.fullmatch(code))
    return bool(_WITHIN.search(_WRAPPING.sub("", line)) or whole)
