"""The Bot API methods of the fake Telegram, apart from polling, with the real service's refusals."""

import io
import re
import time

from PIL import Image

from tests.fakes.telegram.html import parse_html
from tests.fakes.telegram.state import BOT, Group, Refused, User, bad_request, malformed, units

_DELETABLE_SECONDS = 48 * 3600
_GIFTS = ("unlimited_gifts", "limited_gifts", "unique_gifts", "premium_subscription", "gifts_from_channels")
_ADMIN_RIGHTS = re.findall(
    r"\w+",
    """can_manage_chat can_delete_messages can_manage_video_chats can_restrict_members can_promote_members
    can_change_info can_invite_users can_post_stories can_edit_stories can_delete_stories""",
)
_MEMBER_RIGHTS = re.findall(
    r"\w+",
    """can_send_messages can_send_audios can_send_documents can_send_photos can_send_videos can_send_polls
    can_send_video_notes can_send_voice_notes can_send_other_messages can_add_web_page_previews can_edit_tag
    can_react_to_messages can_change_info can_invite_users can_pin_messages can_manage_topics""",
)


def get_me(state, params):
    return BOT | {"can_join_groups": True, "can_read_all_group_messages": not state.privacy_mode}


def get_webhook_info(state, params):
    url = "https://county.example/telegram" if state.webhook else ""
    return {"url": url, "has_custom_certificate": False, "pending_update_count": len(state.pending)}


def get_chat(state, params):
    chat = _chat(state, params)
    full = {
        "accent_color_id": 0,
        "max_reaction_count": 11,
        "accepted_gift_types": dict.fromkeys(_GIFTS, False),
    }
    if isinstance(chat, Group) and not chat.channel:
        full["permissions"] = {"can_send_messages": not chat.read_only}
    return chat.as_chat() | full


def get_chat_member(state, params):
    """Only the bot's own standing is known."""
    chat = _chat(state, params)
    if params["user_id"] != BOT["id"]:
        raise bad_request("member not found")
    if isinstance(chat, Group) and chat.muted:
        rights = dict.fromkeys(_MEMBER_RIGHTS, False)
        return {"status": "restricted", "user": BOT, "is_member": True, "until_date": 0} | rights
    if isinstance(chat, User) or not chat.admin:
        return {"status": "member", "user": BOT}
    by_kind = {
        "can_post_messages": chat.channel,
        "can_pin_messages": not chat.channel,
        "can_manage_topics": chat.forum,
    }
    rights = [*_ADMIN_RIGHTS, *(right for right, applies in by_kind.items() if applies)]
    admin = {"status": "administrator", "user": BOT, "can_be_edited": False, "is_anonymous": False}
    return admin | {right: chat.allows(right) for right in rights}


def set_my_commands(state, params):
    commands = [(each["command"], each["description"]) for each in params["commands"]]
    if len(commands) > 100:
        raise malformed("BOT_COMMANDS_TOO_MUCH")
    for command, description in commands:
        if not re.fullmatch(r"[a-z0-9_]{1,32}", command):
            raise malformed("BOT_COMMAND_INVALID")
        if not 1 <= len(description) <= 256:
            raise malformed("BOT_COMMAND_DESCRIPTION_INVALID")
    state.commands = commands
    return True


def send_message(state, params):
    text, entities = _message_text(params)
    preview = not params.get("link_preview_options", {}).get("is_disabled")
    return _post(
        state, params, "text messages", text, html=params["text"], entities=entities, preview=preview
    )


def send_document(state, params):
    text, entities = _parse(params, "caption")
    if units(text) > 1024:
        raise malformed("message caption is too long")
    filename, content = params["document"]
    if not content:
        raise malformed("file must be non-empty")
    extra = {"document": {"file_id": "file", "file_unique_id": "file", "file_name": filename}}
    fields = {"html": params.get("caption", ""), "entities": entities, "extra": extra}
    return _post(state, params, "documents", text, filename=filename, content=content, **fields)


def send_photo(state, params):
    with Image.open(io.BytesIO(params["photo"][1])) as picture:
        if sum(picture.size) > 10_000 or max(picture.size) > 20 * min(picture.size):
            raise bad_request("PHOTO_INVALID_DIMENSIONS")
    sent = send_document(state, params | {"document": params["photo"]})
    state.history[-1].extra = {
        "photo": [{"file_id": "file", "file_unique_id": "file", "width": 9, "height": 9}]
    }
    return {name: value for name, value in sent.items() if name != "document"} | state.history[-1].extra


def get_file(state, params):
    file = params["file_id"]
    if file not in state.shared_files:
        raise bad_request("invalid file_id")
    return {"file_id": file, "file_unique_id": file, "file_path": f"files/{file}"}


def edit_message_text(state, params):
    text, entities = _message_text(params)
    keyboard = _keyboard(params)
    message = _message(state, params, "edit")
    if message.sender:
        raise malformed("message can't be edited")
    if message.filename:
        raise malformed("there is no text in the message to edit")
    if (text, entities, keyboard) == (message.raw_text, message.entities, message.keyboard):
        raise bad_request(
            "message is not modified: specified new message content and reply markup are exactly "
            "the same as a current content and reply markup of the message"
        )
    message.edits.append(message.text)
    message.raw_text, message.entities, message.keyboard = text, entities, keyboard
    message.html = params["text"]
    message.preview = not params.get("link_preview_options", {}).get("is_disabled")
    return message.as_json()


