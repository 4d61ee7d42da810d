"""The grammar of one item on an order.

item     = unit {number} | station link thing | [quantity] [agency] {rating} thing {rating | after}
quantity = number [x | more] | a | another [number] | 2nd
rating   = type N[/N] | N gpm | N ft
after    = xN | more | total | from AGENCY [station N] | or SAME-THING
"""

import re
from dataclasses import dataclass, field

from domain.resources import Need
from domain.values import Refused
from handlers.language import names
from handlers.language.lexicon import Thing
from handlers.language.phrases import Match, any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.wording import listed, sort_of

_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "vii": 7}
_COUNTING = table(
    {
        1: "a|an|the|another|an additional|an extra|a single",
        2: "a couple|a couple of|couple|couple of|a pair of|pair of",
        6: "half a dozen|a half dozen",
        12: "a dozen|dozen",
    }
)
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)|second|third|fourth|fifth")
_MORE = any_of("more|additional|addl|addtl|extra|other")
_VAGUE = any_of("some|a few|few|several|more|additional")
_TOTAL = any_of("total|in total|total of|a total of|altogether|in all")
_STATION_LINK = any_of(
    "for|for the|for a|for an|for their|have them bring|to the call|need their|with their|their"
)
_NOT_A_THING = any_of("brush fire|truck fire|engine fire|water tower|crew of|rescue me")
_QUALITIES = any_of("als|bls|cafs")
_FEET = any_of("ft|foot|feet|ft +|foot +")
_GALLONS = any_of("gal|gallon|gallons|gal +")


@dataclass
class Wanted:
    """One item, as read so far."""

    thing: Thing
    count: int = 1
    counted: bool = False
    more: bool = False
    total: bool = False
    types: tuple[int, ...] = ()
    """For a package: the type that the order gave."""
    notes: list[str] = field(default_factory=list)
    start: int = 0
    end: int = 0


@dataclass
class _Ratings:
    types: tuple[int, ...] = ()
    gpm: int = 0
    notes: list[str] = field(default_factory=list)


def sees_thing(scan: Scanner, ahead: int = 0) -> Match[Thing] | None:
    return None if scan.sees(_NOT_A_THING, ahead) else scan.sees(scan.lexicon.things, ahead)


def read_items(scan: Scanner, previous: Wanted | None) -> list[Wanted]:
    """One item, or several units that share a word ("tankers 8 and 53"). Empty if there is none here."""
    start = scan.at
    for read in (_read_units, _read_from_station, _read_by_kind):
        if items := read(scan, previous):
            for item in items:
                item.start, item.end = start, scan.at
            return items
        scan.at = start
    return []


def _read_units(scan: Scanner, previous: Wanted | None) -> list[Wanted]:
    start = scan.at
    unit = names.read_unit(scan)
    if unit is None or _sees_short_type(scan, start - scan.at):
        return []
    by_number = scan.words[start].digits is not None and scan.at == start + 1
    counts = scan.sees(_MORE) is not None or scan.word().plain in ("type", "x", "t")
    if by_number and (counts or sees_thing(scan)):
        return []
    # A unit called just "Rescue" or "Dive Team" is no reason to pass over closer ones.
    kind = sees_thing(scan, start - scan.at)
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
        if number.digits is None or sees_thing(scan, 1) or scan.word(1).plain in ("type", "more"):
            scan.at = before
            break
        scan.at += 1
        sibling = Scanner(f"{prefix} {number.plain}", scan.lexicon)
        found = names.read_unit(sibling)
        if found is None or not sibling.done:
            raise names.no_such_unit(scan.plan, f"{prefix.removesuffix('s')} {number.plain}", None)
        units.append(names.UnitName(found.fits, scan.at - 1, scan.at).settle(scan))
    return [Wanted(Need.of(resource)) for resource in units]


def _read_from_station(scan: Scanner, _: Wanted | None) -> list[Wanted]:
    start = scan.at
    agency = names.read_agency(scan)
    called = scan.sees(names.STATION) is not None
    if not scan.sees(_STATION_LINK, 1 + called) and not called:
        return []
    station = names.read_station(scan, agency)
    scan.skip(_STATION_LINK)
    scan.eat("the", "a", "an")
    found = sees_thing(scan)
    if station is None or found is None:
        return []
    thing = _settle(scan, found)
    if not isinstance(thing, Need):
        scan.at = start
        return []
    kind = scan.plan.kinds.get(thing.kind)
    home = None if kind and kind.from_any_agency else station.name
    return [Wanted(thing.model_copy(update={"agency": station.agency, "station": home}), counted=True)]


