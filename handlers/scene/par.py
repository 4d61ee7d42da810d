"""Calling a PAR, answering it, and reporting someone missing."""

from domain import access
from domain.resources import Resource
from domain.scene import accountability
from domain.scene.accountability import open_par
from domain.values import Refused
from handlers.conversation.questions import ask, choice
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.notices import Live
from handlers.registry import emergency, shape, tap
from handlers.scene.grammar import incident_of, read_assigned, read_division
from handlers.turn import Turn, WhichIncident
from handlers.units.commands import tapped_unit

_CALLS = any_of(
    "par|roll call|par check|start par|start a par|call par|call a par|need a par|need par|get me a par|"
    "give me a par|new par"
)
_EVERYONE = any_of("all units|all|everyone|on all units|from all units|now")
_HAS_PAR = any_of("par|has par|have par|has a par|have a par|is par|all accounted for|accounted for")
_OF = any_of("of|with|is|:")
_MISSING = any_of("missing|is missing|are missing|has|have|were|we are|we|is|short|unaccounted for|lost")
_ALARM_WORDS = any_of("missing|unaccounted")
_SOMEONE = any_of("a|someone|somebody|firefighter|firefighters|ff|member|members|man|guy|person|crew member")


def _ours(turn: Turn) -> list[Resource]:
    """The sender's own units, those still to answer first."""
    here = [
        (incident, a.resource)
        for incident in turn.county.open_incidents
        if turn.number in (None, incident.number)
        for a in incident.checked_in
        if a.resource.agency == turn.person.agency
        and (not a.resource.is_person or a.resource.name == turn.person.name)
    ]
    waiting = [unit for i, unit in here if unit in (roll.resource for roll in accountability.unaccounted(i))]
    ridden = [
        unit
        for i, unit in here
        if turn.person.name in i.assignments[unit.key].spoken_for_by and unit in (waiting or [unit])
    ]
    return ridden if len(ridden) == 1 else waiting or [unit for _, unit in here]


@emergency
def _answer_or_alarm(turn: Turn, scan: Scanner) -> bool:
    """Read even as talk, because a crew answers where it stands and an alarm must not wait."""
    if (
        not (scan.finds(_HAS_PAR) or scan.finds(_ALARM_WORDS))
        or "?" in scan.line
        or not turn.county.open_incidents
    ):
        return False
    try:
        units = read_assigned(turn, scan)
        return _alarm(turn, scan, units) if scan.finds(_ALARM_WORDS) else _par_answer(turn, scan, units)
    except Unclear as unclear:
        ask(
            turn,
            scan.line,
            f"NOT RECORDED YET. {unclear.question}",
            [choice(turn, *each) for each in unclear.choices],
        )
        return True
    except WhichIncident as which:
        incidents = (choice(turn, f"{i.number}: {i.label}", [scan.line], i.number) for i in which.incidents)
        ask(turn, scan.line, "NOT RECORDED YET. For which incident?", incidents)
        return True


@shape
def _chosen(turn: Turn, scan: Scanner) -> bool:
    return turn.confirmed and _answer_or_alarm(turn, scan)


def _alarm(turn: Turn, scan: Scanner, units: list[Resource]) -> bool:
    scan.eat(",", ":")
    counted = scan.number() if scan.take(_HAS_PAR) else None
    scan.eat(",")
    start = scan.at
    scan.skip(_MISSING)
    some = scan.number() is not None or scan.sees(_SOMEONE) is not None or counted is not None
    scan.skip(_SOMEONE, _MISSING)
    said = any(word.plain in ("missing", "unaccounted") for word in scan.words[start : scan.at])
    # "Engine 1 is missing a hose" and "missing one hiker" are about something else.
    if not (said and scan.word().plain in ("", ",", "in", "on", "from", "since", "last") and (some or units)):
        return False
    for unit in units or _the_unit(turn, scan):
        accountability.answer(turn.ledger, turn.person, incident_of(turn, unit), unit, counted, missing=True)
    return bool(units or turn.ledger.events)


def _the_unit(turn: Turn, scan: Scanner) -> list[Resource]:
    if len(ours := _ours(turn)) > 1:
        raise Unclear("Which unit?", ((unit.name, [f"{unit.label} {scan.line}"]) for unit in ours))
    return ours


def _par_answer(turn: Turn, scan: Scanner, units: list[Resource]) -> bool:
    division = None if units else read_division(scan)
    said = scan.take(_HAS_PAR)
    scan.skip(_OF)
    counted = scan.number()
    scan.skip(COURTESY, any_of("in|on|at"))
    read_division(scan)
    if said is None or not scan.done:
        return False
    if division:
        incident = turn.incident(lambda i: open_par(i) is not None)
        units = [a.resource for a in incident.checked_in if a.division == division]
        if not units or counted is not None:
            cause = "A count is by unit" if units else f"No unit is assigned to {division}"
            raise Refused(f"{cause}, so nothing was recorded.", "Try: UNIT par 4")
    elif not units:
        if counted is None and said == "par":
            return False
        units = _the_unit(turn, scan)
    if counted is not None and len(units) > 1:
        raise Refused("A count is for one unit, so nothing was recorded.", "Try: UNIT par 4")
    for unit in units:
        accountability.answer(turn.ledger, turn.person, incident_of(turn, unit), unit, counted)
    return bool(units)


@shape
def _call(turn: Turn, scan: Scanner) -> bool:
    if not scan.take(_CALLS):
        return False
    asks = scan.eat("?", "status")
    scan.skip(_EVERYONE, COURTESY)
    if not scan.done:
        return False
    incident = turn.incident(lambda i: bool(i.checked_in))
    answers = open_par(incident) and not access.keeps_safety(turn.person, incident) and _ours(turn)
    if asks:
        turn.reply(Live("par", incident.number))
    elif answers:
        turn.reply(Live("roll", incident.number, about=turn.person.name))
    else:
        accountability.begin_par(turn.ledger, turn.person, incident)
    return True


@tap("par")
def _tapped(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    if not arguments[1:]:
        accountability.begin_par(turn.ledger, turn.person, incident)
        return
    par, unit, missing = (
        incident.scene.par,
        tapped_unit(turn, incident, arguments[2]),
        arguments[3] == "missing",
    )
    if not missing and not (par and par.number == int(arguments[1])):
        raise Refused(
            "That button is from an earlier PAR, so it counted nobody.",
            f"Answer the newest, or type: {unit.name} par 4",
        )
    counted = None if missing else int(arguments[3]) or None
    accountability.answer(turn.ledger, turn.person, incident, unit, counted, missing=missing)
