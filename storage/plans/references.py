"""Whether the names that county.toml uses stand for anything."""

from collections.abc import Iterator

from domain.plan import Part, Plan, Typing
from storage.plans.problems import Problem, choose_from, quoted
from storage.plans.rules import Source


def broken_references(plan: Plan, source: Source) -> Iterator[Problem]:
    for name, package in plan.packages.items():
        for part in package.parts:
            yield from _typing(plan, source, ("packages", name, "parts"), part)
        if package.leader and package.leader not in plan.positions:
            cause = f"The leader of {quoted(name)}, {quoted(package.leader)}, is not a position."
            fix = choose_from(package.leader, plan.positions)
            yield source.problem(("packages", name, "leader"), cause, fix)
        if not package.parts and name != package.family:
            fix = 'Add parts = [{ kind = "engine", count = 3 }] or the like.'
            yield source.problem(("packages", name), f"The package {quoted(name)} has no parts.", fix)

    names = [*plan.kinds, *plan.packages, *plan.positions]
    for word, meanings in plan.words.items():
        for meaning in meanings if isinstance(meanings, tuple) else (meanings,):
            if isinstance(meaning, Typing):
                yield from _typing(plan, source, ("words", word), meaning)
            elif meaning not in names:
                cause = f"{quoted(word)} means {quoted(meaning)}, which is no kind, package or position."
                yield source.problem(("words", word), cause, choose_from(meaning, names))


def unknown_agencies(plan: Plan, source: Source) -> Iterator[Problem]:
    for word, agency in plan.agency_words.items():
        if agency not in plan.agencies:
            cause = f"{quoted(word)} means {quoted(agency)}, which is no agency, so it is ignored."
            yield source.problem(("agency_words", word), cause, choose_from(agency, plan.agencies))


def _typing(plan: Plan, source: Source, path: tuple[str, ...], wanted: Part | Typing) -> Iterator[Problem]:
    kind = plan.kinds.get(wanted.kind)
    if kind is None:
        cause = f"{quoted(path[1])} names {quoted(wanted.kind)}, which is not a kind."
        yield source.problem(path, cause, choose_from(wanted.kind, plan.kinds))
    elif kind.types and wanted.types and not {*wanted.types} & {*kind.types}:
        cause = f"{quoted(path[1])} names a type {wanted.types[0]} {kind.label}, and there is no such type."
        yield source.problem(path, cause, f"Use one of: {', '.join(map(str, kind.types))}.")
