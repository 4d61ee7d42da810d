"""The Web API methods of the fake Slack. Each is named as its method, with underscores for dots."""

import re
import time

from tests.fakes.slack import rules
from tests.fakes.slack.state import BOT_ID, BOT_USER, TEAM, File, Refusal, View


class Methods:
    def __init__(self, workspace, link, scopes):
        self.workspace = workspace
        self.link = link
        self.scopes = set(scopes)
        self.scopes_used = set()
        self.base_url = ""
        self.page_size = 200

    def need(self, scope):
        if scope not in self.scopes:
            raise Refusal("missing_scope", scope, needed=scope)
        self.scopes_used.add(scope)

    def describe(self, file):
        url = f"{self.base_url}/files/{file.id}"
        return {
            "id": file.id,
            "name": file.name,
            "mimetype": "image/jpeg",
            "size": file.length,
            "url_private": url,
        }

    def auth_test(self, args):
        return {"team": "County", "team_id": TEAM, "user": "toneout", "user_id": BOT_USER, "bot_id": BOT_ID}

    def apps_connections_open(self, args):
        return {"url": f"{self.base_url.replace('http', 'ws', 1)}/socket?ticket={self.link.new_ticket()}"}

    def dnd_info(self, args):
        self.need("dnd:read")
        if args.keys() - {"user", "team_id"}:
            raise Refusal("invalid_arguments")
        if not (user := self.workspace.users.get(args["user"])):
            raise Refusal("user_not_found")
        start, end = user.dnd or (1, 1)
        return {"dnd_enabled": bool(user.dnd), "next_dnd_start_ts": start, "next_dnd_end_ts": end}

    def chat_postMessage(self, args):
        self.need("chat:write")
        chat = args["channel"]
        channel = self._direct(chat, "channel_not_found") if chat[:1] in ("U", "W") else self._joined(chat)
        self._check_live(channel)
        text, blocks = self._content(args, 40_000)
        metadata = args.get("metadata")
        if metadata and metadata.keys() != {"event_type", "event_payload"}:
            raise Refusal("invalid_metadata_format")
        message = self.workspace.post(
            channel,
            BOT_USER,
            text,
            thread=args.get("thread_ts"),
            blocks=blocks,
            metadata=metadata if metadata and "." not in metadata["event_type"] else None,
            notified=rules.notified(text, blocks, args.get("link_names") or args.get("parse") == "full"),
        )
        self.link.echo(channel, message.wire())
        return {"channel": channel.id, "ts": message.ts, "message": message.wire()}

    def chat_update(self, args):
        self.need("chat:write")
        channel = self._joined(args["channel"])
        self._check_live(channel, "is_inactive")
        message = self._own_message(channel, args["ts"], "cant_update_message")
        before, content = message.wire(), self._content(args, 4000)
        message.edits.append(message.text)
        message.raw, message.blocks = content
        change = {"subtype": "message_changed", "message": message.wire(), "previous_message": before}
        self.link.echo(channel, {"type": "message", "ts": self.workspace.new_ts(), **change})
        return {"channel": channel.id, "ts": message.ts}

    def chat_delete(self, args):
        self.need("chat:write")
        channel = self._joined(args["channel"])
        channel.messages.remove(self._own_message(channel, args["ts"], "cant_delete_message"))
        return {"channel": channel.id, "ts": args["ts"]}

    def pins_add(self, args):
        self.need("pins:write")
        channel = self._joined(args["channel"])
        self._check_live(channel)
        if not (message := channel.message(args["timestamp"])):
            raise Refusal("message_not_found")
        if message.pinned:
            raise Refusal("already_pinned", routine=True)
        message.pinned = True
        return {}

    def conversations_create(self, args):
        private, name = _flag(args, "is_private"), args["name"]
        self.need("groups:write" if private else "channels:manage")
        if len(name) > 80:
            raise Refusal("invalid_name_maxlength", name)
        if not re.fullmatch("[a-z0-9_-]*[a-z0-9][a-z0-9_-]*", name):
            raise Refusal("invalid_name_specials", name)
        if any(channel.name == name for channel in self.workspace.channels.values()):
            raise Refusal("name_taken", name)
        channel = self.workspace.add_channel(name, "group" if private else "channel", BOT_USER, {BOT_USER})
        return {"channel": channel.wire()}

    def conversations_join(self, args):
        self.need("channels:join")
        channel = self._visible(args["channel"])
        if channel.private:
            raise Refusal("method_not_supported_for_channel_type")
        self._check_live(channel)
        channel.members.add(BOT_USER)
        return {"channel": channel.wire()}

    def conversations_info(self, args):
        channel = self._visible(args["channel"])
        self.need(channel.scope("read"))
        return {"channel": channel.wire() | {"is_member": BOT_USER in channel.members}}

    def conversations_open(self, args):
        self.need("im:write")
        return {"channel": {"id": self._direct(args["users"], "user_not_found").id}}

    def conversations_invite(self, args):
        channel = self._joined(args["channel"])
        self.need("groups:write" if channel.private else "channels:manage")
        self._check_live(channel)
        users = args["users"].split(",")
        if len(users) > 100:
            raise Refusal("too_many_users")
        codes = {user: code for user in users if (code := self._why_not_invited(channel, user))}
        errors = [{"user": user, "ok": False, "error": code} for user, code in codes.items()]
        if errors and not (_flag(args, "force") and len(errors) < len(users)):
            routine = set(codes.values()) <= {"already_in_channel", "cant_invite_self"}
            raise Refusal(errors[0]["error"], str(codes), routine=routine, errors=errors)
        channel.members |= set(users) - codes.keys()
        return {"channel": channel.wire()}

    def conversations_kick(self, args):
        channel = self._joined(args["channel"])
        self.need("groups:write" if channel.private else "channels:manage")
        self._check_live(channel)
        if args["user"] not in channel.members:
            raise Refusal("not_in_channel", routine=True)
        channel.members.remove(args["user"])
        return {}

    def conversations_history(self, args):
        channel = self._joined(args["channel"])
        self.need(channel.scope("history"))
        top = [m for m in channel.messages if not m.thread or m.extra.get("subtype") == "thread_broadcast"]
        return self._messages(channel, top[::-1], args)

    def conversations_replies(self, args):
        channel = self._joined(args["channel"])
        self.need(channel.scope("history"))
        if not (first := channel.message(args["ts"])):
            raise Refusal("thread_not_found", routine=True)
        return self._messages(channel, [first, *(m for m in channel.messages if m.thread == first.ts)], args)

    def users_conversations(self, args):
        found = []
        for name in args.get("types", "public_channel").split(","):
            private = name == "private_channel"
            self.need("groups:read" if private else "channels:read")
            found += [
                c for c in self.workspace.channels.values() if c.kind == ("group" if private else "channel")
            ]
        found = [c for c in found if args.get("user", BOT_USER) in c.members]
        hide = _flag(args, "exclude_archived")
        return self._page(
            "channels", [c.wire() for c in found if BOT_USER in c.members and not (hide and c.archived)], args
        )

    def files_getUploadURLExternal(self, args):
        self.need("files:write")
        if int(args["length"]) < 1 or not args["filename"]:
            raise Refusal("missing_argument")
        file = File(self.workspace.new_id("F"), args["filename"], int(args["length"]))
        self.workspace.files[file.id] = file
        return {"file_id": file.id, "upload_url": f"{self.base_url}/upload/{file.id}"}

    def files_completeUploadExternal(self, args):
        self.need("files:write")
        file = self.workspace.files.get(args["files"][0]["id"])
        if not file or file.content is None or file.message:
            raise Refusal("file_not_found")
        channel = self._joined(args["channel_id"])
        self._check_live(channel)
        text, blocks = args.get("initial_comment", ""), args.get("blocks", [])
        if blocks:
            rules.check_message(blocks)
        if any(block["type"] != "rich_text" for block in blocks):
            raise Refusal("invalid_blocks", "only rich text can introduce a file")
        file.message = self.workspace.post(
            channel,
            BOT_USER,
            text,
            thread=args.get("thread_ts"),
            blocks=blocks,
            extra={"files": [{"id": file.id, "name": file.name}]},
            notified=rules.notified(text, blocks),
        )
        return {"files": [{"id": file.id}]}

    def files_info(self, args):
        self.need("files:read")
        if not (file := self.workspace.files.get(args["file"])):
            raise Refusal("file_not_found")
        return {"file": self.describe(file)}

    def views_open(self, args):
        if args["trigger_id"] not in self.workspace.triggers:
            raise Refusal("invalid_trigger_id")
        user, issued = self.workspace.triggers.pop(args["trigger_id"])
        if time.monotonic() - issued > 3:
            raise Refusal("expired_trigger_id")
        rules.check_view(args["view"], "modal")
        view = self.workspace.modals[user] = View(self.workspace.new_id("V"), args["view"])
        return {"view": {"id": view.id}}

    def views_publish(self, args):
        if args["user_id"] not in self.workspace.users:
            raise Refusal("invalid_arguments", "unknown user")
        rules.check_view(args["view"], "home")
        view = self.workspace.homes[args["user_id"]] = View(self.workspace.new_id("V"), args["view"])
        return {"view": {"id": view.id}}

    def _visible(self, chat):
        channel = self.workspace.channels.get(chat)
        if not channel or (channel.private and BOT_USER not in channel.members):
            raise Refusal("channel_not_found", chat)
        return channel

    def _joined(self, chat):
        channel = self._visible(chat)
        if BOT_USER not in channel.members:
            raise Refusal("not_in_channel", routine=True)
        return channel

    def _direct(self, user, unknown):
        if user not in self.workspace.users:
            raise Refusal(unknown, user)
        if self.workspace.users[user].deactivated:
            raise Refusal("user_disabled", user)
        return self.workspace.direct(user)

    def _check_live(self, channel, code="is_archived"):
        if channel.archived:
            raise Refusal(code, channel.name)

    def _own_message(self, channel, ts, code):
        if not (message := channel.message(ts)):
            raise Refusal("message_not_found")
        if message.user != BOT_USER:
            raise Refusal(code)
        return message

    def _content(self, args, most):
        text, blocks = args.get("text", ""), args.get("blocks", [])
        if not text and not blocks:
            raise Refusal("no_text")
        if len(text) > most:
            raise Refusal("msg_too_long")
        if blocks:
            rules.check_message(blocks)
        return text, blocks

    def _why_not_invited(self, channel, id):
        if not (user := self.workspace.users.get(id)):
            return "user_not_found"
        reasons = {
            "cant_invite_self": id == BOT_USER,
            "already_in_channel": id in channel.members,
            "cant_invite": user.deactivated,
            "user_is_restricted": user.guest,
            "no_external_invite_permission": user.team != TEAM,
        }
        return next((code for code, applies in reasons.items() if applies), None)

    def _messages(self, channel, messages, args):
        listed = []
        for message in messages:
            if float(message.ts) > float(args.get("oldest", 0)):
                wire = message.wire()
                if replies := sum(other.thread == message.ts for other in channel.messages):
                    wire |= {"reply_count": replies, "thread_ts": message.ts}
                if message.metadata and _flag(args, "include_all_metadata"):
                    wire["metadata"] = message.metadata
                listed.append(wire)
        return self._page("messages", listed, args)

    def _page(self, name, items, args):
        start = int(args.get("cursor") or 0)
        end = start + min(int(args.get("limit", 100)), self.page_size)
        return {name: items[start:end], "response_metadata": {"next_cursor": str(end) if items[end:] else ""}}


def _flag(args, name):
    return args.get(name) in (True, "1", "true")
