"""Who is on each rotation list, and in what order."""

from collections import Counter

from domain.model.county import County
from domain.model.resources import Need, Resource
from domain.model.rotation import Rotation
from domain.model.rules.rotation import RotationList


def lists(county: County) -> dict[str, RotationList]:
    plan = county.plan
    if not plan.outside.rotate_positions:
        return plan.rotations
    held = Counter(code for person in county.people.values() for code in person.qualifications)
    listed = {rules.position for rules in plan.rotations.values()}
    others = (code for code in plan.positions if held[code] > 1 and code not in listed)
    return plan.rotations | {code: RotationList(position=code, by="person") for code in others}


def list_for(county: County, need: Need) -> tuple[str, RotationList] | None:
    fitting = (
        (name, rules)
        for name, rules in lists(county).items()
        if need.overlaps(rules.need) or (need.kind == rules.kind and is_state_order(rules, need))
    )
    return next(fitting, None)


def is_state_order(rules: RotationList, need: Need) -> bool:
    return bool(need.types) and {*need.types} <= {*rules.state_types}


def state_of(county: County, name: str) -> Rotation:
    return county.rotations.get(name) or Rotation()


def member_for(rules: RotationList, resource: Resource) -> str:
    return resource.name if rules.by == "person" and resource.is_person else resource.agency


def resources_by_member(county: County, rules: RotationList) -> dict[str, list[Resource]]:
    """What each member could send, in the order of the plan's files."""
    if rules.position:
        resources = [p.resource for p in county.people.values() if rules.position in p.qualifications]
    else:
        resources = county.plan.units_suiting(rules.need)
    held: dict[str, list[Resource]] = {}
    for resource in resources:
        held.setdefault(member_for(rules, resource), []).append(resource)
    return held


def in_order(county: County, name: str, rules: RotationList) -> list[str]:
    turns = state_of(county, name).turns
    start = {member.casefold(): place for place, member in enumerate(rules.order)}
    return sorted(
        resources_by_member(county, rules),
        key=lambda m: (turns.get(m, 0), start.get(m.casefold(), len(start))),
    )
