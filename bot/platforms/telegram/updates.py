"""Turns Telegram's updates into the engine's inputs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from telegram import CallbackQuery, Chat, Message, MessageEntity, Update

from bot.platforms.telegram.refs import make_ref
from bot.platforms.telegram.text import JOINER
from bot.platforms.text import single_quoted
from handlers.messages.inbound import Attached, Edited, Inbound, Located, Mention, Source, Tapped, Typed

PLATFORM = "telegram"

_COMMAND = re.compile(r"/(?P<verb>[A-Za-z0-9_]+)(?:@(?P<bot>\w+))?(?![\w/])[\s,:]*")
_MENTION = re.compile(r"@(?P<bot>\w+)[\s,:]*")
# An animation also comes as a document, so it is looked for first.
_ATTACHMENTS = {
    "photo": "photo",
    "animation": "animation",
    "document": "file",
    "voice": "voice note",
    "audio": "audio",
    "video": "video",
    "video_note": "video note",
    "sticker": "sticker",
    "story": "story",
    "checklist": "checklist",
    "rich_message": "formatted message",
}

# The name and type of each, where Telegram gives none.
_KEPT = {
    "photo": ("photo.jpg", "image/jpeg"),
    "document": ("file", "application/octet-stream"),
    "voice": ("voice-note.ogg", "audio/ogg"),
    "audio": ("audio", "audio/mpeg"),
    "video": ("video.mp4", "video/mp4"),
    "video_note": ("video-note.mp4", "video/mp4"),
}


@dataclass(frozen=True)
class Migration:
    old_chat: str
    new_chat: str


def translate(update: Update, username: str) -> Inbound | Migration | None:
    """None for what does not concern the bot, whose own name is `username`."""
    if update.callback_query:
        return _tap(update, update.callback_query)
    message = update.message or update.edited_message
    if message is None:
        return None
    if message.migrate_to_chat_id:
        return Migration(str(message.chat.id), str(message.migrate_to_chat_id))
    source = _source(message)
    if source is None:
        return None
    key = _key(update, source)
    if message.location and not message.forward_origin:
        at = message.location
        return Located(
            key, source, at.latitude, at.longitude, "live_period" in at.to_dict(), bool(update.edited_message)
        )
    # A reaction, among other things, comes as an edit. Words that were never edited have no date for it.
    if update.edited_message and not message.edit_date:
        return None
    said = _said(message, username)
    if said is None:
        return None
    text, addressed = said
    if update.edited_message:
        return Edited(key, source, text, addressed, _mentions(message, username))
    return Typed(
        key, source, text, addressed, message.date, _files(message), mentions=_mentions(message, username)
    )


def _mentions(message: Message, username: str) -> tuple[Mention, ...]:
    """Someone with a username is mentioned by that alone, and anyone else by their name and id."""
    kinds: list[str | None] = [MessageEntity.MENTION, MessageEntity.TEXT_MENTION]
    found = message.parse_entities(kinds) if message.text else message.parse_caption_entities(kinds)
    return tuple(
        Mention(words, str(entity.user.id)) if entity.user else Mention(words[1:])
        for entity, words in sorted(found.items(), key=lambda pair: pair[0].offset)
        if words.lower() != f"@{username.lower()}"
    )


def _files(message: Message) -> tuple[Attached, ...]:
    for field, (name, media_type) in _KEPT.items():
        if found := getattr(message, field):
            # A photo comes in several sizes, with the largest last.
            file = found[-1] if field == "photo" else found
            name = getattr(file, "file_name", None) or name
            media_type = getattr(file, "mime_type", None) or media_type
            return (Attached(name, media_type, file.file_size or 0, file.file_id),)
    return ()


def _key(update: Update, source: Source) -> str:
    # Update ids start afresh after a quiet week or with a new bot, so one alone could come twice.
    return f"{PLATFORM}:{update.update_id}:{source.message}"


def _tap(update: Update, query: CallbackQuery) -> Tapped | None:
    if query.data is None:
        return None
    # Of a message that has become inaccessible, only the chat and the id are given.
    shown = query.message
    readable = shown if isinstance(shown, Message) else None
    source = Source(
        PLATFORM,
        str(query.from_user.id),
        chat=_group(shown.chat) if shown else "",
        topic=_topic(readable) if readable else "",
        message=make_ref(shown.chat.id, shown.message_id) if shown else "",
        display_name=query.from_user.full_name,
        username=query.from_user.username or "",
    )
    rows = readable.reply_markup.inline_keyboard if readable and readable.reply_markup else ()
    label = next((button.text for row in rows for button in row if button.callback_data == query.data), "")
    return Tapped(_key(update, source), source, query.data, label)


def _source(message: Message) -> Source | None:
    # Anonymous admins all share one stand-in user, which is marked as a bot.
    if message.sender_chat:
        user, name = "", message.author_signature or message.sender_chat.title or ""
    elif message.from_user and not message.from_user.is_bot:
        user, name = str(message.from_user.id), message.from_user.full_name
    else:
        return None
    return Source(
        PLATFORM,
        user,
        chat=_group(message.chat),
        topic=_topic(message),
        message=make_ref(message.chat.id, message.message_id),
        reply_to=_reply_to(message),
        display_name=name,
        username=(user and message.from_user and message.from_user.username) or "",
    )


def _group(chat: Chat) -> str:
    return "" if chat.type == Chat.PRIVATE else str(chat.id)


def _topic(message: Message) -> str:
    # Replies outside any topic carry a thread id too.
    in_topic = message.is_topic_message and message.message_thread_id and _group(message.chat)
    return str(message.message_thread_id) if in_topic else ""


def _reply_to(message: Message) -> str:
    parent = message.reply_to_message
    # Whatever is said in a topic counts as a reply to the message that opened it.
    if parent is None or parent.forum_topic_created:
        return ""
    if message.is_topic_message and parent.message_id == message.message_thread_id:
        return ""
    return make_ref(message.chat.id, parent.message_id)


def _said(message: Message, username: str) -> tuple[str, bool] | None:
    """The words, and whether they were addressed to the bot."""
    words = _spelt_out(message.text or message.caption or "", message.entities or message.caption_entities)
    # Words copied from one of the bot's cards bring its joiners with them.
    words = words.replace(JOINER, "").strip()
    marker = _marker(message)
    if not words and not marker:
        return None
    if message.forward_origin:
        # Passing an order along to show someone must not place it again.
        return _join("[forwarded]", marker, words), False
    addressed = False
    if (mention := _MENTION.match(words)) and mention["bot"].lower() == username.lower():
        words, addressed = words[mention.end() :], True
    if command := _COMMAND.match(words):
        if command["bot"] and command["bot"].lower() != username.lower():
            return None
        verb = command["verb"].lower()
        words, addressed = _join("" if verb == "aid" else verb, words[command.end() :]), True
    # A command's verb has to stay first.
    return (_join(words, marker) if addressed else _join(marker, words)), addressed


def _marker(message: Message) -> str:
    if message.location:
        return f"[location] {message.location.latitude} {message.location.longitude}"
    if message.contact:
        contact = message.contact
        return _join("[contact]", contact.first_name, contact.last_name or "", contact.phone_number)
    if message.poll:
        return f"[poll] {message.poll.question}"
    for field, name in _ATTACHMENTS.items():
        # Fields newer than the SDK are kept in `api_kwargs`.
        if getattr(message, field, None) or field in message.api_kwargs:
            return f"[{name}]"
    return ""


def _spelt_out(text: str, entities: Sequence[MessageEntity]) -> str:
    """Writes out the formatting that carries meaning. Offsets count UTF-16 units."""
    encoded = text.encode("utf-16-le", "surrogatepass")
    # The middle number orders the marks that fall in one place.
    marks = []
    for entity in entities:
        start, end = 2 * entity.offset, 2 * (entity.offset + entity.length)
        if entity.type == MessageEntity.TEXT_LINK:
            marks.append((end, 0, f" ({entity.url})"))
        elif entity.type == MessageEntity.TEXT_MENTION:
            marks.append((start, 3, "@"))
        elif entity.type == MessageEntity.STRIKETHROUGH:
            words = single_quoted(encoded[start:end].decode("utf-16-le", "surrogatepass"))
            encoded = encoded[:start] + words.encode("utf-16-le", "surrogatepass") + encoded[end:]
            marks += [(start, 2, '[struck out: "'), (end, 1, '"]')]
    for at, _, mark in sorted(marks, reverse=True):
        encoded = encoded[:at] + mark.encode("utf-16-le") + encoded[at:]
    return encoded.decode("utf-16-le", "replace")


def _join(*words: str) -> str:
    return " ".join(filter(None, words))
