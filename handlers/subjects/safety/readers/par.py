"""Reads the answers to a PAR."""

from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access
from domain.queries.par import open_par, unaccounted
from domain.safety.commands.par import AnswerPar, CallPar
from handlers.dialogue import talk
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.questions import ask, choice, for_each_incident
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS, shape, tap
from handlers.dialogue.talk import offer_order_within
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import CORRECTION, COURTESY, NEGATION
from handlers.language.words import plain_words
from handlers.messages.wording import listed
from handlers.subjects.safety.readers import calling_par, counts, evacuation, missing
from handlers.subjects.safety.readers.findings import Found
from handlers.subjects.scene.grammar import incident_counting, own_units, read_assigned, read_division
from handlers.subjects.units.readers.lookup import tapped_unit

_HAS_PAR = any_of(
    "par|has par|have par|we have par|has a par|have a par|is par|all accounted for|accounted for|"
    "we are all accounted for"
)
_CORRECTING = CORRECTION | "recount|my mistake|my bad|update|:"
_FOUND = any_of("found him|found her|found them|found my|found our|located him|located her|is with us")
_OF = any_of("of|with|is|:")
_EXCEPT = any_of("except|minus|other than|besides|apart from|but for|but one")
_IN = any_of("in|on|at")


_CUES = (_HAS_PAR, _FOUND, missing.MISSING)


def read_answers(reading: Reading, scan: Scanner, *, alarmed: bool = False) -> Found:
    """Read even as talk, because a crew answers where it stands and an alarm must not wait.

    `alarmed` says that the line has raised the alarm already.
    """
    if not reading.county.open_incidents or scan.line.rstrip().endswith("?"):
        return Found.NOTHING
    respelt = reading.scan(counts.respelt(scan.line))
    waited_for = [roll.resource for each in reading.county.open_incidents for roll in unaccounted(each)]
    if (
        respelt.word().digits
        and respelt.word(1).plain in ("has", "is", "par", "all")
        and len(respelt.words) > 2
    ):
        # As in "11 has par".
        called = [unit for unit in own_units(reading) if unit.name.split()[-1] == respelt.word().plain]
        respelt = reading.scan(respelt.replacing(0, 1, called[0].label)) if len(called) == 1 else respelt
    if not (waited_for or any(map(respelt.finds, _CUES))):
        return Found.NOTHING
    found, rest, units, here = Found.NOTHING, list[str](), list[Resource](), reading.number
    try:
        is_one = len(counts.units_in(respelt)) < 2 and _plainly(reading, respelt, waited_for, alone=True)
        for clause in [respelt] if is_one else map(reading.scan, counts.clauses_of(respelt)):
            reading.number = here
            clause.skip(_CORRECTING)
            if clause.done:
                continue
            plain = _plainly(reading, clause, waited_for, alone=not (rest or found))
            if not (plain or any(map(respelt.finds, _CUES))):
                rest.append(clause.line)
                continue
            clause = plain or clause
            named = read_assigned(reading, clause)
            units = named or units
            may_be_missing = not (alarmed or Found.ALARM in found)
            if answer := (
                may_be_missing and missing.read_report(reading, clause, units, scan.line)
            ) or _read_count(reading, clause, units, scan.line, named=bool(named), first=not (rest or found)):
                found, here = found | answer | Found.WHOLE_LINE, reading.number
            else:
                rest.append(clause.line)
    except Unclear as unclear:
        reading.ordering = True  # so that it goes to the coordinator if it is left unanswered
        choices = [choice(reading, *each) for each in unclear.choices]
        ask(reading, scan.line, f"NOT RECORDED YET. {unclear.question}", choices, names_itself=True)
        return found | Found.QUESTION | Found.WHOLE_LINE
    except WhichIncident as which:
        choices = for_each_incident(reading, which.incidents, scan.line)
        ask(reading, scan.line, "NOT RECORDED YET. For which incident?", choices, names_itself=True)
        return found | Found.QUESTION | Found.WHOLE_LINE
    reading.number = here
    if not found:
        return Found.NOTHING if alarmed else _offer_full_count(reading, scan)
    if (more := ", ".join(filter(None, rest))) and reading.number:
        is_news = not alarmed and (Found.SHORT_COUNT not in found or counts.units_in(reading.scan(more)))
        short = missing.read_short_count(reading, more, []) if is_news else Found.NOTHING
        found |= short or _read_the_rest(reading, more, scan.line)
    return found


def _plainly(reading: Reading, clause: Scanner, waited_for: list[Resource], *, alone: bool) -> Scanner | None:
    """A loose count that names no unit is the sender's own, but from command it may be about anything."""
    named = [unit for name in counts.units_in(clause) for unit in name.fits]
    is_a_number = len(clause.words) == 1 and not reading.talk
    if not named and (not alone or (missing.in_command(reading) and not is_a_number)):
        return None
    asked = [unit for unit in named or own_units(reading) if unit in waited_for]
    crews = (a.crew or 0 for unit in asked for _, a in reading.county.assignments_of(unit, exercises=True))
    plain = counts.plain_count(reading.scan(clause.text(clause.at)), [*crews], talk=reading.talk)
    return reading.scan(plain) if plain else None


