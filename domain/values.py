"""The small types that every subject shares."""

from typing import TypeAlias

from pydantic import BaseModel, ConfigDict

Text: TypeAlias = str
"""Stands for what somebody typed, which is stored once, apart from the journal. Rules never read it."""


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Refused(Exception):
    """The input cannot be acted on. The message names the cause; `hint` gives a way forward."""

    def __init__(self, cause: str, hint: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.hint = hint
