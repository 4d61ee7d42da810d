"""Parses `activate` and `set`: clauses between commas, each led by the name of a field."""

import re
from dataclasses import dataclass, field

from domain.model.geography import Point
from domain.model.incident import Detail, Particulars
from domain.model.plan import Person, Plan
from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.language import names
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.positions import find_position
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import TO
from handlers.language.words import plain_words
from handlers.messages.wording import DETAIL_LABELS

_DETAILS: Phrases[Detail] = table(
    {
        "size_up": "size up|sizeup|situation",
        "command_post": "cp|icp|command post",
        "staging": "staging|staging area|primary staging|stage|assembly point|reporting place",
        "secondary_staging": "secondary staging|secondary staging area|staging 2",
        "mission": "mission|tasking",
        "contact": "contact|poc|point of contact",
        "channel": "channel|radio channel|talkgroup|command channel|command frequency|control channel|"
        "travel channel|travel frequency|travel freq",
        "tactical": "tactical|tactical channel|tactical frequency|tac channel",
    }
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
_LINK = TO | ":|is at|is|now|will be"
# Mission Hills, Channel Road, Stage Coach Trail.
_BEGINS_NAMES = any_of("mission|contact|channel|stage|situation|agency|commander")
_AGENCY = any_of("in|jurisdiction|agency")
_COMMANDER = any_of("commander|ic|incident commander")
_POSITION = any_of("at|position|location|coordinates|gps")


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


def read_stated(outer: Scanner, people: list[Person], *, named: bool = False) -> Stated:
    """With `named`, the line is expected to begin with the incident's name."""
    stated, activating = Stated(), named
    text = outer.rest()
    if found := find_position(text):
        position, start, end = found
        clause = Scanner(
            text[max(text.rfind(",", 0, start), text.rfind("\n", 0, start)) + 1 : start], outer.lexicon
        )
        # Coordinates after "staging" or "cp" say where that is, not where the incident is.
        if not clause.sees(_DETAILS):
            stated.position = position
            lead = clause.words[-1:] if clause.words and clause.sees(_POSITION, len(clause.words) - 1) else []
            start -= len(clause.line) - lead[0].start if lead else 0
            text = f"{text[:start]}, {text[end:]}"

    scan = Scanner(text, outer.lexicon)
    if scan.word().plain == "level" and scan.word(1).number is not None:
        scan.at += 1
        stated.level = scan.number()
    last: Detail | None = None
    start = scan.at
    # A full stop does not end a clause here: "St. Mary's" and "Hwy. 29" are one name.
    commas = [i for i, word in enumerate(scan.words) if scan.line[word.start : word.end] in (",", ";", "\n")]
    for end in [*commas, len(scan.words)]:
        if start < end:
            clause = Scanner(scan.text(start, end), scan.lexicon)
            if (
                named
                and clause.sees(_BEGINS_NAMES)
                and not clause.sees(_LINK, 1)
                and not clause.sees(_LINK, 2)
            ):
                stated.unlabelled.append(clause.line)
            else:
                last = _read_hazard(clause, stated, freely=not activating) or _read_clause(
                    clause, stated, people, last
                )
            named = False
        start = max(start, end + 1)
    _drop_reserved(stated, outer.plan)
    return stated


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
    if scan.word().plain == "level" and scan.word(1).number is not None and len(scan.words) == 2:
        stated.level = scan.word(1).number
        return None
    if detail := scan.take(_DETAILS):
        scan.take(_LINK)
        if value := scan.rest():
            stated.details[detail] = value
            return detail
        stated.doubts.append(f"{DETAIL_LABELS[detail]} was given no value.")
        return None
    if scan.sees(scan.lexicon.channels) and scan.word(len(scan.words) - 1).digits is not None:
        stated.details["tactical" if "channel" in stated.details else "channel"] = scan.rest()
        return None
    if lead := scan.take(_AGENCY):
        scan.take(_LINK)
        typed = scan.text(scan.at)
        agency = names.read_agency(scan)
        if agency and scan.done:
            stated.agency = agency
            return None
        # "in the attic" is size-up; "in Tailorr" is a jurisdiction that must not be passed over in silence.
        near = names.nearest(typed, scan.plan.agencies)
        if lead != "in" or (len(scan.words) <= 3 and scan.words[-1:] and typed[:1].isupper()):
            stated.doubts.append(f"“{typed}” is not an agency in the plan. {near}".strip())
    elif scan.take(_COMMANDER):
        scan.take(_LINK)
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
