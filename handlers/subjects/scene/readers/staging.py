"""Reads staging and its levels, checking out, the status board, and the manpower pool."""

from domain.activation.commands import SetParticulars
from domain.model.incident import Incident, Particulars
from domain.scene.commands.organization import SetStagingLevel
from domain.units.commands.releases import ReleaseUnits
from handlers.dialogue.commands import look_up
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, verb
from handlers.dialogue.talk import offer_order_within
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.messages.notices import Live
from handlers.subjects.ordering.readers import placing
from handlers.subjects.scene.cards import manpower_card, staging_card, status_board_card
from handlers.subjects.scene.grammar import incident_of, read_assigned

_GOING_TO = any_of("go to|going to|set staging|set staging to|establish|staging|,")
_LEVEL = table({1: "level 1|level i", 2: "level 2|level ii", 3: "level 3|level iii"})
_AT = any_of("staging|at|is|,|:")
_CHECKS_OUT = any_of("check out|checking out|checked out|checks out")
_POOL = any_of(
    "set up a manpower pool|set up manpower pool|establish a manpower pool|establish manpower pool"
)


@shape(_LEVEL)
def _staging_level(reading: Reading, scan: Scanner) -> bool:
    """Without the word "staging", a level is an activation's wherever the plan has those."""
    start = scan.at
    scan.skip(_GOING_TO)
    led, level = scan.at > start, scan.take(_LEVEL)
    named = any(word.plain == "staging" for word in scan.words[: scan.at + 1])
    if (
        level is None
        or "?" in scan.line
        or not (named or (led and scan.done and not reading.plan.coordination.levels))
    ):
        return False
    scan.skip(_AT)
    incident = reading.incident()
    reading.do(SetStagingLevel(incident=incident.number, level=level))
    if place := scan.rest():
        given = Particulars(details={"staging": reading.keep(place)})
        reading.do(SetParticulars(incident=incident.number, particulars=given))
        offer_order_within(reading, place)
    elif level == 2 and not {"staging", "secondary_staging"} & incident.details.keys():
        reading.reply(Live("no_place", incident.number))
    return True


@shape(any_of("staging"))
def _who_is_staged(reading: Reading, scan: Scanner) -> bool:
    """From a crew that is on its way, the bare word is their report."""
    if not (scan.eat("staging") and (scan.eat("?", "board", "log") or _supervises(reading)) and scan.done):
        return False
    _show_staging(reading, reading.incident())
    return True


@look_up("staging")
def _show_staging(reading: Reading, incident: Incident) -> None:
    reading.reply(staging_card(reading.view, incident))


def _supervises(reading: Reading) -> bool:
    name = reading.person.name
    return reading.person.coordinates or any(
        name in i.commanders or i.scene.roles_of(name) for i in reading.county.open_incidents
    )


@shape(_CHECKS_OUT)
def _check_out(reading: Reading, scan: Scanner) -> bool:
    leaving = read_assigned(reading, scan)
    if not leaving or scan.take(_CHECKS_OUT) is None or not scan.done:
        return False
    reading.do(ReleaseUnits(incident=incident_of(reading, leaving[0]).number, units=tuple(leaving)))
    return True


@verb("status board|unit status|county status")
def status_board(reading: Reading, scan: Scanner) -> None:
    scan.finish("status board")
    reading.number = None
    reading.reply(status_board_card(reading.view))


@shape(_POOL)
def _set_up_pool(reading: Reading, scan: Scanner) -> bool:
    if scan.take(_POOL) is None:
        return False
    placing.order(reading, reading.scan(f"need manpower pool {scan.rest()}"))
    return True


@verb("pool|manpower pool status")
def pool(reading: Reading, scan: Scanner) -> None:
    scan.finish("pool")
    _show_pool(reading, reading.incident())


@look_up("pool")
def _show_pool(reading: Reading, incident: Incident) -> None:
    reading.reply(manpower_card(reading.view, incident))
