"""Checks that each name in county.toml refers to something in the plan."""

from collections.abc import Iterable, Iterator
from itertools import chain

from domain.alarms.regions import names_of
from domain.model.plan import Plan, Typing
from domain.model.resources import OVERHEAD, Part
from storage.plans.problems import Problem, choose_from, quoted
from storage.plans.rules import RulesText


def broken_references(plan: Plan, source: RulesText) -> Iterator[Problem]:
    for name, package in plan.packages.items():
        for part in chain(package.parts, *package.alarm_adds.values()):
            yield from _typing(plan, source, ("packages", name, "parts"), part)
        if package.leader and package.leader not in plan.positions:
            cause = f"The leader of {quoted(name)}, {quoted(package.leader)}, is not a position."
            fix = choose_from(package.leader, plan.positions)
            yield source.problem(("packages", name, "leader"), cause, fix)
        if not package.parts and name != package.family:
            fix = 'Add parts = [{ kind = "engine", count = 3 }] or the like.'
            yield source.problem(("packages", name), f"The package {quoted(name)} has no parts.", fix)

    for family, parts in plan.outside.adds.items():
        for part in parts:
            yield from _typing(plan, source, ("outside", family), part)
    for name, rules in plan.rotations.items():
        yield from _typing(
            plan,
            source,
            ("rotations", name),
            Part(kind=rules.kind, types=rules.types, position=rules.position),
        )
    for watched in plan.coverage.also:
        yield from _typing(plan, source, ("coverage", "also"), Typing(kind=watched.kind, types=watched.types))
    posts = [post for level in plan.coordination.levels.values() for post in level.posts]
    marks = filter(
        None, (plan.coordination.field_officer, *(p.holders for p in posts), *(p.assigned for p in posts))
    )
    yield from _unknown(source, ("coordination",), marks, plan.positions, "position")
    positions = (plan.all_call.leader, *plan.all_call.staging_positions)
    yield from _unknown(source, ("all_call",), positions, plan.positions, "position")
    yield from _unknown(
        source, ("deployments", "leaders"), plan.deployments.leaders, plan.positions, "position"
    )
    yield from _unknown(source, ("radio", "aircraft"), plan.radio.aircraft, plan.kinds, "kind")
    yield from _unknown(
        source, ("outside", "others_get"), filter(None, [plan.outside.others_get]), plan.packages, "package"
    )
    for name, supplier in plan.sources.items():
        yield from _unknown(source, ("sources", name, "kinds"), supplier.kinds, plan.kinds, "kind")

    names = [*plan.kinds, *plan.packages, *plan.positions]
    for word, meanings in plan.words.items():
        for meaning in meanings if isinstance(meanings, tuple) else (meanings,):
            if isinstance(meaning, Typing):
                yield from _typing(plan, source, ("words", word), meaning)
            elif meaning not in names:
                cause = f"{quoted(word)} means {quoted(meaning)}, which is no kind, package or position."
                yield source.problem(("words", word), cause, choose_from(meaning, names))


def unknown_agencies(plan: Plan, source: RulesText) -> Iterator[Problem]:
    for word, agency in plan.agency_words.items():
        if agency not in plan.agencies:
            cause = f"{quoted(word)} means {quoted(agency)}, which is no agency, so it is ignored."
            yield source.problem(("agency_words", word), cause, choose_from(agency, plan.agencies))
    agencies, places = plan.fire_agencies, (*plan.fire_agencies, *plan.areas)
    yield from _unknown(source, ("proximity",), plan.proximity, places, "agency or area")
    yield from _unknown(source, ("proximity",), chain(*plan.proximity.values()), agencies, "agency")
    yield from _unknown(
        source, ("coverage", "keep_home_by_agency"), plan.coverage.keep_home_by_agency, agencies, "agency"
    )
    yield from _unknown(source, ("centres",), plan.centres, agencies, "agency")
    for name, rules in plan.rotations.items():
        members = [person.name for person in plan.people] if rules.by == "person" else plan.agencies
        yield from _unknown(source, ("rotations", name, "order"), rules.order, members, rules.by)
    stations = [name for station in plan.stations for name in names_of(station)]
    for name, region in plan.all_call.regions.items():
        yield from _unknown(source, ("all_call", name, "stations"), region.stations, stations, "station")


def _unknown(
    source: RulesText, path: tuple[str, ...], names: Iterable[str], known: Iterable[str], what: str
) -> Iterator[Problem]:
    spellings = {name.casefold(): name for name in known}
    for name in dict.fromkeys(names):
        if name.casefold() not in spellings or (
            what in ("position", "kind", "package") and name not in spellings.values()
        ):
            cause = f"{quoted('.'.join(path))} names {quoted(name)}, which is no {what} in the plan."
            yield source.problem(path, cause, choose_from(name, spellings.values()))


def _typing(plan: Plan, source: RulesText, path: tuple[str, ...], wanted: Part | Typing) -> Iterator[Problem]:
    kind = plan.kinds.get(wanted.kind)
    if isinstance(wanted, Part) and wanted.kind == OVERHEAD:
        yield from _unknown(source, path, [wanted.position or ""], plan.positions, "position")
    elif kind is None:
        cause = f"{quoted(path[1])} names {quoted(wanted.kind)}, which is not a kind."
        yield source.problem(path, cause, choose_from(wanted.kind, plan.kinds))
    elif kind.types and wanted.types and not {*wanted.types} & {*kind.types}:
        cause = f"{quoted(path[1])} names a type {wanted.types[0]} {kind.label}, and there is no such type."
        yield source.problem(path, cause, f"Use one of: {', '.join(map(str, kind.types))}.")
