"""An incident's divisions and groups, and each supervisor's span of control."""

from collections import Counter

from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.scene import OPERATIONS

TOP = "Command"
"""The supervisor of everything while there is no operations chief."""


def is_division(role: str) -> bool:
    """Divisions, exposures and groups are named with a capital, and staff positions without."""
    return role[:1].isupper()


def divisions(incident: Incident) -> list[str]:
    staffed = (role for role, holders in incident.scene.roles.items() if holders and is_division(role))
    return sorted({*staffed, *(a.division for a in incident.active_assignments if a.division)})


def spans(incident: Incident) -> Counter[str]:
    """How many report to each supervisor. Units in staging or on the way report to nobody yet."""
    counts = Counter(a.division for a in incident.active_assignments if a.division)
    loose = sum(
        a.presence == "on_scene" and not (a.division or a.resource.is_person)
        for a in incident.active_assignments
    )
    above = len(divisions(incident))
    counts[OPERATIONS if incident.scene.holder(OPERATIONS) else TOP] = loose + above
    return counts


def narrow_spans(plan: Plan, incident: Incident) -> list[str]:
    """The supervisors who have too few to need one."""
    if not plan.scene.least_span:
        return []
    counts = spans(incident)
    supervised = filter(incident.scene.holder, (OPERATIONS, *divisions(incident)))
    return [name for name in supervised if counts[name] < plan.scene.least_span]
