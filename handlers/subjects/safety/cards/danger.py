"""The card of a possible emergency, its section of the board, and the list of warnings in force."""

from collections.abc import Iterator

from domain.model.incident import Incident
from domain.model.scene import DangerReport, Settlement
from handlers.dialogue.registry import button, live, on_board
from handlers.messages.cards import Button, Card, Section
from handlers.messages.notices import Live
from handlers.messages.wording import View, contact_of, dotted, present

_SETTLED: dict[Settlement, str] = {
    "raised": "ALARM RAISED{} by {}",
    "handled": "The emergency{} is handled, with no alarm, says {}",
    "unfounded": "No emergency{}, says {}",
}


def _heading(view: View, report: DangerReport, where: str) -> str:
    what = {"mayday": "MAYDAY", "withdrawal": "CALL TO GET OUT"}.get(report.kind, "EMERGENCY")
    if report.typed_at:
        return f"{'UNVERIFIED ' * bool(report.account)}LATE {what}{where}, typed {view.time(report.typed_at)}"
    if report.account:
        return f"UNVERIFIED {what}{where}"
    if report.kind == "mayday" and not where:
        return "MAYDAY, at no open incident"
    return f"{what if report.kind == 'withdrawal' else 'POSSIBLE EMERGENCY'}{where}"


def _buttons(view: View, report: DangerReport, *, for_command: bool) -> Iterator[Button]:
    incident = view.county.incidents.get(report.incident or 0)
    withdrawal = report.kind == "withdrawal"
    if incident and incident.open and (for_command or not withdrawal):
        label = "All crews: evacuate" if withdrawal else "Raise the alarm"
        yield button(label, "danger", report.number, "raised", style="danger")
    if for_command and not withdrawal:
        yield button("Real, but handled", "danger", report.number, "handled")
    yield button("No evacuation" if withdrawal else "No emergency", "danger", report.number, "unfounded")


@live("danger")
def report_card(view: View, key: Live) -> Card:
    """`about` is the report's number, then "sender" for the sender's copy or a count for a repeat."""
    number, _, copy = key.about.partition(":")
    if (status := view.county.danger_reports.get(int(number))) is None:
        return Card("This possible emergency is over a day old. It is in the record.")
    report, incident = status.report, view.county.incidents.get(status.report.incident or 0)
    where = f" at {incident.name}" if incident else ""
    if status.outcome:
        sent = report.kind == "withdrawal" and status.outcome == "raised"
        verdict = "EVACUATION SENT{} by {}" if sent else _SETTLED[status.outcome]
        words = report.text if copy != "sender" else None
        return Card(verdict.format(where, status.settled_by), present(words), for_real=report.for_real)
    if copy == "sender":
        late = f"Your message of {view.time(report.typed_at)} came late. " if report.typed_at else ""
        done = "NO EVACUATION IS SENT YET" if report.kind == "withdrawal" else "NO ALARM IS RAISED YET"
        return Card(
            f"{late}Sent to {'command' if incident else 'the coordinator'}{where} as a possible emergency",
            (f"{done}. If anyone is in danger, USE THE RADIO.",),
            buttons=tuple(_buttons(view, report, for_command=False)),
            for_real=report.for_real,
        )
    sender = f"{report.by}, who is not enrolled" if report.account else contact_of(view, report.by)
    return Card(
        f"{'NOT ANSWERED. ' * bool(copy)}{_heading(view, report, where)}: {report.text}",
        present(
            "No evacuation is sent." if report.kind == "withdrawal" else "No alarm is raised.",
            "Check by radio." if incident else "It names no open incident. Check by radio or phone.",
        ),
        footer=dotted(f"From {sender}", view.time(status.at)),
        buttons=tuple(_buttons(view, report, for_command=True)),
        for_real=report.for_real,
    )


@on_board("danger")
def _on_board(view: View, incident: Incident) -> Iterator[Section]:
    """Without the words, which may have been sent in private."""
    statuses = view.county.danger_reports.values()
    unsettled = (each for each in statuses if each.report.incident == incident.number and not each.outcome)
    yield Section(
        "Possible emergencies that nobody has answered",
        tuple(f"From {each.report.by} at {view.time(each.at)}" for each in unsettled),
    )


def warning_lines(incident: Incident, but: int = 0) -> tuple[str, ...]:
    return tuple(f"{n}. {text}" for n, text in incident.scene.warnings.items() if n != but)
