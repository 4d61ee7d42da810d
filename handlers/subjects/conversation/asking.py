"""Everyday questions. They change nothing, so each is simply answered."""

from domain.model.assignment import Assignment
from handlers.dialogue.incident_names import ABOUT, read_incident
from handlers.dialogue.registry import shape
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import COURTESY, Scanner
from handlers.messages.cards import Card
from handlers.messages.wording import dotted, standing
from handlers.subjects.ordering.cards.request import waiting_lines
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.cards import where_it_stands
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


@shape()
def _question(turn: Turn, scan: Scanner) -> bool:
    if turn.overheard and scan.sees(_TO_ANYONE):
        return False
    start, here = scan.at, turn.number
    for answers in (_about_units, _about_a_kind, _in_general):
        if answers(turn, scan):
            return True
        scan.at, turn.number = start, here
    return False


def _ends(turn: Turn, scan: Scanner) -> bool:
    if scan.sees(ABOUT):
        read_incident(turn, scan)
    scan.eat("?")
    scan.skip(COURTESY)
    return scan.done


def _in_general(turn: Turn, scan: Scanner) -> bool:
    meant = scan.take(_MEANS)
    # Someone who is being asked wants to know about the offer, which `where` and the rest show again.
    if meant is None or not _ends(turn, scan) or (meant == "board" and _only_asked(turn)):
        return False
    if meant != _ANY_COMING:
        return turn.read(meant)
    _show_coming(turn, None)
    return True


def _only_asked(turn: Turn) -> bool:
    name = turn.person.name
    return answering.is_being_asked(turn) and not any(
        name in i.commanders for i in turn.county.open_incidents
    )


def _about_units(turn: Turn, scan: Scanner) -> bool:
    """As in "eta on the tender" and "Brush 11 status"."""
    led = scan.take(_BEFORE_A_UNIT)
    if not (led or scan.finds(_OF_A_UNIT)):
        return False
    if named := names.read_units(scan, visitors(turn)):
        if not ((led or scan.take(_OF_A_UNIT)) and _ends(turn, scan)):
            return False
        here = turn.county.incidents.get(turn.number or 0)
        first, *rest = (f"{u.label}: {where_it_stands(turn.view, u, here)}" for n in named for u in n.fits)
        turn.reply(Card(first, tuple(rest)))
        return True
    sort = read_unit_kind(scan)
    if not (sort and (led or scan.take(_OF_A_UNIT)) and _ends(turn, scan)):
        return False
    _show_coming(turn, sort)
    return True


def _about_a_kind(turn: Turn, scan: Scanner) -> bool:
    """As in "any tenders available?", which is no order for one."""
    lead, start = scan.take(_HOW_MANY), scan.at
    sort = read_unit_kind(scan) if lead else None
    kind = scan.text(start, scan.at)
    if not sort or not (scan.take(_FREE) or lead in ("available", "free")) or not _ends(turn, scan):
        return False
    return turn.read(f"units {kind}")


def _show_coming(turn: Turn, sort: UnitKind | None) -> None:
    """Of one sort, those that have arrived are shown too, since that may be the answer."""
    incident = turn.incident()

    def asked_about(each: Assignment) -> bool:
        return sort.fits(turn.plan, each.resource) if sort else each.on_the_way

    def line(each: Assignment) -> str:
        waits = each.on_the_way and not each.eta
        said = standing(turn.view, incident, each) or ("accepted" if each.request else "dispatched")
        return dotted(each.resource.label, said, "no ETA" if waits else None)

    units = list(filter(asked_about, incident.active_assignments))
    coming = sum(each.on_the_way for each in units)
    waiting = (
        f"Request {request.number}. {words}"
        for request in incident.requests
        if sort is None
        or any(p.open and p.need.overlaps(need) for p in request.places for need in sort.needs)
        for words in waiting_lines(turn.view, request)
    )
    title = f"{incident.name}: {coming or 'none'} on the way"
    turn.reply(Card(title, (*map(line, units), *waiting), footer=f"As of {turn.view.time(turn.now)}"))
