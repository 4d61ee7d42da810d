"""Calling a PAR and answering it."""

from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access
from domain.queries.par import open_par, unaccounted
from domain.safety.commands import par as accountability
from handlers.dialogue import talk
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.questions import ask, choice, for_each_incident
from handlers.dialogue.registry import VERBS, emergency, shape, tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.language.vocabulary import NEGATION
from handlers.messages.notices import Live
from handlers.messages.wording import listed
from handlers.subjects.safety.readers import evacuation, missing
from handlers.subjects.scene.grammar import incident_of, own_units, read_assigned, read_division
from handlers.subjects.units.readers.lookup import tapped_unit

_CALLS = any_of(
    "par|roll call|par check|start par|start a par|call par|call a par|need a par|need par|get me a par|"
    "give me a par|new par"
)
_EVERYONE = any_of("all units|all|everyone|on all units|from all units|now")
_HAS_PAR = any_of(
    "par|has par|have par|we have par|has a par|have a par|is par|all accounted for|accounted for|"
    "we are all accounted for"
)
_CORRECTING = any_of("sorry|correction|recount|oops|actually|make that|my mistake|my bad|update|:")
_FOUND = any_of("found him|found her|found them|found my|found our|located him|located her|is with us")
_OF = any_of("of|with|is|:")
_IN = any_of("in|on|at")


def _clauses(turn: Turn, scan: Scanner) -> list[Scanner]:
    """Between commas, except that a list of units stays with what is said of it."""
    clauses, start = [], 0
    for end in [*(at for at, word in enumerate(scan.words) if word.plain == ","), len(scan.words)]:
        clause = turn.scan(scan.text(start, end))
        if end == len(scan.words) or not (names.read_units(clause) and clause.done):
            clause.at, start = 0, end + 1
            clauses.append(clause)
    return clauses


@emergency
def answer_or_alarm(turn: Turn, scan: Scanner) -> bool:
    """Read even as talk, because a crew answers where it stands and an alarm must not wait."""
    concerned = any(scan.finds(words) for words in (_HAS_PAR, _FOUND, missing.MISSING))
    if not (concerned and turn.county.open_incidents) or scan.line.rstrip().endswith("?"):
        return False
    rest, units, here, earlier = list[str](), list[Resource](), turn.number, len(turn.events)
    try:
        for clause in _clauses(turn, scan):
            before, turn.number = len(turn.events), here
            clause.skip(_CORRECTING)
            if clause.done:
                continue
            lead = clause.at
            units = read_assigned(turn, clause) or units
            if not (
                missing.report(turn, clause, units, scan.line)
                or _par_answer(
                    turn,
                    clause,
                    units,
                    named=clause.at > lead,
                    first=not (rest or turn.events[earlier:]),
                )
            ):
                rest.append(clause.line)
            here = turn.number if len(turn.events) > before else here
    except Unclear as unclear:
        turn.ordering = True  # so that it goes to the coordinator if it is left unanswered
        ask(
            turn,
            scan.line,
            f"NOT RECORDED YET. {unclear.question}",
            [choice(turn, *each) for each in unclear.choices],
        )
        return True
    except WhichIncident as which:
        incidents = for_each_incident(turn, which.incidents, scan.line)
        ask(turn, scan.line, "NOT RECORDED YET. For which incident?", incidents)
        return True
    if turn.events[earlier:] and (more := ", ".join(filter(None, rest))) and turn.number:
        _pass_on(turn, more, scan.line)
    return bool(turn.events[earlier:]) or _offers_full_count(turn, scan)


def _offers_full_count(turn: Turn, scan: Scanner) -> bool:
    """Good news in other words ends no alarm, and whoever gave it must not think that it has."""
    if missing.alarm_is_raised(turn) or turn.confirmed or scan.sees(_CALLS) or scan.finds(NEGATION, 0):
        return False
    short = [
        (incident, roll)
        for incident in turn.county.open_incidents
        for roll in unaccounted(incident)
        if roll.answer != "outstanding" and turn.number in (None, incident.number)
        if roll.resource in own_units(turn) or access.may_act_for_safety(turn.person, incident)
    ]
    if not short or not (scan.finds(_HAS_PAR, 0) or scan.finds(_FOUND, 0)) or scan.sees(VERBS):
        return False
    turn.enter(short[0][0].number)
    talk.relay(turn, turn.keep(scan.line))
    counts = (
        (f"{roll.resource.label} par {roll.expected or ''}".strip(), incident) for incident, roll in short
    )
    choices = [choice(turn, line, [line], incident.number) for line, incident in counts]
    who = listed(roll.resource.name for _, roll in short)
    ask(
        turn,
        scan.line,
        f"THE ALARM STILL STANDS for {who}. Are all accounted for?",
        choices,
        dismiss="Not yet",
    )
    return True


