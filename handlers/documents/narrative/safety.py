"""Words emergencies, PARs and warnings, in the same way for every document."""

from collections.abc import Iterator
from typing import NamedTuple

from domain.events.activation import Activated, ParticularsSet
from domain.events.safety import WarningCleared, WarningSet
from domain.model.resources import Resource
from domain.model.scene import Settlement
from handlers.documents.folds.emergencies import (
    Emergency,
    Kind,
    LawCall,
    PossibleEmergency,
    PublicEvacuation,
    RaisedAlarm,
    SafetyOrder,
    ShortCrew,
)
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.pars import Mark, ParHistory
from handlers.messages.wording import because, listed, present

_NAMES: dict[Kind, str] = {
    "mayday": "mayday",
    "missing": "firefighter missing",
    "trapped": "firefighter trapped",
    "injury": "injury",
    "collapse": "collapse",
    "crash": "crash",
    "evacuate": "evacuation",
    "stop": "stop work",
    "withdrawal": "need to withdraw",
    "other": "emergency",
}
_OUTCOMES: dict[Settlement, str] = {
    "raised": "confirmed as an emergency",
    "handled": "handled without an alarm",
    "unfounded": "judged unfounded",
}


class Step(NamedTuple):
    """One line of a log."""

    mark: Mark
    text: str
    resources: tuple[Resource, ...] = ()
    for_all: bool = False
    """It concerns every crew that was there."""


def summary(record: IncidentRecord) -> list[str]:
    """Each emergency with how it ended, each report that nobody settled, and each PAR that fell short."""
    log = record.safety
    told = [
        (not each.stands, each.began, f"{_beginning(record, each)} {_outcome(record, each)}".strip())
        for each in log.emergencies
    ]
    told += [
        (False, each.heard, f"{_report(record, each)} NOT SETTLED: nobody recorded whether it was real.")
        for each in log.possible.values()
        if each.outcome is None
    ]
    told += [
        (par.ending not in (None, "closed"), par.ended or par.began, _par_result(record, par))
        for par in log.pars
        if not par.complete
    ]
    # What still stands comes first, since a full block runs on to the last page.
    return [f"{record.brief(mark.at)} {text}" for _, mark, text in sorted(told)]


def warnings(record: IncidentRecord) -> list[str]:
    return [f"Warning: {record.words(text)}" for text in record.incident.warnings]


def warnings_given(record: IncidentRecord) -> list[str]:
    """Those since cleared or replaced too."""
    return [f"{record.brief(step.mark.at)} {step.text}" for step in _warning_steps(record, first=True)]


def steps(record: IncidentRecord) -> Iterator[Step]:
    log = record.safety
    for emergency in log.declared:
        yield from _steps_of(record, emergency)
    for each in log.possible.values():
        yield Step(each.heard, f"{_report(record, each)}{'' if each.outcome else ' NOT SETTLED.'}")
        for outcome, mark in each.settlements:
            what = f"The possible {_NAMES[each.report.kind]} of {record.brief(each.heard.at)}"
            yield Step(mark, f"{what} was {_OUTCOMES[outcome]} by {mark.by}.")
    for par in log.pars:
        silent = tuple(roll.resource for roll in par.unaccounted)
        yield Step(par.ended or par.began, _par_result(record, par), silent)
    yield from _warning_steps(record)


def _warning_steps(record: IncidentRecord, *, first: bool = False) -> Iterator[Step]:
    """`first` adds those that came among the incident's particulars, which a log already has."""
    for index, entry in enumerate(record.entries):
        event = entry.event
        if isinstance(event, WarningSet | WarningCleared):
            did = "set" if isinstance(event, WarningSet) else "cleared"
            text = f"Warning {event.number} {did} by {event.by}: {record.words(event.text)}"
            yield Step(Mark(entry.at, index, event.by), text, for_all=True)
        elif (
            first and isinstance(event, Activated | ParticularsSet) and "warning" in event.particulars.details
        ):
            text = f"Warning set by {event.by}: {record.words(event.particulars.details['warning'])}"
            yield Step(Mark(entry.at, index, event.by), text)


def _steps_of(record: IncidentRecord, emergency: Emergency) -> Iterator[Step]:
    units = (emergency.resource,) if isinstance(emergency, ShortCrew) else ()
    for_all, ended = isinstance(emergency, RaisedAlarm | SafetyOrder), emergency.ended
    outcome = "" if ended else _outcome(record, emergency)
    yield Step(emergency.began, f"{_beginning(record, emergency)} {outcome}".strip(), units, for_all)
    if ended and isinstance(emergency, ShortCrew):
        count = f"counted {emergency.final_count}, says {ended.by}"
        yield Step(ended, f"{emergency.resource.label} is no longer short: {count}.", units)
    elif ended:
        alarm = f"The {_NAMES[emergency.kind]} alarm of {record.brief(emergency.began.at)}"
        yield Step(ended, f"{alarm} was ended by {ended.by}.", for_all=True)


