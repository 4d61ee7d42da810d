import pytest

from bot.delivery.gateway import Gateway
from bot.delivery.input_limits import RateLimit
from bot.delivery.platform import StartError
from bot.support.settings import Settings, SettingsError
from handlers.messages.inbound import Source, Typed
from tests.playing import Game


def test_a_burst_passes_and_the_allowance_is_each_persons_own_and_comes_back():
    now = [0.0]
    limit, ic = RateLimit(Settings().rate_limit, lambda: now[0]), ("slack", "ic")

    assert [limit.take(ic, str(n)) for n in range(62)] == ["allowed"] * 60 + ["too fast", "already told"]
    assert limit.take(("slack", "duty"), "one") == "allowed"
    now[0] += 1
    assert [limit.take(ic, key) for key in ("a", "a", "b")] == ["allowed", "allowed", "already told"]


@pytest.mark.parametrize(
    ("line", "acted_on"),
    [
        ("need a tender", False),
        ("Engine 1 par 4", True),
        ("evacuate", True),
        ("say mayday on the roof", True),
    ],
)
def test_over_the_rate_only_safety_reports_are_acted_on(fire, line, acted_on):
    fire.play("ic: Engine 1 on scene\nic: par")

    receipt = fire.drill.engine.receive(Typed("one", Source("drill", "ic"), line, True), "already told")

    assert (receipt.outcome != "refused") == acted_on
    assert fire.requests() == []


@pytest.mark.parametrize(("start", "shown"), [("2026-03-08 01:58", "03:03"), ("2026-11-01 01:58", "01:03")])
def test_an_offer_across_a_daylight_saving_change_lasts_its_five_minutes(start, shown):
    with Game(start=f"at {start}") as game:
        game.play(f"ic: activate CR 200\nic: need Birch Tender 11\nexpect birch sees Answer by {shown}")
        game.play("wait 299s")
        assert game.offers() == [("Tender 11", "pending")]
        game.play("wait 1s")
        assert game.offers()[0] == ("Tender 11", "no_answer")


@pytest.mark.parametrize(
    ("address", "cause"),
    [("json://127.0.0.1/secret", "names nobody"), ("pigeon://secret/{phone}", "not one")],
)
def test_a_bad_gateway_address_is_named_by_its_place_and_not_shown(address, cause):
    with pytest.raises(StartError, match=f"Address 2 .*{cause}") as error:
        Gateway(["json://127.0.0.1/{name}", address])
    assert "secret" not in str(error.value)


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("TONEOUT_MESSAGES_PER_MINUTE", "rate_limit"),
        ("TONEOUT_HEARTBEAT_URL", "heartbeat"),
        ("TONEOUT_LOG_FORMAT", "logs_as_json"),
    ],
)
def test_a_bad_setting_is_named(name, read):
    with pytest.raises(SettingsError, match=name):
        getattr(Settings.model_validate({name: "lots"}), read)
