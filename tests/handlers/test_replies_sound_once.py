import pytest


@pytest.mark.parametrize("line", ["board", "roster Barn", "coverage"])
def test_a_reply_of_several_cards_sounds_once(fire, line):
    fire.play("maple: activate Barn\nmaple: need a tender\nmaple: need a dozer")

    shown = [each for each in fire.play(f"duty: {line}").shown if each.to == "duty" and not each.edit]

    assert [each.quiet for each in shown] == [False, True]
