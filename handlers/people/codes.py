"""One-time codes: eight characters that are hard to misread, with a digit so that none is a word."""

import re
import secrets

_LETTERS, _DIGITS = "ABCDEFGHJKMNPQRSTVWXYZ", "23456789"
_TYPED = re.compile(
    r"/?(?P<verb>(?:start|join|link|enroll?|code)\s+)?(?:https://t\.me/\w+\?start=)?"
    r"(?P<first>[a-z0-9]{4})(?P<dash>[-–— ]?)(?P<second>[a-z0-9]{4})\.?",
    re.IGNORECASE,
)


def new_code() -> str:
    return "".join(secrets.choice(_DIGITS if n == 1 else _LETTERS + _DIGITS) for n in range(8))


def shown(code: str) -> str:
    return f"{code[:4]}-{code[4:]}"


def read_code(line: str) -> str | None:
    found = _TYPED.fullmatch(line.strip())
    code = (found["first"] + found["second"]).upper() if found else ""
    return code if any(character.isdigit() for character in code) else None


def is_surely_a_code(line: str) -> bool:
    """For someone who is enrolled, whose "eta 1420" or "start 2 helos" is no attempt at one."""
    found = _TYPED.fullmatch(line.strip())
    code = read_code(line)
    return bool(
        found and code and code[1] in _DIGITS and found["dash"] != " " and (found["verb"] or found["dash"])
    )
