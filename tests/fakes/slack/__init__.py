"""A strict, stateful Slack on loopback.

    async with FakeSlack() as slack:
        chief = slack.add_user("chief")
        ...  # start the bot with slack.env
        await slack.connected()
        await slack.command(chief, "need 2 tenders")
        offer = await slack.wait_for(chief, "tender", button="Accept")
        await slack.tap(chief, offer, "Accept")
        assert slack.refusals == []

People's steps are in `slack_people`, and faults in `slack_server`.
"""

import asyncio
import time

from bot.platforms.slack.manifest import SCOPES
from tests.fakes.slack.link import Ack, Link, NoAck
from tests.fakes.slack.methods import Methods
from tests.fakes.slack.people import People
from tests.fakes.slack.server import Server
from tests.fakes.slack.state import BOT_USER, TEAM, User, Workspace

__all__ = ["Ack", "FakeSlack", "NoAck"]


class FakeSlack(People, Server):
    bot_token = "xoxb-fake-bot-token"
    app_token = "xapp-fake-app-token"
    signing_secret = "fake-signing-secret"
    bot_user = BOT_USER

    def __init__(self, scopes=SCOPES):
        self.workspace = Workspace()
        self.link = Link(self.signing_secret)
        self.methods = Methods(self.workspace, self.link, scopes)
        super().__init__(self.methods, self.link, self.bot_token, self.app_token)

    async def __aenter__(self):
        await self.open()
        self.api_url = f"{self.methods.base_url}/api/"
        return self

    async def __aexit__(self, *exception):
        await self.close()

    @property
    def env(self):
        """The settings for Socket Mode."""
        return {
            "SLACK_API_URL": self.api_url,
            "SLACK_BOT_TOKEN": self.bot_token,
            "SLACK_APP_TOKEN": self.app_token,
        }

    def deliver_to(self, request_url):
        """Sends input as signed HTTP from now on."""
        self.link.request_url = request_url

    def add_user(self, name, id=None, *, team=TEAM, deactivated=False, guest=False):
        user = User(id or self.workspace.new_id("U"), name, team, deactivated, guest)
        self.workspace.users[user.id] = user
        return user.id

    def add_channel(self, name, id=None, *, private=False, members=(), with_bot=True, creator="U0ADMIN"):
        members = {*members, *([BOT_USER] if with_bot else [])}
        return self.workspace.add_channel(name, "group" if private else "channel", creator, members, id).id

    def do_not_disturb(self, user, *, starts_in=-60):
        start = int(time.time()) + starts_in
        self.workspace.users[user].dnd = (start, start + 8 * 3600)

    def archive(self, chat):
        self.channel(chat).archived = True

    def remove_bot(self, chat):
        self.channel(chat).members.discard(BOT_USER)

    def drop_sockets(self):
        """Cuts every socket without a close frame."""
        self.link.drop()

    async def ask_to_reconnect(self, reason="warning"):
        await self.link.warn(reason)

    def channel(self, chat):
        """By id, by name, or by the id of the person whose direct messages it holds."""
        if chat in self.workspace.users:
            return self.workspace.direct(chat)
        found = [
            channel for channel in self.workspace.channels.values() if chat in (channel.id, channel.name)
        ]
        assert found, f"no {chat!r} among {[channel.name for channel in self.channels]}"
        return found[0]

    @property
    def channels(self):
        return [channel for channel in self.workspace.channels.values() if channel.kind != "im"]

    def members(self, chat):
        return self.channel(chat).members - {BOT_USER}

    def messages(self, chat, *, everyone=False):
        """The bot's messages, oldest first, with those in threads."""
        return [message for message in self.channel(chat).messages if everyone or message.user == BOT_USER]

    @property
    def files(self):
        return [file for file in self.workspace.files.values() if file.message]

    def modal(self, user):
        return self.workspace.modals.get(user)

    def home(self, user):
        return self.workspace.homes.get(user)

    async def until(self, condition, *, within=10.0, explain=lambda: ""):
        """Returns the first true value that `condition()` gives."""
        deadline = time.monotonic() + within
        while not (result := condition()):
            assert time.monotonic() < deadline, f"not within {within} s. {explain()} Refused: {self.refusals}"
            await asyncio.sleep(0.005)
        return result

    async def connected(self, count=1, *, within=20.0):
        """Waits for an open socket, and for `count` to have been opened in all."""
        await self.until(lambda: self.link.sockets and self.link.sockets_opened >= count, within=within)

    async def wait_for(self, chat, text="", *, button="", after=None, within=10.0):
        """The bot's newest message in a chat with that text and button, sent later than `after`."""

        def matches(message):
            has_button = not button or any(label.startswith(button) for label in message.buttons)
            return text in message.text and has_button and (after is None or message.ts > after.ts)

        return await self.until(
            lambda: next(filter(matches, reversed(self.messages(chat))), None),
            within=within,
            explain=lambda: f"Wanted {text!r} among {[message.text for message in self.messages(chat)]}.",
        )

    async def wait_for_channel(self, prefix, *, member=None, within=10.0):
        """The id of a live channel whose name starts so, once `member` is in it."""

        def matches(channel):
            return (
                channel.name.startswith(prefix)
                and not channel.archived
                and member in {None, *channel.members}
            )

        return (await self.until(lambda: next(filter(matches, self.channels), None), within=within)).id
