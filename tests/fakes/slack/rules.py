"""What Slack refuses in blocks and views, and the published specs where they are at hand."""

import json
import os
import re
from functools import cache
from pathlib import Path

from tests.fakes.slack.state import Refusal, walk

NO_SPECS = "TONEOUT_REFERENCE_DATA is not set"

# Named as in block-kit-limits.json, against which a test checks them.
LIMITS = {
    "text.max_length": 3000,
    "action_id.max_length": 255,
    "block_id.max_length": 255,
    "button.text.max_length": 75,
    "button.value.max_length": 2000,
    "option.text.max_length": 75,
    "option.value.max_length": 150,
    "option_group.label.max_length": 75,
    "select.options.max_items": 100,
    "actions.elements.max_items": 25,
    "context.elements.max_items": 10,
    "header.text.max_length": 150,
    "input.label.max_length": 2000,
    "input.hint.max_length": 2000,
    "view.blocks.max_items": 100,
    "view.private_metadata.max_length": 3000,
    "view.title.max_length": 24,
    "view.submit.max_length": 24,
    "view.close.max_length": 24,
}
_NO_SPEC = {"dnd.info"}  # its method checks its own arguments
_BLOCK_TYPES = {"rich_text", "section", "context", "actions", "divider", "header", "input"}


def specs():
    folder = os.environ.get("TONEOUT_REFERENCE_DATA")
    return Path(folder) / "specs" if folder else None


@cache
def spec(name):
    return json.loads((specs() / name).read_text())


def check_message(blocks):
    _check_blocks(blocks, 50, "invalid_blocks")
    if len(json.dumps(blocks)) > 13_000:
        raise Refusal("msg_blocks_too_long")
    _check_schema("Blocks", blocks, "invalid_blocks")


def check_view(view, kind):
    code = "invalid_arguments"
    if view.get("type") != kind:
        raise Refusal(code, f"the view is not a {kind}")
    _check_blocks(view.get("blocks"), LIMITS["view.blocks.max_items"], code)
    _check_sizes("view", {key: value for key, value in view.items() if key != "blocks"}, code)
    if any(block["type"] == "input" for block in view["blocks"]) and kind == "modal" and "submit" not in view:
        raise Refusal(code, "a modal with inputs needs a submit button")
    if len(json.dumps(view)) > 250_000:
        raise Refusal("view_too_large")
    _check_schema(kind.title(), view, code)


def check_arguments(method, args, scopes):
    """Checks a call against its method's spec: argument names, required ones, and the scope."""
    if not specs() or method in _NO_SPEC:
        return
    described = spec(f"slack-methods/{method}.json")
    if unknown := args.keys() - described["args"]["properties"].keys():
        raise Refusal("invalid_arguments", f"unknown: {sorted(unknown)}")
    if missing := set(described["args"].get("required", ())) - args.keys() - {"token"}:
        raise Refusal("invalid_arguments", f"missing: {sorted(missing)}")
    if (accepted := described["scope"].get("bot")) and not scopes & set(accepted):
        raise Refusal("missing_scope", f"one of {accepted}")


def notified(text, blocks, link_names=False):
    """Whom a new message pings: user ids, and `here`, `channel` or `everyone`."""
    bare = r"(?<![\w<])@(here|channel|everyone)\b"
    marked_up = [text]
    found = re.findall(bare, text) if link_names else []
    for node in walk(blocks):
        if node.get("type") == "mrkdwn":
            marked_up.append(node["text"])
            found += [] if node.get("verbatim") else re.findall(bare, node["text"])
        elif node.get("type") in ("user", "broadcast"):
            found.append(node.get("user_id") or node["range"])
    return list(dict.fromkeys([*re.findall(r"<[@!](\w+)", " ".join(marked_up)), *found]))


def _check_blocks(blocks, most, code):
    if not isinstance(blocks, list) or not 1 <= len(blocks) <= most:
        raise Refusal(code, f"there must be 1 to {most} blocks")
    if unknown := {block.get("type") for block in blocks} - _BLOCK_TYPES:
        raise Refusal(code, f"unknown block types {unknown}")
    _check_unique([block["block_id"] for block in blocks if "block_id" in block], "block_id", code)
    _check_unique([n.get("action_id") for n in walk(blocks) if n.get("type") == "button"], "action_id", code)
    for node in walk(blocks):
        kind = node.get("type") or ("option" if "value" in node else "option_group")
        _check_sizes("select" if kind == "static_select" else kind, node, code)
        if kind in ("plain_text", "mrkdwn", "text") and not 1 <= _size(node) <= LIMITS["text.max_length"]:
            raise Refusal(code, f"a text of {_size(node)} characters")
        if node.get("elements") == [] or node.get("options") == []:
            raise Refusal(code, f"an empty {kind}")
        if kind == "static_select":
            _check_unique([option["value"] for option in options(node)], "option value", code)
            if "initial_option" in node and node["initial_option"] not in options(node):
                raise Refusal(code, "the initial option is not among the options")


def options(menu):
    return menu.get("options") or [option for group in menu["option_groups"] for option in group["options"]]


def _check_sizes(kind, node, code):
    for key, value in node.items():
        name = f"{key}.max_length" if key.endswith("_id") else f"{kind}.{key}.max_length"
        most = LIMITS.get(name) or LIMITS.get(f"{kind}.{key}.max_items")
        if most and _size(value) > most:
            raise Refusal(code, f"{kind}.{key} is {_size(value)}, over {most}")


def _check_unique(values, name, code):
    if len(set(values)) < len(values):
        raise Refusal(code, f"a {name} is repeated")


def _size(value):
    value = value["text"] if isinstance(value, dict) else value
    return len(value.encode("utf-16-le", "surrogatepass")) // 2 if isinstance(value, str) else len(value)


def _check_schema(root, value, code):
    if specs() and (problem := _schema_problem(root, json.dumps(value))):
        raise Refusal(code, problem)


@cache
def _schema_problem(root, document):
    from jsonschema import Draft7Validator

    schema = {**spec("block-kit.schema.json"), "$ref": f"#/definitions/{root}"}
    error = next(Draft7Validator(schema).iter_errors(json.loads(document)), None)
    return error and f"{error.json_path}: {error.message[:300]}"
