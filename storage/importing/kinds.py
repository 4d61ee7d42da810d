"""Works out a unit's kind and type, from a type column or from its call sign."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from domain.model.plan import Typing
from storage.importing.options import Report
from storage.plans.cells import key, plain, type_number
from storage.plans.problems import BadValue, quoted
from storage.plans.vocabulary import Vocabulary

_BRUSH = "brush"
# The first that matches wins, so a "rescue boat" is a boat and a "brush truck" is no aerial.
# Those that the preset lacks become kinds of the county's own.
_PHRASES = tuple(
    (re.compile(rf"\b(?:{pattern})s?\b"), kind)
    for kind, pattern in (
        ("ems_supervisor", "(?:ems|medic|medical|rescue) (?:supervisor|captain|officer|coordinator)"),
        ("mass_casualty", "mass casualty|mci"),
        ("ambulance_bus", "ambulance bus|ambus"),
        ("quick_response", "quick response|qrv|qrs|fly car|non ?transport|notrans"),
        ("swift_water", "swift ?water|water rescue"),
        ("dive", "dive"),
        ("boat", "(?:fire|air)?boat|marine"),
        ("utv", "utv|atv|gator"),
        ("hazmat", "haz ?mat|hazard|hazardous"),
        ("air_tanker", "air ?tanker"),
        ("helicopter", "helicopter|copter|helitack"),
        ("air_supply", "air (?:and )?light|light (?:and )?air|mobile air|air unit|cascade|scba|breathing"),
        ("command_post", "command (?:post|trailer|bus|center)|mobile (?:command|icp)"),
        ("tech_rescue", "tech(?:nical)? rescue|usar|collapse"),
        ("rehab", "rehab|rehabilitation|canteen"),
        ("utility", "(?:hose|dozer|ladder|fuel) (?:tender|wagon)|(?:hose|fuel) truck"),
        ("dozer", "(?:bull)?dozer|tractor plow"),
        ("tender", "tender|tanker"),
        (_BRUSH, "brush|grass|wildland|wui|booster|patrol|forestry|mini ?pumper"),
        ("aerial", "ladder|aerial|tower|quint|tiller|platform|snorkel"),
        ("engine", "engine|pumper|wagon"),
        ("ambulance", "ambulance|medic|amb|als|bls|aid car"),
        ("crash_truck", "arff|crash"),
        ("rescue", "rescue|squad"),
        ("chief", "chief|battalion|command|car"),
        ("foam", "foam"),
        ("utility", "utility|support|service|pick ?up"),
    )
)
_PREFIXES = {
    prefix: kind
    for kind, prefixes in {
        "engine": "e en eng fe pe re",
        _BRUSH: "br bt gr",
        "tender": "tk tn tnk tkr tnd wt w",
        "aerial": "l ld lad lt tl tw twr tt trk q qt",
        "ambulance": "m a med ra",
        "rescue": "r rs res hr sq sqd",
        "chief": "c ch bc bn bat batt dc",
        "hazmat": "hm hz haz",
        "air_supply": "air la mau",
        "command_post": "mcp",
        "swift_water": "sw",
        "dozer": "dz doz",
        "boat": "fb",
        "utility": "u ut util",
    }.items()
    for prefix in prefixes.split()
}
# Each has two meanings: the usual one, and the other.
_DOUBTFUL = {"t": ("aerial", "tender"), "tr": ("aerial", "tech_rescue"), "b": (_BRUSH, "chief")}
_TYPE = re.compile(r"\btype ?(\d|[iv]{1,3})\b")


@dataclass(frozen=True)
class KindMatch:
    kind: str
    type: int | None = None
    wildland: bool = False
    doubtful: str = ""
    """The word that was read, if it means something else in other counties."""


class KindMatcher:
    def __init__(self, vocabulary: Vocabulary, told: Mapping[str, str], report: Report) -> None:
        self._vocabulary = vocabulary
        self._report = report
        self._told = {key(word): self._described(kind) or _own(kind) for word, kind in told.items()}
        self._doubtful = {prefix: meanings[0] for prefix, meanings in _DOUBTFUL.items()}

    def learn_from(self, names: Iterable[str]) -> None:
        """A county whose aerials are all L and that has no other tenders means a tender by T."""
        seen = {found.kind if not found.wildland else _BRUSH for found in self._sure(names)}
        for prefix, (usual, other) in _DOUBTFUL.items():
            if usual in seen and other not in seen:
                self._doubtful[prefix] = other

    def named(self, text: str) -> KindMatch | None:
        """A kind in words, such as a heading: no call-sign prefixes."""
        return self._told.get(key(text)) or self._described(text)

    def read(self, text: str) -> KindMatch | None:
        """A kind in words, a code such as E, or a call sign."""
        letters = re.match(r"(?:\d+ ?)?([^\W\d]+(?: [^\W\d]+)*)", plain(text))
        prefix = letters[1] if letters else ""
        if found := self._told.get(key(text)) or self._told.get(key(prefix)):
            return found
        if found := self._described(text):
            # EMS 1 may be a supervisor's car, and Squad 1 an ambulance or an engine.
            loose = prefix in ("ems", "squad") and prefix != plain(text)
            return replace(found, doubtful=prefix.upper()) if loose else found
        last = prefix.rpartition(" ")[2] if re.search(r"\d", text) else prefix
        if last in self._doubtful:
            return replace(_match_for(self._doubtful[last]), doubtful=last.upper())
        return _match_for(_PREFIXES[last]) if last in _PREFIXES else None

    def kind_and_type(self, call_sign: str, described: str, typed: str) -> tuple[str, int | None]:
        """The kind and type of one unit, from its call sign and its kind and type cells."""
        by_sign, by_column = self.read(call_sign), self.read(described)
        surer = by_sign and by_column and by_column.doubtful and not by_sign.doubtful
        found = by_sign if surer else by_column or by_sign
        if found is None and len(key(described)) > 2 and described[0].isalpha() and not _type_in(described):
            found = _own(described)
        if found is None and (_type_in(described) or _type_in(typed) or 0) >= 3:
            self._report.assume("A unit known only as type 3 to 7 is an engine. Correct any in units.csv.")
            found = KindMatch("engine")
        if found is None:
            word = re.sub(r"[\W\d]*\d.*", "", call_sign) or call_sign
            fix = f"Say what it is with --kind {quoted(f'{word}=KIND')}, or add it to units.csv."
            raise BadValue(f"The kind of {quoted(call_sign)} is not known.", fix)
        if found.doubtful:
            meant = "a brush truck" if found.wildland else found.kind
            self._report.assume(
                f"{found.doubtful} means {meant}. If not, say so with --kind {found.doubtful}=KIND."
            )
        alike = [one for one in (by_column, by_sign) if one and one.kind == found.kind]
        stated = (type_number(typed), _type_in(typed), _type_in(described), *(one.type for one in alike))
        number = next(filter(None, stated), None)
        if number is None and any(one.wildland for one in alike):
            self._report.assume("A brush truck with no type is a type 6 engine. Correct any in units.csv.")
            number = 6
        return found.kind, number

    def _sure(self, names: Iterable[str]) -> list[KindMatch]:
        return [found for name in set(names) if (found := self.read(name)) and not found.doubtful]

    def _described(self, text: str) -> KindMatch | None:
        number = _type_in(text)
        words = " ".join(re.findall(r"[^\W\d]+", _TYPE.sub("", plain(text))))
        if meanings := self._vocabulary.kinds(words):
            found = self._from_plan(meanings[0])
            found = replace(found, doubtful="Truck") if words in ("truck", "trucks") else found
        elif kind := next((kind for pattern, kind in _PHRASES if pattern.search(words)), None):
            found = _match_for(kind)
        elif re.search(r"(?<!fire) truck \d", plain(text)):
            # "Alder Truck 1" is a call sign. With no number, the first word says what sort of truck.
            found = KindMatch("aerial", doubtful="Truck")
        else:
            return None
        return replace(found, type=number)

    def _from_plan(self, typing: Typing) -> KindMatch:
        return KindMatch(typing.kind, wildland=self._vocabulary.assumed_type(typing) is not None)


def _match_for(kind: str) -> KindMatch:
    return KindMatch("engine", wildland=True) if kind == _BRUSH else KindMatch(kind)


def _own(text: str) -> KindMatch:
    return KindMatch(plain(text)[:40].strip().replace(" ", "_"))


def _type_in(text: str) -> int | None:
    return type_number(found[1]) if (found := _TYPE.search(plain(text))) else None
