from bot.delivery.pacer import Pacer
from bot.delivery.platform import Limit

TWO_A_SECOND = [Limit("all", 2, 1)]


def test_a_call_counts_from_when_it_may_have_arrived():
    pacer = Pacer()
    pacer.take(TWO_A_SECOND, 0)
    assert pacer.wait(TWO_A_SECOND, 0) == 0
    pacer.take(TWO_A_SECOND, 0)
    assert pacer.wait(TWO_A_SECOND, 0) == 1

    pacer.answered(TWO_A_SECOND, 0, 0.25)
    pacer.answered(TWO_A_SECOND, 0, 0.5)

    assert pacer.wait(TWO_A_SECOND, 1) == 0.25
    pacer.take(TWO_A_SECOND, 1.25)
    assert pacer.wait(TWO_A_SECOND, 1.25) == 0.25


def test_ordinary_calls_leave_some_of_a_groups_allowance_for_urgent_ones():
    pacer, a_minute = Pacer(), [Limit("group", 20, 60)]
    for second in range(18):
        pacer.take(a_minute, second)

    assert pacer.wait(a_minute, 20, urgent=False) == 40
    assert pacer.wait(a_minute, 20, urgent=True) == 0
