"""Draws a stranger's welcome, and a request to join with the answers that its approver may give."""

from collections.abc import Iterator, Sequence

from domain.model.directory import JoinRequest
from domain.model.plan import Person, Role
from domain.queries import access
from handlers.dialogue.registry import button, live, short_name
from handlers.language import names
from handlers.language.words import plain_words
from handlers.messages.cards import Button, Card
from handlers.messages.notices import Live
from handlers.messages.wording import View

MOST_LISTED = 3


def welcome() -> Card:
    return Card(
        "You are not enrolled in Toneout, so nothing was done.",
        ("If you have a code, type it in a direct message to me. Otherwise, ask to join.",),
        buttons=(button("Ask to join", "join", style="primary"),),
    )


@live("join")
def join_card(view: View, key: Live) -> Card:
    enrolment = view.county.directory.enrolment
    number, _, approver = key.about.partition(":")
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
            *_approvals(view, join, view.county.people.get(approver)),
            button("Refuse", "admit", join.number, "no", style="danger"),
        ),
    )


def _approvals(view: View, join: JoinRequest, approver: Person | None) -> Iterator[Button]:
    """Those that the approver may give. A listed namesake comes first, so that nobody is entered twice."""

    def may_give(roles: Sequence[Role]) -> bool:
        return (
            access.may_manage(approver, join.agency, roles)
            if approver
            else {*roles} <= {*access.AGENCY_ROLES}
        )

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
