"""Where an incident's traffic goes on each platform, and who follows it by direct message."""

from collections.abc import Callable
from dataclasses import dataclass, field

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from handlers.messages.inbound import Source

SLACK, TELEGRAM, DRILL = "slack", "telegram", "drill"
GATEWAY = "gateway"
GROUP_SETTING = "telegram_group"
ALERTS_SETTINGS = {SLACK: "slack_alerts_channel", TELEGRAM: "telegram_alerts_chat"}


@dataclass(frozen=True)
class Reach:
    """The platforms in use, and how each person can be reached on them."""

    platforms: tuple[str, ...]
    links: dict[str, str] = field(default_factory=dict)
    """By platform, the address that opens a chat with the bot. Known once the platform has started."""
    by_gateway: Callable[[Person], bool] = lambda _: False
    """Whether a text, e-mail or pager gateway has an address for them."""

    def accounts(self, county: County, person: Person) -> dict[str, str]:
        if DRILL in self.platforms:
            # A drill shows who could not be reached, unless the plan has no ids at all yet.
            without_ids = not person.accounts and not any(p.accounts for p in county.plan.people)
            return {DRILL: person.accounts.get(DRILL, person.name)} if person.accounts or without_ids else {}
        return {platform: user for platform, user in person.accounts.items() if platform in self.platforms}

    def identify(self, county: County, source: Source) -> Person | None:
        person = county.directory.with_account(source.platform, source.user)
        if person or source.platform != DRILL:
            return person
        person = county.people.get(source.user)
        return person if person and self.accounts(county, person) else None

    def may_follow_directly(self, county: County, incident: Incident) -> list[str]:
        """Leaves out the participants who are in a room on every platform that they have."""
        roomless = {platform for platform in self.platforms if not has_room(county, incident, platform)}
        if DRILL in roomless:
            return incident.participants
        outside = {name for room in incident.rooms.values() for name in room.outside}
        people = county.people
        return [
            name
            for name in incident.participants
            if name in outside or (name in people and not roomless.isdisjoint(people[name].accounts))
        ]

    def follows_directly(self, county: County, incident: Incident, person: Person) -> list[str]:
        """The platforms on which this participant gets the room's traffic as direct messages."""
        everywhere = self.accounts(county, person)
        # A room on a platform that is down shows them nothing.
        accounts = [p for p in everywhere if p not in county.outages.down] or list(everywhere)
        roomless = [p for p in accounts if not in_room(county, incident, p, person.name)]
        last = county.directory.last_platform.get(person.name)
        if last in roomless:
            return [last] if last else []
        # One copy is enough for someone who is in a room, or is on two platforms.
        return roomless[:1] if len(roomless) == len(accounts) else []


def group_for(county: County, platform: str) -> str:
    return _county_chat(county, GROUP_SETTING) if platform == TELEGRAM else ""


def alerts_chat(county: County, platform: str) -> str:
    return _county_chat(county, ALERTS_SETTINGS.get(platform, platform))


def _county_chat(county: County, setting: str) -> str:
    chosen = county.directory.county_chats.get(setting, getattr(county.plan.chat, setting, ""))
    return county.conversations.chat_now(chosen)


def has_room(county: County, incident: Incident, platform: str) -> bool:
    """Whether it has one there, or one is being made."""
    room = incident.rooms.get(platform)
    return not room.lost if room else platform != TELEGRAM or bool(group_for(county, platform))


def in_room(county: County, incident: Incident, platform: str, name: str) -> bool:
    room = incident.rooms.get(platform)
    return has_room(county, incident, platform) and not (room and name in room.outside)


def incident_at(county: County, source: Source) -> Incident | None:
    for incident in county.incidents.values():
        room = incident.rooms.get(source.platform)
        if (
            room
            and source.chat
            and (county.conversations.chat_now(room.chat), room.topic) == (source.chat, source.topic)
        ):
            return incident
    return None


def with_topic(chat: str, topic: str) -> str:
    """How a bound chat is stored."""
    return f"{chat}/{topic}" if topic else chat


def chat_and_topic(platform: str, bound: str) -> tuple[str, str]:
    chat, _, topic = bound.partition("/")
    return (chat, topic) if platform == TELEGRAM else (bound, "")


def bound_chats(county: County, platform: str) -> dict[str, str]:
    """The alerts chat and the agencies' own, without any topic, by what each is called."""
    agencies = county.directory.agency_chats
    bound = {"the alerts chat": alerts_chat(county, platform)}
    bound |= {f"{agency}'s chat": chats.get(platform, "") for agency, chats in agencies.items()}
    return {
        name: county.conversations.chat_now(chat_and_topic(platform, chat)[0])
        for name, chat in bound.items()
        if chat
    }
