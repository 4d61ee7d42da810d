import re
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from bot.delivery.platform import Address, Chats, Outgoing
from bot.platforms.slack.manifest import manifest
from handlers.messages.cards import Card, Field, Form
from handlers.messages.inbound import Receipt
from tests.fakes.slack import rules

ROOT = Path(__file__).parents[4]
URL = "https://county.example/slack/events"


@pytest.mark.skipif(not rules.specs(), reason=rules.NO_SPECS)
@pytest.mark.parametrize("url", [None, URL])
def test_the_manifest_fits_slacks_schema(url):
    schema = rules.spec("slack-manifest.schema.json")
    validator = jsonschema.validators.validator_for(schema)(schema)
    assert [error.message for error in validator.iter_errors(manifest(url))] == []


def test_http_gives_the_address_everywhere_and_socket_mode_nowhere():
    assert manifest()["settings"]["socket_mode_enabled"]
    assert "url" not in str(manifest())
    assert not manifest(URL)["settings"]["socket_mode_enabled"]
    assert str(manifest(URL)).count(URL) == 3


def test_printing_the_manifest_loads_no_sdk():
    loaded = "{'slack_sdk', 'slack_bolt', 'aiohttp'} & set(sys.modules)"
    code = f"import sys, bot.platforms.slack.manifest; print({loaded})"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"


def methods_in_source():
    source = "".join(path.read_text() for path in (ROOT / "bot/platforms/slack").glob("*.py"))
    named = {name.replace("_", ".") for name in re.findall(r"client\.([a-z]+_\w+)", source)} - {"api.call"}
    return named | set(re.findall(r'api_call\(\s*"([\w.]+)"', source))


async def test_the_scopes_are_exactly_those_that_the_code_uses(socket_bot, slack, receiver, chief):
    """The fake refuses a call that the manifest has no scope for, and notes each scope that it checks."""
    message = Outgoing("k", Card("Board"))
    room = await socket_bot.open_room(1, "CR 200", "", again=True)
    await socket_bot.invite(room, [chief])
    await socket_bot.remove(chief, {})
    await socket_bot.invite(room, [chief])
    await socket_bot.is_silenced(chief)
    for address in (room, Address(slack.add_channel("alerts", with_bot=False)), Address(chief)):
        await socket_bot.upload(address, message, "log.txt", b"log")
        ref = await socket_bot.send(address, Outgoing("long", Card("Log", ("x" * 12_000,))))
        await socket_bot.pin(address, await socket_bot.edit(address, ref, message))
        await socket_bot.find(address, Outgoing("reply", Card("Noted"), parent=ref))
        await slack.mention(chief, address.chat, "board")
    await socket_bot.diagnose(Chats("", {"the alerts chat": slack.channel("alerts").id}))
    await slack.share(chief, room.chat, "flank.jpg", b"photo")
    await socket_bot.download(receiver.received[-1].files[0].handle)
    await slack.share(slack.add_user("neighbour", team="T0NEXTDOOR"), "alerts", "map.jpg", b"map")
    await socket_bot.download(receiver.received[-1].files[0].handle)
    receiver.receipt = Receipt("asked", form=Form("f", "Activate", "Page", (Field("name", "Name"),)))
    await slack.command(chief, "activate")
    await slack.open_home(chief)
    await slack.until(lambda: slack.home(chief))

    assert slack.refusals == []
    assert {call.method for call in slack.calls} == methods_in_source()
    assert slack.methods.scopes_used == set(manifest()["oauth_config"]["scopes"]["bot"])
