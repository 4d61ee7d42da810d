import io

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput
from rich.console import Console

from bot.platforms.drill.interactive import StepCompleter, play_by_hand
from bot.platforms.drill.screen import Screen


def completions(game, typed):
    return [each.text for each in StepCompleter(game.drill).get_completions(Document(typed), CompleteEvent())]


def test_an_empty_line_offers_the_newest_buttons_first(fire):
    fire.play("ic: need Birch Tender 11")

    assert completions(fire, "")[:2] == ["birch taps Accept", "birch taps Decline"]
    assert "ic taps Cancel request" in completions(fire, "ic t")


def test_names_commands_and_the_plans_words_complete(fire):
    assert completions(fire, "dog") == ["dogwood: "]
    assert completions(fire, "ic: ne") == ["need", "need another channel"]
    assert "wildland strike team" in completions(fire, "ic: need wildland s")
    assert "Birch Tender 11" in completions(fire, "ic: need birch t")


def test_one_person_plays_every_part_and_a_slip_does_not_end_it(county):
    shown = io.StringIO()
    with create_pipe_input() as keys:
        keys.send_text("people\ric: activate Gin\rjump\ric: need Birch Tender 11\rbirch taps Accept\rquit\r")
        screen = Screen(Console(file=shown, width=100), county.drill.plan.zone)

        play_by_hand(county.drill, screen, PromptSession(input=keys, output=DummyOutput()))

    assert "“jump” is not a step" in shown.getvalue()
    assert "Roster for Gin" in shown.getvalue()
