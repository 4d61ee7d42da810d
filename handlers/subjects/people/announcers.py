from collections.abc import Iterator, Mapping

from domain.model.plan import Person
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Effect, Invite, Notice, RemoveFromChannels
from handlers.messages.rooms import SLACK


def channel_changes(turn: Turn, before: Mapping[tuple[str, str], Person]) -> Iterator[Effect]:
    """`before` is the directory's accounts as the turn found them."""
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
