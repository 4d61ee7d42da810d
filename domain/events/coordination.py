"""Events of the duty officers: who is on call, their posts, hand-overs and polls."""

from datetime import datetime

from domain.events.base import Event, IncidentEvent
from domain.model.coordination import HandOver, Poll, Team
from domain.model.county import County
from domain.model.values import Text


class TeamEvent(IncidentEvent):
    def apply(self, county: County, at: datetime) -> None:
        self.change(county.incidents[self.incident].team, at)

    def change(self, team: Team, at: datetime) -> None:
        raise NotImplementedError


class PostsFilled(TeamEvent, stored_as="coordination.posts_filled"):
    posts: dict[str, str]
    command: str | None
    changed: tuple[str, ...]

    def change(self, team: Team, at: datetime) -> None:
        team.posts, team.command = dict(self.posts), self.command


class Placed(TeamEvent, stored_as="coordination.placed"):
    person: str
    post: str
    by: str

    def change(self, team: Team, at: datetime) -> None:
        team.placed[self.person] = self.post
        team.released = [name for name in team.released if name != self.person]


class HandedOver(TeamEvent, stored_as="coordination.handed_over"):
    to: str
    by: str

    def change(self, team: Team, at: datetime) -> None:
        team.command = self.to


class HandOverAsked(TeamEvent, stored_as="coordination.hand_over_asked"):
    to: str
    by: str

    def change(self, team: Team, at: datetime) -> None:
        team.hand_over = HandOver(self.to, self.by, at)


class HandOverFailed(TeamEvent, stored_as="coordination.hand_over_failed"):
    to: str
    by: str
    declined: bool

    def change(self, team: Team, at: datetime) -> None:
        team.hand_over = None


class TakenOver(IncidentEvent, stored_as="coordination.taken_over"):
    by: str
    relieved: str | None

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        # First, because the designator goes to whoever answered first.
        others = (name for name in incident.page.acknowledged_by if name not in (self.by, self.relieved))
        incident.page.acknowledged_by = [self.by, *others]
        incident.team.designators.pop(self.relieved or "", None)
        incident.team.hand_over = None


class Arrived(TeamEvent, stored_as="coordination.arrived"):
    person: str

    def change(self, team: Team, at: datetime) -> None:
        team.on_scene.append(self.person)


class Responding(TeamEvent, stored_as="coordination.responding"):
    person: str

    def change(self, team: Team, at: datetime) -> None:
        team.responders.append(self.person)
        team.designators.pop(self.person, None)


class Designated(TeamEvent, stored_as="coordination.designated"):
    person: str
    designator: str

    def change(self, team: Team, at: datetime) -> None:
        team.designators[self.person] = self.designator


class ConsentAsked(TeamEvent, stored_as="coordination.consent_asked"):
    person: str
    role: str
    by: str
    request: int = 0
    """If they are wanted for a place on a request, and not by name."""

    def change(self, team: Team, at: datetime) -> None:
        team.wanted_as[self.person], team.consent_due[self.person] = self.role, at
        team.wanted_for.pop(self.person, None)
        if self.request:
            team.wanted_for[self.person] = self.request


class ConsentChased(TeamEvent, stored_as="coordination.consent_chased"):
    person: str

    def change(self, team: Team, at: datetime) -> None:
        del team.consent_due[self.person]


class ConsentAnswered(TeamEvent, stored_as="coordination.consent_answered"):
    person: str
    role: str
    given: bool
    by: str

    def change(self, team: Team, at: datetime) -> None:
        del team.wanted_as[self.person]
        team.consent_due.pop(self.person, None)
        if self.given and self.person in team.wanted_for:
            team.spared.append(self.person)


class ConsentEnded(TeamEvent, stored_as="coordination.consent_ended"):
    """The place that they were wanted for is filled or cancelled."""

    person: str

    def change(self, team: Team, at: datetime) -> None:
        for asked in (team.wanted_as, team.consent_due, team.wanted_for):
            asked.pop(self.person, None)
        team.spared = [name for name in team.spared if name != self.person]


class VacanciesNoted(TeamEvent, stored_as="coordination.vacancies_noted"):
    posts: tuple[str, ...]

    def change(self, team: Team, at: datetime) -> None:
        team.vacant_since = {post: team.vacant_since.get(post, at) for post in self.posts}


class VacanciesChased(TeamEvent, stored_as="coordination.vacancies_chased"):
    posts: tuple[str, ...]

    def change(self, team: Team, at: datetime) -> None:
        team.vacant_since |= dict.fromkeys(self.posts)


class OfficerWanted(TeamEvent, stored_as="coordination.officer_wanted"):
    officers: int
    """How many duty officers the incident is to have in all."""
    by: str

    def change(self, team: Team, at: datetime) -> None:
        team.officers_wanted, team.vacant_since = self.officers, {}


class CoordinatorsReleased(TeamEvent, stored_as="coordination.coordinators_released"):
    people: tuple[str, ...]
    level: int
    by: str

    def change(self, team: Team, at: datetime) -> None:
        earlier = team.released if team.released_at_level == self.level else []
        team.released, team.released_at_level = [*earlier, *self.people], self.level
        team.placed = {name: post for name, post in team.placed.items() if name not in self.people}
        team.on_scene = [name for name in team.on_scene if name not in self.people]


class SceneReleased(TeamEvent, stored_as="coordination.scene_released"):
    by: str
    reason: Text = ""
    note: Text = ""

    def change(self, team: Team, at: datetime) -> None:
        team.scene_released_at = at


class OnCallSet(Event, stored_as="duty.on_call_set"):
    person: str | None
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.duty.on_call = self.person


class HeadsUp(Event, stored_as="duty.heads_up"):
    text: Text
    by: str


class PollBegan(Event, stored_as="duty.poll_began"):
    reason: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.duty.poll = Poll(self.reason, self.by, at)


class PollAnswered(Event, stored_as="duty.poll_answered"):
    agency: str
    units: tuple[str, ...]
    by: str

    def apply(self, county: County, at: datetime) -> None:
        if county.duty.poll:
            county.duty.poll.answers[self.agency] = self.units


class PollChased(Event, stored_as="duty.poll_chased"):
    def apply(self, county: County, at: datetime) -> None:
        if county.duty.poll:
            county.duty.poll.chased = True


class PollEnded(Event, stored_as="duty.poll_ended"):
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.duty.poll = None