def _read_by_kind(scan: Scanner, previous: Wanted | None) -> list[Wanted]:
    start = scan.at
    item = Wanted("")
    _read_quantity(scan, item)
    quantity_end = scan.at
    agency = None if sees_thing(scan) and not scan.sees(scan.lexicon.agencies) else names.read_agency(scan)
    ratings = _Ratings()
    short_type = _sees_short_type(scan)
    while _read_rating(scan, ratings):
        pass

    found = sees_thing(scan)
    if found:
        item.thing = _settle(scan, found)
        _read_family(scan, item, ratings, start)
    elif trainee := _read_trainee(scan, previous):
        item.thing = trainee
    elif short_type and item.count != 2:
        raise _short_type_question(scan, start, quantity_end, item, ratings.types[0])
    elif ratings.types:
        item.thing = Need(kind="engine")
    elif item.counted and previous and isinstance(previous.thing, Need) and scan.word().plain == "from":
        item.thing = Need(kind=previous.thing.kind, types=previous.thing.types)
    else:
        if agency and scan.word().plain.isalpha() and scan.word(1).digits is not None and not item.counted:
            raise names.no_such_unit(scan.plan, scan.text(scan.at, scan.at + 2), agency)
        return []
    plural = bool(found and found.plural) or scan.eat("s")

    agency, station = _read_after(scan, item, ratings, agency)
    numbered = scan.word().digits is not None and scan.word(1).plain in ("", ",", "and", "to", "from")
    if found and numbered and not (item.counted or plural):
        raise names.no_such_unit(scan.plan, scan.text(found.end - 1, scan.at + 1), agency)
    if (plural or quantity_end > start) and not item.counted:
        what = scan.text(quantity_end, found.end if found else scan.at)
        choices = ((str(n), [scan.replacing(start, quantity_end, str(n))]) for n in range(1, 7))
        raise Unclear(f"How many {what}?", choices)

    item.notes = ratings.notes
    if isinstance(item.thing, Need):
        item.thing = item.thing.model_copy(
            update={"types": _types(scan, item.thing, ratings), "agency": agency, "station": station}
        )
    elif agency:
        return []
    else:
        item.types = ratings.types
    return [item]


def _read_family(scan: Scanner, item: Wanted, ratings: _Ratings, start: int) -> None:
    """As in "type 3 engine strike team" or "tender task force", which the plan does not name."""
    found, need = sees_thing(scan), item.thing
    name = found.meanings[0] if found else None
    if not (found and isinstance(name, str) and isinstance(need, Need) and not need.position):
        return
    if (package := scan.plan.packages[name]).family != name:
        return
    scan.at, ratings.types = found.end, ratings.types or need.types
    if package.parts and package.parts[0].kind == need.kind:
        item.thing = name
        return
    need = need.model_copy(update={"types": ratings.types})
    readings = (f"{name} of {count} {sort_of(scan.plan, need, count)}" for count in (2, 3, 4, 5))
    raise scan.which(f"The plan has no “{scan.text(start, scan.at)}”. Made up how?", start, scan.at, readings)


def _read_trainee(scan: Scanner, previous: Wanted | None) -> Need | None:
    leader = previous.thing if previous else None
    if isinstance(leader, Need) and f"{leader.position}-T" in scan.plan.positions and scan.eat("trainee"):
        return Need(kind=leader.kind, position=f"{leader.position}-T")
    return None


def _read_quantity(scan: Scanner, item: Wanted) -> None:
    item.total = scan.take(_TOTAL) is not None
    item.more = scan.word().plain == "another" or scan.sees(_MORE, 1) is not None
    start = scan.at
    word = scan.take(_COUNTING)
    if _ORDINAL.fullmatch(scan.word().plain) and scan.word(1).plain != "alarm":
        scan.at += 1
        word, item.more = 1, True
    elif word in (None, 1) and not _sees_measure(scan):
        scan.at += scan.word().plain == "x" and scan.word(1).number is not None
        if (number := scan.number()) is not None:
            word = number
            _read_range(scan, start, number)
            scan.eat("x")
    if word is None or (scan.words[start].plain == "a" and scan.word().plain == "few"):
        scan.at = start
        item.more = scan.take(_VAGUE) in ("more", "additional")
    else:
        item.count, item.counted = word, True
    item.more = scan.take(_MORE) is not None or item.more
    item.total = scan.take(_TOTAL) is not None or item.total


def _read_range(scan: Scanner, start: int, low: int) -> None:
    """Takes the second half of "two (2)", and asks about "2 or 3"."""
    if scan.word().digits == low and scan.word(-1).digits is None:
        scan.at += 1
        return
    high, counts = scan.word(1).number, sees_thing(scan, 2) or scan.word(2).plain in ("type", "more")
    if scan.word().plain in ("-", "or", "to") and high == low + 1 and counts:
        raise scan.which(f"{low} or {high}?", start, scan.at + 2, (str(low), str(high)))