def _beginning(record: IncidentRecord, emergency: Emergency) -> str:
    by, said = record.words(emergency.began.by), f"“{record.words(emergency.text)}”"
    match emergency:
        case ShortCrew():
            count = _count(emergency.counted, emergency.expected)
            return f"PAR SHORT for {emergency.resource.label} ({count}), reported by {by}."
        case PublicEvacuation():
            area, authority = record.words(emergency.text), record.words(emergency.authority)
            return f"Evacuation of {area}, ordered by {authority}. Recorded by {by}."
        case LawCall(may_be_discreet=True):
            return f"CALL TO DISPATCH by {by}: {said}."
        case LawCall(doubtful=True):
            return f"Possible call for law enforcement by {by}, passed to dispatch: {said}."
        case LawCall():
            return f"CALL FOR LAW ENFORCEMENT by {by}: {said}."
        case SafetyOrder():
            return f"{_NAMES[emergency.kind].upper()} by {by}: {said}."
        case RaisedAlarm() if origin := record.safety.possible.get(emergency.report or 0):
            source = f"on the report of {_reporter(record, origin)} at {record.brief(origin.heard.at)}"
            return f"{_NAMES[emergency.kind].upper()}, raised by {by} {source}: {said}."
    if origin := record.safety.possible.get(emergency.report or 0):
        by = _reporter(record, origin)
    return f"{_NAMES[emergency.kind].upper()}, reported by {by}: {said}."


def _outcome(record: IncidentRecord, emergency: Emergency) -> str:
    ended = emergency.ended
    when = f"at {record.brief(ended.at)} by {ended.by}" if ended else ""
    match emergency:
        case RaisedAlarm():
            return f"Ended {when}." if ended else "NOT RECORDED AS OVER."
        case ShortCrew():
            return f"Counted {emergency.final_count} {when}." if ended else "NO FULL COUNT IS RECORDED."
        case SafetyOrder():
            heard = listed(emergency.acknowledged)
            silent = listed(name for name in emergency.to if name not in emergency.acknowledged)
            return " ".join(
                present(heard and f"Acknowledged by {heard}.", silent and f"Not acknowledged by {silent}.")
            )
        case LawCall(acknowledged=Mark() as mark):
            return f"Acknowledged at {record.brief(mark.at)} by {mark.by}."
        case LawCall():
            return "No acknowledgement is recorded."
        case PublicEvacuation():
            return ""
    return f"Handled without an alarm, as recorded {when}."


def _report(record: IncidentRecord, possible: PossibleEmergency) -> str:
    name, said = _NAMES[possible.report.kind], record.words(possible.report.text)
    return f"Possible {name}, reported by {_reporter(record, possible)}: “{said}”."


def _reporter(record: IncidentRecord, possible: PossibleEmergency) -> str:
    report = possible.report
    doubts = present(
        "unverified" if report.account else None,
        f"typed at {record.brief(report.typed_at)}" if report.typed_at else None,
    )
    return record.words(report.by) + because(", ".join(doubts))


def _count(counted: int | None, expected: int | None) -> str:
    return "someone missing" if counted is None else f"{counted} of {expected}" if expected else str(counted)


def _par_result(record: IncidentRecord, par: ParHistory) -> str:
    if par.complete and not par.rolls:
        return "PAR ended: no unit was checked in, so nobody was counted."
    if par.complete:
        return f"PAR complete: {'all on its roll answered' if par.never_accounted else 'all accounted for'}."
    ending = {
        None: "is not finished",
        "finished": "ended INCOMPLETE",
        "replaced": "was replaced by a new one, INCOMPLETE",
        "closed": "was cut short by the close, INCOMPLETE",
    }[par.ending]
    silent = [roll.resource for roll in par.answering("outstanding")]
    gone = listed(unit.label for unit in silent if unit.key in par.left)
    there = listed(unit.label for unit in silent if unit.key not in par.left)
    short = listed(f"{r.resource.label} ({_count(r.counted, r.expected)})" for r in par.answering("short"))
    return " ".join(
        present(
            # By its time, since "PAR 3" is a count of three.
            f"The PAR of {record.brief(par.began.at)} {ending}.",
            there and f"No answer from {there}.",
            gone and f"No answer from {gone}, which left the incident.",
            short and f"Short: {short}.",
            None if par.unaccounted else "An alarm kept it open.",
        )
    )
