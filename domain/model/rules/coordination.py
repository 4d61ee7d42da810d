"""What a plan can say about its coordinators: levels, posts, duty officers and credentials."""

from typing import Literal

from pydantic import NonNegativeInt, PositiveInt

from domain.model.values import Frozen, Span


class Post(Frozen):
    """A job that a coordinator holds during an incident."""

    name: str
    count: PositiveInt = 1
    holders: str = ""
    """A position whose people fill it in place of coordinators, such as radio operators."""
    assigned: str = ""
    """A position that marks those who are pre-assigned to it. If nobody has it, anyone will do."""
    at_scene: bool = False


class Level(Frozen):
    posts: tuple[Post, ...] = ()
    by_hand: tuple[str, ...] = ()
    """Posts at the scene that are filled only when the command coordinator gives them."""
    others: Literal["on radio", "to the scene"] = "on radio"
    command: Literal["first to acknowledge", "first on scene"] = "first to acknowledge"


class Coordination(Frozen):
    levels: dict[int, Level] = {}
    dispatch_level: NonNegativeInt = 0
    """What dispatch starts when it names no level."""
    invokes: str = ""
    """The agreement that an activation is a request under."""
    channels: str = ""
    two_step_close: bool = False
    return_minutes: Span = 30
    designator: str = ""
    """With "CRC", the duty officers of concurrent incidents are CRC1, CRC2 and so on."""
    field_officer: str = ""
    never_command: bool = False
    certificates: tuple[str, ...] = ()
    appointment_days: Span = 0
    training_days: Span = 0
    meeting_days: Span = 0