def delete_message(state, params):
    message = _message(state, params, "delete")
    if time.time() - message.date > _DELETABLE_SECONDS:
        raise bad_request("message can't be deleted for everyone")
    message.deleted = True
    return True


def pin_chat_message(state, params):
    message = _message(state, params, "pin")
    if isinstance(message.chat, Group) and not message.chat.allows("can_pin_messages"):
        raise bad_request("not enough rights to manage pinned messages in the chat")
    message.pinned = True
    return True


def create_forum_topic(state, params):
    group = _chat(state, params)
    if not (isinstance(group, Group) and group.forum):
        raise bad_request("the chat is not a forum")
    if not group.allows("can_manage_topics"):
        raise bad_request("not enough rights to create a topic")
    if not 1 <= units(params["name"].strip()) <= 128:
        raise malformed("TOPIC_TITLE_INVALID")
    topic = state.add_topic(group, params["name"])
    return {"message_thread_id": topic.id, "name": topic.name, "icon_color": 7322096}


def answer_callback_query(state, params):
    text = params.get("text", "")
    if units(text) > 200:
        raise malformed("MESSAGE_TOO_LONG")
    tap = state.taps.get(params["callback_query_id"])
    if tap is None or tap.answer is not None:
        raise bad_request("query is too old and response timeout expired or query ID is invalid")
    tap.answer = text
    state.answers.append(text)
    return True


METHODS = {
    "getMe": get_me,
    "getWebhookInfo": get_webhook_info,
    "getChat": get_chat,
    "getChatMember": get_chat_member,
    "setMyCommands": set_my_commands,
    "sendMessage": send_message,
    "sendPhoto": send_photo,
    "getFile": get_file,
    "sendDocument": send_document,
    "editMessageText": edit_message_text,
    "deleteMessage": delete_message,
    "pinChatMessage": pin_chat_message,
    "createForumTopic": create_forum_topic,
    "answerCallbackQuery": answer_callback_query,
}


def _post(state, params, kind, text, **fields):
    keyboard = _keyboard(params)
    chat = _chat(state, params)
    if isinstance(chat, Group) and not _may_post(chat):
        raise bad_request(f"not enough rights to send {kind} to the chat")
    topic = _topic(state, chat, params.get("message_thread_id"))
    parent = None
    if reply := params.get("reply_parameters"):
        parent = state.find_message(chat, reply["message_id"])
        if parent is None and not reply.get("allow_sending_without_reply"):
            raise bad_request("message to be replied not found")
    quiet = params.get("disable_notification", False)
    fields |= {"topic": topic, "keyboard": keyboard, "reply_to": parent, "quiet": quiet}
    return state.add_message(chat, None, text, **fields).as_json()


def _may_post(group):
    if group.channel:
        return group.allows("can_post_messages")
    return not group.muted and (group.admin or not group.read_only)


def _chat(state, params):
    chat = state.chats.get(params["chat_id"])
    if chat is None:
        raise bad_request("chat not found")
    if isinstance(chat, User):
        if chat.blocked:
            raise Refused(403, "Forbidden: bot was blocked by the user")
        if not chat.started:
            raise Refused(403, "Forbidden: bot can't initiate conversation with a user")
    elif chat.moved_to:
        raise bad_request("group chat was upgraded to a supergroup chat", migrate_to_chat_id=chat.moved_to.id)
    elif chat.kicked:
        raise Refused(403, f"Forbidden: bot was kicked from the {chat.as_chat()['type']} chat")
    return chat


def _topic(state, chat, topic_id):
    if topic_id is None:
        return None
    topic = next((t for t in state.all_topics if t.chat is chat and t.id == topic_id), None)
    if topic is None or topic.deleted:
        raise bad_request("message thread not found")
    if topic.closed:
        raise bad_request("TOPIC_CLOSED")
    return topic


def _message(state, params, verb):
    message = state.find_message(_chat(state, params), params["message_id"])
    if message is None or (message.topic and message.topic.deleted):
        raise bad_request(f"message to {verb} not found")
    return message


def _message_text(params):
    text, entities = _parse(params, "text")
    if not text:
        raise malformed("message text is empty")
    if units(text) > 4096:
        raise malformed("message is too long")
    return text, entities


def _parse(params, field):
    markup, mode = params.get(field, ""), params.get("parse_mode")
    if mode not in (None, "HTML"):
        raise malformed("unsupported parse_mode")
    text, entities = parse_html(markup) if mode else (markup, [])
    return re.sub("[\r\u2028-\u202e\u030a\u0333\u033f]", "", text).rstrip(), entities


def _keyboard(params):
    rows = params.get("reply_markup", {}).get("inline_keyboard", [])
    buttons = [button for row in rows for button in row]
    if len(buttons) > 100 or any(len(row) > 8 for row in rows):
        raise malformed("reply markup is too long")
    for button in buttons:
        if not button.get("text"):
            raise malformed("can't parse inline keyboard button: the text is empty")
        if button.get("style") not in (None, "primary", "success", "danger"):
            raise malformed("can't parse inline keyboard button: invalid button style")
        if not 1 <= len(button.get("callback_data", "").encode()) <= 64:
            raise malformed("BUTTON_DATA_INVALID")
    return rows
