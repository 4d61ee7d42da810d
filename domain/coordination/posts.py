"""Filling a level's posts as people acknowledge, and who has the command of coordination."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.coordination import officers
from domain.events import coordination
from domain.events.activation import PageAcknowledged, Paged, ParticularsSet
from domain.events.ledger import Deadline, Ledger
from domain.events.units import Reported
from domain.model.county import County
from domain.model.incident import Incident, Particulars
from domain.model.plan import Person
from domain.model.rules.coordination import Level, Post
from domain.model.values import Refused
from domain.operations.participants import join
from domain.queries import access
from domain.queries import coordinators as members
from domain.queries.access import require_command_coordinator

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
    short |= {post.name: post.count - held[post.name] for post in _wanted(incident, level)}
    if team.officers_wanted > 1:
        short[ANOTHER_OFFICER] = team.officers_wanted - len(team.designators)
    return {name: n for name, n in short.items() if n > 0}


def _scene_is_released(incident: Incident) -> bool:
    return incident.team.released_at_level == incident.level


def _wanted(incident: Incident, level: Level | None) -> list[Post]:
    return [p for p in level.posts if not (p.at_scene and _scene_is_released(incident))] if level else []


def why_no_post(ledger: Ledger, incident: Incident, person: Person) -> str | None:
    if members.is_responder(ledger.county, incident, person):
        return "already on the response"
    if person.name in incident.team.released and _scene_is_released(incident):
        return "released"
    lapsed = [] if person.name in incident.team.placed else members.lapses(ledger.county, person, ledger.now)
    return f"lapsed: {'; '.join(lapsed)}" if lapsed else None


def fill(ledger: Ledger) -> None:
    county = ledger.county
    for incident in county.open_incidents:
        if level := level_of(county, incident):
            _note_responders(ledger, incident)
            _fill(ledger, incident, level)
        if county.plan.coordination.designator:
            officers.designate(ledger, incident)
        if level or incident.team.officers_wanted > 1:
            # Level 2 has no command coordinator until one arrives, which takes as long as the drive.
            vacant = tuple(name for name in unfilled(county, incident) if name != COMMAND)
            if {*vacant} != incident.team.vacant_since.keys():
                ledger.record(coordination.VacanciesNoted(incident=incident.number, posts=vacant))


def _note_responders(ledger: Ledger, incident: Incident) -> None:
    """Whoever reports their own agency's unit as rolling or there is taken to be on it."""
    team = incident.team
    for event in list(ledger.events):
        if isinstance(event, Reported) and event.incident == incident.number and event.presence:
            person = ledger.county.people.get(event.by)
            riding = (
                person and person.agency == event.resource.agency and members.is_member(ledger.plan, person)
            )
            if riding and event.by not in (*team.responders, *team.posts):
                ledger.record(coordination.Responding(incident=incident.number, person=event.by))


def _fill(ledger: Ledger, incident: Incident, level: Level) -> None:
    county, team = ledger.county, incident.team
    answered = (county.people[name] for name in incident.page.acknowledged_by if name in county.people)
    people = [
        p for p in answered if members.is_member(county.plan, p) and not why_no_post(ledger, incident, p)
    ]
    coordinators = [person.name for person in people if "coordinator" in person.roles]
    in_line = coordinators if level.command == "first to acknowledge" else team.on_scene
    command = (
        team.command
        if team.command in coordinators
        else next((n for n in in_line if n in coordinators), None)
    )

    posts = {name: post for name, post in team.placed.items() if name in (p.name for p in people)}
    posts |= {command: COMMAND} if command else {}
    named = {post.name for post in level.posts}
    posts = {p.name: team.posts[p.name] for p in people if team.posts.get(p.name) in named} | posts
    for post in _wanted(incident, level):
        for person in people:
            room = list(posts.values()).count(post.name) < post.count
            travelling = person.name in team.on_scene and not post.at_scene
            if room and person.name not in posts and not travelling and fits(county, person, post):
                posts[person.name] = post.name
    others = "on radio" if _scene_is_released(incident) else level.others
    posts = {p.name: posts.get(p.name, others if p.name in coordinators else STANDING_BY) for p in people}

    if (posts, command) != (team.posts, team.command):
        changed = tuple(name for name, post in posts.items() if team.posts.get(name) != post)
        ledger.record(
            coordination.PostsFilled(incident=incident.number, posts=posts, command=command, changed=changed)
        )


def fits(county: County, person: Person, post: Post) -> bool:
    if not (post.holders in person.qualifications if post.holders else "coordinator" in person.roles):
        return False
    anyone_assigned = any(post.assigned in each.qualifications for each in county.people.values())
    return not anyone_assigned or post.assigned in person.qualifications


