import pytest

from bot.drill.script import read_script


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
