"""Makes and splits the refs that identify Slack messages.

A ref is `CHANNEL:TS`. A card too long for one message lists the rest after commas.
"""


def make_ref(channel: str, *stamps: str) -> str:
    return f"{channel}:{','.join(stamps)}"


def split_ref(ref: str) -> tuple[str, list[str]]:
    channel, _, stamps = ref.partition(":")
    return channel, stamps.split(",")


def is_user(chat: str) -> bool:
    return chat.startswith(("U", "W"))


def is_direct(channel: str) -> bool:
    return channel.startswith("D")
