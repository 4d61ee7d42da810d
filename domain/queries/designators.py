"""Chooses the radio designator of a new strike team or task force."""

from itertools import count

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.request import Order

STRIKE_TEAM = "strike team"


def next_for(county: County, incident: Incident, order: Order) -> tuple[str, int]:
    """The designator, and the number that it takes from the county's block, if any."""
    package = county.plan.packages.get(order.package or "")
    if order.designator or package is None:
        return order.designator, 0
    # Across incidents, because they share the radio.
    taken = {
        r.designator for other in filter(incident.sees, county.incidents.values()) for r in other.requests
    }
    rules, letter = county.plan.ordering, _letter(county, order)
    if package.family == STRIKE_TEAM and rules.first_team_number and letter:
        block = range(rules.first_team_number, rules.first_team_number + rules.team_numbers)
        in_use = {designator.partition("-")[0] for designator in taken}
        for number in sorted(block, key=lambda n: n <= county.last_team_number):
            if str(number) not in in_use:
                return f"{number}-{letter}", 0 if incident.exercise else number
    return next(name for n in count(1) if (name := f"{package.family.title()} {n}") not in taken), 0


def _letter(county: County, order: Order) -> str:
    need = order.items[0].need
    letters = county.plan.kinds[need.kind].team_letters if need.kind in county.plan.kinds else {}
    return letters.get(min(need.types, default=0)) or letters.get(0, "")