def _read_after(
    scan: Scanner, item: Wanted, ratings: _Ratings, agency: str | None
) -> tuple[str | None, str | None]:
    station = None
    while True:
        before = scan.at
        if (
            _read_rating(scan, trial := _Ratings())
            and not sees_thing(scan)
            and not (trial.types and ratings.types)
        ):
            scan.at = before
            _read_rating(scan, ratings)
            continue
        scan.at = before
        times = scan.word().plain == "x" and scan.word(1).number is not None
        bracketed = scan.line[scan.word().start - 1 : scan.word().end + 1] == f"({scan.word().digits})"
        if (times and item.count == 1) or (bracketed and not item.counted):
            scan.at += times
            item.count, item.counted = scan.number() or 0, True
        elif scan.take(_TOTAL):
            item.total = True
        elif scan.eat("or") and (other := sees_thing(scan)) and other.meanings == (item.thing,):
            scan.at = other.end
        elif scan.at == before and agency is None and scan.eat("from"):
            agency = names.read_agency(scan)
            home = names.read_station(scan, agency) if scan.sees(names.STATION) or not agency else None
            agency, station = (home.agency, home.name) if home else (agency, None)
            if agency is None:
                scan.at = before
                return None, None
        else:
            scan.at = before
            return agency, station


def _sees_measure(scan: Scanner) -> bool:
    return bool(
        scan.word(1).plain in ("gpm", "man", "person") or scan.sees(_FEET, 1) or scan.sees(_GALLONS, 1)
    )


def _sees_short_type(scan: Scanner, ahead: int = 0) -> bool:
    return scan.word(ahead).plain == "t" and scan.word(ahead + 1).plain in tuple("1234567")


def _read_rating(scan: Scanner, ratings: _Ratings) -> bool:
    if quality := scan.take(_QUALITIES):
        ratings.notes.append(quality.upper())
        return True
    if (size := scan.word().number) is not None and _sees_measure(scan):
        scan.at += 1
        if scan.eat("gpm"):
            ratings.gpm = size
        elif scan.eat("man", "person"):
            ratings.notes.append(f"crew of {size}")
        else:
            unit = "ft" if scan.take(_FEET) else scan.take(_GALLONS) and "gal"
            ratings.notes.append(f"{size} {unit} or more")
        return True
    if not ((scan.word().plain in ("type", "types") and _type_number(scan, 1)) or _sees_short_type(scan)):
        return False
    types = [_type_number(scan, 1)]
    scan.at += 2
    while True:
        joint, following = scan.word().plain, _type_number(scan, 1)
        # "type 3, 2 tenders" is two items, so a comma joins types only in a list that ends with "or".
        joins = joint in ("/", "or", "-") or (
            joint == "," and "or" in (scan.word(2).plain, scan.word(3).plain)
        )
        if joint == "," and scan.word(1).plain == "or":
            scan.at += 1
        elif joins and following > types[-1]:
            types += range(types[-1] + 1, min(following, 9) + 1) if joint == "-" else [following]
            scan.at += 2
        else:
            ratings.types = tuple(types)
            return True


def _type_number(scan: Scanner, ahead: int) -> int:
    word = scan.word(ahead)
    return _ROMAN.get(word.plain) or word.number or 0


def _types(scan: Scanner, need: Need, ratings: _Ratings) -> tuple[int, ...]:
    kind = scan.plan.kinds.get(need.kind)
    types = ratings.types or need.types
    check_types(scan, need.kind, types)
    if not ratings.gpm:
        return types
    pumps = kind.pump_gpm if kind else {}
    strong = tuple(t for t in types or pumps if pumps.get(t, 0) >= ratings.gpm)
    if not strong:
        ratings.notes.append(f"{ratings.gpm} gpm or more")
    return strong or types or tuple(t for t in pumps if pumps[t] == max(pumps.values()))


def check_types(scan: Scanner, kind_name: str, types: tuple[int, ...]) -> None:
    kind = scan.plan.kinds.get(kind_name)
    known = (kind.types or tuple(range(1, 8))) if kind else ()
    if unknown := [t for t in types if t not in known]:
        label = kind.label if kind else "position"
        hint = f"Its types are {listed(map(str, known))}." if known else "Leave the type out."
        raise Refused(f"There is no Type {unknown[0]} {label}.", hint)


def _settle(scan: Scanner, found: Match[Thing]) -> Thing:
    start, scan.at = scan.at, found.end
    if len(found.meanings) > 1:
        count = 2 if found.plural else 1
        readings = (m if isinstance(m, str) else sort_of(scan.plan, m, count) for m in found.meanings)
        raise scan.which(f"Which do you mean by “{scan.text(start, found.end)}”?", start, found.end, readings)
    return found.meanings[0]


def _short_type_question(scan: Scanner, start: int, quantity_end: int, item: Wanted, number: int) -> Unclear:
    """T3 may be a type, Tender 3 or Truck 3."""
    scan.eat("s")
    end, scan.at = scan.at, quantity_end
    unit = None if item.count > 1 else names.read_unit(scan)
    readings = [f"{item.count} {sort_of(scan.plan, Need(kind='engine', types=(number,)), item.count)}"]
    if item.count > 2 and "strike team" in scan.plan.packages:
        readings.append(f"strike team of {readings[0]}")
    readings += [resource.label for resource in unit.fits] if unit else []
    return scan.which(f"Which do you mean by “{scan.text(start, end)}”?", start, end, readings)
