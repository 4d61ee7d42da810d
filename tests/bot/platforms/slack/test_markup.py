import pytest

from bot.platforms.slack.markup import readable
from bot.platforms.text import cut
from tests.playing import Game


@pytest.mark.parametrize(
    ("sent", "typed"),
    [
        ("A &amp; B &lt;5 acres&gt;", "A & B <5 acres>"),
        ("&amp;lt;b&amp;gt;", "&lt;b&gt;"),
        ("&lt;@U1&gt;", "<@U1>"),
        ("at <tel:3051234|305 1234>", "at 305 1234"),
        ("<tel:5125550100>", "5125550100"),
        ("<mailto:a@b.example|a@b.example>", "a@b.example"),
        ("<https://x.example/?a=1&amp;b=2>", "https://x.example/?a=1&b=2"),
        ("<https://x.example/m|the map>", "the map (https://x.example/m)"),
        ("<http://x.example|x.example>", "x.example"),
        ("<@U1|ortiz> <@U2> <@U3>", "@ortiz @lee @U3"),
        ("2 tenders ~and “3” engines~.", "2 tenders [struck out: \"and '3' engines\"]."),
        ("*~2~* 3 at ~<tel:3051234|305 1234>~", '*[struck out: "2"]* 3 at [struck out: "305 1234"]'),
        ("~5 acres, ~10 mph, 20~30 ft, ~1/~2", "~5 acres, ~10 mph, 20~30 ft, ~1/~2"),
        ("<https://x.example/~a~/>", "https://x.example/~a~/"),
        ("<#C1|alerts> <#C2|>", "#alerts #C2"),
        ("<!here> <!subteam^S1|@chiefs> <!date^1^{time}|14:05>", "@here @chiefs 14:05"),
    ],
)
def test_markup_becomes_what_was_typed(sent, typed):
    assert readable(sent, {"U2": "lee"}) == typed


def test_cutting_counts_an_emoji_as_two_and_marks_the_cut():
    assert cut("🔥🔥🔥", 6) == "🔥🔥🔥"
    assert cut("🔥🔥🔥", 5) == "🔥🔥…"


@pytest.mark.parametrize("sent", ["need 2 tenders ~and 3 engines~", "~need 3 engines~"])
def test_what_is_struck_out_is_neither_ordered_nor_proposed(sent):
    with Game() as game:
        game.play(f"ic: activate CR 200\nic: {readable(sent, {})}")
        assert game.requests() == []
        assert "and 3 engines?" not in game.sent("ic")
