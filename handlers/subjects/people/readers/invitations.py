"""Inviting someone, linking one's second platform, and using a code."""

import re
from collections.abc import Iterator

from domain.events.people import Enrolled
from domain.model.directory import Invitation
from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.people import enrolling
from domain.queries import access
from handlers.dialogue.registry import announces, button, command
from handlers.dialogue.turn import Turn
from handlers.language import join_codes, names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import listed, present
from handlers.subjects.people.grammar import read_roles

_USAGE = "invite NAME as officer for AGENCY"
_SLACK_ID = re.compile(r"[UW](?=.*\d)[A-Z0-9]{6,}")
_SOMEONE_NEW = any_of("someone new:")


@command("invite")
def invite(turn: Turn, scan: Scanner) -> None:
    start, new = scan.at, scan.take(_SOMEONE_NEW) is not None
    name, agency, roles = _read_invitation(scan)
    if _SLACK_ID.fullmatch(name):
        raise Refused("Slack did not give me that person's name.", f"Type it: {_USAGE}")
    known = turn.county.directory.called(name)
    if known is None and not new and (known := _listed_as(turn, name, agency, roles, scan.text(start))):
        name = known.name
    if known and (new or agency not in (None, known.agency) or not {*roles} <= {*known.roles}):
        raise Refused(
            f"{known.name} is already listed, as {listed(known.roles)} of {known.agency}.",
            f"For that person, type: invite {known.name}. For someone else, give a fuller name.",
        )
    code = join_codes.new_code()
    made = enrolling.invite(
        turn.ledger, turn.person, code, name, agency or turn.person.agency, roles or ["member"]
    )
    _hand_over(
        turn, made, code, f"Code for {made.name}, {listed(made.roles)} of {made.agency}. Pass it on to them."
    )


def _listed_as(turn: Turn, name: str, agency: str | None, roles: list[Role], typed: str) -> Person | None:
    """Rosters have whole names, and a second entry would not get the first one's offers."""
    theirs = (p for p in turn.county.people.values() if access.may_manage(turn.person, p.agency, ()))
    alike = [person for person in names.alike(name, theirs) if agency in (None, person.agency)]
    alike = [person for person in alike if len(name) <= len(person.name) or not person.accounts]
    if not alike:
        return None
    one = alike[0]
    # A code for someone who is on chat already could take over their name.
    if len(alike) == 1 and not one.accounts and {*roles} <= {*one.roles} and len(name) < len(one.name):
        return one
    choices = [(f"{p.name}, {listed(p.roles)} of {p.agency}", [f"invite {p.name}"]) for p in alike]
    raise Unclear(
        f"No code is made yet. Is {name} already listed?",
        [*choices, ("Someone new", [f"invite someone new: {typed}"])],
    )


def _read_invitation(scan: Scanner) -> tuple[str, str | None, list[Role]]:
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
                    f"The roles are member, officer, coordinator, dispatcher and admin. Try: {_USAGE}",
                )
            return " ".join(scan.text(start, end).lstrip("@").split()), agency, roles
    raise Refused("Say who is invited.", f"Try: {_USAGE}")


@command("link|link telegram|link slack")
def link(turn: Turn, scan: Scanner) -> None:
    scan.finish("link")
    person, code = turn.person, join_codes.new_code()
    made = enrolling.invite(turn.ledger, person, code, person.name, person.agency, person.roles)
    _hand_over(turn, made, code, "Use this code in your other app. Do not share it: it acts as you.")


def _hand_over(turn: Turn, invitation: Invitation, code: str, title: str) -> None:
    card = Card(
        title,
        present(
            turn.keep(f"In a direct message to Toneout, type: join {join_codes.shown(code)}"),
            turn.keep(f"Or in Telegram, open: {turn.telegram_link}?start={code}")
            if turn.telegram_link
            else None,
        ),
        footer=f"It works once, until {turn.view.time(invitation.expires_at)}.",
    )
    # Never where it was asked for, which may be a channel, and in no incident's transcript.
    turn.tell(Notice(card, people=(turn.person.name,)))
    if turn.source and turn.source.chat:
        turn.reply(Card("The code is in your direct messages."))


def use_code(turn: Turn, code: str) -> None:
    assert turn.source is not None
    turn.number = None
    if person := enrolling.redeem(turn.ledger, turn.sender, turn.source.platform, turn.source.user, code):
        turn.sender = person
    else:
        turn.outcome = "refused"
        turn.reply(Card("That code is wrong, or has been used.", ("Check it, or ask for a new one.",)))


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
