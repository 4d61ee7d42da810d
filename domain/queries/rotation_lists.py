"""Who is on each rotation list, in what order, and who of them could go."""

from collections import Counter
from datetime import UTC, date, datetime, time, timedelta

from domain.model.county import County
from domain.model.resources import Need, Resource
from domain.model.rotation import Rotation
from domain.model.rules.rotation import RotationList
from domain.queries.availability import status_of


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
        resources = [u.resource for u in county.plan.units if county.plan.suits(u.resource, rules.need)]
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


def is_away(county: County, name: str, member: str, resources: list[Resource]) -> bool:
    """Off the list, or out of service. Being out on a call is no absence."""
    broken = all(county.readiness_of(resource).condition == "out_of_service" for resource in resources)
    return broken or member in state_of(county, name).off_until


def can_go(county: County, name: str, member: str, resources: list[Resource]) -> bool:
    free = any(status_of(county, resource) == "available" for resource in resources)
    return free and member not in state_of(county, name).off_until


def in_season(county: County, name: str, rules: RotationList, now: datetime) -> bool:
    season = state_of(county, name).season
    if season != "by_date" or rules.season is None:
        return season != "off"
    return _within(rules.season, now.astimezone(county.plan.zone).date())


def season_turns_at(county: County, rules: RotationList, now: datetime) -> datetime | None:
    if rules.season is None:
        return None
    today = now.astimezone(county.plan.zone).date()
    first, last = (
        [date.fromisoformat(f"{year}-{day}") for year in (today.year, today.year + 1)] for day in rules.season
    )
    day = min(day for day in (*first, *(end + timedelta(days=1) for end in last)) if day > today)
    return datetime.combine(day, time(), county.plan.zone).astimezone(UTC)


def _within(season: tuple[str, str], day: date) -> bool:
    (first, last), today = season, f"{day:%m-%d}"
    return first <= today <= last if first <= last else not last < today < first
