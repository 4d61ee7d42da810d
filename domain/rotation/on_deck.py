"""Works out who on a rotation list could go, and whether the list is in season."""

from datetime import UTC, date, datetime, time, timedelta

from domain.model.county import County
from domain.model.resources import Resource
from domain.model.rules.rotation import RotationList
from domain.queries.availability import status_of
from domain.queries.rotation_lists import state_of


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
