"""The arguments that a button or form sends back, which a chat app can alter.

Reading one that is missing, or as a number when it is none, refuses the input.
So any other error in a handler is a fault of ours, and is reported as one.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from domain.model.values import Refused
from handlers.dialogue.registry import short_name

T = TypeVar("T")

MOST_DIGITS = 9


class UnknownButton(Refused):
    def __init__(self) -> None:
        super().__init__("That button is not one that I know, so nothing was done.", "Type: board")


class _Argument(str):
    def __int__(self) -> int:
        if not (self.isascii() and self.isdecimal() and len(self) <= MOST_DIGITS):
            raise UnknownButton
        return int(str(self))


class _Arguments(list[str]):
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, int) and index >= len(self):
            raise UnknownButton
        return super().__getitem__(index)


def read(data: str) -> tuple[str, list[str]]:
    """The code and its arguments."""
    code, *arguments = data.split(":")
    return code, _Arguments(map(_Argument, arguments))


def chosen(options: Sequence[T], argument: str) -> T:
    """The option at the position that a button gives."""
    if int(argument) >= len(options):
        raise UnknownButton
    return options[int(argument)]


def named(names: Iterable[str], argument: str, what: str) -> str:
    """The name that a button stands for. The plan may have changed since the button was sent."""
    for name in names:
        if short_name(name) == argument:
            return name
    raise Refused(f"That {what} is no longer listed, so nothing was done.", "Type: board")
