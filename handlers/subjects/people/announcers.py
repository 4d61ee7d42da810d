"""Announces enrolments, requests to join and changes of role, and keeps Slack's channels in step."""

from collections.abc import Iterator, Mapping

from domain.events.people import Enrolled, JoinDecided, JoinRequested, PersonChanged, Removed
from domain.model.plan import Person
from domain.people.commands.join_requests import approvers
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Effect, Invite, Live, Notice, RemoveFromChannels
from handlers.messages.rooms import SLACK, TELEGRAM, bound_chats, group_for
from handlers.messages.wording import listed, present


@announces(Enrolled)
def _enrolled(turn: Turn, event: Enrolled) -> Iterator[Notice]:
    person, platform = event.person, event.platform.title()
    welcome = Card(
        f"You are enrolled as {person.name}, {listed(person.roles)} of {person.agency}",
        present(
            f"{person.agency}'s offers will come here. Keep notifications on."
            if "officer" in person.roles
            else None,
            f"Linked: {listed(name.title() for name in person.accounts)}."
            if len(person.accounts) > 1
            else None,
        ),
        buttons=(button("What I can do", "menu"),),
    )
    yield Notice(welcome, people=(person.name,))
    if event.by and event.by != person.name:
        yield Notice(
            Card(f"{person.name} ({person.agency}) is now on {platform}"), people=(event.by,), quiet=True
        )


@announces(JoinRequested)
def _join_requested(turn: Turn, event: JoinRequested) -> Iterator[Notice]:
    for person in approvers(turn.county, event.join.agency):
        yield Notice(Live("join", 0, about=f"{event.join.number}:{person.name}"), people=(person.name,))


@announces(JoinDecided)
def _join_decided(turn: Turn, event: JoinDecided) -> Iterator[Notice]:
    join = turn.county.directory.enrolment.requests[event.number]
    if not event.approved:
        card = Card(f"Your request to join {join.agency} was not approved.", ("Speak to your officer.",))
        yield Notice(card, account=(join.platform, join.user))


@announces(PersonChanged)
def _changed(turn: Turn, event: PersonChanged) -> Iterator[Notice]:
    person = event.person
    card = Card(
        f"{person.name} is now {listed(person.roles)} of {person.agency}",
        present(
            f"Qualified as {listed(person.qualifications)}." if person.qualifications else None,
            *_staffing_warnings(turn, person),
        ),
        footer=f"Changed by {event.by}",
    )
    yield Notice(card, sender=True, people=turn.others(person.name))


@announces(Removed)
def _removed(turn: Turn, event: Removed) -> Iterator[Notice]:
    person = event.person
    groups = group_for(turn.county, TELEGRAM) or bound_chats(turn.county, TELEGRAM)
    lines = present(
        *_staffing_warnings(turn, person),
        "I am taking them out of the Slack channels, and will tell you if I cannot."
        if SLACK in person.accounts
        else None,
        "They can still read any Telegram group that they are in, until you take them out of it."
        if groups and TELEGRAM in person.accounts
        else None,
    )
    yield Notice(Card(f"{person.name} is removed, and can no longer act", lines), sender=True)


def _staffing_warnings(turn: Turn, person: Person) -> Iterator[str]:
    officers = turn.county.directory.officers(person.agency)
    if person.agency in turn.plan.fire_agencies and not any(map(turn.reachable, officers)):
        yield f"{person.agency} has no officer on chat, so the coordinator will have to phone it."
    now = turn.county.people.get(person.name)
    for incident in turn.county.open_incidents:
        if incident.commander == person.name and not (now and (now.coordinates or "officer" in now.roles)):
            yield f"{incident.name} needs another commander: set commander NAME"


def channel_changes(turn: Turn, before: Mapping[tuple[str, str], Person]) -> Iterator[Effect]:
    """For accounts that came or went, by chat or by a new plan. `before` is how the turn found them."""
    directory = turn.county.directory
    if (now := directory.accounts) is before:
        return
    report_to = (turn.sender.name,) if turn.sender else tuple(admin.name for admin in directory.admins)
    for (platform, user), person in before.items():
        if platform == SLACK and (platform, user) not in now:
            yield RemoveFromChannels(user, person.name, report_to)
    new = [person.name for account, person in now.items() if account[0] == SLACK and account not in before]
    for incident in turn.county.open_incidents:
        if taking_part := tuple(name for name in new if name in incident.participants):
            yield Invite(incident.number, taking_part)


def still_in_channels(name: str, reason: str, report_to: tuple[str, ...]) -> Notice:
    card = Card(
        f"{name} may still be able to read Toneout's Slack channels",
        (f"Cause: {reason}.", "Take them out by hand, or have a Slack admin deactivate their account."),
    )
    return Notice(card, people=report_to)
