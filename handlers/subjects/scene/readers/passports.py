"""Passports: names, teams, people who join a company, reserve vehicles and air bottles."""

import re
from collections.abc import Iterator

from domain.events import scene
from domain.events.units import BottlesCounted
from domain.model.assignment import Assignment, Member
from domain.model.incident import Incident
from domain.model.resources import MANPOWER, Resource
from domain.model.values import Refused
from domain.scene.commands import passports
from domain.units.commands.conditions import ChangeAirBottle
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import announces, prompted, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import COURTESY, Scanner
from handlers.language.words import plain_words
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import View, dotted, present, standing
from handlers.subjects.scene.grammar import incident_of, read_assigned
from handlers.subjects.units.cards import short_key
from handlers.subjects.units.readers.lookup import tapped_unit

_DOES = table(
    {
        "names": "names|crew names|personnel|passport|crew:",
        "swap": "crew swap|crew swapped|crew change|crew relieved|new crew",
        "A": "team a|a team|interior team",
        "B": "team b|b team|exterior team",
        "bottle": "bottle|second bottle|2nd bottle|bottle change|bottle swap|air bottle|new bottle|"
        "changing bottles",
    }
)
_JOINS = any_of("joins|join|joined|joining|is with|with")
_OWN_VEHICLE = any_of("pov|by pov|in pov|own vehicle|in own vehicle|in my own vehicle|in their own vehicle")
_LEAVES = any_of("leaves|left|is off")
_REPLACES = any_of("replaces|is now|takes over|running as|is running as|in for|for")
_OWN_BACK = any_of("has its own vehicle back|own vehicle is back|own vehicle back|off reserve")


@shape()
def _about_a_unit(turn: Turn, scan: Scanner) -> bool:
    """UNIT passport: …, with the two halves in either order."""
    if not scan.finds(_DOES):
        return False
    does = scan.take(_DOES)
    scan.eat("for", "on")
    units = read_assigned(turn, scan)
    does = does or scan.take(_DOES)
    if does == "bottle" and not units and scan.done and turn.county.open_incidents:
        raise Refused("Say which unit.", f"Try: UNIT {scan.line}")
    if not units or does is None or (does == "names" and scan.word().number is not None):
        return False
    scan.eat(":", ",")
    if does == "bottle":
        scan.finish("UNIT bottle")
        for unit in units:
            turn.do(ChangeAirBottle(incident=incident_of(turn, unit).number, unit=unit))
        return True
    incident, arguments = incident_of(turn, units[0]), [short_key(units[0]), does]
    if not scan.done:
        _named(turn, arguments, scan.rest())
    elif any(word.plain == "passport" for word in scan.words):
        turn.reply(passport(turn.view, incident, incident.assignments[units[0].key]))
    else:
        _ask_for_names(turn, [str(incident.number), *arguments])
    return True


@tap("names")
def _ask_for_names(turn: Turn, arguments: list[str]) -> None:
    unit = tapped_unit(turn, turn.enter(int(arguments[0])), arguments[1])
    prompt(
        turn,
        ":".join(["names", *arguments[1:]]),
        f"Who is on {unit.label}? Reply with ranks and names, between commas.",
        [],
    )


def _same(turn: Turn, member: Member, typed: str) -> bool:
    words = plain_words(typed)
    return bool(words) and {*words} <= {*plain_words(turn.texts.spell_out(member.name))}


@prompted("names")
def _named(turn: Turn, arguments: list[str], words: str) -> None:
    incident = turn.incident()
    unit, does = tapped_unit(turn, incident, arguments[0]), next(iter(arguments[1:]), "names")
    typed = [name.strip() for name in re.split(r"[,;\n]|\band\b|&", words) if name.strip()]
    if not typed:
        raise Refused("That gives no names.", f"Try: {unit.name} passport: NAME, NAME")
    if does not in ("A", "B"):
        members = [Member(name=turn.keep(name)) for name in typed]
        passports.set_members(turn.ledger, turn.person, incident, unit, members, swapped=does == "swap")
        return
    assignment = incident.assignments[unit.key]
    if unit.kind == MANPOWER:
        raise Refused(f"{unit.label} is a manpower group, which stays together.", "Assign it whole.")
    team = {"team": does}
    members = [
        m.model_copy(update=team) if any(_same(turn, m, name) for name in typed) else m
        for m in assignment.members
    ]
    members += [
        Member(name=turn.keep(name)).model_copy(update=team)
        for name in typed
        if not any(_same(turn, m, name) for m in members)
    ]
    passports.set_members(turn.ledger, turn.person, incident, unit, members, crew=assignment.crew or 0)


