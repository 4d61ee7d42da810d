"""What command and the sender see of a possible emergency, and the taps that settle it."""

from collections.abc import Iterator

from domain.events.danger import DangerChased, DangerReported, DangerSettled
from domain.model.incident import Incident
from domain.model.scene import DangerReport, Settlement
from domain.queries.par import keepers_of
from domain.safety.commands import danger
from handlers.dialogue import button_data
from handlers.dialogue.registry import announces, button, live, on_board, tap
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Button, Card, Section
from handlers.messages.notices import Live, Notice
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
        return Card(verdict.format(where, status.settled_by), present(words))
    if copy == "sender":
        late = f"Your message of {view.time(report.typed_at)} came late. " if report.typed_at else ""
        done = "NO EVACUATION IS SENT YET" if report.kind == "withdrawal" else "NO ALARM IS RAISED YET"
        return Card(
            f"{late}Sent to {'command' if incident else 'the coordinator'}{where} as a possible emergency",
            (f"{done}. If anyone is in danger, USE THE RADIO.",),
            buttons=tuple(_buttons(view, report, for_command=False)),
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
    )


def _command(turn: Turn, number: int | None) -> tuple[str, ...]:
    incident = turn.county.incidents.get(number or 0)
    return tuple(dict.fromkeys([*(keepers_of(incident) if incident else ()), *turn.coordinators]))


@announces(DangerReported)
def _reported(turn: Turn, event: DangerReported) -> Iterator[Notice]:
    report, command = event.report, _command(turn, event.incident)
    card = Live("danger", 0, about=str(report.number))
    in_command = turn.sender is not None and turn.sender.name in command
    yield Notice(card, event.incident, people=turn.others(*command), urgent=True, first=True)
    if in_command and turn.sender:
        yield Notice(card, event.incident, people=(turn.sender.name,), urgent=True, first=True)
    elif not report.account:
        yield Notice(
            Live("danger", 0, about=f"{report.number}:sender"), event.incident, sender=True, urgent=True
        )


@announces(DangerChased)
def _chased(turn: Turn, event: DangerChased) -> Iterator[Notice]:
    card = Live("danger", 0, about=f"{event.number}:{turn.county.danger_reports[event.number].chased}")
    yield Notice(card, event.incident, people=_command(turn, event.incident), urgent=True, first=True)


@announces(DangerSettled)
def _settled(turn: Turn, event: DangerSettled) -> Iterator[Notice]:
    report = turn.county.danger_reports[event.number].report
    if event.outcome != "raised":
        card = report_card(turn.view, Live("danger", 0, about=f"{event.number}:sender"))
        told = turn.others(report.by) if not report.account else ()
        yield Notice(card, event.incident, sender=True, people=told, quiet=not told)


@tap("danger")
def _settle(turn: Turn, arguments: list[str]) -> None:
    number, outcome = int(arguments[0]), next((each for each in _SETTLED if each == arguments[1]), None)
    if outcome is None:
        raise button_data.UnknownButton
    status = turn.county.danger_reports.get(number)
    turn.number = status.report.incident if status else None
    danger.settle(turn.ledger, turn.person, number, outcome)


@on_board("danger")
def _on_board(view: View, incident: Incident) -> Iterator[Section]:
    """Without the words, which may have been sent in private."""
    reports = danger.unsettled(view.county, incident)
    yield Section(
        "Possible emergencies that nobody has answered",
        tuple(f"From {r.by} at {view.time(view.county.danger_reports[r.number].at)}" for r in reports),
    )
