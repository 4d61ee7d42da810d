"""Reads passports: names, teams, people who join or leave, reserve vehicles and air bottles."""

import re

from domain.model.assignment import Assignment, Member
from domain.model.incident import Incident
from domain.model.resources import MANPOWER, Resource
from domain.model.values import Refused
from domain.scene.commands.passports import SetPassport, SetReserveVehicle
from domain.units.commands.conditions import ChangeAirBottle
from handlers.dialogue.questions import prompt
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import prompted, shape, tap
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import COURTESY
from handlers.language.words import plain_words
from handlers.messages.wording import present
from handlers.subjects.scene.cards import passport_card
from handlers.subjects.scene.grammar import incident_of, read_assigned
from handlers.subjects.units.cards import short_key
from handlers.subjects.units.readers.lookup import tapped_unit

_ENTRIES = table(
    {
        "names": "names|crew names|personnel|passport|crew:",
        "swap": "crew swap|crew swapped|crew change|crew relieved|new crew",
        "A": "team a|a team|interior team",
        "B": "team b|b team|exterior team",
        "bottle": "bottle|air bottle|(is|) (on|) (our|their|a|) (second|2nd|new|fresh) bottle|"
        "(is|) (going|coming|heading|) (in for|out for|for|doing|) (a|) (bottle|cylinder) (change|swap)|"
        "(is|) (going|coming|heading|) (in|out) (for new|for fresh|to change|to swap) (bottles|cylinders)|"
        "(is|) (changing|swapping|switching|changed|swapped) (out|) (bottles|cylinders)",
    }
)
_JOINS = any_of("joins|join|joined|joining|is with|with")
_OWN_VEHICLE = any_of("pov|by pov|in pov|own vehicle|in own vehicle|in my own vehicle|in their own vehicle")
_LEAVES = any_of("leaves|left|is off")
_REPLACES = any_of("replaces|is now|takes over|running as|is running as|in for|for")
_OWN_BACK = any_of("has its own vehicle back|own vehicle is back|own vehicle back|off reserve")


@shape(_ENTRIES)
def _passport_entry(reading: Reading, scan: Scanner) -> bool:
    """UNIT passport: …, with the two halves in either order."""
    entry = scan.take(_ENTRIES)
    scan.eat("for", "on")
    units = read_assigned(reading, scan)
    entry = entry or scan.take(_ENTRIES)
    if entry == "bottle" and not units and scan.done and reading.county.open_incidents:
        raise Refused("Say which unit.", f"Try: UNIT {scan.line}")
    if not units or entry is None or (entry == "names" and scan.word().number is not None):
        return False
    scan.eat(":", ",")
    if entry == "bottle":
        scan.finish("UNIT bottle")
        for unit in units:
            reading.do(ChangeAirBottle(incident=incident_of(reading, unit).number, unit=unit))
        return True
    incident, unit = incident_of(reading, units[0]), units[0]
    if not scan.done:
        _set_names(reading, incident, unit, entry, scan.rest())
    elif any(word.plain == "passport" for word in scan.words):
        reading.reply(passport_card(reading.view, incident, incident.assignments[unit.key]))
    else:
        _ask_for_names(reading, unit, entry)
    return True


@tap("names")
def _names_tapped(reading: Reading, arguments: list[str]) -> None:
    unit = tapped_unit(reading, reading.enter(int(arguments[0])), arguments[1])
    _ask_for_names(reading, unit, *arguments[2:3])


def _ask_for_names(reading: Reading, unit: Resource, entry: str = "names") -> None:
    title = f"Who is on {unit.label}? Reply with ranks and names, between commas."
    prompt(reading, f"names:{short_key(unit)}:{entry}", title, [])


@prompted("names")
def _names_given(reading: Reading, arguments: list[str], words: str) -> None:
    incident, entry = reading.incident(), next(iter(arguments[1:]), "names")
    _set_names(reading, incident, tapped_unit(reading, incident, arguments[0]), entry, words)


def _set_names(reading: Reading, incident: Incident, unit: Resource, entry: str, words: str) -> None:
    typed = [name.strip() for name in re.split(r"[,;\n]|\band\b|&", words) if name.strip()]
    if not typed:
        raise Refused("That gives no names.", f"Try: {unit.name} passport: NAME, NAME")
    if entry not in ("A", "B"):
        crew = tuple(Member(name=reading.keep(name)) for name in typed)
        reading.do(
            SetPassport(incident=incident.number, resource=unit, members=crew, swapped=entry == "swap")
        )
        return
    assignment = incident.assignments[unit.key]
    if unit.kind == MANPOWER:
        raise Refused(f"{unit.label} is a manpower group, which stays together.", "Assign it whole.")
    team = {"team": entry}
    members = [
        m.model_copy(update=team) if any(_may_be(reading, m, name) for name in typed) else m
        for m in assignment.members
    ]
    members += [
        Member(name=reading.keep(name)).model_copy(update=team)
        for name in typed
        if not any(_may_be(reading, m, name) for m in members)
    ]
    reading.do(
        SetPassport(
            incident=incident.number, resource=unit, members=tuple(members), crew=assignment.crew or 0
        )
    )


