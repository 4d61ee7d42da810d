"""Who is told of a possible emergency, and of how it was settled."""

from collections.abc import Iterator

from domain.events.safety import DangerChased, DangerReported, DangerSettled
from domain.queries.par import command_and_safety
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.notices import Live, Notice
from handlers.subjects.safety.cards.danger import report_card


def _command(turn: Turn, number: int | None) -> tuple[str, ...]:
    incident = turn.county.incidents.get(number or 0)
    return tuple(dict.fromkeys([*(command_and_safety(incident) if incident else ()), *turn.coordinators]))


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