def _pass_on(turn: Turn, more: str, line: str) -> None:
    """What else the line said is still heard."""
    scan = turn.scan(more)
    if not (read_division(scan) and scan.done) and not evacuation.in_so_many_words(turn, turn.scan(more)):
        talk.relay(turn, turn.keep(line))
        turn.outcome = "done"
        offer_order_within(turn, more)


@shape()
def _chosen_or_bare(turn: Turn, scan: Scanner) -> bool:
    """A number alone, from a crew that a PAR is waiting for, is its count."""
    waited_for = any(
        roll.resource in own_units(turn) for i in turn.county.open_incidents for roll in unaccounted(i)
    )
    if len(scan.words) == 1 and scan.word().number is not None and waited_for:
        return answer_or_alarm(turn, turn.scan(f"par {scan.line}"))
    return turn.confirmed and answer_or_alarm(turn, scan)


def _par_answer(turn: Turn, scan: Scanner, units: list[Resource], *, named: bool, first: bool) -> bool:
    scan.eat(",", ":")
    division = None if named else read_division(scan)
    said = scan.take(_HAS_PAR)
    scan.skip(_OF)
    counted = scan.number()
    short_by_own_count = (
        counted is not None and scan.word().plain in ("of", "/") and (scan.word(1).number or 0) > counted
    )
    scan.at += 2 * (
        counted is not None and scan.word().plain in ("of", "/") and scan.word(1).number is not None
    )
    scan.skip(COURTESY, _IN)
    read_division(scan)
    if said is None or not (scan.done or counted is not None) or not (named or division or first):
        return False
    if division:
        incident = turn.incident(lambda i: open_par(i) is not None)
        units = [a.resource for a in incident.checked_in if a.division == division]
        if not units or counted is not None:
            cause = "A count is by unit" if units else f"No unit is assigned to {division}"
            raise Refused(f"{cause}, so nothing was recorded.", "Try: UNIT par 4")
    elif not named:
        if counted is None and said == "par":
            return False
        units = _whose_count(turn, scan, counted)
    elif counted is not None and len(units) > 1:
        raise Refused("A count is for one unit, so nothing was recorded.", "Try: UNIT par 4")
    for unit in units:
        accountability.answer(
            turn.ledger, turn.person, incident_of(turn, unit), unit, counted, missing=short_by_own_count
        )
    if units and not scan.done:
        talk.relay(turn, turn.keep(scan.line))
        turn.outcome = "done"
    return bool(units)


def _whose_count(turn: Turn, scan: Scanner, counted: int | None) -> list[Resource]:
    """One that would be short for any of the sender's units raises the alarm for all, and asks nothing."""
    ours = own_units(turn)
    crews = [a.crew or 0 for unit in ours for _, a in turn.county.assignments_of(unit, exercises=True)[:1]]
    if len(ours) > 1 and not (counted is not None and counted < min(crews)):
        raise Unclear("Which unit?", ((unit.name, [f"{unit.label} {scan.line}"]) for unit in ours))
    return ours


@shape()
def _call(turn: Turn, scan: Scanner) -> bool:
    if not scan.take(_CALLS):
        return False
    asks = scan.eat("?", "status")
    scan.skip(_EVERYONE, COURTESY)
    if not scan.done:
        return False
    incident = turn.incident(lambda i: bool(i.checked_in))
    answers = open_par(incident) and not access.may_act_for_safety(turn.person, incident) and own_units(turn)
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
    par, unit, short = (
        incident.scene.par,
        tapped_unit(turn, incident, arguments[2]),
        arguments[3] == "missing",
    )
    if not short and not (par and par.number == int(arguments[1])):
        raise Refused(
            "That button is from an earlier PAR, so it counted nobody.",
            f"Answer the newest, or type: {unit.name} par {incident.assignments[unit.key].crew or 'N'}",
        )
    counted = None if short else int(arguments[3]) or None
    accountability.answer(turn.ledger, turn.person, incident, unit, counted, missing=short)
