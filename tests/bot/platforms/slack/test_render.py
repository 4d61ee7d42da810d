import pytest

from bot.platforms.slack import render, views
from handlers.messages.cards import Button, Card, Field, Form, Section
from tests.fakes.slack import rules
from tests.fakes.slack.state import Message, View, walk

HOSTILE = "*b* _i_ `c` ~s~ <!here> @channel <@U1> :fire: &amp; <http://x.example|y> 🔥"


def shown(card, mentions=()):
    """The card as Slack would hold it, having passed Slack's checks."""
    messages = []
    for page in render.pages(card, mentions):
        rules.check_message(page.blocks)
        assert len(page.text.encode()) < 4000
        pinged = rules.notified(page.text, page.blocks)
        messages.append(Message("C1", "1.0", "U0", page.text, page.blocks, notified=pinged))
    return messages


def test_a_card_reads_as_its_text_with_bold_headings():
    buttons = (Button("Accept", "a", "primary"), Button("Accept", "a"))
    card = Card("Roster", ("5 units",), (Section("On scene", ("E1", "E2")),), "14:05", buttons)
    [message] = shown(card)
    assert message.text == message.raw == card.text
    assert [node["text"] for node in walk(message.blocks) if node.get("style") == {"bold": True}] == [
        "Roster",
        "On scene",
    ]
    assert [block["type"] for block in message.blocks[-2:]] == ["context", "actions"]
    assert [(b["value"], b.get("style")) for b in message.button_elements] == [("a", "primary"), ("a", None)]


def test_typed_text_neither_formats_nor_pings():
    card = Card(HOSTILE, (HOSTILE,), (Section(HOSTILE, (HOSTILE,)),), HOSTILE, (Button(HOSTILE, "a"),))
    [message] = shown(card)
    assert message.text == card.text
    assert message.notified == []
    assert "<" not in message.raw
    assert not [node for node in walk(message.blocks) if node.get("type") == "mrkdwn" or node.get("emoji")]


def test_mentions_lead_the_notification_and_leave_the_card_as_it_was():
    card = Card("Send Brush 1?", ("Type 6",), buttons=(Button("Accept", "a"),))
    [message] = shown(card, ["U1", "W2", "U1", "!here", "U3> <!channel"])
    assert message.raw == "<@U1> <@W2> Send Brush 1?\nType 6"
    assert message.notified == ["U1", "W2"]
    assert [block for block in message.blocks if block["type"] != "section"] == shown(card)[0].blocks


def test_a_crowd_is_notified_without_pushing_out_the_title():
    users = [f"U{number:010d}" for number in range(350)]
    [message] = shown(Card("All call"), users)
    assert message.notified == users
    assert message.raw.endswith("All call")


@pytest.mark.parametrize(("units", "most_messages"), [(60, 1), (600, 6)])
def test_no_unit_of_a_long_roster_is_lost_or_broken(units, most_messages):
    lines = [f"A&M <Station_{number}> 🚒 Brush {number} · 4 people · on scene" for number in range(units)]
    card = Card("Roster", sections=(Section("On scene", tuple(lines)),), buttons=(Button("PAR", "par"),))
    messages = shown(card)
    assert [line for message in messages for line in message.text.split("\n") if "Brush" in line] == lines
    assert len(messages) <= most_messages
    assert messages[0].buttons == ["PAR"]


@pytest.mark.parametrize("char", ["x", "&", "🔥"])
def test_a_4000_character_line_is_kept_whole_wherever_it_is(char):
    line = char * 4000
    for card in (
        Card(line),
        Card("T", (line,)),
        Card("T", sections=(Section(line, ()),)),
        Card("T", footer=line),
    ):
        messages = shown(card)
        words = [row for message in messages for row in message.text.split("\n") if "(continued)" not in row]
        assert "".join(words).count(char) == 4000
        assert messages[0].raw.endswith(render.notification(char) + "…")


def test_many_sections_and_buttons_stay_within_the_limits():
    sections = tuple(Section(f"Agency {number}", ("Engine 1",)) for number in range(40))
    buttons = tuple(Button(f"{number} " + "long " * 20, f"b{number}") for number in range(30))
    messages = shown(Card("Board", sections=sections, buttons=buttons))
    assert sum(message.text.count("Engine 1") for message in messages) == 40
    assert len(messages[0].buttons) == 30
    assert messages[0].buttons[0].endswith("…")


def test_blank_parts_are_left_out():
    [message] = shown(Card("", ("", "one", ""), (Section("", ()), Section("", ("two",))), " "))
    assert message.text == "one\ntwo"
    assert shown(Card(""))[0].text == "…"


def test_an_oversized_form_is_still_a_valid_modal():
    choices = tuple(f"Agency {number}" for number in range(120))
    fields = (
        Field("agency", "L" * 2500, choices=(*choices, choices[0]), initial=choices[110], hint="h" * 2500),
        Field("place", "Place", choices=("x" * 100,), initial="elsewhere"),
    )
    view = views.modal(Form("id", "🔥" * 30, "Submit " * 9, fields))
    rules.check_view(view, "modal")
    menu = View("V1", view).fields["agency"]["element"]
    assert tuple(option["value"] for option in rules.options(menu)) == choices


@pytest.mark.parametrize(("count", "ending"), [(0, "Nothing to show."), (40, "for the rest.")])
def test_home_says_when_it_is_empty_or_cut_short(count, ending):
    view = views.home([Card("Incident", buttons=(Button("Board", "board"),))] * count)
    rules.check_view(view, "home")
    assert View("V1", view).text.endswith(ending)
