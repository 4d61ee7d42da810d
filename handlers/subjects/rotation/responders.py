"""Shows a rotation list once its season is set."""

from domain.rotation.commands import SetRotationSeason
from handlers.dialogue.turn import Turn, responds
from handlers.subjects.rotation import cards


@responds(SetRotationSeason)
def _set_season(turn: Turn, command: SetRotationSeason) -> None:
    turn.execute(command)
    turn.reply(cards.one_list(turn.view, command.name))
