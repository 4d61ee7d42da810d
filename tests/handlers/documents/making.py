"""Reads documents as their readers would."""

import pypdfium2

from handlers.documents.catalog import DocumentMaker
from handlers.documents.form_scope import FormScope
from storage.db.journal_reader import open_journal

FIRE = """
    ic: activate Peñasco Road, 40 acres of grass, staging High school, contact 555-0101, channel TAC 2
    duty taps Acknowledge
    ic: Engine 1, Brush 1 dispatched
    wait 1m
    ic: need wildland strike team
    wait 40s
    birch taps Accept
    captain taps Accept
    wait 50s
    dogwood: decline no crew
    wait 1m
    hawthorn: accept with 2 eta 20
    wait 5m
    juniper: accept with 3 eta 25
    ic says: Nguyễn and Łukasz are on Brush 11 {nb} 🔥
    wait 11m
    birch: Brush 11 staged
    elm: Engine 41 on scene
    ic: need Maple Medic 81 and Sycamore Dozer 101
    maple: accept
    sycamore: decline <broken> & "stuck"
    ic: note at 14:10 power lines down
    wait 40m
    ic: new period until 22:00
    ic: set tactical TAC 5
    wait 1m
    ic: release Birch Brush 11
    wait 59m
    ic: close
    birch: grievance: we were held in staging for an hour
    duty: outcome 1: upheld by the committee
"""


def made(game, kind, clearance="county", incident=1, **wanted):
    with open_journal(game.database) as journal:
        return DocumentMaker(journal, game.drill.now).make(kind, incident, clearance, FormScope(**wanted))


def pages(pdf):
    document = pypdfium2.PdfDocument(pdf)
    return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def words(pdf):
    return " ".join(pages(pdf))


def files(game):
    """Those that the last step sent, as (to, name, content)."""
    return [(shown.to, shown.file, shown.content) for shown in game.last.shown if shown.file]
