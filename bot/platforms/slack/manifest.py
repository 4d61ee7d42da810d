"""Builds the app definition that a county pastes into Slack."""

from typing import Any

COMMAND = "/aid"

DND_SCOPE = "dnd:read"
"""An app that was installed without it still works."""
SCOPES = (
    "app_mentions:read",
    "channels:history",  # talk in public channels, and finding a message whose reply was lost
    "channels:join",  # the county's alerts channel
    "channels:read",  # whether that channel has been archived
    "chat:write",
    "commands",
    DND_SCOPE,  # whether an urgent message will sound
    "files:read",  # photos and voice notes, for the record
    "files:write",  # reports
    "groups:history",  # talk in incident channels
    "groups:read",  # finding an incident channel whose creation went unconfirmed
    "groups:write",  # making incident channels and adding and removing their members
    "im:history",
    "im:write",  # the channel id of a direct message
    "pins:write",
)

EVENTS = ("app_home_opened", "app_mention", "message.channels", "message.groups", "message.im")


def manifest(request_url: str | None = None) -> dict[str, Any]:
    """For Socket Mode, or for HTTP when given the public address of `/slack/events`."""
    command = {
        "command": COMMAND,
        "description": "Activate, order and track mutual aid",
        "usage_hint": "need 2 tenders | board | help",
        # Without it, a person named in a command arrives with no id.
        "should_escape": True,
    }
    requests = {"request_url": request_url} if request_url else {}
    if request_url:
        command["url"] = request_url
    return {
        "display_information": {
            "name": "Toneout",
            "description": "County fire and rescue mutual aid",
            "background_color": "#8f1d14",
        },
        "features": {
            "app_home": {
                "home_tab_enabled": True,
                "messages_tab_enabled": True,
                "messages_tab_read_only_enabled": False,
            },
            "bot_user": {"display_name": "toneout", "always_online": False},
            "slash_commands": [command],
        },
        "oauth_config": {"scopes": {"bot": list(SCOPES)}},
        "settings": {
            "event_subscriptions": {"bot_events": list(EVENTS), **requests},
            "interactivity": {"is_enabled": True, **requests},
            "socket_mode_enabled": not request_url,
            "org_deploy_enabled": False,
            "token_rotation_enabled": False,
        },
    }