def _may_be(reading: Reading, member: Member, typed: str) -> bool:
    """Whether that is their name, or a part of it."""
    words = plain_words(typed)
    return bool(words) and {*words} <= {*plain_words(reading.texts.spell_out(member.name))}


def _is(reading: Reading, member: Member, typed: str) -> bool:
    return plain_words(reading.texts.spell_out(member.name)) == plain_words(typed)


@shape(_JOINS, _LEAVES)
def _joins_or_leaves(reading: Reading, scan: Scanner) -> bool:
    """NAME joins UNIT [by POV], and NAME leaves UNIT."""
    start = scan.at
    by_pov = scan.take(_OWN_VEHICLE) is not None
    begin = scan.at
    while (
        not scan.done
        and scan.at - begin < 5
        and not any(scan.sees(w) for w in (_JOINS, _LEAVES, _OWN_VEHICLE))
    ):
        scan.at += 1
    who = scan.text(begin, scan.at)
    by_pov = scan.take(_OWN_VEHICLE) is not None or by_pov
    scan.eat(",")
    verb = scan.word().plain
    leaves = scan.take(_LEAVES) is not None
    if not (leaves or scan.take(_JOINS) is not None) or (verb in ("with", "is") and not (by_pov or leaves)):
        return False
    units = read_assigned(reading, scan)
    scan.skip(COURTESY)
    by_pov = scan.take(_OWN_VEHICLE) is not None or by_pov
    scan.at, ended = start, scan.done
    if len(units) != 1 or not ended or names.read_unit(scan):
        return False
    incident = incident_of(reading, units[0])
    company = incident.assignments[units[0].key]
    who = reading.person.name if who.casefold() in ("", "i", "me") else who
    if leaves:
        _leave(reading, incident, company, who)
    else:
        _join(reading, incident, company, who, by_pov=by_pov)
    return True


def _leave(reading: Reading, incident: Incident, company: Assignment, who: str) -> None:
    unit = company.resource
    kept = tuple(member for member in company.members if not _may_be(reading, member, who))
    if len(company.members) - len(kept) != 1:
        raise Refused(
            f"“{who}” is not one name on {unit.label}'s passport.",
            f"To see it, type: {unit.name} passport",
            quoting=who,
        )
    reading.do(
        SetPassport(incident=incident.number, resource=unit, members=kept, crew=(company.crew or 1) - 1)
    )


def _join(reading: Reading, incident: Incident, company: Assignment, who: str, *, by_pov: bool) -> None:
    """They leave any other company, so that a PAR counts them once."""
    number, unit = incident.number, company.resource
    if any(_is(reading, member, who) for member in company.members):
        raise Refused(f"{who} is already on {unit.label}'s passport.")
    for other in incident.active_assignments:
        kept = tuple(member for member in other.members if not _is(reading, member, who))
        if len(kept) < len(other.members):
            if other.resource.kind == MANPOWER:
                raise Refused(
                    f"{who} is in {other.resource.label}, which stays together.", "Assign the group whole."
                )
            reading.do(
                SetPassport(
                    incident=number, resource=other.resource, members=kept, crew=(other.crew or 1) - 1
                )
            )
    joined = Member(name=reading.keep(who), own_vehicle=by_pov)
    members, crew = (*company.members, joined), (company.crew or 0) + 1
    reading.do(SetPassport(incident=number, resource=unit, members=members, crew=crew, joined=joined))


@shape(any_of("reserve"), _OWN_BACK)
def _reserve_vehicle(reading: Reading, scan: Scanner) -> bool:
    """As in "reserve 57 replaces Engine 1, 500 gallon tank"."""
    start = scan.at
    if scan.eat("reserve"):
        while not scan.done and not scan.sees(_REPLACES):
            scan.at += 1
        vehicle = scan.text(start, scan.at)
        unit = names.read_unit(scan) if scan.take(_REPLACES) else None
        vehicle = ", ".join(present(vehicle, scan.rest()))
    else:
        unit, vehicle = names.read_unit(scan) if scan.finds(_OWN_BACK) else None, ""
        unit = unit if scan.take(_OWN_BACK) and scan.done else None
    if unit is None:
        return False
    resource = unit.settle(scan, lambda u: u.agency == reading.person.agency)
    reading.do(SetReserveVehicle(resource=resource, vehicle=reading.keep(vehicle)))
    return True
