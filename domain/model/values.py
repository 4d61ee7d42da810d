"""The small types that every subject shares."""

from typing import Annotated, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

Text: TypeAlias = str
"""Stands for what somebody typed, which is stored once, apart from the journal. Rules never read it."""

AUTOMATIC = "Toneout"
"""Stands where a person's name would, for what the plan does by itself."""
Minutes = Annotated[float, Field(gt=0, le=10_000)]
Span = Annotated[float, Field(ge=0, le=10_000)]
"""A length of time in a rule, where zero turns the rule off."""


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Refused(Exception):
    """The input cannot be acted on. The message names the cause; `hint` gives a way forward."""

    def __init__(self, cause: str, hint: str = "", *, field: str = "", quoting: str | None = None) -> None:
        """`quoting` is the typed words that the cause quotes. A line that was sent too soon has none."""
        self.cause = "That line stops short, so nothing was done." if quoting == "" else cause
        super().__init__(self.cause)
        self.hint = hint
        self.field = field
        """Which of the values given is at fault, so that a form can point to it."""


class NotEnrolled(Refused):
    def __init__(self) -> None:
        super().__init__("You are not enrolled in Toneout, so nothing was done.")
