"""Replies to a retone, and to a coordinator's report of where they are."""

from domain.coordination.commands.posts import PageAgain, ReportCoordinatorOnScene, ReportOnResponse
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.subjects.coordination.cards import unfilled_lines


@responds(PageAgain)
def _page_again(turn: Turn, command: PageAgain) -> None:
    turn.execute(command)
    incident = command.at(turn.county)
    title = f"Those who have not answered for {incident.name} are paged again"
    turn.reply(Card(title, unfilled_lines(turn.view, incident)))


@responds(ReportCoordinatorOnScene)
def _on_scene(turn: Turn, command: ReportCoordinatorOnScene) -> None:
    turn.execute(command)
    turn.reply(Card(f"{turn.person.name} is on scene at {command.at(turn.county).name}"))


@responds(ReportOnResponse)
def _on_response(turn: Turn, command: ReportOnResponse) -> None:
    turn.execute(command)
    turn.reply(Card(f"Noted: you are working {command.at(turn.county).name}, and do not coordinate it"))
