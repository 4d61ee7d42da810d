"""Parses `activate` and `set`: clauses that are each led by the name of a field."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from domain.model.geography import Point
from domain.model.incident import Detail, Particulars
from domain.model.plan import Person, Plan
from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.language import names
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.positions import find_position
from handlers.language.scanner import Scanner, Unclear
from handlers.language.size_up import is_size_up
from handlers.language.words import plain_words
from handlers.messages.wording import DETAIL_LABELS
from handlers.subjects.activation.grammar.clauses import (
    AGENCY,
    BEGINS_NAMES,
    COMMANDER,
    DETAILS,
    LINK,
    Clause,
    cut,
    gives_a_time_for_a_place,
)

# In a size-up, "wind driven" and "patients trapped" begin no field.
_HAZARDS: Phrases[Detail] = table(
    {
        "substance": "substance|product|chemical|material",
        "wind": "wind|winds",
        "zones": "zones|zone",
        "evacuation": "evacuation|evac",
        "patients": "patients|casualties|triage",
        "threatened": "threatened|threatened structures|structures threatened|impact|30 minute impact",
        "warning": "warning|hazard|hazards",
        "rehab": "rehab|rehab area|rehab at|rehab area at",
        "air_supply": "air supply|air supply area|air supply at",
    }
)
_ZONE = any_of("hot zone|warm zone|cold zone")
_POSITION = any_of("at|position|location|coordinates|coords|gps|is|are|:")
SHORT_FIELDS = ("command_post", "staging", "secondary_staging", "contact", "channel", "tactical")


@dataclass
class Stated:
    """What a line or a form says about an incident, before any of its text is stored."""

    unlabelled: list[str] = field(default_factory=list)
    details: dict[Detail, str] = field(default_factory=dict)
    agency: str | None = None
    position: Point | None = None
    commander: str | None = None
    level: int | None = None
    doubts: list[str] = field(default_factory=list)
    """Clauses that named a field but could not be used, with why."""

    def after(self, earlier: "Stated") -> "Stated":
        """With the fields that were given earlier in the line, and not given again."""
        return replace(
            self,
            details=earlier.details | self.details,
            agency=self.agency or earlier.agency,
            position=self.position or earlier.position,
            commander=self.commander or earlier.commander,
            level=earlier.level if self.level is None else self.level,
            doubts=earlier.doubts + self.doubts,
        )


def read_stated(outer: Scanner, people: list[Person], *, activating: bool = False) -> Stated:
    """An activation is expected to begin with the incident's name, and to hold a size-up with no label."""
    stated = Stated()
    scan = Scanner(_without_position(outer, stated, people), outer.lexicon)
    if scan.word().plain == "level" and scan.word(1).number is not None:
        scan.at += 1
        stated.level = scan.number()
    last: Detail | None = None
    for clause in _clauses(scan, people, activating=activating):
        words = Scanner(clause.text, scan.lexicon)
        if clause.part == "free" or (activating and not clause.part and gives_a_time_for_a_place(words)):
            stated.unlabelled.append(clause.text)
            last = None
        elif clause.part in (None, "level", "agency", "commander"):
            last = None if activating and last in SHORT_FIELDS and is_size_up(words) else last
            last = _read_hazard(words, stated, freely=not activating) or _read_clause(
                words, stated, people, last
            )
        else:
            # A second channel is the one to work on.
            second = clause.part == "channel" and "channel" in stated.details
            last = "tactical" if second else clause.part
            stated.details[last] = clause.text
    _drop_reserved(stated, outer.plan)
    return stated


def _clauses(scan: Scanner, people: list[Person], *, activating: bool) -> Iterator[Clause]:
    start, first = scan.at, activating
    # A full stop does not end a clause here: "St. Mary's" and "Hwy. 29" are one name.
    commas = [i for i, word in enumerate(scan.words) if scan.line[word.start : word.end] in (",", ";", "\n")]
    for end in [*commas, len(scan.words)]:
        if start < end:
            words = Scanner(scan.text(start, end), scan.lexicon)
            labelled = bool(words.sees(BEGINS_NAMES))
            named = first and labelled and not (words.sees(LINK, 1) or words.sees(LINK, 2))
            prose = not named and bool(labelled or words.sees(_HAZARDS))
            yield from cut(words, people, prose=prose, size_ups=activating, named=named, first=first)
            first = False
        start = max(start, end + 1)


def _without_position(scan: Scanner, stated: Stated, people: list[Person]) -> str:
    text = scan.rest()
    if not (found := find_position(text)):
        return text
    position, start, end = found
    *_, clause = _clauses(Scanner(f"{text[:start]} here", scan.lexicon), people, activating=False)
    # Coordinates after "staging" or "cp" say where that is, not where the incident is.
    if clause.part not in (None, "free", "level", "agency", "commander", "channel", "tactical", "contact"):
        return text
    stated.position = position
    before = Scanner(text[:start], scan.lexicon)
    for at in reversed(range(len(before.words))):
        if not before.sees(_POSITION, at):
            break
        start = before.words[at].start
    return f"{text[:start]}, {text[end:]}"


