"""Words a PAR and its alarms, so that every card reports a missing firefighter alike."""

from domain.model.incident import Incident
from domain.model.scene import Danger, Par, Roll
from domain.queries.par import in_doubt
from handlers.messages.wording import View, listed, present

ALARM_WORDS: dict[Danger, str] = {
    "mayday": "MAYDAY",
    "missing": "FIREFIGHTER MISSING",
    "trapped": "FIREFIGHTER TRAPPED",
    "injury": "FIREFIGHTER INJURED",
    "collapse": "COLLAPSE",
    "crash": "APPARATUS CRASH",
}


def short_words(roll: Roll) -> str:
    count = (
        f"counted {roll.counted} of {roll.expected}"
        if roll.counted is not None and roll.expected
        else "reports someone missing"
    )
    return f"{roll.resource.label} {count}"


def alarm_prefix(incident: Incident, *, still: bool = False) -> str:
    """The words that begin a card's title while an alarm stands or someone is missing."""
    par = incident.scene.par
    if par and any(alarm.mayday for alarm in par.alarms):
        return "THE MAYDAY STILL STANDS. " if still else "MAYDAY. "
    if par and (par.short or any(alarm.kind == "missing" for alarm in par.alarms)):
        return "A FIREFIGHTER IS STILL MISSING. " if still else "FIREFIGHTER MISSING. "
    if par and par.alarms:
        return "THE ALARM STILL STANDS. " if still else f"{ALARM_WORDS[par.alarms[0].kind]}. "
    return ""


def alarm_lines(incident: Incident) -> tuple[str, ...]:
    if (par := incident.scene.par) is None:
        return ()
    return (
        *(
            f"{ALARM_WORDS[a.kind].removeprefix('FIREFIGHTER ')}, from {a.said_by or a.by}: {a.text}"
            for a in par.alarms
        ),
        *(": ".join(present("MISSING", short_words(roll), roll.text)) for roll in par.short),
    )


def par_line(view: View, incident: Incident) -> str:
    par = incident.scene.par
    if par is None:
        return "None has been taken."
    if par.completed_at:
        return f"{'Ended' if par.left else 'Complete'} at {view.time(par.completed_at)}: {_all_counted(par)}"
    labels = in_doubt(incident)
    return f"NOT COMPLETE since {view.time(par.began_at)}: " + (
        listed(labels) if len(labels) <= 3 else f"{len(par.unaccounted)} units outstanding"
    )


def par_result(view: View, incident: Incident) -> str:
    par = incident.scene.par
    if par and par.completed_at:
        return f"PAR {'ended' if par.left else 'complete'} at {incident.name}: {_all_counted(par)}"
    return f"PAR {par_line(view, incident)}"


def _all_counted(par: Par) -> str:
    count = len(par.rolls)
    units = {0: "no unit to be", 1: "the one unit", 2: "both units"}.get(count, f"all {count} units")
    left = f". NO ANSWER from {listed(unit.label for unit in par.left)}, which left" if par.left else ""
    return f"{units} accounted for{left}"
