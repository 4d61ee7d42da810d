"""Parses what a resource must be capable of: type N[/N] | N gpm | N ft | ALS."""

from dataclasses import dataclass, field

from domain.model.resources import Need
from domain.model.values import Refused
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.messages.wording import listed

_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "vii": 7}
_QUALITIES = table(
    {"ALS": "als", "BLS": "bls", "CAFS": "cafs", "4x4": "4x4|4wd|four wheel drive|4 wheel drive"}
)
_NO_CAPABILITY = any_of("mutual aid|available")
_FEET = any_of("ft|foot|feet|ft +|foot +")
_GALLONS = any_of("gal|gallon|gallons|gal +")


@dataclass
class Capabilities:
    types: tuple[int, ...] = ()
    gpm: int = 0
    notes: list[str] = field(default_factory=list)


def sees_measure(scan: Scanner) -> bool:
    return bool(
        scan.word(1).plain in ("gpm", "man", "person")
        or scan.sees(_FEET, 1)
        or scan.sees(_GALLONS, 1)
        or scan.sees(_QUALITIES)
    )


def sees_short_type(scan: Scanner, ahead: int = 0) -> bool:
    return scan.word(ahead).plain == "t" and scan.word(ahead + 1).plain in tuple("1234567")


def read_capability(scan: Scanner, capabilities: Capabilities) -> bool:
    if quality := scan.take(_QUALITIES):
        capabilities.notes.append(quality)
        return True
    if (idle := scan.sees(_NO_CAPABILITY)) and scan.thing(idle.end - scan.at):
        scan.at = idle.end
        return True
    if (size := scan.word().number) is not None and sees_measure(scan):
        scan.at += 1
        if scan.eat("gpm"):
            capabilities.gpm = size
        elif scan.eat("man", "person"):
            capabilities.notes.append(f"crew of {size}")
        else:
            unit = "ft" if scan.take(_FEET) else scan.take(_GALLONS) and "gal"
            capabilities.notes.append(f"{size} {unit} or more")
        return True
    if not ((scan.word().plain in ("type", "types") and _type_number(scan, 1)) or sees_short_type(scan)):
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
            capabilities.types = tuple(types)
            return True


def _type_number(scan: Scanner, ahead: int) -> int:
    word = scan.word(ahead)
    return _ROMAN.get(word.plain) or word.number or 0


def suitable_types(scan: Scanner, need: Need, capabilities: Capabilities) -> tuple[int, ...]:
    kind = scan.plan.kinds.get(need.kind)
    types = capabilities.types or need.types
    check_types(scan, need.kind, types)
    if not capabilities.gpm:
        return types
    pumps = kind.pump_gpm if kind else {}
    strong = tuple(t for t in types or pumps if pumps.get(t, 0) >= capabilities.gpm)
    if not strong:
        capabilities.notes.append(f"{capabilities.gpm} gpm or more")
    return strong or types or tuple(t for t in pumps if pumps[t] == max(pumps.values()))


def check_types(scan: Scanner, kind_name: str, types: tuple[int, ...]) -> None:
    kind = scan.plan.kinds.get(kind_name)
    known = (kind.types or tuple(range(1, 8))) if kind else ()
    if unknown := [t for t in types if t not in known]:
        label = kind.label if kind else "position"
        hint = f"Its types are {listed(map(str, known))}." if known else "Leave the type out."
        raise Refused(f"There is no Type {unknown[0]} {label}.", hint)
