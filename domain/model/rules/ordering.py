"""What a plan can say about ordering."""

from pydantic import NonNegativeInt, PositiveInt

from domain.model.values import Frozen, Minutes


class Ordering(Frozen):
    most_per_request: PositiveInt = 50
    ask_host_agency: bool = True
    first_team_number: NonNegativeInt = 0
    """Where the county's block of strike team numbers begins. With none, they are Strike Team 1, 2…"""
    team_numbers: PositiveInt = 25


class Thresholds(Frozen):
    """When an incident has drawn enough to tell the coordinator. Zero is never."""

    past_strike_teams: NonNegativeInt = 0
    past_single_resources: NonNegativeInt = 0
    complex_kinds: NonNegativeInt = 0


class Source(Frozen):
    """A supplier outside the county's fire agencies, such as the state, whose units are not listed."""

    kinds: tuple[str, ...] = ()
    """None stands for every kind."""
    through: str = ""
    """The agency in people.csv that takes its requests. Default: the source's own name."""
    automatic: bool = False
    """It is asked for its kinds without being named."""
    lead_hours: tuple[float, float] | None = None
    answer_minutes: Minutes | None = None
    words: tuple[str, ...] = ()
