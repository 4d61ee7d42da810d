"""Reads a phone cell as the one number that a text can be sent to."""

import re

from storage.plans.problems import BadValue, quoted

_REGION = "US"
_MADE_UP = re.compile(r"555-01\d\d")
"""Kept for fiction, and used in the example counties."""


def e164(cell: str) -> str:
    """As +12025550102. Raises BadValue rather than guess, because a gateway takes a wrong number too."""
    from phonenumbers import PhoneNumberFormat, PhoneNumberMatcher, format_number

    # A spreadsheet adds a decimal to a number that was typed without punctuation.
    found = [match.number for match in PhoneNumberMatcher(re.sub(r"(?<=\d{10})\.0$", "", cell), _REGION)]
    numbers = {format_number(number, PhoneNumberFormat.E164) for number in found}
    fix = "Write it with its area code, as 202-555-0102, or with + and its country code."
    if len(numbers) > 1:
        fault, fix = "holds more than one number", "Give only the mobile."
    elif any(number.extension for number in found):
        fault, fix = "has an extension", "Give a mobile."
    elif numbers:
        return numbers.pop()
    else:
        fault = "is not a full, valid number"
    raise BadValue(f"The phone {quoted(cell)} {fault}, so no text can be sent to it.", fix)


def phone_fault(cell: str, *, texting: bool = False) -> BadValue | None:
    """An example's number is let pass, unless the county is `texting` its people."""
    try:
        if cell and (texting or not _MADE_UP.fullmatch(cell)):
            e164(cell)
    except BadValue as bad:
        return bad
    return None
