"""`units`: how an agency's units stand, those of one kind, or the whole county's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from domain.model.resources import Need, Resource
from domain.queries.availability import is_free
from handlers.dialogue.registry import button, command, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.wording import dotted, sentence, some_of, sort_of, standing
from handlers.subjects.units.cards import agency_units, where_it_stands
from handlers.subjects.units.grammar import read_unit_kind

MOST_LINES = 12
_COUNTY = any_of("all|county|the county|county wide|countywide")


@command("units|our units|my units|county units")
def units(turn: Turn, scan: Scanner) -> None:
    whose = scan.word(-2).plain
    scan.eat("of", "for", "in", "at")
    county = scan.take(_COUNTY) is not None or whose == "county"
    agency = names.read_agency(scan)
    sort = None if agency else read_unit_kind(scan)
    scan.eat("?")
    scan.finish("units, or: units AGENCY, or: units tenders")
    turn.number = None  # this is how they really stand, also in an exercise's channel
    has_none = turn.person.agency not in turn.plan.fire_agencies
    if sort:
        turn.reply(
            _county_units(turn, [u.resource for u in turn.plan.units if sort.fits(turn.plan, u.resource)])
        )
    elif not agency and (county or (has_none and whose not in ("our", "my"))):
        _county(turn, [])
    else:
        card = agency_units(turn, agency or turn.person.agency)
        wider = (button("County's units", "county_units"),) if turn.person.coordinates else ()
        turn.reply(replace(card, buttons=wider))


@tap("units")
def _ours(turn: Turn, arguments: list[str]) -> None:
    turn.number = None
    turn.reply(agency_units(turn, turn.person.agency))


@tap("county_units")
def _county(turn: Turn, arguments: list[str]) -> None:
    turn.number = None
    turn.reply(_county_units(turn, None))


def _county_units(turn: Turn, only: Sequence[Resource] | None) -> Card:
    county = turn.county
    shown = [unit.resource for unit in turn.plan.units] if only is None else only
    free = [unit for unit in shown if is_free(county, unit)]
    down = [unit for unit in shown if not (is_free(county, unit) or county.commitment_of(unit))]
    sections = (
        *_committed(turn, only),
        Section("Not available", _fitted([(u.label, where_it_stands(turn.view, u)) for u in down])),
        Section("Available", _counts(turn, free) if only is None else _by_agency(turn, free)),
    )
    kinds = {unit.kind for unit in shown}
    what = sort_of(turn.plan, Need(kind=kinds.pop()), 2) if len(kinds) == 1 else "units"
    return Card(
        f"{turn.plan.name}: {len(free)} of {len(shown)} {what} available",
        sections=tuple(section for section in sections if section.lines),
        footer=dotted(
            f"As of {turn.view.time(turn.now)}",
            "For call signs: units tenders, or: units AGENCY" if only is None else None,
        ),
    )


def _committed(turn: Turn, only: Sequence[Resource] | None) -> Iterator[Section]:
    for incident in turn.county.open_incidents:
        here = [
            a for a in incident.active_assignments if not a.booked and (only is None or a.resource in only)
        ]
        if not incident.exercise:
            units = [(a.resource.label, standing(turn.view, incident, a) or "assigned") for a in here]
            yield Section(f"{incident.number}: {incident.name} ({len(here)})", _fitted(units))


def _fitted(units: Sequence[tuple[str, str]]) -> tuple[str, ...]:
    if len(units) > MOST_LINES:
        return (some_of([label for label, _ in units], 3 * MOST_LINES),)
    return tuple(dotted(*unit) for unit in units)


def _counts(turn: Turn, free: Sequence[Resource]) -> tuple[str, ...]:
    """Engines go by type, because a brush truck is one."""
    by_kind: dict[str, list[Resource]] = defaultdict(list)
    for unit in free:
        by_kind[unit.kind].append(unit)
    engines = by_kind.pop("engine", [])
    types = sorted({unit.type for unit in engines if unit.type})
    by_type = ", ".join(f"{sum(unit.type == each for unit in engines)} Type {each}" for each in types)
    rest = ", ".join(
        f"{len(of)} {sort_of(turn.plan, Need(kind=kind), len(of))}" for kind, of in by_kind.items()
    )
    first = dotted(f"{len(engines)} {sort_of(turn.plan, Need(kind='engine'), len(engines))}", by_type)
    return tuple(sentence(line) for line in (first if engines else "", rest) if line)


def _by_agency(turn: Turn, free: Sequence[Resource]) -> tuple[str, ...]:
    asked = {o.resource for _, request in turn.county.working_requests() for o in request.pending_offers}
    agencies: dict[str, list[str]] = defaultdict(list)
    for unit in free:
        agencies[unit.agency].append(unit.name + " (being asked)" * (unit in asked))
    return tuple(f"{agency}: {', '.join(theirs)}" for agency, theirs in agencies.items())
