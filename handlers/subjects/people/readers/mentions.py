"""Turns an @-mention into the name that the county knows the person by."""

import re
from dataclasses import replace

from domain.model.county import County
from domain.model.plan import Person
from domain.people.commands.chats import NoteUsername
from handlers.dialogue.context import Context
from handlers.messages.inbound import Edited, Inbound, Mention, Typed


def resolved(county: County, inbound: Inbound) -> Inbound:
    """The @ stays, so that a person who is called after their agency is not read as the agency."""
    if not isinstance(inbound, Typed | Edited) or not inbound.mentions:
        return inbound
    talk = bool(inbound.source.chat) and not inbound.addressed
    done, rest = "", inbound.text
    for mention in inbound.mentions:
        found = re.search(rf"@{re.escape(mention.shown)}(?!\w)", rest)
        if found is None:
            continue
        words = found[0]
        if person := _person(county, inbound.source.platform, mention):
            words = f"@{person.name}"
        elif mention.user and not talk:
            # Quoted words are never read, so a stranger is not taken for an enrolled namesake.
            words = '"{}"'.format(words.replace('"', "'"))
        done, rest = done + rest[: found.start()] + words, rest[found.end() :]
    return replace(inbound, text=done + rest)


def _person(county: County, platform: str, mention: Mention) -> Person | None:
    directory = county.directory
    user = mention.user or directory.usernames.get(platform, {}).get(mention.shown.casefold(), "")
    return directory.with_account(platform, user)


def note_username(context: Context) -> None:
    if (source := context.source) and source.user:
        enrolled = context.sender is not None
        context.do(
            NoteUsername(
                platform=source.platform, user=source.user, username=source.username, enrolled=enrolled
            )
        )
