"""Reads `bind` and `unbind`. The chat is the one that the line is typed in, so nobody looks up its id."""

from domain.model.values import Refused
from domain.people.commands.chats import BindAgencyChat, BindCountyChat
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language import names
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.rooms import (
    ALERTS_SETTINGS,
    GROUP_SETTING,
    TELEGRAM,
    incident_at,
    with_topic,
)

_USAGE = "bind AGENCY, or: bind alerts, or: bind incidents"
_TOPICS = "each incident's topic"


@verb("bind")
def bind(reading: Reading, scan: Scanner) -> None:
    source = reading.source
    if source is None or not source.chat or incident_at(reading.county, source):
        raise Refused("Type that in the channel or group that is to be bound.", "Add me to it first.")
    done = _bind(reading, scan, source.platform, source.chat, source.topic)
    # Sent to the chat itself, which shows at once whether messages can get there.
    card = Card(f"This {'topic' if source.topic and done != _TOPICS else 'chat'} now gets {done}.")
    reading.tell(Notice(card, account=(source.platform, with_topic(source.chat, source.topic))))
    if not source.message:
        hint = "If I have not said so there, invite me to that channel."
        reading.reply(Card(f"That channel now gets {done}.", (hint,)))


@verb("unbind")
def unbind(reading: Reading, scan: Scanner) -> None:
    assert reading.source is not None
    done = _bind(reading, scan, reading.source.platform, "")
    reading.reply(Card(f"No {reading.source.platform.title()} chat is bound for {done}."))


def _bind(reading: Reading, scan: Scanner, platform: str, chat: str, topic: str = "") -> str:
    """Returns what the chat gets, in words."""
    scan.eat("this")
    scan.eat("chat", "channel", "group", "topic")
    scan.eat("to", "for")
    if scan.eat("alerts"):
        scan.finish(_USAGE)
        reading.do(
            BindCountyChat(setting=ALERTS_SETTINGS.get(platform, platform), chat=with_topic(chat, topic))
        )
        return "the county's alerts"
    if scan.eat("incidents"):
        scan.finish(_USAGE)
        if platform != TELEGRAM:
            raise Refused("Only Telegram needs that.", "In Slack, each incident gets a channel of its own.")
        reading.do(BindCountyChat(setting=GROUP_SETTING, chat=chat))
        return _TOPICS
    agency = names.read_agency(scan) or reading.person.agency
    scan.finish(_USAGE)
    if agency not in reading.plan.fire_agencies:
        raise Refused(f"{agency} has no units, so it gets no offers.", f"Try: {_USAGE}")
    reading.do(BindAgencyChat(agency=agency, platform=platform, chat=with_topic(chat, topic)))
    return f"{agency}'s offers and orders"
