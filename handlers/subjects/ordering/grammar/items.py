"""The grammar of one item on an order.

item     = unit {number} | station link thing | [quantity] [agency] {capability} thing {capability | after}
after    = xN | more | total | from AGENCY [station N] | or SAME-THING
"""

from domain.model.resources import Need
from handlers.language import names
from handlers.language.lexicon import Thing
from handlers.language.phrases import Match, any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import ARTICLE
from handlers.messages.wording import sort_of
from handlers.subjects.ordering.grammar.capabilities import (
    Capabilities,
    read_capability,
    sees_short_type,
    suitable_types,
)
from handlers.subjects.ordering.grammar.quantities import MORE, TOTAL, read_quantity
from handlers.subjects.ordering.grammar.stated_order import StatedItem

_STATION_LINK = any_of(
    "for|for the|for a|for an|for their|have them bring|to the call|need their|with their|their"
)


def read_items(scan: Scanner, previous: StatedItem | None) -> list[StatedItem]:
    """One item, or several units that share a word ("tankers 8 and 53"). Empty if there is none here."""
    start = scan.at
    for read in (_read_units, _read_from_station, _read_by_kind):
        if items := read(scan, previous):
            for item in items:
                item.start, item.end = start, scan.at
            return items
        scan.at = start
    return []


def _read_units(scan: Scanner, previous: StatedItem | None) -> list[StatedItem]:
    start = scan.at
    unit = names.read_unit(scan)
    if unit is None or sees_short_type(scan, start - scan.at):
        return []
    by_number = scan.words[start].digits is not None and scan.at == start + 1
    counts = scan.sees(MORE) is not None or scan.word().plain in ("type", "x", "t")
    if by_number and (counts or scan.thing()):
        return []
    # A unit called just "Rescue" or "Dive Team" is no reason to pass over closer ones.
    kind = scan.thing(start - scan.at)
    if kind and kind.end >= scan.at:
        return []
    earlier = previous.thing if previous and isinstance(previous.thing, Need) else None
    units = [unit.settle(scan, lambda u: bool(earlier and earlier.unit and u.agency == earlier.agency))]
    prefix = scan.text(start, scan.at - 1)
    plural = prefix.casefold().endswith("s")
    while prefix:
        before = scan.at
        joined = scan.eat(",", "and")
        number = scan.word()
        if not (plural or (joined and scan.word(1).plain in ("", ",", "and"))):
            scan.at = before
            break
        if number.digits is None or scan.thing(1) or scan.word(1).plain in ("type", "more"):
            scan.at = before
            break
        scan.at += 1
        sibling = Scanner(f"{prefix} {number.plain}", scan.lexicon)
        found = names.read_unit(sibling)
        if found is None and scan.sees(scan.lexicon.units, -1):
            scan.at = before  # a unit whose whole call sign is that number
            break
        if found is None or not sibling.done:
            raise names.no_such_unit(scan.plan, f"{prefix.removesuffix('s')} {number.plain}", None)
        units.append(names.UnitName(found.fits, scan.at - 1, scan.at).settle(scan))
    return [StatedItem(Need.of(resource)) for resource in units]


def _read_from_station(scan: Scanner, _: StatedItem | None) -> list[StatedItem]:
    start = scan.at
    agency = names.read_agency(scan)
    called = scan.sees(names.STATION) is not None
    if not scan.sees(_STATION_LINK, 1 + called) and not called:
        return []
    station = names.read_station(scan, agency)
    scan.skip(_STATION_LINK)
    scan.take(ARTICLE)
    found = scan.thing()
    if station is None or found is None:
        return []
    thing = _take_thing(scan, found)
    if not isinstance(thing, Need):
        scan.at = start
        return []
    kind = scan.plan.kinds.get(thing.kind)
    home = None if kind and kind.from_any_agency else station.name
    return [StatedItem(thing.model_copy(update={"agency": station.agency, "station": home}), counted=True)]


def _read_by_kind(scan: Scanner, previous: StatedItem | None) -> list[StatedItem]:
    start = scan.at
    item = StatedItem("")
    read_quantity(scan, item)
    quantity_end = scan.at
    agency = None if scan.thing() and not scan.sees(scan.lexicon.agencies) else names.read_supplier(scan)
    capabilities = Capabilities()
    short_type = sees_short_type(scan)
    while read_capability(scan, capabilities):
        pass

    found = scan.thing()
    if found:
        item.thing = _take_thing(scan, found)
        _read_family(scan, item, capabilities, start)
    elif trainee := _read_trainee(scan, previous):
        item.thing = trainee
    elif short_type and item.count != 2:
        raise _short_type_question(scan, start, quantity_end, item, capabilities.types[0])
    elif capabilities.types:
        _ask_which_kind(scan, previous, capabilities.types)
        item.thing = Need(kind="engine")
    elif item.counted and previous and isinstance(previous.thing, Need) and scan.word().plain == "from":
        item.thing = Need(kind=previous.thing.kind, types=previous.thing.types)
    else:
        if agency and scan.word().plain.isalpha() and scan.word(1).digits is not None and not item.counted:
            raise names.no_such_unit(scan.plan, scan.text(scan.at, scan.at + 2), agency)
        return []
    plural = bool(found and found.plural) or scan.eat("s")

    agency, station = _read_after(scan, item, capabilities, agency)
    numbered = scan.word().digits is not None and scan.word(1).plain in ("", ",", "and", "to", "from")
    if found and numbered and not (item.counted or plural):
        raise names.no_such_unit(scan.plan, scan.text(found.end - 1, scan.at + 1), agency)
    if plural and item.definite and quantity_end == start + 1:
        item.counted = False
    if (plural or quantity_end > start) and not item.counted:
        what = scan.text(quantity_end, found.end if found else scan.at)
        choices = ((str(n), [scan.replacing(start, quantity_end, str(n))]) for n in range(1, 7))
        lines = ["This orders more. To speak to those already coming: say …"] if item.definite else []
        raise Unclear(f"How many {what}?", choices, lines)

    item.notes = capabilities.notes
    if isinstance(item.thing, Need):
        item.thing = item.thing.model_copy(
            update={
                "types": suitable_types(scan, item.thing, capabilities),
                "agency": agency,
                "station": station,
            }
        )
    elif agency:
        return []
    else:
        item.types = capabilities.types
    return [item]


