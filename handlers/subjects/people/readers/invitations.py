"""Reads `invite`, `link`, and a one-time code."""

import re

from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.people.commands.invitations import InvitePerson, LinkAccount, RedeemCode, hash_of
from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.messages.wording import listed
from handlers.subjects.people.grammar import INVITE_USAGE, read_invitation

_SLACK_ID = re.compile(r"[UW](?=.*\d)[A-Z0-9]{6,}")
# Only in questions that release 0.2.0 stored.
_SOMEONE_NEW = any_of("someone new:")


@verb("invite")
def invite(reading: Reading, scan: Scanner) -> None:
    new = scan.take(_SOMEONE_NEW) is not None
    name, agency, roles = read_invitation(scan)
    if _SLACK_ID.fullmatch(name):
        raise Refused("Slack did not give me that person's name.", f"Type it: {INVITE_USAGE}")
    invitation = InvitePerson(
        name=name, agency=agency or reading.person.agency, roles=tuple(roles) or ("member",)
    )
    known = reading.county.directory.called(name)
    if known is None and not new:
        known = _listed_as(reading, invitation, agency, roles)
    if known and (new or agency not in (None, known.agency) or not {*roles} <= {*known.roles}):
        raise Refused(
            f"{known.name} is already listed, as {listed(known.roles)} of {known.agency}.",
            f"For that person, type: invite {known.name}. For someone else, give a fuller name.",
        )
    reading.do(_invitation_for(known) if known else invitation)


def _invitation_for(person: Person) -> InvitePerson:
    return InvitePerson(name=person.name, agency=person.agency, roles=person.roles)


def _listed_as(
    reading: Reading, as_new: InvitePerson, agency: str | None, roles: list[Role]
) -> Person | None:
    """Rosters have whole names, and a second entry would not get the first one's offers."""
    name = as_new.name
    theirs = (p for p in reading.county.people.values() if access.may_manage(reading.person, p.agency, ()))
    alike = [person for person in names.alike(name, theirs) if agency in (None, person.agency)]
    alike = [person for person in alike if len(name) <= len(person.name) or not person.accounts]
    if not alike:
        return None
    one = alike[0]
    # A code for someone who is on chat already could take over their name.
    if len(alike) == 1 and not one.accounts and {*roles} <= {*one.roles} and len(name) < len(one.name):
        return one
    choices = [(f"{p.name}, {listed(p.roles)} of {p.agency}", [_invitation_for(p)]) for p in alike]
    raise Unclear(
        f"No code is made yet. Is {name} already listed?",
        [*choices, ("Someone new", [as_new])],
    )


@verb("link|link telegram|link slack")
def link(reading: Reading, scan: Scanner) -> None:
    scan.finish("link")
    reading.do(LinkAccount())


def use_code(context: Context, code: str) -> None:
    source, enrolled_as = context.source, context.sender.name if context.sender else None
    assert source is not None
    context.do(
        RedeemCode(
            platform=source.platform, user=source.user, code_hash=hash_of(code), enrolled_as=enrolled_as
        )
    )
