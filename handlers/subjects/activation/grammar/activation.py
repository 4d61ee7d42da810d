"""Parses the words around `activate` into a name, a size-up, fields and an order."""

import re
from dataclasses import dataclass, replace

from domain.activation.queries import own_jurisdiction
from handlers.dialogue.context import Context
from handlers.language.patterns import Pattern
from handlers.language.phrases import any_of
from handlers.language.positions import find_position
from handlers.language.scanner import Scanner
from handlers.language.size_up import (
    LONGEST_PLACE,
    ROADS,
    ROUTES,
    is_size_up,
    is_titled,
    name_and_size_up,
    place_in,
    start_of_size_up,
)
from handlers.language.tagged_line import TaggedLine
from handlers.language.vocabulary import EXERCISE, NOW, ON_SCENE, PLEASE, THANKS, WE
from handlers.language.words import plain_words
from handlers.messages.wording import present
from handlers.subjects.activation.grammar.clauses import fields_and_orders
from handlers.subjects.activation.grammar.intent import NAMES_IT, Intent
from handlers.subjects.activation.grammar.stated import Stated, read_stated

_EXERCISE = EXERCISE | "a drill|an exercise"
# Places that can really be on fire.
_REAL_DRILLS = any_of("drill (rig|site|pad|field|hall|road|rd|st|lane)|(not a|no|not an) (drill|exercise)")
_SAYS_EXERCISE = any_of("(this is|as|just) (a drill|an exercise)|(drill|exercise) only")
_MAY_BE_EXERCISE = EXERCISE | "(training|test|practice) only|(for|just) (training|practice)|(just|is) a test"
_BEFORE_A_NAME = any_of(
    "for|at|on|called|named|name:|name is|:|,|out at|out on|over at|here at|"
    "for me|for us|us for|ma for|the county for|opened for|started for|"
    "as|it as"
)
_WHOSE = Pattern("(for|in) AGENCY s? (district|area|fd|vfd)?")
_SIGNS_OFF = PLEASE | THANKS | NOW | "over|it|this|this one|us|?"
_AROUND_A_NAME = re.compile(r"^(?:for|at) |\s+(?i:please|pls|plz|thanks|asap|now|for me|for us)\W*$")
_AFTER_THE_VERB = re.compile(r"^(?:it|opened|started)\b", re.I)
_TELLS = WE | ON_SCENE | "got|is|are|its|were|im|no|not|burning|going|need|send|may|help"


@dataclass(frozen=True)
class StatedActivation:
    name: str | None
    """None if the line means to give none."""
    size_up: list[str]
    stated: Stated
    order: str
    exercise: bool
    may_be_exercise: bool
    """As in "Oak Hollow drill", which may be either."""


def read_activation(context: Context, intent: Intent) -> StatedActivation:
    whole = context.scan(f"{intent.before}, {intent.after}")
    (before, its), (after, theirs) = (
        _without_jurisdiction(context, x) for x in (intent.before, intent.after)
    )
    leads_with_it = context.scan(intent.after).word().plain in ("for", "in")
    intent = _with_name_first(context, replace(intent, before=before, after=after))
    scan, people = context.scan(intent.after), list(context.county.people.values())
    exercise = not scan.sees(_REAL_DRILLS) and scan.take(_EXERCISE) is not None
    plain = not _skip_to_name(scan) and intent.verb == "plain" and not (theirs and leads_with_it)
    if not (plain or exercise) and scan.sees(_REAL_DRILLS) is None and scan.take(_EXERCISE) is not None:
        exercise = True
        _skip_to_name(scan)
    after, order = fields_and_orders(context.scan(scan.text(scan.at)), people, context.now)
    before, earlier = fields_and_orders(context.scan(intent.before), people, context.now)
    order = ", ".join(present(earlier, order))
    said_first = read_stated(context.scan(before), people, activating=True)
    stated = read_stated(context.scan(after), people, activating=True).after(said_first)
    stated.agency = stated.agency or theirs or its
    first, later = (
        [words for words in each.unlabelled if not _signs_off(context.scan(words))]
        for each in (said_first, stated)
    )
    if later and _skip_to_name(lead := context.scan(later[0])) and lead.done:
        later, plain = later[1:], False  # as in "level 1 coordination"
    name, size_up = (intent.name, first + later) if intent.name else _name(context, first, later, plain=plain)
    size_up = [words.rstrip(" /") for words in size_up if not _signs_off(context.scan(words))]
    name = name or place_in(context.scan(order.replace(" to ", " at ")), context.now)
    exercise = exercise or whole.finds(_SAYS_EXERCISE)
    in_doubt = (
        not (exercise or context.for_real) and whole.finds(_MAY_BE_EXERCISE) and not whole.finds(_REAL_DRILLS)
    )
    unnamed = not name and (not plain or stated.details or exercise or order)
    return StatedActivation(None if unnamed else name, size_up, stated, order, exercise, in_doubt)


