"""Reads the words that put a line in the exercise, or keep it out."""

from domain.model.incident import Incident
from domain.queries import access
from handlers.dialogue.context import Context, WhichIncident
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import (
    ANSWER,
    COURTESY,
    EXERCISE,
    IF,
    JOINT,
    NEGATION,
    NOW,
    ORDER_VERBS,
    RELEASE,
)

_NO_EXERCISE = any_of(
    "(not|isnt|aint) (a|an|part of the|part of this|for the) (drill|exercise)|no (drill|duff)|"
    "not (training|a test|pretend|simulated)"
)
_REAL = any_of(
    "(real|actual) (world|life|emergency|injury|injuries|patient|victim|casualty|medical|call|fire|incident|"
    "accident|mayday|thing|one|need|request|order)|realworld|for real|(this is|this ones|its|thats) real"
)
_UNREAL = IF | "no|not|isnt|like|simulate|simulated|simulating|pretend"
_FOR_THE_EXERCISE = any_of(
    "(for|part of|as part of) (the|this|our) (drill|exercise)|for (drill|exercise)|(drill|exercise) only|"
    "this is (only|just|) (a drill|an exercise|for the drill|for the exercise)"
)
_LEADING = _FOR_THE_EXERCISE | "(the|in the|on the|at the|) (drill|exercise)"
_AFTER_IT = COURTESY | JOINT | NOW | ORDER_VERBS | ":|?"
_WORDS_ONLY = any_of("note|say")
_NOT_AN_ADDRESS_AFTER = NEGATION | ANSWER | RELEASE


def says_real(scan: Scanner) -> bool:
    """Anywhere in the line. "Real quick" and "no real injuries" do not."""
    scan = _unquoted(scan)
    words = scan.words
    for at, word in enumerate(words):
        bare = word.plain in ("real", "actual") and (
            scan.thing(at + 1) is not None
            or all(words[i].plain in (",", ":") for i in (at - 1, at + 1) if 0 <= i < len(words))
        )
        if _NO_EXERCISE.match(words, at):
            return True
        if bare or _REAL.match(words, at):
            article = at > 0 and words[at - 1].plain in ("a", "an", "the")
            before = at - 1 - article
            if before < 0 or not _UNREAL.match(words, before):
                return True
    return False


def _unquoted(scan: Scanner) -> Scanner:
    """A restated order holds its remarks in quotes."""
    return Scanner(scan.line.replace('"', " "), scan.lexicon)


def open_exercises(context: Context) -> list[Incident]:
    return [incident for incident in context.county.open_incidents if incident.exercise]


def keep_out_of_exercise(context: Context) -> None:
    here = context.county.incidents.get(context.number or 0)
    context.for_real, context.number = True, None if here and here.exercise else context.number


def enter_exercise(context: Context) -> None:
    numbers = {incident.number: incident for incident in open_exercises(context)}
    if not numbers:
        context.ordering = True  # or they would be told to type the order by itself, which makes it real
        raise NotUnderstood(
            "No exercise is open, so nothing was done.",
            "If it is real, leave out “drill”. To start one: activate drill NAME",
        )
    if context.number not in numbers:
        theirs = [each for each in numbers.values() if access.may_command(context.person, each)]
        likely = theirs or [*numbers.values()]
        if len(likely) > 1:
            raise WhichIncident(likely)
        context.number = likely[0].number


def without_exercise(context: Context, scan: Scanner) -> Scanner:
    """As in "drill: need a ladder" and "need a tender for the drill". "The drill rig" is only a place."""
    scan.at = 0
    scan.skip(COURTESY)
    start, words = scan.at, scan.words
    anywhere = not scan.sees(_WORDS_ONLY) and access.may_command_any(context.county, context.person)
    scan.at = 0
    for at in range(start, len(words) if anywhere else start + 1):
        found = (_LEADING if at == start else _FOR_THE_EXERCISE).match(words, at)
        if not found or (found.end < len(words) and not _AFTER_IT.match(words, found.end)):
            continue
        # "Decline, we need it for the drill" only gives a reason.
        if scan.finds(_NOT_AN_ADDRESS_AFTER, 0, at) or not (rest := scan.replacing(at, found.end, "")):
            break
        enter_exercise(context)
        context.led_by_incident = True
        return context.scan(rest.strip(" ,:.-"))
    return scan


def mentions_exercise(scan: Scanner) -> bool:
    """Other than to say that this is none."""
    scan = _unquoted(scan)
    return scan.finds(EXERCISE, 0) and not scan.finds(_NO_EXERCISE, 0)
