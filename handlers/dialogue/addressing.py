"""Takes an incident's name off a command, so that every command can be given for a named incident.

Incidents are named after roads, and a road in free text is only a place. So a name counts where nothing else
could be meant: ahead of the command, or at the end of one that takes no free text.
"""

from contextlib import suppress

from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.context import Context, WhichIncident
from handlers.dialogue.incident_names import enter_numbered, is_meant, read_name
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ABOUT, CANCEL, COURTESY, FREE_TEXT_VERBS, INCIDENT, RELEASE_VERBS

AFTER_A_NAME = any_of("need|needs|board|status|roster|log|par|org|posts|release|cancel|set|note")
_TALK = any_of("need to|needs to|status is")
_NO_FREE_TEXT = (
    CANCEL
    | RELEASE_VERBS
    | "roster|rosters|why|par|call par|call a par|org|posts|checklist|retone|staging?|stand down|try again"
    | "retry|ask everyone|closest instead|fill|make that|make request|add|transfer command|assume command"
    | "take command|unified command|single command|go to level|2nd alarm|3rd alarm|next alarm"
)
_FROM = any_of("from|from the|off")
_FOR = any_of("for|for the")
_LONGEST_TAIL = 12


def without_incident(context: Context, scan: Scanner) -> Scanner:
    """The rest of the line. The incident that it named, if any, is now the subject."""
    if not context.county.open_incidents:
        return scan
    scan.at = 0
    scan.skip(COURTESY)
    start = scan.at
    if scan.sees(_NO_FREE_TEXT):
        here, line = context.number, _at_the_end(context, scan, start)
        if context.led_by_incident and context.number != here:
            context.number = here
            raise Refused(
                "That names two incidents, so nothing was done.", "Name only the one that it is for."
            )
    elif scan.sees(FREE_TEXT_VERBS):
        line = _within_free_text(context, scan, start)
    else:
        line = _ahead(context, scan)
    scan.at = 0
    return scan if line is None else context.scan(line)


def for_an_emergency(context: Context, line: str) -> str:
    """Like `without_incident`, but it never asks, and never leaves the sender's own incidents."""
    if context.talk or len(context.county.open_incidents) < 2:
        return line
    scan, named = context.scan(line), []
    if scan.take(INCIDENT) and (number := scan.number()) is not None:
        named = [(i, 0, scan.at) for i in context.county.open_incidents if i.number == number]
    for at in () if named or context.number else range(min(len(scan.words), _LONGEST_TAIL)):
        scan.at = at
        with suppress(WhichIncident):
            named += [(found, at, scan.at)] if (found := read_name(context, scan)) else []
    if len({incident.number for incident, _, _ in named}) != 1:
        return line
    incident, start, scan.at = named[0]
    # To a crew, another incident's name is only a place, and an exercise must not take a real call.
    theirs = access.may_command(context.person, incident) or context.likely_incidents() == [incident]
    leads = start == 0 and (scan.word().plain == ":" or scan.sees(INCIDENT, -scan.at) is not None)
    elsewhere = any(may_be_at(context.person, i) for i in context.county.open_incidents if i is not incident)
    if not theirs or (not leads and (incident.exercise or elsewhere)):
        return line
    context.number = incident.number
    return scan.rest() if leads else line


def may_be_at(person: Person, incident: Incident) -> bool:
    in_person = (*incident.commanders, *incident.team.responders, *incident.team.on_scene)
    with_a_unit = incident.has_units_of(person.agency)
    return with_a_unit or person.name in in_person or bool(incident.scene.roles_of(person.name))


