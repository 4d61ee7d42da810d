import pytest

from bot.platforms.drill.script import ScriptError, read_script


@pytest.mark.parametrize(
    "script",
    [
        "chief\u00a0o'neil\u00a0taps Accept\u00a0all",
        "\x1b[1;32mchief o'neil\x1b[0m taps Accept all",
        "\u200b\nChief  O’Neil taps Accept all\u200b",
    ],
)
def test_a_pasted_step_reads_as_a_typed_one(script):
    (step,) = read_script(script, ["chief o'neil"])

    assert (step.name, step.verb, step.text) == ("chief o'neil", "taps", "Accept all")


@pytest.mark.parametrize(
    "position", ["999 999", "-97.85 30.58", "30.58 -197", "the gate", "nan nan", "30.58"]
)
def test_a_position_that_cannot_be_is_a_mistake_in_the_script(position):
    with pytest.raises(ScriptError, match=f"line 2: “{position}” is not a position"):
        read_script(f"ic: activate Mill\nic shares {position}", ["ic"])


def test_the_clock_cannot_be_run_off_the_calendar(county):
    with pytest.raises(ScriptError, match="line 2: the clock cannot go past the year 2999"):
        county.play("at 2999-12-31\nwait 2d")
