import csv
import io
import re
from datetime import date

from handlers.documents.catalog import DocumentMaker
from handlers.documents.exports.agency_report import AgencyReport
from storage.db.journal_reader import open_journal
from tests.handlers.documents.making import files, made, pages, words


def report(game, first=date(2026, 7, 4), last=date(2026, 7, 4)):
    with open_journal(game.database) as journal:
        archive = DocumentMaker(journal, game.drill.now)
    sheet = AgencyReport(archive.history, first, last, archive.now, archive.head).as_csv().decode("utf-8-sig")
    return {row["agency"]: row for row in csv.DictReader(io.StringIO(sheet))}


def test_the_review_is_one_page_with_what_went_wrong(closed):
    (page,) = pages(made(closed, "review"))

    for finding in (
        "First accept in 40 s; filled in 7 min 30 s",
        "NOT FILLED: 1 of 2, unable to fill",
        "Dogwood Brush 31, request 1: no crew",
        "Cedar Brush 21, request 1: asked of cedar, cedar-deputy",
        "Elm station 1, no engine: 1 h 40 min (14:19 to 15:59)",
        "14:19 Elm Engine 41: not ruled on",
        "we were held in staging for an hour Outcome (duty, 07/04/2026): upheld by the committee",
    ):
        assert finding in page


def test_only_those_who_keep_the_records_see_a_grievance(closed):
    for clearance in ("shared", "command"):
        assert "held in staging" not in words(made(closed, "review", clearance))
    assert "held in staging" not in made(closed, "txt").decode()


def test_an_answer_after_the_deadline_is_a_missed_deadline_and_not_silence(fire):
    fire.play("ic: need a tender\nwait 6m\nic: accept")

    page = words(made(fire, "review"))

    assert "Never answered None." in page
    assert "no answer in time for Alder Tender 2 (request 1, accepted later)" in page


def test_what_does_not_fit_the_page_follows_it_whole(fire):
    for number in range(12):
        fire.play(
            f"ic: need Sycamore Dozer 101\nsycamore: decline {'track is off and ' * 40}end{number}\nwait 3m"
        )

    first, *rest = pages(made(fire, "review"))

    assert "All 12 are on the continuation page" in first
    assert "Self-dispatches" in first
    assert all(f"end{number}" in " ".join(rest) for number in range(12))


def test_closing_posts_the_rooms_copy_of_the_review_and_the_transcript(fire):
    fire.play("ic says: call me on 555-0101\nic: close")

    (_, review, pdf), (to, transcript, html) = files(fire)

    assert (to, review, transcript) == ("#1", "incident-1-review.pdf", "incident-1-transcript.html")
    assert "closed 07/04/2026 14:00" in words(pdf)
    assert "call me on [phone withheld]" in html.decode()
    assert re.search(r"Journal head: \d+:[0-9a-f]{64}", fire.sent("duty"))


def test_the_report_counts_answers_and_hours(closed):
    rows = report(closed)

    def figures(agency, *columns):
        return [rows[agency][column] for column in columns]

    assert figures("Birch", "offers", "accepts", "median_answer_seconds", "unit_hours_given") == [
        "1",
        "1",
        "40",
        "0.98",
    ]
    assert figures("Dogwood", "offers", "declines", "median_answer_seconds") == ["1", "1", "90"]
    assert figures("Cedar", "no_answer", "median_answer_seconds") == ["1", ""]
    assert figures("Alder", "unit_hours_given") == ["0"]
    given = sum(float(row["unit_hours_given"]) for row in rows.values())
    assert abs(given - float(rows["Alder"]["unit_hours_received"])) < 0.03


def test_hours_are_split_at_the_countys_midnight_and_exercises_are_left_out(fire):
    fire.play("""
        ic: need Birch Tender 11
        birch: accept
        duty: move Cedar Engine 22 to Alder station 1
        cedar: accept
        elm: activate drill Mill Road
        elm: need Dogwood Tender 31
        dogwood: accept
        wait 13h
    """)

    first, second = report(fire), report(fire, date(2026, 7, 5), date(2026, 7, 9))

    assert (first["Birch"]["unit_hours_given"], second["Birch"]["unit_hours_given"]) == ("10.0", "3.0")
    assert (first["Birch"]["offers"], second["Birch"]["offers"]) == ("1", "0")
    assert (first["Cedar"]["cover_hours_given"], first["Alder"]["cover_hours_received"]) == ("10.0", "10.0")
    assert (first["Dogwood"]["offers"], first["Dogwood"]["unit_hours_given"]) == ("0", "0")