@shape()
def _joins_or_leaves(turn: Turn, scan: Scanner) -> bool:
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
    units = read_assigned(turn, scan)
    scan.skip(COURTESY)
    by_pov = scan.take(_OWN_VEHICLE) is not None or by_pov
    scan.at, ended = start, scan.done
    if len(units) != 1 or not ended or names.read_unit(scan):
        return False
    incident, unit = incident_of(turn, units[0]), units[0]
    assignment, who = (
        incident.assignments[unit.key],
        turn.person.name if who.casefold() in ("", "i", "me") else who,
    )
    kept = [member for member in assignment.members if not _same(turn, member, who)]
    if leaves and len(assignment.members) - len(kept) != 1:
        raise Refused(
            f"“{who}” is not one name on {unit.label}'s passport.", f"To see it, type: {unit.name} passport"
        )
    if leaves:
        passports.set_members(turn.ledger, turn.person, incident, unit, kept, crew=(assignment.crew or 1) - 1)
        return True
    if any(plain_words(turn.texts.spell_out(m.name)) == plain_words(who) for m in assignment.members):
        raise Refused(f"{who} is already on {unit.label}'s passport.")
    _leave_other_companies(turn, incident, unit, who)
    member = Member(name=turn.keep(who), own_vehicle=by_pov)
    passports.set_members(
        turn.ledger,
        turn.person,
        incident,
        unit,
        [*assignment.members, member],
        crew=(assignment.crew or 0) + 1,
        joined=member,
    )
    return True


def _leave_other_companies(turn: Turn, incident: Incident, unit: Resource, who: str) -> None:
    for other in incident.active_assignments:
        kept = [m for m in other.members if plain_words(turn.texts.spell_out(m.name)) != plain_words(who)]
        if other.resource != unit and len(kept) < len(other.members):
            if other.resource.kind == MANPOWER:
                raise Refused(
                    f"{who} is in {other.resource.label}, which stays together.", "Assign the group whole."
                )
            passports.set_members(
                turn.ledger, turn.person, incident, other.resource, kept, crew=(other.crew or 1) - 1
            )


@shape()
def _reserve(turn: Turn, scan: Scanner) -> bool:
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
    resource = unit.settle(scan, lambda u: u.agency == turn.person.agency)
    passports.put_in_reserve(turn.ledger, turn.person, resource, turn.keep(vehicle))
    return True


def passport(view: View, incident: Incident, assignment: Assignment) -> Card:
    unnamed, said = (
        (assignment.crew or 0) - len(assignment.members),
        view.county.staffing.get(assignment.resource.key),
    )
    return Card(
        f"Passport, {assignment.resource.label}: crew {assignment.crew or 'not given'}",
        present(
            *(
                dotted(m.name, f"team {m.team}" if m.team else None, "own vehicle" if m.own_vehicle else None)
                for m in assignment.members
            ),
            f"Not named: {unnamed}" if unnamed > 0 else None,
            f"Vehicle: {said.reserve}" if said and said.reserve else None,
        ),
        footer=dotted(standing(view, incident, assignment), incident.name),
    )


@announces(scene.PassportChanged)
def _changed(turn: Turn, event: scene.PassportChanged) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    yield Notice(
        passport(turn.view, incident, incident.assignments[event.resource.key]),
        incident.number,
        sender=True,
        quiet=True,
    )
    if event.joined and event.joined.own_vehicle and not turn.plan.scene.own_vehicles:
        card = Card(
            f"FLAGGED: {event.joined.name} came to {incident.name} in their own vehicle",
            (
                "The county's plan allows that only at the commander's request.",
                f"They are on {event.resource.label}'s passport, and count in its PAR.",
            ),
        )
        yield Notice(
            card, incident.number, sender=True, people=turn.others(*incident.commanders, *turn.coordinators)
        )


@announces(scene.ReservePutIn)
def _reserve_put_in(turn: Turn, event: scene.ReservePutIn) -> Iterator[Notice]:
    unit = event.resource.label
    card = Card(
        f"{unit} is running on {event.vehicle}" if event.vehicle else f"{unit} has its own vehicle back"
    )
    yield Notice(card, event.incident, sender=True, room=event.incident is not None, quiet=True)


@announces(BottlesCounted)
def _bottle(turn: Turn, event: BottlesCounted) -> Iterator[Notice]:
    most = turn.plan.scene.bottles
    if event.bottles:
        then = "" if not most else ". Go to REHAB now." if event.bottles >= most else f". Rehab at {most}."
        yield Notice(
            Card(f"{event.resource.label}: air bottle {event.bottles}{then}"), event.incident, sender=True
        )