def release_from_scene(ledger: Ledger, person: Person, incident: Incident) -> None:
    """The command coordinator and the centres stay, since the county is not yet covered again."""
    access.require_command(person, incident, "release the coordinators")
    level = _require_level(ledger.county, incident)
    staying = {COMMAND, *(post.name for post in level.posts if not post.at_scene)}
    people = tuple(name for name, post in incident.team.posts.items() if post not in staying)
    if not people:
        raise Refused(
            f"{incident.name} has no coordinators at the scene or standing by.",
            "The command coordinator and the centres stay until cover is back. To end the incident: close",
        )
    ledger.record(
        coordination.CoordinatorsReleased(
            incident=incident.number, people=people, level=incident.level or 0, by=person.name
        )
    )


def _require_level(county: County, incident: Incident) -> Level:
    if (level := level_of(county, incident)) is None:
        raise Refused(f"{incident.name} has no activation level, and so no posts.")
    return level


def set_level(ledger: Ledger, person: Person, incident: Incident, level: int) -> None:
    access.require_command(person, incident, "change the level")
    if level == incident.level:
        raise Refused(f"{incident.name} is already at Level {level}.")
    ledger.record(
        ParticularsSet(incident=incident.number, by=person.name, particulars=Particulars(level=level))
    )


def page_on_escalation(ledger: Ledger) -> None:
    for event in list(ledger.events):
        if isinstance(event, ParticularsSet) and event.particulars.level and ledger.plan.coordination.levels:
            _page_the_rest(ledger, ledger.county.incidents[event.incident])


def retone(ledger: Ledger, person: Person, incident: Incident) -> None:
    access.require_command(person, incident, "page the coordinators again")
    if not _page_the_rest(ledger, incident):
        raise Refused("Everyone who can be paged by chat has answered.", "Use the radio or phone for others.")


def _page_the_rest(ledger: Ledger, incident: Incident) -> bool:
    county, have = (
        ledger.county,
        (*incident.page.acknowledged_by, *incident.team.responders, incident.commander),
    )
    people = tuple(
        n for n in members.to_page(county, incident) if n not in have and ledger.reachable(county.people[n])
    )
    if people:
        ledger.record(Paged(incident=incident.number, people=people))
    return bool(people)


def arrive(ledger: Ledger, person: Person, incident: Incident) -> None:
    _require_level(ledger.county, incident)
    if not members.is_member(ledger.plan, person):
        access.require_coordinator(person, "report as a coordinator")
    if person.name not in incident.page.acknowledged_by:
        ledger.record(PageAcknowledged(incident=incident.number, by=person.name))
        join(ledger, incident, [person.name])
    if person.name not in incident.team.on_scene:
        ledger.record(coordination.Arrived(incident=incident.number, person=person.name))


def stand_aside(ledger: Ledger, person: Person, incident: Incident) -> None:
    """They came with their own department."""
    if person.name in incident.team.posts:
        raise Refused(
            f"You hold a post at {incident.name}, so leaving it needs the command coordinator's consent.",
            "The commander asks with: assign NAME as ROLE",
        )
    if person.name not in incident.team.responders:
        ledger.record(coordination.Responding(incident=incident.number, person=person.name))


def hand_over(ledger: Ledger, person: Person, incident: Incident, to: Person) -> None:
    _require_level(ledger.county, incident)
    require_command_coordinator(person, incident, "hand coordination over")
    if to.name not in incident.team.posts or "coordinator" not in to.roles:
        why = why_no_post(ledger, incident, to) or "not a coordinator who has acknowledged"
        raise Refused(f"{to.name} is {why}, so cannot take over.", "To see who can, type: posts")
    ledger.record(coordination.HandedOver(incident=incident.number, to=to.name, by=person.name))


def place(ledger: Ledger, person: Person, incident: Incident, whom: Person, post: str) -> None:
    """By hand, which overrides pre-assignment and a lapse, but not being on the response."""
    require_command_coordinator(person, incident, "give a post")
    if not members.is_member(ledger.plan, whom) or members.is_responder(ledger.county, incident, whom):
        cause = "already on the response" if members.is_member(ledger.plan, whom) else "not a coordinator"
        raise Refused(f"{whom.name} is {cause}, so cannot hold a post.")
    if whom.name not in incident.page.acknowledged_by:
        ledger.record(PageAcknowledged(incident=incident.number, by=whom.name))
        join(ledger, incident, [whom.name])
    ledger.record(coordination.Placed(incident=incident.number, person=whom.name, post=post, by=person.name))


def deadlines(county: County) -> Iterator[Deadline]:
    patience = timedelta(minutes=county.plan.timing.question_minutes)
    for incident in county.open_incidents:
        for name, since in incident.team.consent_due.items():
            chased = coordination.ConsentChased(incident=incident.number, person=name)
            yield Deadline(since + patience, partial(Ledger.record, event=chased))
        waiting = {post: at for post, at in incident.team.vacant_since.items() if at}
        if waiting:
            overdue = coordination.VacanciesChased(incident=incident.number, posts=tuple(waiting))
            due = min(waiting.values()) + timedelta(minutes=county.plan.timing.answer_minutes)
            yield Deadline(due, partial(Ledger.record, event=overdue))
