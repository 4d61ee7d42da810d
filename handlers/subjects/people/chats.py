"""Binding the channel or group that a command is typed in, so that nobody looks up its id."""

from domain.model.values import Refused
from domain.people import decisions
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.rooms import ALERTS_SETTINGS, GROUP_SETTING, TELEGRAM, incident_at, with_topic

_USAGE = "bind AGENCY, or: bind alerts, or: bind incidents"
_TOPICS = "each incident's topic"


@command("bind")
def bind(turn: Turn, scan: Scanner) -> None:
    source = turn.source
    if source is None or not source.chat or incident_at(turn.county, source):
        raise Refused("Type that in the channel or group that is to be bound.", "Add me to it first.")
    done = _bind(turn, scan, source.platform, source.chat, source.topic)
    # Sent to the chat itself, which shows at once whether messages can get there.
    card = Card(f"This {'topic' if source.topic and done != _TOPICS else 'chat'} now gets {done}.")
    turn.tell(Notice(card, account=(source.platform, with_topic(source.chat, source.topic))))
    if not source.message:
        hint = "If I have not said so there, invite me to that channel."
        turn.reply(Card(f"That channel now gets {done}.", (hint,)))


@command("unbind")
def unbind(turn: Turn, scan: Scanner) -> None:
    assert turn.source is not None
    done = _bind(turn, scan, turn.source.platform, "")
    turn.reply(Card(f"No {turn.source.platform.title()} chat is bound for {done}."))


def _bind(turn: Turn, scan: Scanner, platform: str, chat: str, topic: str = "") -> str:
    scan.eat("this")
    scan.eat("chat", "channel", "group", "topic")
    scan.eat("to", "for")
    if scan.eat("alerts"):
        scan.finish(_USAGE)
        decisions.bind_county_chat(
            turn.ledger, turn.person, ALERTS_SETTINGS.get(platform, platform), with_topic(chat, topic)
        )
        return "the county's alerts"
    if scan.eat("incidents"):
        scan.finish(_USAGE)
        if platform != TELEGRAM:
            raise Refused("Only Telegram needs that.", "In Slack, each incident gets a channel of its own.")
        decisions.bind_county_chat(turn.ledger, turn.person, GROUP_SETTING, chat)
        return _TOPICS
    agency = names.read_agency(scan) or turn.person.agency
    scan.finish(_USAGE)
    if agency not in turn.plan.fire_agencies:
        raise Refused(f"{agency} has no units, so it gets no offers.", f"Try: {_USAGE}")
    decisions.bind_agency_chat(turn.ledger, turn.person, agency, platform, with_topic(chat, topic))
    return f"{agency}'s offers and orders"
