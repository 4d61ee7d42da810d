"""Chooses the platforms and the plan to start with, from the settings."""

import contextlib

from bot.delivery.platform import Platform, StartError
from bot.engine.plan_files import OLD_PLAN_STAYS
from bot.platforms.slack.platform import SlackPlatform
from bot.platforms.telegram.platform import TelegramPlatform
from bot.support.logs import logger
from bot.support.plans import load_plan
from bot.support.settings import Settings
from domain.model.plan import Plan
from handlers.subjects.conversation.readers.help import COMMAND_MENU
from storage.db import snapshots
from storage.db.database import Database, DatabaseError
from storage.plans import PlanError

log = logger("service")


def platforms_for(settings: Settings) -> dict[str, Platform]:
    platforms: list[Platform] = []
    app_token, secret = settings.slack_app_token, settings.slack_signing_secret
    if settings.slack_bot_token:
        platforms.append(
            SlackPlatform(
                settings.slack_bot_token.get_secret_value(),
                settings.slack_api_url,
                app_token.get_secret_value(),
                secret.get_secret_value(),
            )
        )
    elif app_token or secret:
        raise StartError("SLACK_BOT_TOKEN is not set. Copy it from the app's OAuth & Permissions page.")
    if settings.telegram_bot_token:
        token = settings.telegram_bot_token.get_secret_value()
        platforms.append(TelegramPlatform(token, settings.telegram_api_url, COMMAND_MENU))
    if not platforms:
        raise StartError("Set SLACK_BOT_TOKEN, TELEGRAM_BOT_TOKEN or both, in the environment or in .env.")
    return {platform.name: platform for platform in platforms}


def plan_to_start_with(settings: Settings) -> Plan:
    """A slip in the files must not stop the bot from starting after a power cut."""
    try:
        return load_plan(settings.plan_folder)
    except PlanError as error:
        try:
            with (
                contextlib.closing(Database(settings.database_url, create=False)) as database,
                database.reading() as connection,
            ):
                in_force = snapshots.load(connection).plan
        except DatabaseError:
            raise error from None
        if not in_force.name:
            raise
        log.error("%s %s", OLD_PLAN_STAYS, error)
        return in_force