def _drop_reserved(stated: Stated, plan: Plan) -> None:
    words = plain_words(stated.details.get("tactical", ""))
    for channel in plan.radio.reserved if words else ():
        name = plain_words(channel)
        if any(words[at : at + len(name)] == name for at in range(len(words))):
            del stated.details["tactical"]
            stated.doubts.append(
                f"{channel} is reserved for command and coordination, so cannot be tactical."
            )
            return


def _read_hazard(scan: Scanner, stated: Stated, *, freely: bool) -> Detail | None:
    found = scan.sees(_HAZARDS)
    if scan.sees(_ZONE):
        stated.details["zones"] = ", ".join(filter(None, (stated.details.get("zones"), scan.line)))
        return "zones"
    if found and scan.word(found.end - scan.at).plain == "officer":
        return None
    if found is None or not (freely or found.meanings == ("substance",) or scan.word(found.end).plain == ":"):
        return None
    scan.at = found.end
    scan.eat(":", "is", "are")
    if scan.done:
        scan.at = 0
        return None
    hazard = found.meanings[0]
    stated.details[hazard] = "; ".join(filter(None, (stated.details.get(hazard), scan.rest())))
    return hazard


def with_other_zones(given: Scanner, known: str) -> str:
    """Setting the warm zone leaves the hot zone as it was."""
    named = {found.meanings for at in range(len(given.words)) if (found := given.sees(_ZONE, at))}
    clauses = (Scanner(clause, given.lexicon) for clause in re.split(r", (?=\w+ zone)", known, flags=re.I))
    kept = (c.line for c in clauses if named and (zone := c.sees(_ZONE)) and zone.meanings not in named)
    return ", ".join([*kept, given.line])


def _read_clause(scan: Scanner, stated: Stated, people: list[Person], last: Detail | None) -> Detail | None:
    """Returns the field that an unlabelled clause after this one would continue."""
    if scan.word().plain in ("level", "lvl") and scan.word(1).number is not None and len(scan.words) == 2:
        stated.level = scan.word(1).number
        return None
    if detail := scan.take(DETAILS):
        scan.take(LINK)
        if value := scan.rest():
            stated.details[detail] = value
            return detail
        stated.doubts.append(f"{DETAIL_LABELS[detail]} was given no value.")
        return None
    if scan.sees(scan.lexicon.channels) and scan.word(len(scan.words) - 1).digits is not None:
        stated.details["tactical" if "channel" in stated.details else "channel"] = scan.rest()
        return None
    if lead := scan.take(AGENCY):
        scan.take(LINK)
        typed = scan.text(scan.at)
        agency = names.read_agency(scan)
        if agency and scan.done:
            stated.agency = agency
            return None
        # "in the attic" is size-up; "in Tailorr" is a jurisdiction that must not be passed over in silence.
        near = names.nearest(typed, scan.plan.agencies)
        if lead != "in" or (len(scan.words) <= 3 and scan.words[-1:] and typed[:1].isupper()):
            stated.doubts.append(f"“{typed}” is not an agency in the plan. {near}".strip())
    elif scan.take(COMMANDER):
        scan.take(LINK)
        typed = scan.text(scan.at)
        # A question here would hold up the page.
        try:
            person = names.read_person(scan, people)
        except Unclear as unclear:
            who = " or ".join(label for label, _ in unclear.choices)
            stated.doubts.append(f"“{typed}” may be {who}: give the commander's whole name.")
            return None
        if person and scan.done:
            stated.commander = person.name
            return None
        near = names.nearest(typed, [person.name for person in people])
        nobody = f"Nobody called “{typed}” is enrolled." if typed else "The commander's name is missing."
        stated.doubts.append(f"{nobody} {near}".strip())
    elif scan.line.casefold().startswith(("http", "at http")):
        stated.doubts.append("That link holds no coordinates. Paste them, as in: at 30.58 -97.85")

    if last:
        stated.details[last] += f", {scan.line}"
    else:
        stated.unlabelled.append(scan.line)
    return last


def require_understood(stated: Stated) -> None:
    if stated.doubts:
        raise Refused(f"{stated.doubts[0]} Nothing was changed.", "Try: set staging High school lot")


def particulars(context: Context, stated: Stated) -> Particulars:
    return Particulars(
        details={detail: context.keep(value) for detail, value in stated.details.items()},
        agency=stated.agency,
        position=stated.position,
        commander=stated.commander,
        level=stated.level,
        pool_channels=tuple(
            channel
            for channel in context.plan.radio.pool
            if plain_words(channel)
            in [plain_words(stated.details.get(d, "")) for d in ("channel", "tactical")]
        ),
    )
