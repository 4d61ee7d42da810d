import os
import re
from pathlib import Path

import pypdfium2
import pytest

from handlers.documents.catalog import DOCUMENTS
from storage.db.journal_reader import open_journal
from tests.handlers.documents.making import files, made, pages, words

DATA = os.environ.get("TONEOUT_REFERENCE_DATA", "")
FORMS = [kind for kind in DOCUMENTS if kind.startswith("ics")]
BLOCKS = dict(zip(FORMS, (10, 6, 4, 53, 17, 19, 8, 10, 26), strict=True))


def block_numbers(text):
    return {int(number) for number in re.findall(r"(?<![\d/:.-])(\d{1,2})\. +\*?[A-Z]", text)}


@pytest.mark.parametrize("kind", FORMS)
def test_a_form_has_every_block_and_every_sheet_has_the_head(closed, kind):
    sheets = pages(made(closed, kind))
    with open_journal(closed.database) as journal:
        head = str(journal.head())

    assert block_numbers(" ".join(sheets)) == set(range(1, BLOCKS[kind] + 1))
    assert all("Peñasco Road" in sheet and head in sheet for sheet in sheets)


@pytest.mark.skipif(not DATA, reason="TONEOUT_REFERENCE_DATA is not set")
@pytest.mark.parametrize("kind", FORMS)
def test_a_form_has_the_official_title_paper_and_blocks(closed, kind):
    blank, ours = Path(DATA, f"ics-forms/ics_{kind[3:]}.pdf").read_bytes(), made(closed, kind)

    assert pypdfium2.PdfDocument(ours)[0].get_size() == pypdfium2.PdfDocument(blank)[0].get_size()
    assert re.match(r"[A-Z -]+\(ICS [\w ]+\)", words(ours))[0] in words(blank)
    assert block_numbers(words(blank)) <= block_numbers(words(ours))


def test_every_form_can_be_had_the_moment_an_incident_begins(county):
    county.play("duty: activate drill Mill Road")

    for kind in FORMS:
        county.play(f"duty: form {kind[3:]}")
        ((_, name, pdf),) = files(county)
        assert name == f"incident-1-{kind}.pdf"
        assert all("DRILL: an exercise" in sheet for sheet in pages(pdf))


def test_the_log_is_split_by_period_and_keeps_every_letter(closed):
    first, second = (words(made(closed, "ics214", period=period)) for period in (1, 2))

    assert "Nguyễn and Łukasz are on Brush 11 {nb} [U+1F525]" in first
    assert "07/04/2026 14:10 Note by ic (entered 07/04/2026 14:19): power lines down" in first
    assert "Time To: 14:59" in first
    assert "Time From: 14:59" in second
    assert ("Brush 11 released" in first, "Brush 11 released" in second) == (False, True)


def test_a_log_for_one_unit_or_person_holds_only_theirs(closed):
    unit, person = (words(made(closed, "ics214", subject=name)) for name in ("birch brush 11", "dogwood"))

    assert all(
        line in unit for line in ("Birch Brush 11 staged", "Łukasz are on Brush 11", "Birch station 1")
    )
    assert "Medic 81" not in unit
    assert "Declined by dogwood" in person
    assert "staged" not in person


def test_a_form_for_an_earlier_period_shows_things_as_they_stood(closed):
    assert "TAC 5" in words(made(closed, "ics205"))
    assert "TAC 5" not in words(made(closed, "ics205", period=1))
    assert "X Initial" in words(made(closed, "ics209", period=1))
    assert "X Final" in words(made(closed, "ics209"))


def test_the_request_check_in_and_check_out_agree(closed):
    request = words(made(closed, "ics213rr", request=1))
    (check_out,) = pages(made(closed, "ics221", subject="Birch Brush 11"))

    assert "filled by Birch Brush 11, Hawthorn Brush 51 and Juniper Brush 61" in request
    assert "Birch E Engine 6 Brush 11 ST 1 07/04/2026 14:19 birch 2* 555-0105" in words(
        made(closed, "ics211")
    )
    assert "Brush 51" not in words(made(closed, "ics211"))
    assert "Order Request Number: 1 " in check_out
    assert "Actual Release Date/Time: 07/04/2026 15:00" in check_out


@pytest.mark.parametrize("kind", FORMS)
def test_a_shared_form_has_no_phone_number_and_none_is_signed(closed, kind):
    text = words(made(closed, kind, "shared"))

    assert "555-01" not in text
    assert not re.search(r"(Signature|Approval|Approved By|Prepared by: Name): (ic|duty)\b", text)


def test_the_briefing_and_the_chart_show_the_scene(fire):
    fire.play("""
        ic: objectives hold the creek; protect the barn
        ic: assign Engine 1 to division A
        ic: assign captain as division A
        ic: assign maple as safety officer
        ic: assign pecan as accountability officer
        ic: unified command with elm
        ic: set wind south 20 mph
        ic: need 2 tenders
    """)

    situation, actions, chart, resources = pages(made(fire, "ics201"))

    assert "Size-up: 40 acres of grass Wind: south 20 mph" in situation
    assert "1. hold the creek 2. protect the barn" in actions
    assert "2 tenders 07/04/2026 14:00 Request 1: on order" in resources
    for drawn in (chart, words(made(fire, "ics207"))):
        assert "Incident Commander(s) ic (Alder) elm (Elm)" in drawn
        assert "Safety Officer maple" in drawn
        assert "Division A Sup.: captain Alder Engine 1" in drawn
        assert "Accountability officer: pecan" in drawn


def test_what_is_too_long_runs_on_and_no_word_is_lost_or_off_the_paper(fire):
    long = " ".join(f"w{n}" for n in range(330))
    fire.play(f"ic: set mission {long}\nic: note {long}\nic says: {'x' * 900} {f'{long} ' * 5}end")

    for kind, times in (("ics209", 3), ("ics201", 3), ("ics214", 7)):
        pdf = made(fire, kind)
        assert len(re.findall(r"\bw329\b", words(pdf))) == times
        for page in pypdfium2.PdfDocument(pdf):
            boxes = [each.get_bounds() for each in page.get_objects()]
            assert all(left > 30 and right < 582 and bottom > 20 for left, bottom, right, _ in boxes)


def test_a_form_of_an_old_incident_that_cannot_be_made_says_why(fire):
    fire.play("ic: close\nwait 2d\nic: form 221 incident 1 for Birch Tender 11")

    assert "No unit or person called “Birch Tender 11” was on CR 200" in words(files(fire)[0][2])


def test_a_period_divides_what_happened_in_one_instant(fire):
    fire.play("ic says: day shift\nic: new period\nic says: night shift")

    first, second = pages(made(fire, "ics214"))

    assert ("day shift" in first, "night shift" in first, "night shift" in second) == (True, False, True)


def test_the_activity_log_words_a_diversion_and_a_take_over(fire):
    fire.play("""
        maple: activate Oak Barn
        duty: divert Brush 1 to Oak Barn
        dispatch: take over CR 200
    """)

    log = words(made(fire, "ics214"))
    assert "Brush 1 diverted to Oak Barn by duty" in log
    assert "Coordination taken over by dispatch" in log
