"""Reads the roles, people and invitations that a line names."""

from domain.model.plan import Person, Role
from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.language import names
from handlers.language.phrases import Phrases, table
from handlers.language.scanner import NotUnderstood, Scanner

INVITE_USAGE = "invite NAME as officer for AGENCY"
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


def require_person(context: Context, scan: Scanner, usage: str) -> Person:
    if (
        person := context.person
        if scan.eat("me")
        else names.read_person(scan, context.county.people.values())
    ):
        return person
    if scan.done:
        raise Refused("Say who.", f"Try: {usage}")
    typed = scan.rest()
    near = names.nearest(typed, list(context.county.people))
    raise NotUnderstood(
        f"I know nobody by the name in “{typed}”.",
        f"{near} To see everyone, type: people".strip(),
        quoting=typed,
    )


def read_invitation(scan: Scanner) -> tuple[str, str | None, list[Role]]:
    """The name runs up to the first place from which the rest is only roles and an agency."""
    start = scan.at
    for end in range(start + 1, len(scan.words) + 1):
        scan.at = end
        scan.eat(",")
        roles = read_roles(scan)
        agency = names.read_agency(scan) if scan.eat("for", "of", "from", "in", "at", ",") else None
        roles = roles or read_roles(scan)
        if scan.done and (end == len(scan.words) or roles or agency):
            if stray := next(
                (w for w in scan.words[start + 1 : end] if w.plain in ("as", "for", "from")), None
            ):
                raise NotUnderstood(
                    f"“{scan.line[stray.start :]}” names no role or agency that I know.",
                    f"The roles are member, officer, coordinator, dispatcher and admin. Try: {INVITE_USAGE}",
                )
            return " ".join(scan.text(start, end).lstrip("@").split()), agency, roles
    raise Refused("Say who is invited.", f"Try: {INVITE_USAGE}")
