"""Which coordination posts an incident needs, who may hold them, and who is coordinating it."""

from collections import Counter
from datetime import datetime

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.rules.coordination import Level, Post
from domain.model.values import Refused
from domain.queries import coordinators

COMMAND = "command coordinator"
STANDING_BY = "standing by"
ANOTHER_OFFICER = "another duty officer"


def level_of(county: County, incident: Incident) -> Level | None:
    return county.plan.coordination.levels.get(incident.level or 0)


def unfilled(county: County, incident: Incident) -> dict[str, int]:
    level, held = level_of(county, incident), Counter(incident.team.posts.values())
    team = incident.team
    if team.scene_released_at:
        return {}
    short = {} if level is None or team.command else {COMMAND: 1}
    short |= {post.name: post.count - held[post.name] for post in posts_wanted(incident, level)}
    if team.officers_wanted > 1:
        short[ANOTHER_OFFICER] = team.officers_wanted - len(team.designators)
    return {name: n for name, n in short.items() if n > 0}


def scene_posts_are_released(incident: Incident) -> bool:
    return incident.team.released_at_level == incident.level


def posts_wanted(incident: Incident, level: Level | None) -> list[Post]:
    return (
        [p for p in level.posts if not (p.at_scene and scene_posts_are_released(incident))] if level else []
    )


def why_no_post(county: County, now: datetime, incident: Incident, person: Person) -> str | None:
    if coordinators.is_responder(county, incident, person):
        return "already on the response"
    if person.name in incident.team.released and scene_posts_are_released(incident):
        return "released"
    lapsed = [] if person.name in incident.team.placed else coordinators.lapses(county, person, now)
    return f"lapsed: {'; '.join(lapsed)}" if lapsed else None


def fits(county: County, person: Person, post: Post) -> bool:
    if not (post.holders in person.qualifications if post.holders else "coordinator" in person.roles):
        return False
    anyone_assigned = any(post.assigned in each.qualifications for each in county.people.values())
    return not anyone_assigned or post.assigned in person.qualifications


def duty_officers(county: County, incident: Incident) -> list[Person]:
    return [p for p in county.directory.approvers if not coordinators.is_responder(county, incident, p)]


def acting_coordinator(county: County, incident: Incident) -> str | None:
    """Whoever is coordinating it: a duty officer before a dispatcher, and the first to answer."""
    answered = [name for name in incident.page.acknowledged_by if name not in incident.commanders]
    approvers = {person.name for person in county.directory.approvers}
    return next(iter([*incident.team.designators, *(n for n in answered if n in approvers), *answered]), None)


def require_level(county: County, incident: Incident) -> Level:
    if (level := level_of(county, incident)) is None:
        raise Refused(f"{incident.name} has no activation level, and so no posts.")
    return level
