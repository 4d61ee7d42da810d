import io
import os
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.handlers.documents.making import made

DATA = os.environ.get("TONEOUT_REFERENCE_DATA", "")


def messages(game):
    archive = zipfile.ZipFile(io.BytesIO(made(game, "edxl")))
    return [archive.read(name) for name in archive.namelist()]


def said(xml, tag):
    return [node.text for node in ElementTree.fromstring(xml).iterfind(f".//{{*}}{tag}")]


@pytest.fixture
def changed(fire):
    fire.play("""
        ic: need 2 tenders tomorrow 06:00, report to Gate <2> & "B"
        ic: make that 3 tenders
        ic: cancel request 1
    """)
    return fire


@pytest.mark.skipif(not DATA, reason="TONEOUT_REFERENCE_DATA is not set")
def test_every_message_is_valid(closed, changed):
    import xmlschema

    by_kind = {}
    for xml in (*messages(closed), *messages(changed)):
        by_kind.setdefault(said(xml, "MessageContentType")[0], []).append(xml)

    assert sorted(by_kind) == [
        "CommitResource",
        "ReleaseResource",
        "RequestResource",
        "ResponseToRequestResource",
    ]
    for kind, each in by_kind.items():
        schema = xmlschema.XMLSchema(Path(DATA, f"edxl/xsd/edxl-rm/1.0/EDXL-RM{kind}.xsd"), allow="local")
        for xml in each:
            schema.validate(xml.decode())


def test_a_unit_can_be_followed_from_request_to_release(closed):
    request, *rest = messages(closed)
    accept, commit, release = (xml for xml in rest if said(xml, "Name") == ["Birch Brush 11"])

    assert said(request, "Amount") == ["3", "1"]
    assert said(accept, "ResponseType") == ["Accept"]
    assert said(release, "SentDateTime") == ["2026-07-04T15:00:30-05:00"]
    for earlier, later in ((request, accept), (accept, commit), (commit, release)):
        assert said(later, "PrecedingMessageID") == said(earlier, "MessageID")
        assert said(later, "OriginatingMessageID") == said(request, "MessageID")


def test_a_decline_keeps_its_reason_as_text(closed):
    reasons = [reason for xml in messages(closed) for reason in said(xml, "ResponseReason")]

    assert reasons == ["no crew", '<broken> & "stuck"', "Unable to fill: 1"]


def test_a_change_recalls_the_message_before_it_and_ids_do_not_move(changed):
    first, update, cancel = before = messages(changed)

    assert [said(xml, "Amount") for xml in before] == [["2"], ["3"], ["3"]]
    assert (said(update, "RecallType"), said(update, "RecallMessageID")) == (
        ["Update"],
        said(first, "MessageID"),
    )
    assert said(cancel, "RecallType") == ["Cancel"]
    changed.play("ic: close")
    assert [said(xml, "MessageID") for xml in messages(changed)[:3]] == [
        said(xml, "MessageID") for xml in before
    ]


def test_an_exercise_says_so_in_every_message(county):
    county.play("ic: activate drill Mill Road\nic: need Birch Tender 11\nbirch: accept")

    assert [said(xml, "MessageDescription")[0][:8] for xml in messages(county)] == ["EXERCISE"] * 3
