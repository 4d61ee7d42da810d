"""Draws forms as modals, and cards as the App Home tab."""

import json
from collections.abc import Sequence

from bot.platforms.slack.render import Block, card_blocks, context, paragraphs, plain
from bot.platforms.text import cut
from handlers.messages.cards import Card, Field, Form

FORM = "form"
FORM_FROM_HOME = "form-from-home"
ANSWER = "answer"

_BLOCKS = 100
_VIEW_JSON = 200_000
_OPTIONS = 100


def modal(form: Form, *, from_home: bool = False) -> Block:
    return {
        "type": "modal",
        # The submission does not say where its form was opened, so the view carries that.
        "callback_id": FORM_FROM_HOME if from_home else FORM,
        "private_metadata": form.id,
        "title": plain(form.title, 24),
        "submit": plain(form.submit, 24),
        "close": plain("Cancel", 24),
        "blocks": [*_introduction(form), *map(_input, form.fields)] or paragraphs(form.title, ()),
    }


def home(cards: Sequence[Card]) -> Block:
    blocks: list[Block] = []
    for index, card in enumerate(cards):
        blocks += [{"type": "divider"}] if index else []
        blocks += card_blocks(card, f"card-{index}")
    shown = blocks[:_BLOCKS]
    while len(json.dumps(shown)) > _VIEW_JSON:
        shown.pop()
    if len(shown) < len(blocks):
        shown[-1] = context("There is more than fits here. Send me board or roster for the rest.")
    return {"type": "home", "blocks": shown or [context("Nothing to show.")]}


def _introduction(form: Form) -> list[Block]:
    """Repeats the title in full when it is too long for the title bar."""
    return paragraphs("" if cut(form.title, 24) == form.title else form.title, [form.intro])


def _input(field: Field) -> Block:
    return {
        "type": "input",
        "block_id": field.name,
        "label": plain(field.label, 2000),
        "optional": not field.required,
        "element": {"action_id": ANSWER, **(_menu(field) if field.choices else _line(field))},
        **({"hint": plain(field.hint, 2000)} if field.hint else {}),
    }


def _line(field: Field) -> Block:
    initial = {"initial_value": cut(field.initial, 3000)} if field.initial else {}
    return {"type": "plain_text_input", **initial}


def _menu(field: Field) -> Block:
    by_choice = {choice: {"text": plain(choice, 75), "value": cut(choice, 150)} for choice in field.choices}
    options = [option for choice, option in by_choice.items() if choice]
    menu: Block = {"type": "static_select", "placeholder": plain("Choose", 150)}
    if len(options) <= _OPTIONS:
        menu["options"] = options
    else:
        groups = [options[start : start + _OPTIONS] for start in range(0, len(options), _OPTIONS)]
        menu["option_groups"] = [
            {"label": plain(f"From {group[0]['value']}", 75), "options": group} for group in groups
        ]
    if field.initial and field.initial in by_choice:
        menu["initial_option"] = by_choice[field.initial]
    return menu
