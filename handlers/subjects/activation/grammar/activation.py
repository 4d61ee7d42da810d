"""Parses the words around `activate` into a name, a size-up, fields and an order."""

import re
from dataclasses import dataclass
from itertools import product

from handlers.dialogue.context import Context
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
)
from handlers.language.vocabulary import EXERCISE, NOW, ON_SCENE, PLEASE, THANKS, WE
from handlers.language.words import plain_words
from handlers.messages.wording import present
from handlers.subjects.activation.grammar.intent import Intent
from handlers.subjects.activation.grammar.orders import without_orders
from handlers.subjects.activation.grammar.stated import Stated, read_stated

_EXERCISE = EXERCISE | "a drill|an exercise"
# Places that can really be on fire.
_REAL_DRILLS = any_of(
    "drill rig|drill site|drill pad|drill field|drill hall|drill road|drill rd|drill st|drill lane"
)
_SAYS_EXERCISE = any_of(
    "this is a drill|this is an exercise|as a drill|as an exercise|drill only|exercise only|just a drill"
)
_BEFORE_A_NAME = any_of(
    "for|at|on|called|named|call it|name it|name:|name is|:|,|out at|out on|over at|here at|"
    "for me|for us|us for|ma for|the county for|opened for|started for"
)
_SIGNS_OFF = PLEASE | THANKS | NOW | "over|it|this|this one|us|?"
_AROUND_A_NAME = re.compile(r"^(?:for|at) |\s+(?i:please|pls|plz|thanks|asap|now|for me|for us)\W*$")
_TELLS = WE | ON_SCENE | "is|are|its|were|im|no|not|burning|going|need|send|may|help"


@dataclass(frozen=True)
class StatedActivation:
    name: str | None
    """None if the line means to give none."""
    size_up: list[str]
    stated: Stated
    order: str
    exercise: bool


def read_activation(context: Context, intent: Intent) -> StatedActivation:
    scan, people = context.scan(intent.after), list(context.county.people.values())
    exercise = not scan.sees(_REAL_DRILLS) and scan.take(_EXERCISE) is not None
    plain = not _skip_to_name(scan) and intent.verb == "plain"
    if not (plain or exercise) and scan.sees(_REAL_DRILLS) is None and scan.take(_EXERCISE) is not None:
        exercise = True
        _skip_to_name(scan)
    after, order = without_orders(context.scan(scan.text(scan.at)), people, context.now)
    before, earlier = without_orders(context.scan(intent.before), people, context.now)
    order = ", ".join(present(earlier, order))
    said_first = read_stated(context.scan(before), people, activating=True)
    stated = read_stated(context.scan(after), people, activating=True).after(said_first)
    first, later = (
        [words for words in each.unlabelled if not _signs_off(context.scan(words))]
        for each in (said_first, stated)
    )
    name, size_up = (intent.name, first + later) if intent.name else _name(context, first, later, plain=plain)
    size_up = [words.rstrip(" /") for words in size_up if not _signs_off(context.scan(words))]
    name = name or place_in(context.scan(order.replace(" to ", " at ")), context.now)
    exercise = exercise or context.scan(f"{intent.before}, {intent.after}").finds(_SAYS_EXERCISE)
    unnamed = not name and (not plain or stated.details or exercise or order)
    return StatedActivation(None if unnamed else name, size_up, stated, order, exercise)


def _skip_to_name(scan: Scanner) -> bool:
    """Past such words as "mutual aid for". Says whether there were any."""
    start = scan.at
    programmes = (*scan.plan.activation.known_as, "mutual aid", "coordination", "county mutual aid")
    ways = product(("", "the"), programmes, ("", "plan", "system", "please", "now"))
    found = scan.sees(any_of("|".join(map(" ".join, ways))))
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
