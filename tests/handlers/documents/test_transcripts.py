import csv
import io
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from html.parser import HTMLParser

import pytest

from domain.events.activation import Activated
from domain.events.admin import PlanAdopted
from domain.events.base import Entry
from domain.events.conversation import Heard, SharedFile
from domain.model.incident import Particulars
from handlers.documents.catalog import DocumentMaker
from handlers.documents.form_scope import FormScope
from handlers.documents.transcripts import html_page
from tests.playing import example_plan

START = datetime(2026, 7, 4, 19, tzinfo=UTC)


@dataclass
class Written:
    """A journal written by hand, for what only a real platform brings."""

    lines: list = field(default_factory=list)
    contents: dict = field(default_factory=dict)

    def hear(self, minute, text, how="talk", platform="slack", **more):
        heard = Heard(incident=1, how=how, speaker="ic", agency="Alder", platform=platform, text=text, **more)
        self.lines.append(Entry(START + timedelta(minutes=minute), heard))

    def entries(self, chat_of=None):
        activated = Activated(incident=1, name="<i>CR 200</i>", by="ic", particulars=Particulars())
        return [Entry(START, PlanAdopted(plan=example_plan())), Entry(START, activated), *self.lines]

    def spell_out(self, text):
        return text

    def file(self, ref):
        return self.contents.get(ref)

    def head(self):
        return "9:abc"

    def export(self, kind, clearance="county"):
        return DocumentMaker(self, START).make(kind, 1, clearance, FormScope()).decode("utf-8-sig")

    def rows(self):
        return list(csv.DictReader(io.StringIO(self.export("csv"))))


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, *names):
        return [value for _, attributes in self.tags for name, value in attributes.items() if name in names]


@pytest.fixture
def journal():
    return Written()


def test_edits_and_deletions_stand_beside_their_original(journal):
    journal.hear(1, "two exposures", message="a")
    journal.hear(2, "roger", platform="telegram", message="b")
    journal.hear(3, "three exposures", "edit", message="a")
    journal.hear(4, "", "deletion", message="a")

    assert journal.export("txt").splitlines()[-4:] == [
        "2026-07-04 14:01:00-05:00  ic (Alder, Slack) said: two exposures",
        "2026-07-04 14:03:00-05:00  ↳ ic (Alder, Slack) edited a message to: three exposures",
        "2026-07-04 14:04:00-05:00  ↳ ic (Alder, Slack) deleted a message: three exposures",
        "2026-07-04 14:02:00-05:00  ic (Alder, Telegram) said: roger",
    ]
    assert [(row["line"], row["changes"]) for row in journal.rows()] == [
        ("1", ""),
        ("3", "1"),
        ("4", "1"),
        ("2", ""),
    ]
    text = Page(journal.export("html")).text
    assert text.index("two exposures") < text.index("Edited") < text.index("Deleted") < text.index("roger")


def test_a_reply_names_the_line_that_it_answers(journal):
    journal.hear(1, "who has water", message="a")
    journal.hear(2, "we do", message="b", reply_to="a")

    assert "said [replying to ic of 14:01:00]: we do" in journal.export("txt")
    assert journal.rows()[1]["reply_to"] == "1"
    html = Page(journal.export("html"))
    assert html.values("href") == ["#i1-1"]
    assert "i1-1" in html.values("id")


def test_a_line_fetched_after_an_outage_goes_where_it_was_typed_and_is_marked(journal):
    journal.hear(1, "first")
    journal.hear(30, "third")
    journal.hear(31, "second", late=True, typed_at=START + timedelta(minutes=9))

    assert [(row["text"], row["late"]) for row in journal.rows()] == [
        ("first", ""),
        ("second", "yes"),
        ("third", ""),
    ]
    for kind in ("txt", "html"):
        assert "LATE: fetched after an outage, at 2026-07-04 14:31:00-05:00" in journal.export(kind)


def test_the_hour_that_comes_twice_is_told_apart_by_its_offset(journal):
    fall = (datetime(2026, 11, 1, 6, 30, tzinfo=UTC) - START) / timedelta(minutes=1)
    journal.hear(fall, "before")
    journal.hear(fall + 60, "after")

    assert [row["time"] for row in journal.rows()] == [
        "2026-11-01 01:30:00-05:00",
        "2026-11-01 01:30:00-06:00",
    ]


def test_the_page_holds_its_files_and_says_which_it_lacks(journal, monkeypatch):
    journal.contents = {"photo": b"\x89PNG", "voice": b"OggS", "drawing": b"<svg onload='x()'/>"}
    shared = [
        SharedFile(name="flank.png", media_type="image/png", size=4, ref="photo"),
        SharedFile(name="voice.ogg", media_type="audio/ogg", size=4, ref="voice"),
        SharedFile(name='../"map".svg', media_type="image/svg+xml", size=19, ref="drawing"),
        SharedFile(name="film.mp4", media_type="video/mp4", size=10**8, not_saved="it is too large"),
        SharedFile(name="gone.png", media_type="image/png", size=4, ref="redacted"),
    ]
    journal.hear(1, "see these", files=tuple(shared))

    html = Page(journal.export("html"))

    assert html.values("src") == ["data:image/png;base64,iVBORw==", "data:audio/ogg;base64,T2dnUw=="]
    assert html.values("download") == ["__map_.svg.bin"]
    assert "not saved: it is too large" in html.text
    assert "gone.png (image/png, 4 bytes), not in the record" in html.text
    assert "Attached: flank.png (image/png, 4 bytes)" in journal.export("txt")
    monkeypatch.setattr(html_page, "MOST_EMBEDDED", 5)
    assert Page(journal.export("html")).text.count("Too much for chat") == 2


def test_typed_markup_stays_text_in_the_page(journal):
    typed = '</p><script>alert(1)</script><img src="http://127.0.0.1/x"> &amp;'
    journal.hear(1, typed, message="a")
    journal.hear(2, typed, "edit", message="a")
    journal.hear(3, "ok", reply_to="a")

    html = Page(journal.export("html"))

    assert html.text.count(typed) == 3
    assert "<i>CR 200</i>" in html.text
    assert not {"script", "img", "i", "link"} & {tag for tag, _ in html.tags}


@pytest.mark.parametrize("typed", ["=1+1", "+1", "-2+3", "@SUM(A1)", "  =cmd|x", "\t=1", "\n=1"])
def test_a_typed_formula_stays_text_in_csv(journal, typed):
    journal.hear(1, typed)

    assert journal.rows()[0]["text"] == f"'{typed}"


@pytest.mark.parametrize(
    "phone", ["555-0105", "512-555-0188", "(512) 555-0188", "5125550188", "+44 20 7946 0018"]
)
def test_a_shared_copy_has_no_phone_numbers(journal, phone):
    journal.hear(1, f"call {phone} about CZU-1234 at 30.61234, -97.87654 on 2026-07-04")

    assert "call [phone withheld] about CZU-1234 at 30.61234, -97.87654 on 2026-07-04" in journal.export(
        "txt", "shared"
    )
    assert phone in journal.export("txt", "command")


@pytest.mark.parametrize("kind", ["txt", "csv", "html"])
def test_each_carries_the_head(journal, kind):
    journal.hear(1, "hello")

    assert "9:abc" in journal.export(kind)
