"""Reads the name of an incident or a team in a line."""

from contextlib import suppress
from functools import lru_cache

from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.values import Refused
from handlers.dialogue.context import Context, WhichIncident
from handlers.language.lexicon import lexicon_for
from handlers.language.local_words import LocalWords
from handlers.language.phrases import Phrases
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ABOUT, COURTESY, EXERCISE, INCIDENT
from handlers.language.words import plain_words
from handlers.messages.wording import listed

_ROADS = {"road": "rd", "street": "st", "avenue": "ave", "lane": "ln", "drive": "dr", "highway": "hwy"}
_SHORT = _ROADS | {short: long for long, short in _ROADS.items()}


def enter_numbered(context: Context, number: int) -> None:
    if not 0 < number <= context.county.last_incident:
        raise Refused(f"There is no incident {number}.", "To see what is open, type: board")
    context.number = number


def read_incident(context: Context, scan: Scanner) -> bool:
    """Makes the incident named here the subject, as in "board incident 2" and "close CR 200"."""
    start = scan.at
    scan.take(ABOUT)
    scan.take(INCIDENT)
    if named := read_name(context, scan, loose=True):
        context.number = named.number
    elif (number := scan.number()) is not None:
        enter_numbered(context, number)
    else:
        scan.at = start
    return scan.at > start


def without_incident_name(context: Context, scan: Scanner) -> Scanner:
    """For an order. "For CR 200" says whose it is, and is no note or reporting place."""
    if len(named_ones := _incidents_in(context, scan)) > 1:
        raise Refused(
            f"That names {listed(incident.name for incident in named_ones)}, so nothing was ordered.",
            f"Send a line for each, as in: incident {named_ones[0].number} need 2 tenders",
        )
    for start in range(1, len(scan.words)):
        scan.at = start
        if not scan.take(ABOUT):
            continue
        if scan.take(INCIDENT) and (number := scan.number()) is not None:
            enter_numbered(context, number)
        elif not ((named := read_name(context, scan)) and _stands_alone(scan) and is_meant(context, named)):
            continue
        return context.scan(scan.replacing(start, scan.at, ""))
    scan.at = 0
    return scan


def _incidents_in(context: Context, scan: Scanner) -> list[Incident]:
    """Those that it could be for. To a commander, another incident's name is only a place."""
    incidents, numbers = context.county.open_incidents, set[int | None]()
    for start in range(1, len(scan.words)) if len(incidents) > 1 else ():
        scan.at = start
        if not scan.take(ABOUT):
            continue
        if scan.take(INCIDENT):
            numbers.add(scan.number())
            continue
        with suppress(WhichIncident):
            named = read_name(context, scan)
            if named and (
                named.number == context.number if context.number else named in context.likely_incidents()
            ):
                numbers.add(named.number)
    return [incident for incident in incidents if incident.number in numbers]


def read_designator(context: Context, scan: Scanner) -> Request | None:
    """As in "2175C", "Strike Team 1", "the 2nd alarm" or "E-45". Its incident becomes the subject."""
    known = Phrases(
        (f"{lead} {name}", (incident.number, request.number))
        for incident, request in context.county.open_requests()
        if (request.designator or request.order.number) and context.number in (None, incident.number)
        for name in filter(None, (request.designator, request.order.number))
        if request.live_places
        for lead in ("", "the")
    )
    found = scan.sees(known)
    if found is None or len(found.meanings) > 1:
        return None
    scan.at, (incident, request) = found.end, found.meanings[0]
    return context.enter(incident).request(request)


def read_name(context: Context, scan: Scanner, *, loose: bool = False) -> Incident | None:
    """An open incident's name. With `loose`, its first words are enough, as "Mill" for Mill Road."""
    incidents = {incident.number: incident for incident in context.county.open_incidents}
    start = scan.at
    found = scan.match(open_names(context, loose=loose))
    if found is None:
        return None
    typed = tuple(word.plain for word in scan.words[start : scan.at])
    fitting = [incidents[number] for number in found.meanings]
    fitting = [i for i in fitting if plain_words(i.name) == typed] or fitting
    scan.eat("fire", "incident")
    fitting = [i for i in fitting if i.number == context.number] or fitting
    if len(fitting) > 1:
        raise WhichIncident(fitting)
    return fitting[0]


def open_names(context: Context, *, loose: bool = False) -> Phrases[int]:
    incidents = tuple(
        (i.number, i.name, i.exercise and not context.for_real, i.destination.area if i.destination else "")
        for i in context.county.open_incidents
    )
    return _spellings(incidents, loose, lexicon_for(context.plan).local_words)


@lru_cache(maxsize=16)
def _spellings(
    incidents: tuple[tuple[int, str, bool, str], ...], loose: bool, local: LocalWords
) -> Phrases[int]:
    known: Phrases[int] = Phrases(())
    for number, name, exercise, area in incidents:
        words = list(plain_words(name))
        ways = [words, words[:-1]] if words[-1:] in (["fire"], ["incident"]) else [words]
        if loose:
            ways += [words[:end] for end in range(1, len(words)) if len("".join(words[:end])) > 2]
            ways += [list(plain_words(area))]
        for word in EXERCISE.listed if exercise else ():
            ways += [[word], ["the", word], ["this", word], [*words, word]]
        # A line that holds the name is read with any local word in it put plainly.
        ways += [list(plain_words(local.spell_out(" ".join(way)))) for way in ways]
        ways += [[_SHORT.get(word, word) for word in way] for way in ways]
        known.add(name, number)
        known.add(local.spell_out(name), number)
        for way in filter(None, ways):
            for lead in ("", "drill") if exercise else ("",):
                known.add(" ".join([lead, *way]), number)
    return known


def _stands_alone(scan: Scanner) -> bool:
    """ "CR 200 and FM 1431" is a corner."""
    return scan.done or scan.sees(COURTESY) is not None or scan.word().plain in ("asap", "now")


def is_meant(context: Context, named: Incident) -> bool:
    """Incidents are named after roads, so another incident's name may be only a place."""
    here = context.county.incidents.get(context.number or 0)
    likely = [here] if here else context.likely_incidents()
    if named not in likely and not (context.confirmed or context.led_by_incident):
        raise WhichIncident([named, *likely])
    if named in likely:
        context.number = named.number
    return named in likely
