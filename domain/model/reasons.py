"""Why a resource is not asked or sent, as a code that rules can test, with the words for each code."""

from typing import Literal

from domain.model.assignment import Condition
from domain.model.values import Frozen

ReasonCode = (
    Condition
    | Literal[
        "committed",
        "booked",
        "busy",
        "crew_elsewhere",
        "in_command",
        "coordinating",
        "not_in_plan",
        "being_asked",
        "crew_being_asked",
        "declined",
        "no_answer",
        "unreached",
        "chat_down",
        "host_agency",
        "opens_hole",
        "not_state_agency",
        "off_list",
        "had_turn",
        "one_each",
        "cancelled",
        "filled",
        "not_needed",
        "incident_closed",
    ]
)

_WORDS: dict[ReasonCode, str] = {
    # It cannot go.
    "rehab": "rehab",
    "contaminated": "contaminated",
    "out_of_service": "out of service",
    "committed": "already committed to {}",
    "booked": "already booked for {}",
    "busy": "on another call",
    "crew_elsewhere": "without its crew, who are on {}",
    "in_command": "in command of {}",
    "coordinating": "coordinating {}",
    "not_in_plan": "no longer in the plan",
    # It could go, but is passed over.
    "being_asked": "being asked",
    "crew_being_asked": "its crew is being asked for {}",
    "declined": "declined",
    "no_answer": "did not answer",
    "unreached": "could not be reached",
    "chat_down": "its chat service is down",
    "host_agency": "the host agency is not asked",
    "opens_hole": "kept back, as its going would open a hole in coverage at {}",
    "not_state_agency": "not an agency that fills state engine orders",
    "off_list": "off the {} list",
    "had_turn": "has had its turn on this order",
    "one_each": "each agency is asked for one",
    # There is no place for it.
    "cancelled": "cancelled",
    "filled": "filled by another",
    "not_needed": "no longer needed",
    "incident_closed": "incident closed",
}


class Reason(Frozen):
    """Codes are stored in the journal, so they are never renamed. The words may change."""

    code: ReasonCode
    about: str = ""
    """The name of the incident, unit, list or stations that the code refers to."""

    def __str__(self) -> str:
        return _WORDS[self.code].format(self.about)