def _ask_which_kind(scan: Scanner, previous: StatedItem | None, types: tuple[int, ...]) -> None:
    """A bare type is an engine, except perhaps in "2 type 2 tenders and a type 1"."""
    earlier = previous.thing if previous else None
    if isinstance(earlier, Need) and earlier.types and earlier.kind != "engine":
        kind = scan.plan.kinds[earlier.kind]
        if {*types} <= {*kind.types}:
            end = scan.at + (scan.word().plain == "s")
            raise scan.which(f"Type {types[0]} what?", scan.at, end, (kind.label, "engine"))


def _read_family(scan: Scanner, item: StatedItem, capabilities: Capabilities, start: int) -> None:
    """As in "type 3 engine strike team" or "tender task force", which the plan does not name."""
    found, need = scan.thing(), item.thing
    name = found.meanings[0] if found else None
    if not (found and isinstance(name, str) and isinstance(need, Need) and not need.position):
        return
    if (package := scan.plan.packages[name]).family != name:
        return
    scan.at, capabilities.types = found.end, capabilities.types or need.types
    if package.parts and (package.like_units or package.parts[0].kind == need.kind):
        item.thing, item.kind = name, need.kind
        return
    need = need.model_copy(update={"types": capabilities.types})
    wordings = (f"{name} of {count} {sort_of(scan.plan, need, count)}" for count in (2, 3, 4, 5))
    raise scan.which(f"The plan has no “{scan.text(start, scan.at)}”. Made up how?", start, scan.at, wordings)


def read_team_type(scan: Scanner, team: StatedItem) -> bool:
    """As in "strike team of type 3 engines", which leaves the number to the plan."""
    start, capabilities, package = scan.at, Capabilities(), scan.plan.packages[str(team.thing)]
    while read_capability(scan, capabilities):
        pass
    found = scan.thing()
    need = found.meanings[0] if found and found.plural and len(found.meanings) == 1 else None
    kinds = {part.kind for part in package.parts[:1] if package.family == team.thing}
    if found and isinstance(need, Need) and kinds and (package.like_units or need.kind in kinds):
        scan.at = team.end = found.end
        team.kind, team.types = need.kind, capabilities.types or need.types
        return True
    scan.at = start
    return False


def _read_trainee(scan: Scanner, previous: StatedItem | None) -> Need | None:
    leader = previous.thing if previous else None
    if isinstance(leader, Need) and f"{leader.position}-T" in scan.plan.positions and scan.eat("trainee"):
        return Need(kind=leader.kind, position=f"{leader.position}-T")
    return None


def _read_after(
    scan: Scanner, item: StatedItem, capabilities: Capabilities, agency: str | None
) -> tuple[str | None, str | None]:
    station = None
    while True:
        before = scan.at
        if (
            read_capability(scan, trial := Capabilities())
            and not scan.thing()
            and not (trial.types and capabilities.types)
        ):
            scan.at = before
            read_capability(scan, capabilities)
            continue
        scan.at = before
        times = scan.word().plain == "x" and scan.word(1).number is not None
        bracketed = scan.line[scan.word().start - 1 : scan.word().end + 1] == f"({scan.word().digits})"
        if (times and item.count == 1) or (bracketed and not item.counted):
            scan.at += times
            item.count, item.counted = scan.number() or 0, True
        elif scan.take(TOTAL):
            item.total = True
        elif scan.eat("or") and (other := scan.thing()) and other.meanings == (item.thing,):
            scan.at = other.end
        elif scan.at == before and agency is None and scan.eat("from"):
            agency = names.read_supplier(scan)
            home = names.read_station(scan, agency) if scan.sees(names.STATION) or not agency else None
            agency, station = (home.agency, home.name) if home else (agency, None)
            if agency is None:
                scan.at = before
                return None, None
        else:
            scan.at = before
            return agency, station


def _take_thing(scan: Scanner, found: Match[Thing]) -> Thing:
    start, scan.at = scan.at, found.end
    if len(found.meanings) > 1:
        count = 2 if found.plural else 1
        wordings = (m if isinstance(m, str) else sort_of(scan.plan, m, count) for m in found.meanings)
        raise scan.which(f"Which do you mean by “{scan.text(start, found.end)}”?", start, found.end, wordings)
    return found.meanings[0]


def _short_type_question(
    scan: Scanner, start: int, quantity_end: int, item: StatedItem, number: int
) -> Unclear:
    """T3 may be a type, Tender 3 or Truck 3."""
    scan.eat("s")
    end, scan.at = scan.at, quantity_end
    unit = None if item.count > 1 else names.read_unit(scan)
    wordings = [f"{item.count} {sort_of(scan.plan, Need(kind='engine', types=(number,)), item.count)}"]
    if item.count > 2 and "strike team" in scan.plan.packages:
        wordings.append(f"strike team of {wordings[0]}")
    wordings += [resource.label for resource in unit.fits] if unit else []
    return scan.which(f"Which do you mean by “{scan.text(start, end)}”?", start, end, wordings)
