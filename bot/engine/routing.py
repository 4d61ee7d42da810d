"""Finds the chats that a notice goes to. Nobody gets it twice on one platform."""

from collections.abc import Iterator
from dataclasses import replace

from bot.engine.outbox_items import OutboxItem
from domain.model.incident import Incident
from handlers.dialogue import sounds
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Effect, Invite, Notice, OpenRoom, RemoveFromChannels
from handlers.messages.rooms import (
    DRILL,
    SLACK,
    Reach,
    alerts_chat,
    chat_and_topic,
    has_room,
    in_room,
    incident_at,
)

Routed = tuple[str, OutboxItem]
"""A platform, and what goes there."""


def route(turn: Turn, reach: Reach, effect: Effect) -> list[Routed]:
    if isinstance(effect, Notice):
        return _Router(turn, reach, effect).items()
    if isinstance(effect, RemoveFromChannels):
        removal = OutboxItem("remove", effect.user, card=Card(effect.name), people=effect.report_to)
        return [(SLACK, removal)] if SLACK in reach.platforms else []
    incident = turn.county.incidents[effect.incident]
    rooms = [platform for platform in reach.platforms if has_room(turn.county, incident, platform)]
    if isinstance(effect, OpenRoom):
        return [(platform, OutboxItem("open_room")) for platform in rooms]
    return list(_invitations(turn, effect, rooms))


def _invitations(turn: Turn, invite: Invite, rooms: list[str]) -> Iterator[Routed]:
    people = tuple(name for name in invite.people if SLACK in turn.county.people[name].accounts)
    if SLACK in rooms and people:
        yield SLACK, OutboxItem("invite", people=people)


class _Router:
    def __init__(self, turn: Turn, reach: Reach, notice: Notice) -> None:
        self.turn, self.county, self.reach, self.notice = turn, turn.county, reach, notice
        self.incident = turn.county.incidents.get(notice.incident or 0)
        self.found: dict[tuple[str, str, str], OutboxItem] = {}
        self.item = OutboxItem(
            "upload" if notice.file else "send",
            card=notice.card if isinstance(notice.card, Card) else None,
            under=notice.under.key if notice.under else "",
            quiet=notice.quiet,
            pin=notice.pin,
            newest_offer=notice.newest_offer,
            file=notice.file,
        )

    def items(self) -> list[Routed]:
        notice, incident = self.notice, self.incident
        if incident and notice.room:
            self._to_room(incident)
        if incident:
            for name in notice.newcomers:
                self._to_follower(incident, name)
        for name in notice.people:
            self._to_person(name)
        if notice.account:
            self._add(notice.account[0], replace(self.item, chat=notice.account[1]))
        if notice.alerts_channel:
            for platform in self.reach.platforms:
                if chat := alerts_chat(self.county, platform):
                    self._add(platform, replace(self.item, chat=chat))
        if notice.relay:
            self._drop_echoes()
        if notice.sender:
            self._to_sender()
        return [(platform, item) for (platform, _, _), item in self.found.items()]

    def _add(self, platform: str, item: OutboxItem) -> None:
        chat, topic = chat_and_topic(platform, item.chat)
        item = replace(item, chat=chat, topic=topic) if topic else item
        self.found[platform, item.chat, item.topic] = item

    def _to_room(self, incident: Incident) -> None:
        # A mention in Slack sounds the phone. Telegram's does so only for someone who is in the group.
        mentioned = tuple(
            name
            for name in dict.fromkeys(self.notice.alert)
            if name in incident.participants and in_room(self.county, incident, SLACK, name)
        )
        item = replace(self.item, quiet=not sounds.for_the_room(self.notice))
        for platform in self.reach.platforms:
            if has_room(self.county, incident, platform):
                self._add(platform, replace(item, people=mentioned if platform == SLACK else ()))
        for name in self.reach.may_follow_directly(self.county, incident):
            self._to_follower(incident, name)
        for name in self.notice.alert:
            for platform, user in self._accounts(name).items():
                if platform != SLACK or name not in mentioned:
                    self._add(platform, replace(self.item, chat=user, person=name, quiet=False))

    def _to_follower(self, incident: Incident, name: str) -> None:
        if person := self.county.people.get(name):
            for platform in self.reach.follows_directly(self.county, incident, person):
                quiet = not sounds.for_follower(self.county, incident, self.notice, name)
                chat = self._accounts(name)[platform]
                self._add(platform, replace(self.item, chat=chat, person=name, quiet=quiet))

    def _to_person(self, name: str) -> None:
        for platform, user in self._accounts(name).items():
            self._add(platform, replace(self.item, chat=user, person=name))

    def _accounts(self, name: str) -> dict[str, str]:
        person = self.county.directory.recipient(name)
        return self.reach.accounts(self.county, person) if person else {}

    def _said_in_room(self) -> bool:
        source = self.turn.source
        return bool(source and self.incident and incident_at(self.county, source) is self.incident)

    def _drop_echoes(self) -> None:
        source, sender = self.turn.source, self.turn.sender
        self.found = {k: p for k, p in self.found.items() if not (sender and p.person == sender.name)}
        # A drill has no chat service to show the room what was typed in it.
        if source and source.platform != DRILL and self._said_in_room():
            self.found.pop((source.platform, "", ""), None)

    def _to_sender(self) -> None:
        source, sender = self.turn.source, self.turn.sender
        if source is None:
            return
        platform = source.platform
        if self.incident and self._said_in_room() and has_room(self.county, self.incident, platform):
            # The answer goes where they are looking, which need not be the request's thread.
            reply = replace(self.item, quiet=not sounds.for_reply_in_room(self.turn, self.notice))
            in_the_room = self.found.get((platform, "", ""), reply)
            self._add(platform, replace(in_the_room, under="", parent=source.reply_to))
        elif source.chat and source.message and not incident_at(self.county, source):
            here = replace(self.item, chat=source.chat, topic=source.topic, parent=source.reply_to)
            self._add(platform, replace(here, under=""))
        elif source.user:
            # Also for a slash command in some other channel, where the bot may not be a member.
            name = sender.name if sender else ""
            parent = "" if source.chat else source.reply_to
            quiet = self.notice.quiet and name not in self.notice.alert
            reply = replace(self.item, chat=source.user, person=name, under="", parent=parent, quiet=quiet)
            self._add(platform, reply)
