"""Roles and people, as they are named in a line."""

from domain.model.plan import Person, Role
from domain.model.values import Refused
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import Phrases, table
from handlers.language.scanner import NotUnderstood, Scanner

ROLES: Phrases[Role] = table(
    {
        "member": "member|firefighter",
        "officer": "officer",
        "coordinator": "coordinator|duty officer",
        "dispatcher": "dispatcher",
        "admin": "admin|administrator",
    },
    slips=True,
)


def read_roles(scan: Scanner) -> list[Role]:
    roles: list[Role] = []
    while True:
        before = scan.at
        scan.eat("and", ",") if roles else scan.eat("as", "to", ":")
        scan.eat("a", "an")
        if (role := scan.take(ROLES)) is None:
            scan.at = before
            return roles
        roles.append(role)


def require_person(turn: Turn, scan: Scanner, usage: str) -> Person:
    if person := turn.person if scan.eat("me") else names.read_person(scan, turn.county.people.values()):
        return person
    if scan.done:
        raise Refused("Say who.", f"Try: {usage}")
    typed = scan.rest()
    near = names.nearest(typed, list(turn.county.people))
    raise NotUnderstood(
        f"I know nobody by the name in “{typed}”.", f"{near} To see everyone, type: people".strip()
    )
