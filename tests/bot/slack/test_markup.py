import pytest

from bot.slack.markup import cut, readable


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
        ("<#C1|alerts> <#C2|>", "#alerts #C2"),
        ("<!here> <!subteam^S1|@chiefs> <!date^1^{time}|14:05>", "@here @chiefs 14:05"),
    ],
)
def test_markup_becomes_what_was_typed(sent, typed):
    assert readable(sent, {"U2": "lee"}) == typed


def test_cutting_counts_an_emoji_as_two_and_marks_the_cut():
    assert cut("🔥🔥🔥", 6) == "🔥🔥🔥"
    assert cut("🔥🔥🔥", 5) == "🔥🔥…"