def _ahead(context: Context, scan: Scanner) -> str | None:
    """As in "Mill Road: Engine 1 dispatched" and "Mill Road needs 2 tenders"."""
    scan.take(_FOR)
    start = scan.at
    for end in range(start + 1, min(start + _LONGEST_TAIL, len(scan.words))):
        scan.at = end
        colon = scan.eat(":")
        scan.eat(",")
        if not scan.done and (colon or (scan.sees(AFTER_A_NAME) and not scan.sees(_TALK))):
            # From a commander, "CR 200 needs 2 engines" may be only where they are wanted.
            asks = scan.word().plain in ("need", "needs") and not colon
            ordering, context.ordering = (
                context.ordering,
                context.ordering or scan.word().plain in ("need", "needs"),
            )
            if _enters(context, scan.text(start, end), loose=colon, if_meant=asks):
                context.led_by_incident = True
                return f"need {scan.text(scan.at + 1)}" if asks else scan.text(scan.at)
            context.ordering = ordering
    return None


def _at_the_end(context: Context, scan: Scanner, start: int) -> str | None:
    """As in "roster Mill Road" and "release all from incident 2"."""
    end = len(scan.words)
    while end > start and (scan.words[end - 1].plain == "?" or COURTESY.match(scan.words, end - 1)):
        end -= 1
    # "Add a tender at Mill Road" is an order, and "transfer command to Mill" names a person.
    if scan.words[start].plain == "add" and not any(word.plain == "request" for word in scan.words):
        return None
    for at in range(max(start + 1, end - _LONGEST_TAIL), end):
        scan.at = at
        led = scan.take(_FROM) or scan.take(ABOUT)
        # "Release the engine to Oak Barn" names where it is to go.
        if scan.word(at - scan.at).plain in ("to", "for") and RELEASE_VERBS.match(scan.words, start):
            if _is_an_incident(context, scan.text(scan.at, end)):
                raise Refused(
                    "Nobody was released: a release sends a unit home.",
                    "To move it, type: divert UNIT to INCIDENT. Otherwise: release UNIT from INCIDENT",
                )
            continue
        loose = led not in (None, "to") or (at == start + 1 and scan.word(-1).plain in ("roster", "why"))
        if _enters(context, scan.text(scan.at, end), loose=loose):
            return scan.replacing(at, end, "")
    return None


def _is_an_incident(context: Context, words: str) -> bool:
    here, found = context.number, _enters(context, words)
    context.number = here
    return found


def _within_free_text(context: Context, scan: Scanner, start: int) -> str | None:
    """As in "set staging High school for Mill Road" and "note for Mill Road: lines down"."""
    last = len(scan.words)
    for at in range(start + 1, last):
        scan.at = at
        if not scan.take(_FOR):
            continue
        near = range(scan.at + 1, min(scan.at + _LONGEST_TAIL, last))
        ends = [end for end in near if scan.words[end].plain in (":", "to", "at", "is") and at <= start + 3]
        ends += [last] if scan.words[start].plain == "set" and at > start + 2 else []
        for end in ends:
            if _enters(context, scan.text(scan.at, end), if_meant=True):
                return scan.replacing(at, end + (at == start + 1), "")
    return None


def _enters(context: Context, words: str, *, loose: bool = False, if_meant: bool = False) -> bool:
    """Whether those words are an incident and nothing else. If so, it becomes the subject."""
    scan = context.scan(words)
    if scan.take(INCIDENT) and (number := scan.number()) is not None and scan.done:
        enter_numbered(context, number)
        return True
    scan.at = 0
    try:
        named = read_name(context, scan, loose=loose)
    except WhichIncident:
        if scan.done and not names_something_else(context.scan(words)):
            raise
        return False
    if named is None or not scan.done or names_something_else(context.scan(words)):
        return False
    if if_meant:
        return is_meant(context, named)
    context.number = named.number
    return True


def names_something_else(scan: Scanner) -> bool:
    """An incident may be called after an agency, which "release Birch" still means."""
    lexicon = scan.lexicon
    found = (scan.sees(lexicon.agencies), scan.sees(lexicon.things), scan.sees(names.STATION))
    return (
        any(match and match.end == len(scan.words) for match in found)
        or all(word.number is not None or word.plain == "all" for word in scan.words)
        or (names.read_unit(scan) is not None and scan.done)
    )
