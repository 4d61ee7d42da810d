"""Everyday questions. They change nothing, so each is simply answered."""

from domain.model.assignment import Assignment
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ABOUT, COURTESY
from handlers.messages.cards import Card
from handlers.messages.wording import assignment_words, dotted
from handlers.subjects.ordering.cards.request import waiting_lines
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.cards import unit_status
from handlers.subjects.units.grammar import UnitKind, read_unit_kind
from handlers.subjects.units.readers.lookup import visitors

_COMING = "coming|responding|enroute|en route|on the way|inbound|still coming"
_WHO = (
    "who is",
    "whos",
    "what is",
    "whats",
    "who else is",
    "what else is",
    "who do i have",
    "what do i have",
)
_SHOW = ("show", "show me", "show the", "show me the", "whats the", "what is the", "wheres the")
_ANY_COMING = "coming"
_MEANS = table(
    {
        _ANY_COMING: "|".join(f"{who} {coming}" for who in _WHO for coming in _COMING.split("|"))
        + "|anyone coming|is anyone coming|etas|eta?|any eta|any etas|whats the eta",
        "board": "|".join(f"{who} {there}" for who in _WHO for there in ("on scene", "here", "there"))
        + "|"
        + "|".join(f"{show} {what}" for show in _SHOW for what in ("board", "status"))
        + "|what do i have|what have i got|any update|any updates|where are we|where do we stand|"
        "whos in command|who is in command|who has command|whos ic|who is ic|whos the ic|who is the ic|"
        "what channel|which channel|whats the channel|wheres staging|where is staging|wheres the cp|"
        "where is the cp|wheres the command post|where is the command post",
        "roster": "|".join(f"{show} roster" for show in _SHOW),
        "incidents": "whats going on|what is going on|whats open|what is open|whats working|show incidents",
        "units all": "all units|whats available|what is available|whos available|who is available|"
        "whats left|what is left|what do we have left|whos free|who is free|whats free|show units|"
        "available units|what units are available",
        "on call": "who is the duty officer|whos the duty officer|who has the duty|whos on duty",
        "help": "what can i do|what can you do|what can i type|how does this work",
    }
)
# Where direct messages are the room, these are as likely to be put to a person.
_TO_ANYONE = any_of("any update|any updates|where are we|whats going on|what is going on|eta?|any eta")
_BEFORE_A_UNIT = any_of(
    "eta on|eta for|eta of|any eta on|any eta for|whats the eta on|whats the eta for|how long on|"
    "how long for|how far out is|how far out are|status of|status on|where are|where is|wheres|any word on"
)
_OF_A_UNIT = any_of("status|status?|eta?")
_HOW_MANY = any_of("any|how many|are there any|do we have any|do we have|what|which|available|free")
_FREE = any_of("available|are available|is available|left|are left|free|are free|do we have|do we have left")


@shape(_MEANS, _BEFORE_A_UNIT, _OF_A_UNIT, _HOW_MANY)
def _question(reading: Reading, scan: Scanner) -> bool:
    if reading.overheard and scan.sees(_TO_ANYONE):
        return False
    start, here = scan.at, reading.number
    for answers in (_about_units, _about_a_kind, _in_general):
        if answers(reading, scan):
            return True
        scan.at, reading.number = start, here
    return False


def _ends(reading: Reading, scan: Scanner) -> bool:
    if scan.sees(ABOUT):
        read_incident(reading, scan)
    scan.eat("?")
    scan.skip(COURTESY)
    return scan.done


def _in_general(reading: Reading, scan: Scanner) -> bool:
    meant = scan.take(_MEANS)
    # Someone who is being asked wants to know about the offer, which `where` and the rest show again.
    if meant is None or not _ends(reading, scan) or (meant == "board" and _only_asked(reading)):
        return False
    if meant != _ANY_COMING:
        return reading.read(meant)
    _show_coming(reading, None)
    return True


def _only_asked(reading: Reading) -> bool:
    name = reading.person.name
    return answering.is_being_asked(reading) and not any(
        name in i.commanders for i in reading.county.open_incidents
    )


def _about_units(reading: Reading, scan: Scanner) -> bool:
    """As in "eta on the tender" and "Brush 11 status"."""
    led = scan.take(_BEFORE_A_UNIT)
    if not (led or scan.finds(_OF_A_UNIT)):
        return False
    if named := names.read_units(scan, visitors(reading)):
        if not ((led or scan.take(_OF_A_UNIT)) and _ends(reading, scan)):
            return False
        here = reading.county.incidents.get(reading.number or 0)
        first, *rest = (f"{u.label}: {unit_status(reading.view, u, here)}" for n in named for u in n.fits)
        reading.reply(Card(first, tuple(rest)))
        return True
    unit_kind = read_unit_kind(scan)
    if not (unit_kind and (led or scan.take(_OF_A_UNIT)) and _ends(reading, scan)):
        return False
    _show_coming(reading, unit_kind)
    return True


def _about_a_kind(reading: Reading, scan: Scanner) -> bool:
    """As in "any tenders available?", which is no order for one."""
    lead, start = scan.take(_HOW_MANY), scan.at
    unit_kind = read_unit_kind(scan) if lead else None
    kind = scan.text(start, scan.at)
    if not unit_kind or not (scan.take(_FREE) or lead in ("available", "free")) or not _ends(reading, scan):
        return False
    return reading.read(f"units {kind}")


def _show_coming(reading: Reading, unit_kind: UnitKind | None) -> None:
    """Of one kind, those that have arrived are shown too, since that may be the answer."""
    incident = reading.incident()

    def asked_about(each: Assignment) -> bool:
        return unit_kind.fits(reading.plan, each.resource) if unit_kind else each.on_the_way

    def line(each: Assignment) -> str:
        waits = each.on_the_way and not each.eta
        said = assignment_words(reading.view, incident, each) or (
            "accepted" if each.request else "dispatched"
        )
        return dotted(each.resource.label, said, "no ETA" if waits else None)

    units = list(filter(asked_about, incident.active_assignments))
    coming = sum(each.on_the_way for each in units)
    waiting = (
        f"Request {request.number}. {words}"
        for request in incident.requests
        if unit_kind is None
        or any(p.open and p.need.overlaps(need) for p in request.places for need in unit_kind.needs)
        for words in waiting_lines(reading.view, request)
    )
    title = f"{incident.name}: {coming or 'none'} on the way"
    reading.reply(
        Card(title, (*map(line, units), *waiting), footer=f"As of {reading.view.time(reading.now)}")
    )
