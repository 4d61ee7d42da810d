"""Which of the county's radio channels are free, and who has the others."""

from collections.abc import Sequence

from domain.model.county import County
from domain.model.incident import Incident


def first_free(county: County, incident: Incident, pool: Sequence[str]) -> str:
    usable = (channel for channel in pool if channel not in county.plan.radio.reserved)
    return next((channel for channel in usable if not user_of(county, incident, channel)), "")


def user_of(county: County, incident: Incident, channel: str) -> Incident | None:
    others = filter(incident.sees, county.open_incidents)
    return next((i for i in others if channel in (*i.channels.values(), *i.pool_channels)), None)
