"""Reports that someone is missing, and raising and ending an alarm."""

from contextlib import suppress

from domain.events.scene import AlarmRaised
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.scene import Alarm, Danger
from domain.model.values import Refused
from domain.queries import access
from domain.safety.commands import par
from handlers.dialogue.registry import command, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import NEGATION
from handlers.language.words import plain_words
from handlers.subjects.scene.grammar import incident_of, own_units
from handlers.subjects.units.readers.lookup import visitors

_NO_PAR = any_of(
    "no par|negative par|not have par|dont have par|doesnt have par|not par|par failed|not all accounted for"
)
MISSING = any_of("missing|unaccounted for|unaccounted|short")
_IS = any_of("is|are|has|have|were|we are|we|a|an")
_SOMEONE = any_of(
    "someone|somebody|firefighter|firefighters|ff|member|members|man|guy|crew member|crewmember"
)
_LONGEST_SEARCH = 2_000
_WHERE = any_of(",|in|on|from|since|last|at")


def concerned(turn: Turn, line: str) -> list[Incident]:
    """Danger asks nothing. Where the incident is in doubt, each that it could be is told."""
    here = turn.county.incidents.get(turn.number or 0)
    likely = [here] if here and here.open else turn.likely_incidents()
    incidents = [i for i in likely if i is here or not i.destination] or likely
    incidents = [i for i in incidents if i.checked_in] or incidents
    return [*_holding_a_named_unit(turn, line[:_LONGEST_SEARCH], incidents), *incidents]


def raise_alarm(turn: Turn, line: str, kind: Danger) -> bool:
    """False if there is no incident to raise it at."""
    incidents = concerned(turn, line)
    for incident in incidents:
        alarm = Alarm(mayday=kind == "mayday", danger=kind, text=turn.keep(line), by=turn.person.name)
        par.raise_alarm(turn.ledger, turn.enter(incident.number), alarm)
    return bool(incidents)


def alarm_is_raised(turn: Turn) -> bool:
    """By this line."""
    return any(isinstance(event, AlarmRaised) for event in turn.events)


def _holding_a_named_unit(turn: Turn, line: str, told: list[Incident]) -> list[Incident]:
    """Wherever the call is heard or said to be, a crew's own commander must have it."""
    scan, outside, found = turn.scan(line), visitors(turn), dict[int, Incident]()
    for at in range(len(scan.words)):
        scan.at = at
        with suppress(Refused, Unclear):
            units = name.fits if (name := names.read_unit(scan, outside)) else ()
            holding = [incident for unit in units for incident, _ in turn.county.assignments_of(unit)]
            if not any(incident.number == each.number for incident in holding for each in told):
                found |= {incident.number: incident for incident in holding}
    # An exercise's mayday must not alarm a real incident.
    return [*found.values()] if any(not incident.exercise for incident in told) else []


def _on_a_passport(turn: Turn, typed: str) -> list[Resource]:
    words = {*plain_words(typed)}
    return [
        a.resource
        for incident in turn.county.open_incidents
        for a in incident.checked_in
        if words and any(words <= {*plain_words(turn.texts.spell_out(member.name))} for member in a.members)
    ]


def report(turn: Turn, scan: Scanner, units: list[Resource], line: str) -> bool:
    if alarm_is_raised(turn):
        return False
    start = scan.at
    at = next((i for i in range(start, len(scan.words)) if MISSING.match(scan.words, i)), None)
    no_par = scan.finds(_NO_PAR)
    if not no_par and (at is None or scan.finds(NEGATION, start, at)):
        return False
    if at is not None and not no_par:
        before = turn.scan(scan.text(start, at))
        scan.at = at
        only_short = scan.take(MISSING) == "short"
        name = "" if scan.eat("a", "an") else scan.text(scan.at, scan.at + 1)
        counts = scan.number() is not None
        person = scan.take(_SOMEONE) is not None or (before.finds(_SOMEONE) and not only_short)
        # "Missing a nozzle" and "missing one hiker" are about something else.
        ends = scan.done or scan.sees(_WHERE) is not None
        counted_first = (
            before.word(len(before.words) - 1).number is not None
            or before.word(len(before.words) - 2).number is not None
        )
        subject = " ".join(word.plain for word in before.words if not _IS.match([word], 0))
        named = [] if only_short else _on_a_passport(turn, subject if scan.done else name)
        called = bool(units) and name[:1].isupper() and scan.word(1).plain == "" and not only_short
        alone = not only_short and ends and (counted_first or (bool(units) and not subject))
        scan.at = start
        if not (named or called or alone or (ends and (counts or person))):
            return False
        units = units or named
    # With several units there, each must now give its count.
    theirs = units or (
        [] if access.may_act_for_safety(turn.person, turn.likely_incidents()[0]) else own_units(turn)
    )
    for unit in theirs:
        par.answer(turn.ledger, turn.person, incident_of(turn, unit), unit, None, missing=True)
    return bool(theirs) or raise_alarm(turn, line, "missing")


@command("alarm over|alarm is over|mayday over|mayday is over|mayday cleared|cancel mayday|cancel the mayday")
def alarm_over(turn: Turn, scan: Scanner) -> None:
    scan.finish("alarm over")
    _alarm_over(turn, [str(turn.incident(lambda i: bool(i.scene.par and i.scene.par.alarms)).number)])


@tap("alarm_over")
def _alarm_over(turn: Turn, arguments: list[str]) -> None:
    par.end_alarms(turn.ledger, turn.person, turn.enter(int(arguments[0])))
