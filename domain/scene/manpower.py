"""The manpower groups at an incident, and whether they make up a pool."""

from dataclasses import dataclass

from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.resources import MANPOWER


@dataclass(frozen=True)
class Pool:
    groups: list[Assignment]
    small: list[Assignment]
    """Those with too few to be a group, which do not count."""
    departments: int
    firefighters: int
    departments_short: int
    firefighters_short: int

    @property
    def enough(self) -> bool:
        return not (self.departments_short and self.firefighters_short)


def pool_of(county: County, incident: Incident) -> Pool:
    rules = county.plan.scene
    manpower = [a for a in incident.active_assignments if a.resource.kind == MANPOWER]
    groups = [a for a in manpower if (a.crew or rules.group_size) >= rules.group_size]
    departments = len({a.resource.agency for a in groups})
    people = sum(a.crew or rules.group_size for a in groups)
    small = [a for a in manpower if a not in groups]
    short = max(rules.pool_departments - departments, 0), max(rules.pool_firefighters - people, 0)
    return Pool(groups, small, departments, people, *short)
