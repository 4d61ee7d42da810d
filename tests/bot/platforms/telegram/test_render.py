import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.platforms.telegram.render import CAPTION_LIMIT, TEXT_LIMIT, render
from handlers.messages.cards import Button, Card, Section
from tests.fakes.telegram.html import parse_html
from tests.fakes.telegram.state import detect, units


def plain(part):
    return parse_html(part.html)[0]


def visible(text):
    return "".join(text.replace("\u2060", "").split())


def rows(*labels):
    (part,) = render(Card("Choose", buttons=tuple(Button(label, "x") for label in labels)))
    return [[button.text for button in row] for row in part.keyboard.inline_keyboard]


def test_layout():
    card = Card("CR 200", ("2 tenders",), (Section("En route", ("Taylor T1", "Hutto T2")),), "As of 14:05")
    assert [part.html for part in render(card)] == [
        "<b>CR 200</b>\n2 tenders\n\n<b>En route</b>\nTaylor T1\nHutto T2\n\n<i>As of 14:05</i>"
    ]


def test_markup_in_any_field_stays_text():
    typed = '<a href="tg://user?id=1">x</a> &amp; *y*'
    (part,) = render(Card(typed, (typed,), (Section(typed, (typed,)),), typed))
    text, entities = parse_html(part.html)
    assert visible(text) == visible(typed) * 5
    assert [entity["type"] for entity in entities] == ["bold", "bold", "italic"]


@pytest.mark.parametrize("typed", ["@chief_bob", "(@chief)", "/close", "try /need@toneout_bot 9", "🔥/close"])
def test_mentions_and_commands_read_the_same_but_do_nothing(typed):
    assert detect(typed)
    text = plain(render(Card(typed))[0])
    assert (text.replace("\u2060", ""), detect(text)) == (typed, [])


def test_characters_that_telegram_deletes_cannot_hide_a_mention():
    assert plain(render(Card("@\u202achief"))[0]) == "@\u2060chief"


@pytest.mark.parametrize(
    "typed", ["https://example.org/maps/@30.5,-97.4/x", "pat@example.org", "3/4 w/ 2 @ 14:00"]
)
def test_links_and_ordinary_punctuation_are_untouched(typed):
    assert plain(render(Card(typed))[0]) == typed


def test_a_card_of_exactly_the_limit_is_one_message_however_much_is_escaped():
    assert len(render(Card("T", ("&" * (TEXT_LIMIT - 2),)))) == 1
    assert len(render(Card("T", ("&" * (TEXT_LIMIT - 1),)))) == 2


def test_a_long_line_is_cut_between_words():
    parts = render(Card("Note", ("water supply " * 800,)))
    assert " ".join(map(plain, parts)).split() == ["Note", *["water", "supply"] * 800]


def test_a_cut_does_not_free_a_mention():
    _, second = render(Card("x" * TEXT_LIMIT + "@chief"))
    assert plain(second) == "@\u2060chief"


def test_a_heading_is_not_parted_from_its_first_line():
    parts = render(Card("T", ("x" * 4070,), (Section("Staged", ("y" * 50,)),)))
    assert plain(parts[1]) == "Staged\n" + "y" * 50


def test_no_mention_falls_past_the_entity_limit():
    card = Card("T", sections=tuple(Section(f"Division {n}", ("E1",)) for n in range(95)))
    parts = render(card, [str(user) for user in range(1, 31)] + ["1", '"><b>'])
    links = [entity["url"] for part in parts for entity in parse_html(part.html)[1] if "url" in entity]
    assert links == [f"tg://user?id={user}" for user in range(1, 31)]


def test_blank_and_unencodable_cards_still_make_a_message():
    assert [part.html for part in render(Card(" "))] == ["…"]
    assert [part.html for part in render(Card("a\ud83d"))] == ["<b>a?</b>"]


def test_short_buttons_share_a_row_and_long_ones_do_not():
    assert rows("Accept", "Decline") == [["Accept", "Decline"]]
    assert rows("Accept with Brush 1", "Decline") == [["Accept with Brush 1"], ["Decline"]]
    assert rows("No crew", "Committed", "Mechanical") == [["No crew", "Committed"], ["Mechanical"]]
    assert rows(*"123456") == [["1", "2", "3", "4"], ["5", "6"]]
    assert rows("🚒" * 8, "No") == [["🚒" * 8], ["No"]]


words = st.builds(str.__mul__, st.text("ab <>&_@/🚒é\n", max_size=8), st.sampled_from([1, 3, 200, 700]))
lines = st.lists(words, max_size=3).map(tuple)
cards = st.builds(Card, words.map("T{}".format), lines, st.tuples(st.builds(Section, words, lines)), words)


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(card=cards, first_limit=st.sampled_from([CAPTION_LIMIT, TEXT_LIMIT]))
def test_any_card_fits_loses_nothing_and_pings_nobody(card, first_limit):
    texts = [plain(part) for part in render(card, first_limit=first_limit)]
    assert units(texts[0]) <= first_limit
    assert all(text.strip() and units(text) <= TEXT_LIMIT and not detect(text) for text in texts)
    assert visible("".join(texts)) == visible(card.text)
