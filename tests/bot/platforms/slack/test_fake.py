"""An empty list of refusals proves something only if the fake does refuse."""

from functools import reduce

import pytest
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from tests.fakes.slack import rules

needs_specs = pytest.mark.skipif(not rules.specs(), reason=rules.NO_SPECS)


def section(text):
    return {"type": "section", "text": {"type": "mrkdwn", "text": text}}


def buttons(*labels):
    elements = [
        {"type": "button", "action_id": "a", "text": {"type": "plain_text", "text": x}} for x in labels
    ]
    return {"type": "actions", "elements": elements}


@pytest.mark.parametrize(
    ("method", "args", "code"),
    [
        ("chat.postMessage", {"blocks": [section("x" * 3001)]}, "invalid_blocks"),
        ("chat.postMessage", {"blocks": [section("")]}, "invalid_blocks"),
        ("chat.postMessage", {"blocks": [section("x")] * 51}, "invalid_blocks"),
        ("chat.postMessage", {"blocks": [section("x" * 3000)] * 5}, "msg_blocks_too_long"),
        ("chat.postMessage", {"blocks": [buttons("Yes", "No")]}, "invalid_blocks"),
        ("chat.postMessage", {"blocks": [buttons("x" * 76)]}, "invalid_blocks"),
        ("chat.postMessage", {}, "no_text"),
        ("conversations.create", {"name": "CR 200", "is_private": True}, "invalid_name_specials"),
        ("conversations.create", {"name": "x" * 81, "is_private": True}, "invalid_name_maxlength"),
        ("conversations.create", {"name": "public"}, "missing_scope"),
        ("users.info", {}, "unknown_method"),
        pytest.param("chat.postMessage", {"txet": "x"}, "invalid_arguments", marks=needs_specs),
        pytest.param(
            "chat.postMessage", {"blocks": [{"type": "header"}]}, "invalid_blocks", marks=needs_specs
        ),
    ],
)
async def test_the_fake_refuses_and_records(slack, room, method, args, code):
    client = AsyncWebClient(slack.bot_token, slack.api_url)
    client.proxy = None
    with pytest.raises(SlackApiError):
        await client.api_call(method, json={"channel": room, **args} if method.startswith("chat") else args)
    assert [call.error for call in slack.refusals] == [code]


def test_the_fake_sees_the_pings_that_slack_would_send():
    assert rules.notified("<@U1> @channel", [section("@here <!everyone>")]) == ["U1", "everyone", "here"]


@needs_specs
def test_the_fakes_limits_are_the_published_ones():
    published = rules.spec("block-kit-limits.json")
    assert {name: reduce(dict.get, name.split("."), published) for name in rules.LIMITS} == rules.LIMITS
