"""Makes and reads the refs of Telegram messages: CHAT:ID, or CHAT:ID1,ID2 for a card that takes several."""

import re

from bot.delivery.platform import Undeliverable

_REF = re.compile(r"([^:]+):([0-9]+(?:,[0-9]+)*)")


def make_ref(chat: int | str, *message_ids: int) -> str:
    return f"{chat}:{','.join(map(str, message_ids))}"


def read_ref(ref: str) -> tuple[str, list[int]]:
    match = _REF.fullmatch(ref)
    if not match:
        raise Undeliverable("that message is not in Telegram")
    return match[1], [int(number) for number in match[2].split(",")]


def is_group(chat: str) -> bool:
    return chat.startswith("-")
