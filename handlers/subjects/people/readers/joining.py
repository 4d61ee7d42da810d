"""All that a stranger can do: use a code, or ask to join. Nothing here names an incident."""

from collections.abc import Iterator, Sequence
from typing import get_args

from domain.events.people import JoinDecided, JoinRequested
from domain.model.directory import JoinRequest
from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.people import enrolling
from domain.queries import access
from handlers.dialogue import button_data
from handlers.dialogue.registry import announces, button, live, short_name, tap
from handlers.dialogue.turn import Turn
from handlers.language import join_codes, names
from handlers.language.phrases import any_of
from handlers.language.words import plain_words
from handlers.messages.cards import Button, Card
from handlers.messages.inbound import Inbound, Source, Tapped, Typed
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View, printable
from handlers.subjects.people.readers.invitations import use_code

MOST_AGENCIES = 40
MOST_LISTED = 3
_JOIN = any_of("join|enrol|enroll|ask to join|sign up")


def welcome() -> Card:
    return Card(
        "You are not enrolled in Toneout, so nothing was done.",
        ("If you have a code, type it in a direct message to me. Otherwise, ask to join.",),
        buttons=(button("Ask to join", "join", style="primary"),),
    )


def stranger(turn: Turn, inbound: Inbound) -> None:
    source, line = inbound.source, inbound.text if isinstance(inbound, Typed) else ""
    action = inbound.action.split(":") if isinstance(inbound, Tapped) else [""]
    scan = turn.scan(line[:200])
    if code := join_codes.read_code(line):
        use_code(turn, code)
    elif action[0] == "join":
        _join(turn, source, next((a for a in turn.plan.agencies if [short_name(a)] == action[1:]), None), "")
    elif scan.take(_JOIN):
        agency = names.read_agency(scan)
        _join(turn, source, agency, scan.rest() if scan.eat("as") else "")
    else:
        turn.outcome = "refused"
        turn.reply(welcome())


def _join(turn: Turn, source: Source, agency: str | None, name: str) -> None:
    if agency is None:
        turn.outcome = "asked"
        buttons = tuple(button(a, "join", short_name(a)) for a in turn.plan.agencies[:MOST_AGENCIES])
        turn.reply(Card("Which agency are you with?", footer="Or type: join AGENCY as NAME", buttons=buttons))
        return
    name = printable(" ".join((name or source.display_name).split()))[: enrolling.LONGEST_NAME].lstrip("# ")
    if not any(letter.isalpha() for letter in name):
        raise Refused("I need your name too.", f"Type: join {agency} as NAME")
    enrolling.ask_to_join(turn.ledger, source.platform, source.user, name, agency)
    turn.reply(
        Card(f"Your request to join {agency} has gone to its officers.", ("I will tell you the answer.",))
    )


@tap("join")
def _already_in(turn: Turn, arguments: list[str]) -> None:
    raise Refused(f"You are already enrolled, as {turn.person.name}.", "For what you can type: help")


@announces(JoinRequested)
def _requested(turn: Turn, event: JoinRequested) -> Iterator[Notice]:
    for person in enrolling.approvers(turn.county, event.join.agency):
        yield Notice(Live("join", 0, about=f"{event.join.number}:{person.name}"), people=(person.name,))


@live("join")
def join_card(view: View, key: Live) -> Card:
    enrolment = view.county.directory.enrolment
    number, _, reader = key.about.partition(":")
    join = enrolment.requests.get(int(number))
    if join is None:
        return Card("This request to join is closed.")
    title = f"{join.name} asks to join {join.agency}, on {join.platform.title()}"
    if outcome := enrolment.outcomes.get(join.number):
        return Card(title, (f"{outcome}.",))
    return Card(
        title,
        ("Anyone can type any name: check with them first. An officer can order and answer for the agency.",),
        buttons=(
            *_approvals(view, join, view.county.people.get(reader)),
            button("Refuse", "admit", join.number, "no", style="danger"),
        ),
    )


def _approvals(view: View, join: JoinRequest, reader: Person | None) -> Iterator[Button]:
    """Only those that the reader may give. A listed namesake comes first, so that nobody is entered twice."""

    def may_give(roles: Sequence[Role]) -> bool:
        return access.may_manage(reader, join.agency, roles) if reader else {*roles} <= {*access.AGENCY_ROLES}

    waiting = [
        person
        for person in view.county.people.values()
        if person.agency == join.agency and join.platform not in person.accounts and may_give(person.roles)
    ]
    words = {*plain_words(join.name)}
    alike = names.alike(join.name, waiting) or [p for p in waiting if words & {*plain_words(p.name)}]
    expected = [person for person in alike if not person.accounts]
    for person in expected[:MOST_LISTED]:
        label, style = f"Approve as {person.name}", "primary" if len(expected) == 1 else None
        yield button(label, "admit", join.number, short_name(person.name), style=style)
    county_wide: tuple[Role, ...] = (
        () if join.agency in view.plan.fire_agencies else ("coordinator", "dispatcher")
    )
    for role in (*access.AGENCY_ROLES, *county_wide):
        if may_give([role]):
            yield button(f"Approve as {'new ' * bool(expected)}{role}", "admit", join.number, role)
    # A chat name may be a nickname. Of many who are not on chat, any three would be a guess.
    others = [p for p in alike if p.accounts] if alike else [p for p in waiting if not p.accounts]
    for person in others if len(others) <= MOST_LISTED else ():
        yield button(f"This is {person.name}", "admit", join.number, short_name(person.name))


@tap("admit")
def _admit(turn: Turn, arguments: list[str]) -> None:
    join, answer = enrolling.waiting_request(turn.county, turn.person, int(arguments[0])), arguments[1]
    if answer == "no":
        enrolling.turn_down(turn.ledger, turn.person, join)
        return
    role = next((role for role in get_args(Role) if role == answer != "admin"), None)
    as_whom = role or turn.county.people[button_data.named(turn.county.people, answer, "person")]
    enrolling.approve(turn.ledger, turn.person, join, as_whom)


@announces(JoinDecided)
def _decided(turn: Turn, event: JoinDecided) -> Iterator[Notice]:
    join = turn.county.directory.enrolment.requests[event.number]
    if not event.approved:
        card = Card(f"Your request to join {join.agency} was not approved.", ("Speak to your officer.",))
        yield Notice(card, account=(join.platform, join.user))
