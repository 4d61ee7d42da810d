"""Reads `people`, `make`, `qualify` and `remove`."""

from collections.abc import Sequence

from domain.model.plan import Person, Role
from domain.model.resources import Need
from domain.people.commands.roles import RemovePerson, SetQualifications, SetRoles, require_another_admin
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language import names
from handlers.language.phrases import table
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import ALSO, ONLY
from handlers.messages.cards import Card, Section
from handlers.messages.wording import dotted, listed
from handlers.subjects.people.grammar import read_roles, require_person

_HOW = table({"too": ALSO, "only": ONLY | "instead"})


def _summary(person: Person) -> str:
    platforms = listed(platform.title() for platform in person.accounts) or "NOT ON CHAT"
    return dotted(person.name, listed(person.roles), ", ".join(person.qualifications), platforms)


@verb("people|who is enrolled")
def people(reading: Reading, scan: Scanner) -> None:
    scan.eat("of", "for", "in", "at")
    agency = names.read_agency(scan)
    scan.finish("people, or: people AGENCY")
    everyone = agency is None and (reading.person.coordinates or "admin" in reading.person.roles)
    by_agency: dict[str, list[str]] = {}
    for person in reading.county.people.values():
        if everyone or person.agency == (agency or reading.person.agency):
            by_agency.setdefault(person.agency, []).append(_summary(person))
    sections = tuple(Section(name, tuple(lines)) for name, lines in by_agency.items())
    reading.reply(
        Card("Who is enrolled" if sections else f"Nobody from {agency} is enrolled", sections=sections)
    )


@verb("make|role|roles")
def set_roles(reading: Reading, scan: Scanner) -> None:
    usage = "make NAME coordinator, or: make NAME officer only"
    lists_all = scan.word(-1).plain != "make"
    whom = require_person(reading, scan, usage)
    before = scan.take(_HOW)
    roles = read_roles(scan)
    how = scan.take(_HOW) or before
    scan.finish(usage)
    if not roles:
        raise NotUnderstood(f"Say what {whom.name} is to be.", f"Try: {usage}")
    if how == "too":
        roles = [*whom.roles, *roles]
    elif not (how == "only" or lists_all):
        roles = _added_to(whom, roles)
    reading.do(SetRoles(whom=whom.name, roles=tuple(roles)))


def _added_to(whom: Person, roles: Sequence[Role]) -> list[Role]:
    """Roles add up, or an agency would lose its officer unawares. But to be made a member is to step down."""
    if [*roles] == ["member"]:
        return ["member"]
    return [*(role for role in whom.roles if role != "member" or "officer" not in roles), *roles]


@verb("qualify")
def qualify(reading: Reading, scan: Scanner) -> None:
    usage = "qualify NAME as STEN and TFLD, or: qualify NAME as none"
    whom = require_person(reading, scan, usage)
    scan.eat("as", "for")
    positions = []
    while isinstance(need := scan.take(scan.lexicon.things), Need) and need.position:
        positions.append(need.position)
        scan.eat("and", ",")
    if need is not None or not (positions or scan.eat("none", "nothing")):
        raise NotUnderstood(f"The plan's positions are {listed(reading.plan.positions)}.", f"Try: {usage}")
    scan.finish(usage)
    reading.do(SetQualifications(whom=whom.name, positions=tuple(positions)))


@verb("remove")
def remove(reading: Reading, scan: Scanner) -> None:
    whom = require_person(reading, scan, "remove NAME")
    scan.finish("remove NAME")
    removal = RemovePerson(whom=whom.name)
    if reading.confirmed:
        reading.do(removal)
        return
    # Nobody is asked to confirm what would then be refused.
    removal.permit(reading.county, reading.person)
    require_another_admin(reading.county, whom, reading.reachable)
    title = f"Remove {whom.name}, {listed(whom.roles)} of {whom.agency}?"
    ask(reading, scan.line, title, [choice(reading, "Remove", [removal])], dismiss="Keep")