def _without_jurisdiction(context: Context, text: str) -> tuple[str, str | None]:
    """From someone with no district of their own, "for alder" and "in alder" say whose incident it is."""
    if own_jurisdiction(context.plan, context.person):
        return text, None
    line = TaggedLine(context.scan(text))
    for at in range(len(line)):
        end, agency = line.end_of(_WHOSE, at), line.at(at + 1).agency
        # "40 acres in cedar" is fuel, and "cedar hollow" a place.
        if (
            end
            and agency in context.plan.fire_agencies
            and not line.at(at - 1).has("acres", "KIND", "DETAIL")
        ):
            told = (start_of_size_up(line.scan, i) for i in range(line.word(end), len(line.scan.words)))
            ends = line.at(end).has(",", "SMALL", "ASK", "DETAIL", "name", "called") or line.word(end) in told
            if ends:
                return ", ".join(present(line.text(0, at), line.text(end))), agency
    return text, None


def _with_name_first(context: Context, intent: Intent) -> Intent:
    """What follows "name it" is put just after the verb, where a name is looked for."""
    scan = context.scan(", ".join(present(intent.before, _AFTER_THE_VERB.sub("", intent.after))))
    for at in () if intent.name else range(len(scan.words)):
        if (found := scan.sees(NAMES_IT, at)) and found.end < len(scan.words):
            # "Call it 20 acres" is an estimate, and "call it in" names nothing.
            rest = context.scan(scan.text(found.end))
            if not (is_size_up(rest) or TaggedLine(rest).at(0).has("SMALL", "STATUS")):
                earlier = context.scan(scan.text(0, at))
                _skip_to_name(earlier)
                return replace(intent, before=earlier.text(earlier.at), after=rest.line)
    return intent


def _skip_to_name(scan: Scanner) -> bool:
    """Past such words as "mutual aid for". Says whether there were any."""
    start = scan.at
    programmes = (*scan.plan.activation.known_as, "mutual aid", "coordination", "county mutual aid")
    found = scan.sees(any_of(f"(|the) ({'|'.join(programmes)}) (|plan|system|please|now)"))
    # "CRC 2" is a duty officer, and "Coordination Road" a name.
    if found and not (
        scan.sees(ROADS, found.end - start) or scan.word(found.end - start).digits in range(10)
    ):
        scan.at = found.end
    while (link := scan.sees(_BEFORE_A_NAME)) and not is_titled(scan, scan.at):
        position = find_position(scan.text(link.end))
        if (position and position[1] == 0) or scan.sees(scan.lexicon.channels, 1):
            break
        scan.at = link.end
    return scan.at > start


def _signs_off(scan: Scanner) -> bool:
    scan.skip(_SIGNS_OFF)
    return scan.done and bool(scan.words)


def _name(context: Context, first: list[str], later: list[str], *, plain: bool) -> tuple[str, list[str]]:
    """The name, and the size-up that is left of the free words before the verb and after it."""
    free = first + later
    for at in (*range(len(first), len(free)), *range(len(first))):
        scan = context.scan(_AROUND_A_NAME.sub("", free[at]))
        name, rest = name_and_size_up(scan)
        follows, length = at == len(first), len(plain_words(name))
        is_place = scan.finds(ROADS) or scan.finds(ROUTES) or is_titled(scan, 0)
        tells = is_size_up(scan) or scan.finds(_TELLS, 0, length) or len(name.split()) > LONGEST_PLACE
        if (follows and plain) or (not tells and (follows or is_place)):
            return name.removesuffix("?"), [*free[:at], *present(rest), *free[at + 1 :]]
        if place := place_in(scan, context.now):
            return place, free
    return "", free
