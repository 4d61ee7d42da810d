"""After a change: pages for a raised level, fills posts, gives designators, and asks for consent."""

from domain.coordination.posts import (
    COMMAND,
    STANDING_BY,
    duty_officers,
    fits,
    level_of,
    posts_wanted,
    scene_posts_are_released,
    unfilled,
    why_no_post,
)
from domain.events import coordination
from domain.events.activation import Paged, ParticularsSet
from domain.events.ledger import Ledger
from domain.events.ordering import UnableToFill
from domain.events.units import Reported
from domain.model.incident import Incident
from domain.model.reasons import Reason
from domain.model.request import Request
from domain.model.rules.coordination import Level
from domain.queries import coordinators
from domain.queries.availability import unavailable


def page_on_escalation(ledger: Ledger) -> None:
    for event in list(ledger.events):
        if isinstance(event, ParticularsSet) and event.particulars.level and ledger.plan.coordination.levels:
            page_those_unanswered(ledger, ledger.county.incidents[event.incident])


def page_those_unanswered(ledger: Ledger, incident: Incident) -> bool:
    """False if there is nobody left to page."""
    county = ledger.county
    answered = (*incident.page.acknowledged_by, *incident.team.responders, incident.commander)
    people = tuple(
        n
        for n in coordinators.to_page(county, incident)
        if n not in answered and ledger.reachable(county.people[n])
    )
    if people:
        ledger.record(Paged(incident=incident.number, people=people))
    return bool(people)


def fill_posts(ledger: Ledger) -> None:
    county = ledger.county
    for incident in county.open_incidents:
        if level := level_of(county, incident):
            _note_responders(ledger, incident)
            _assign_posts(ledger, incident, level)
        if county.plan.coordination.designator:
            _give_designator(ledger, incident)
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
                person
                and person.agency == event.resource.agency
                and coordinators.is_member(ledger.plan, person)
            )
            if riding and event.by not in (*team.responders, *team.posts):
                ledger.record(coordination.Responding(incident=incident.number, person=event.by))


def _assign_posts(ledger: Ledger, incident: Incident, level: Level) -> None:
    county, team = ledger.county, incident.team
    answered = (county.people[name] for name in incident.page.acknowledged_by if name in county.people)
    people = [
        p
        for p in answered
        if coordinators.is_member(county.plan, p) and not why_no_post(county, ledger.now, incident, p)
    ]
    qualified = [person.name for person in people if "coordinator" in person.roles]
    in_line = qualified if level.command == "first to acknowledge" else team.on_scene
    command = (
        team.command if team.command in qualified else next((n for n in in_line if n in qualified), None)
    )

    posts = {name: post for name, post in team.placed.items() if name in (p.name for p in people)}
    posts |= {command: COMMAND} if command else {}
    named = {post.name for post in level.posts}
    posts = {p.name: team.posts[p.name] for p in people if team.posts.get(p.name) in named} | posts
    for post in posts_wanted(incident, level):
        for person in people:
            room = list(posts.values()).count(post.name) < post.count
            travelling = person.name in team.on_scene and not post.at_scene
            if room and person.name not in posts and not travelling and fits(county, person, post):
                posts[person.name] = post.name
    others = "on radio" if scene_posts_are_released(incident) else level.others
    posts = {p.name: posts.get(p.name, others if p.name in qualified else STANDING_BY) for p in people}

    if (posts, command) != (team.posts, team.command):
        changed = tuple(name for name, post in posts.items() if team.posts.get(name) != post)
        ledger.record(
            coordination.PostsFilled(incident=incident.number, posts=posts, command=command, changed=changed)
        )


def _give_designator(ledger: Ledger, incident: Incident) -> None:
    county = ledger.county
    team = incident.team
    if len(team.designators) >= team.officers_wanted or not incident.page.acknowledged_by:
        return
    approvers = [p for p in duty_officers(county, incident) if p.name not in team.designators]
    name = next((n for n in incident.page.acknowledged_by if n in (p.name for p in approvers)), None)
    if name is None:
        return
    in_use = {
        who: sign
        for i in county.open_incidents
        if incident.sees(i)
        for who, sign in i.team.designators.items()
    }
    signs = (f"{county.plan.coordination.designator}{n}" for n in range(1, len(in_use) + 2))
    sign = in_use.get(name) or next(sign for sign in signs if sign not in in_use.values())
    ledger.record(coordination.Designated(incident=incident.number, person=name, designator=sign))


def ask_for_consent(ledger: Ledger) -> None:
    """A place that only a coordinator could fill goes to the command coordinator before it is offered."""
    if not ledger.plan.coordination.levels:
        return
    for event in list(ledger.events):
        if isinstance(event, UnableToFill | coordination.ConsentAnswered):
            incident = ledger.county.incidents[event.incident]
            wanted_for = incident.team.wanted_for
            number = event.request if isinstance(event, UnableToFill) else wanted_for.get(event.person)
            if number and incident.open:
                _ask_to_spare(ledger, incident, incident.request(number))
    for incident in ledger.county.open_incidents:
        for name, number in list(incident.team.wanted_for.items()):
            person = ledger.county.people.get(name)
            places = (place for place in incident.request(number).places if place.open)
            gone = person and ledger.county.commitment_of(person.resource, incident)
            if gone or not (person and any(p.need.position in person.qualifications for p in places)):
                ledger.record(coordination.ConsentEnded(incident=incident.number, person=name))


def _ask_to_spare(ledger: Ledger, incident: Incident, request: Request) -> None:
    county, team = ledger.county, incident.team
    stuck = [p.need.position for p in request.places if p.open and p.unable and p.need.position]
    coordinating_here = Reason(code="coordinating", about=incident.name)
    for position in dict.fromkeys(stuck):
        qualified = [person for person in county.people.values() if position in person.qualifications]
        asked = sum(
            p.name in team.wanted_as and team.wanted_for.get(p.name) == request.number for p in qualified
        )
        held_back = [
            person.name
            for person in qualified
            if person.name not in team.wanted_as and team.wanted_for.get(person.name) != request.number
            if unavailable(county, person.resource, incident) == coordinating_here
        ]
        # Those with no post of their own can be spared first, and the command coordinator last.
        spare = ("on radio", "to the scene", None)
        held_back.sort(key=lambda name: (name == team.command, team.posts.get(name) not in spare))
        for name in held_back[: max(stuck.count(position) - asked, 0)]:
            role = county.plan.positions.get(position, position)
            ledger.record(
                coordination.ConsentAsked(
                    incident=incident.number, person=name, role=role, by=request.by, request=request.number
                )
            )
