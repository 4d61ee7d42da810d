"""What a plan can say about the scene."""

from pydantic import NonNegativeInt, PositiveInt

from domain.model.values import Frozen, Minutes, Span


class SceneRules(Frozen):
    span_of_control: PositiveInt = 7
    least_span: NonNegativeInt = 0
    incoming_to_secondary: bool = False
    own_vehicles: bool = True
    ask_crew_enroute: bool = False
    par_minutes: Span = 0
    chase_minutes: Minutes = 2
    """For a PAR: to the reminder, and again to the escalation."""
    bottles: NonNegativeInt = 2
    shift_hours: Span = 12
    """A crew that is called back within this of its last assignment keeps its count of bottles."""
    group_size: PositiveInt = 4
    pool_departments: PositiveInt = 4
    pool_firefighters: PositiveInt = 16
    manpower_brings: str = ""
    emergency_management: str = "Emergency Management"
    hazmat_checklist: tuple[str, ...] = ()
    evacuation_authorities: dict[str, str] = {}
    """By the extent of an evacuation, who orders it."""
    debrief: tuple[str, ...] = ()
