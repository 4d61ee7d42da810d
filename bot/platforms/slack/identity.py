"""Checks Slack's settings, and learns which bot and workspace they belong to."""

from dataclasses import dataclass

from bot.delivery.platform import NoConnection, StartError, TryLater, Unreachable
from bot.platforms.slack.api import Api, SlackRefused, TokenRefused
from bot.support.network import is_web_address

_BOT_TOKEN_FIX = "Use the Bot User OAuth Token (xoxb-) from the app's OAuth & Permissions page."
APP_TOKEN_FIX = "Use an app-level token (xapp-) with connections:write from the app's Basic Information page."


@dataclass(frozen=True)
class Identity:
    team: str
    user: str
    """The bot's own user id."""
    name: str


def check_settings(bot_token: str, api_url: str, app_token: str, signing_secret: str) -> None:
    if not is_web_address(api_url):
        raise StartError("SLACK_API_URL is not a web address. Unset it, or give one that ends in /api/.")
    if bot_token.startswith("xapp-") and app_token.startswith("xoxb-"):
        raise StartError("SLACK_BOT_TOKEN and SLACK_APP_TOKEN are swapped. The bot token begins with xoxb-.")
    if not _is_token(bot_token) or bot_token.startswith(("xapp-", "xoxp-")):
        raise StartError(f"SLACK_BOT_TOKEN is not a bot token. {_BOT_TOKEN_FIX}")
    if app_token and (not _is_token(app_token) or app_token.startswith("xox")):
        raise StartError(f"SLACK_APP_TOKEN is not an app-level token. {APP_TOKEN_FIX}")
    if not app_token and not signing_secret:
        raise StartError("Set SLACK_APP_TOKEN for Socket Mode, or SLACK_SIGNING_SECRET for HTTP.")


async def identify(api: Api) -> Identity:
    try:
        me = await api.call(api.client.auth_test())
    except (SlackRefused, TokenRefused) as refusal:
        raise StartError(f"Slack refused SLACK_BOT_TOKEN ({refusal.code}). {_BOT_TOKEN_FIX}") from None
    except TryLater as failure:
        raise unreachable(failure) from None
    if not me.get("team_id") or not me.get("user_id"):
        raise StartError(f"SLACK_BOT_TOKEN belongs to no workspace. {_BOT_TOKEN_FIX}")
    return Identity(me["team_id"], me["user_id"], me.get("user") or "toneout")


def unreachable(failure: TryLater) -> StartError:
    if isinstance(failure, NoConnection):
        return Unreachable(f"{failure}.")
    return Unreachable(f"No contact: {failure}. Check the network and SLACK_API_URL, then try again.")


def _is_token(token: str) -> bool:
    return bool(token) and token.isascii() and token.isprintable() and " " not in token
