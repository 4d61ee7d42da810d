"""Seeing who is enrolled, changing their roles, and removing them."""

from collections.abc import Iterator

from domain.events.people import PersonChanged, Removed
from domain.model.plan import Person
from domain.model.resources import Need
from domain.people import decisions
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.registry import announces, command
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import table
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Notice
from handlers.messages.rooms import SLACK, TELEGRAM, bound_chats, group_for
from handlers.messages.wording import dotted, listed, present
from handlers.subjects.people.grammar import read_roles, require_person

_HOW = table({"too": "too|also|as well", "only": "only|just|instead"})


def _line(person: Person) -> str:
    platforms = listed(platform.title() for platform in person.accounts) or "NOT ON CHAT"
    return dotted(person.name, listed(person.roles), ", ".join(person.qualifications), platforms)


@command("people|who is enrolled")
def people(turn: Turn, scan: Scanner) -> None:
    scan.eat("of", "for", "in", "at")
    agency = names.read_agency(scan)
    scan.finish("people, or: people AGENCY")
    everyone = agency is None and (turn.person.coordinates or "admin" in turn.person.roles)
    by_agency: dict[str, list[str]] = {}
    for person in turn.county.people.values():
        if everyone or person.agency == (agency or turn.person.agency):
            by_agency.setdefault(person.agency, []).append(_line(person))
    sections = tuple(Section(name, tuple(lines)) for name, lines in by_agency.items())
    turn.reply(
        Card("Who is enrolled" if sections else f"Nobody from {agency} is enrolled", sections=sections)
    )


@command("make|role|roles")
def set_roles(turn: Turn, scan: Scanner) -> None:
    usage = "make NAME coordinator, or: make NAME officer only"
    lists_all = scan.word(-1).plain != "make"
    whom = require_person(turn, scan, usage)
    before = scan.take(_HOW)
    roles = read_roles(scan)
    how = scan.take(_HOW) or before
    scan.finish(usage)
    if not roles:
        raise NotUnderstood(f"Say what {whom.name} is to be.", f"Try: {usage}")
    if how == "too":
        roles = [*whom.roles, *roles]
    elif not (how == "only" or lists_all):
        roles = decisions.with_roles(whom, roles)
    decisions.set_roles(turn.ledger, turn.person, whom, roles)


@command("qualify")
def qualify(turn: Turn, scan: Scanner) -> None:
    usage = "qualify NAME as STEN and TFLD, or: qualify NAME as none"
    whom = require_person(turn, scan, usage)
    scan.eat("as", "for")
    positions = []
    while isinstance(need := scan.take(scan.lexicon.things), Need) and need.position:
        positions.append(need.position)
        scan.eat("and", ",")
    if need is not None or not (positions or scan.eat("none", "nothing")):
        raise NotUnderstood(f"The plan's positions are {listed(turn.plan.positions)}.", f"Try: {usage}")
    scan.finish(usage)
    decisions.set_qualifications(turn.ledger, turn.person, whom, positions)


@announces(PersonChanged)
def _changed(turn: Turn, event: PersonChanged) -> Iterator[Notice]:
    person = event.person
    card = Card(
        f"{person.name} is now {listed(person.roles)} of {person.agency}",
        present(
            f"Qualified as {listed(person.qualifications)}." if person.qualifications else None,
            *_gaps(turn, person),
        ),
        footer=f"Changed by {event.by}",
    )
    yield Notice(card, sender=True, people=turn.others(person.name))


@command("remove")
def remove(turn: Turn, scan: Scanner) -> None:
    whom = require_person(turn, scan, "remove NAME")
    scan.finish("remove NAME")
    decisions.check_removal(turn.ledger, turn.person, whom)
    if turn.confirmed:
        decisions.remove(turn.ledger, turn.person, whom)
    else:
        title = f"Remove {whom.name}, {listed(whom.roles)} of {whom.agency}?"
        ask(turn, scan.line, title, [choice(turn, "Remove", [f"remove {whom.name}"])], dismiss="Keep")


@announces(Removed)
def _removed(turn: Turn, event: Removed) -> Iterator[Notice]:
    person = event.person
    groups = group_for(turn.county, TELEGRAM) or bound_chats(turn.county, TELEGRAM)
    lines = present(
        *_gaps(turn, person),
        "I am taking them out of the Slack channels, and will tell you if I cannot."
        if SLACK in person.accounts
        else None,
        "They can still read any Telegram group that they are in, until you take them out of it."
        if groups and TELEGRAM in person.accounts
        else None,
    )
    yield Notice(Card(f"{person.name} is removed, and can no longer act", lines), sender=True)


def _gaps(turn: Turn, person: Person) -> Iterator[str]:
    officers = turn.county.directory.officers(person.agency)
    if person.agency in turn.plan.fire_agencies and not any(map(turn.reachable, officers)):
        yield f"{person.agency} has no officer on chat, so the coordinator will have to phone it."
    now = turn.county.people.get(person.name)
    for incident in turn.county.open_incidents:
        if incident.commander == person.name and not (now and (now.coordinates or "officer" in now.roles)):
            yield f"{incident.name} needs another commander: set commander NAME"
