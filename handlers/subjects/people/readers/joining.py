"""Reads all that a stranger can do, which is to use a code or ask to join, and the answer to that request."""

from typing import get_args

from domain.model.plan import Role
from domain.model.values import Refused
from domain.people.commands.invitations import LONGEST_NAME
from domain.people.commands.join_requests import ApproveJoinRequest, AskToJoin, RefuseJoinRequest
from handlers.dialogue import button_data
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import button, short_name, tap
from handlers.language import join_codes, names
from handlers.language.phrases import any_of
from handlers.messages.cards import Card
from handlers.messages.inbound import Inbound, Source, Tapped, Typed
from handlers.messages.wording import printable
from handlers.subjects.people.cards import welcome
from handlers.subjects.people.readers.invitations import use_code

MOST_AGENCIES = 40
_JOIN = any_of("join|enrol|enroll|ask to join|sign up")


def stranger(reading: Reading, inbound: Inbound) -> None:
    """No reply to a stranger names an incident."""
    source, line = inbound.source, inbound.text if isinstance(inbound, Typed) else ""
    action = inbound.action.split(":") if isinstance(inbound, Tapped) else [""]
    scan = reading.scan(line[:200])
    if code := join_codes.read_code(line):
        use_code(reading, code)
    elif action[0] == "join":
        _ask_to_join(
            reading,
            source,
            next((a for a in reading.plan.agencies if [short_name(a)] == action[1:]), None),
            "",
        )
    elif scan.take(_JOIN):
        agency = names.read_agency(scan)
        _ask_to_join(reading, source, agency, scan.rest() if scan.eat("as") else "")
    else:
        reading.outcome = "refused"
        reading.reply(welcome())


def _ask_to_join(reading: Reading, source: Source, agency: str | None, name: str) -> None:
    if agency is None:
        reading.outcome = "asked"
        buttons = tuple(button(a, "join", short_name(a)) for a in reading.plan.agencies[:MOST_AGENCIES])
        reading.reply(
            Card("Which agency are you with?", footer="Or type: join AGENCY as NAME", buttons=buttons)
        )
        return
    name = printable(" ".join((name or source.display_name).split()))[:LONGEST_NAME].lstrip("# ")
    if not any(letter.isalpha() for letter in name):
        raise Refused("I need your name too.", f"Type: join {agency} as NAME")
    reading.do(AskToJoin(platform=source.platform, user=source.user, name=name, agency=agency))
    reading.reply(
        Card(f"Your request to join {agency} has gone to its officers.", ("I will tell you the answer.",))
    )


@tap("join")
def _already_enrolled(reading: Reading, arguments: list[str]) -> None:
    raise Refused(f"You are already enrolled, as {reading.person.name}.", "For what you can type: help")


@tap("admit")
def _answer_tapped(reading: Reading, arguments: list[str]) -> None:
    number, answer = int(arguments[0]), arguments[1]
    if answer == "no":
        reading.do(RefuseJoinRequest(number=number))
    elif role := next((role for role in get_args(Role) if role == answer != "admin"), None):
        reading.do(ApproveJoinRequest(number=number, role=role))
    else:
        listed_as = button_data.named(reading.county.people, answer, "person")
        reading.do(ApproveJoinRequest(number=number, listed_as=listed_as))
