"""What the readers of life safety tell each other, and their caller, about one line."""

from enum import Flag, auto


class Found(Flag):
    NOTHING = 0
    ALARM = auto()
    SHORT_COUNT = auto()
    POSSIBLE_EMERGENCY = auto()
    SAFETY_ORDER = auto()
    """To evacuate, or to stop work."""
    CALL_FOR_LAW = auto()
    QUESTION = auto()
    WHOLE_LINE = auto()
    """No other reader need see it."""

    TOLD_COMMAND = ALARM | POSSIBLE_EMERGENCY | SAFETY_ORDER