def _offer_full_count(reading: Reading, scan: Scanner) -> Found:
    """Good news in other words ends no alarm, and whoever gave it must not think that it has."""
    if reading.confirmed or calling_par.is_a_call(scan) or scan.finds(NEGATION, 0):
        return Found.NOTHING
    short = [
        (incident, roll)
        for incident in reading.county.open_incidents
        for roll in unaccounted(incident)
        if roll.answer != "outstanding" and reading.number in (None, incident.number)
        if roll.resource in own_units(reading) or access.may_act_for_safety(reading.person, incident)
    ]
    if not short or not (scan.finds(_HAS_PAR, 0) or scan.finds(_FOUND, 0)) or scan.sees(VERBS):
        return Found.NOTHING
    reading.enter(short[0][0].number)
    talk.relay(reading, reading.keep(scan.line))
    choices = [
        choice(
            reading,
            f"{roll.resource.label} par {roll.expected or ''}".strip(),
            [AnswerPar(incident=incident.number, resource=roll.resource, counted=roll.expected)],
            incident.number,
        )
        for incident, roll in short
    ]
    title = f"THE ALARM STILL STANDS for {listed(roll.resource.name for _, roll in short)}."
    ask(reading, scan.line, f"{title} Are all accounted for?", choices, dismiss="Not yet")
    return Found.QUESTION | Found.WHOLE_LINE


def _read_the_rest(reading: Reading, more: str, line: str) -> Found:
    scan = reading.scan(more)
    if read_division(scan) and scan.done:
        return Found.NOTHING
    if not (found := evacuation.read_standard_order(reading, reading.scan(more))):
        talk.relay(reading, reading.keep(line))
        reading.outcome = "done"
        offer_order_within(reading, more)
    return found


@shape(*_CUES)
def _chosen_answer(reading: Reading, scan: Scanner) -> bool:
    """A line that a button holds is not shown to the reader of life safety."""
    return reading.confirmed and bool(read_answers(reading, scan))


def _read_count(
    reading: Reading, scan: Scanner, units: list[Resource], line: str, *, named: bool, first: bool
) -> Found:
    scan.eat(",", ":")
    division = None if named else read_division(scan)
    said = scan.take(_HAS_PAR)
    scan.skip(_OF)
    counted, short_by_own_count = scan.number(), False
    if counted is not None and scan.word().plain in ("of", "/") and (crew := scan.word(1).number) is not None:
        scan.at, short_by_own_count = scan.at + 2, crew > counted
    each = scan.eat("each")
    short_by_own_count |= scan.sees(_EXCEPT) is not None
    scan.skip(COURTESY, _IN)
    read_division(scan)
    if (
        said is None
        or not (scan.done or counted is not None or short_by_own_count)
        or not (named or division or first)
    ):
        return Found.NOTHING
    if division:
        incident = reading.incident(lambda i: open_par(i) is not None)
        units = [a.resource for a in incident.checked_in if a.division == division]
        if not units or counted is not None:
            cause = "A count is by unit" if units else f"No unit is assigned to {division}"
            raise Refused(f"{cause}, so nothing was recorded.", "Try: UNIT par 4")
    elif not named:
        if counted is None and said == "par":
            return Found.NOTHING
        units = _whose_count(reading, scan, counted)
    elif counted is not None and len(units) > 1 and not each:
        raise Refused("A count is for one unit, so nothing was recorded.", "Try: UNIT par 4")
    says_more = not scan.done or not {*plain_words(line)} <= {*plain_words(scan.line)}
    found, text = Found.NOTHING, reading.keep(line) if says_more else ""
    for unit in units:
        incident = incident_counting(reading, unit)
        answer = AnswerPar(
            incident=incident.number, resource=unit, counted=counted, missing=short_by_own_count, text=text
        )
        reading.do(answer)
        found |= Found.SHORT_COUNT if answer.is_short(reading.person, incident) else Found.WHOLE_LINE
    if units and not scan.done:
        talk.relay(reading, reading.keep(scan.line))
        reading.outcome = "done"
    return found


def _whose_count(reading: Reading, scan: Scanner, counted: int | None) -> list[Resource]:
    """One that would be short for any of the sender's units raises the alarm for all, and asks nothing."""
    ours = own_units(reading)
    crews = [a.crew or 0 for unit in ours for _, a in reading.county.assignments_of(unit, exercises=True)[:1]]
    if len(ours) > 1 and not (counted is not None and counted < min(crews)):
        raise Unclear("Which unit?", ((unit.name, [f"{unit.label} {scan.line}"]) for unit in ours))
    return ours


@tap("par")
def _tapped(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    if not arguments[1:]:
        reading.do(CallPar(incident=incident.number))
        return
    par, unit, short = (
        incident.scene.par,
        tapped_unit(reading, incident, arguments[2]),
        arguments[3] == "missing",
    )
    if not short and not (par and par.number == int(arguments[1])):
        raise Refused(
            "That button is from an earlier PAR, so it counted nobody.",
            f"Answer the newest, or type: {unit.name} par {incident.assignments[unit.key].crew or 'N'}",
        )
    counted = None if short else int(arguments[3]) or None
    reading.do(AnswerPar(incident=incident.number, resource=unit, counted=counted, missing=short))
