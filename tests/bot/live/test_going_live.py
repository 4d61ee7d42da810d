"""docs/setup.md, followed from two spreadsheets to an exercise."""

import json
import re
from pathlib import Path

from openpyxl import Workbook

ROOT = Path(__file__).parents[3]
GUIDE = (ROOT / "docs/setup.md").read_text(encoding="utf-8")
APPARATUS = """Fire Dept Name;Station;Call Sign;X;Y
Alder Volunteer Fire Department, Inc.;1;E1;-97.86;30.60
City of Birch Fire Dept.;1;Tender 11;-97.70;30.64
"""
OFFICERS = [
    ("Name", "Department", "Rank", "Cell Phone"),
    ("ic", "Alder VFD", "Deputy Chief", "555-0101"),
    ("birch", "Birch FD", "Captain", "555-0105"),
]


def guided(words):
    assert words in " ".join(GUIDE.replace("\\\n", "").split())
    return words


async def test_the_guide_takes_a_county_from_its_spreadsheets_to_an_exercise(fakes, toneout, tmp_path):
    slack, telegram = fakes.slack, fakes.telegram
    ic, ic_phone, birch = fakes.on_slack["ic"], telegram.add_user("ic"), telegram.add_user("birch")
    (tmp_path / "apparatus.csv").write_text(APPARATUS, encoding="utf-16")
    book = Workbook()
    for row in OFFICERS:
        book.active.append(row)
    book.save(tmp_path / "officers.xlsx")
    settings = (ROOT / ".env.example").read_text()
    for name, value in fakes.env.items():
        if not name.startswith("TONEOUT"):
            settings = re.sub(f"(?m)^(# )?{name}=.*", f"{name}={value}", settings)
    # A fixed port would clash with another run on the same machine.
    (tmp_path / ".env").write_text(settings.replace("127.0.0.1:8080", "127.0.0.1:0"))
    fakes.env = {}

    async def shell(line, status=0):
        process = await toneout(*guided(line).split()[1:])
        out, log = await process.communicate()
        assert process.returncode == status, (out, log)
        return out.decode()

    async def on_slack(words, answer):
        last = slack.messages(ic)[-1] if slack.messages(ic) else None
        await slack.dm(ic, words)
        return await slack.wait_for(ic, answer, after=last, within=30)

    await shell(
        "toneout init county --preset williamson --county Alder --timezone America/Chicago "
        "--units apparatus.csv --people officers.xlsx"
    )
    assert "2 agencies, 2 stations, 2 units, 2 people" in await shell("toneout check --plan county")
    slack.methods.scopes = set(json.loads(await shell("toneout manifest"))["oauth_config"]["scopes"]["bot"])
    code = await shell("toneout admin ic")
    failures = [line for line in (await shell("toneout doctor", 1)).splitlines() if line.startswith("FAIL")]
    assert [line.split()[1:3] for line in failures] == [["No", "coordinator"], ["Nobody", "is"]]

    await toneout("run")
    await slack.connected(within=60)
    await on_slack(code.strip(), "You are enrolled as ic, officer and admin of Alder")
    await on_slack(guided("make ic coordinator"), "ic is now officer, admin and coordinator")
    link = await on_slack(guided("link"), "other app")
    telegram.say(ic_phone, f"/start {link.text.partition('?start=')[2].split()[0]}")
    await telegram.wait_for(ic_phone, "Linked: Slack and Telegram", within=30)
    group = telegram.add_group(forum=True)
    telegram.say(ic_phone, guided("/aid bind incidents"), group)
    await telegram.wait_for(group, "each incident's topic", within=30)

    # Tested too early, which must not count against the officer who enrols afterwards.
    await on_slack(guided("test page"), "birch, 555-0105 (not on chat)")
    await slack.tap(ic, await slack.wait_for(ic, "TEST PAGE", within=30), "Acknowledge")
    assert "Not on chat yet: birch" in await shell("toneout doctor")
    invitation = await on_slack(guided("invite birch"), "Code for birch, officer of Birch")
    telegram.say(birch, re.search("join .*", invitation.text)[0])
    await telegram.wait_for(birch, "You are enrolled as birch", within=30)
    report = await on_slack(guided("readiness"), "Alder. Ready")
    assert "Every agency has an officer on chat" in report.text
    assert "New since that page: birch" in report.text

    await on_slack("test page", "0 of 2 answered")
    for phone in (ic_phone, birch):
        pages = await telegram.until(
            lambda phone=phone: telegram.messages(phone, "TEST PAGE")[phone is ic_phone :], within=30
        )
        telegram.tap(phone, pages[-1], "Acknowledge")
    await slack.wait_for(ic, "Every agency answered", within=30)
    assert (await shell("toneout doctor")).endswith("\nReady.\n")

    await on_slack(guided("activate drill Barn fire, staging High school"), "DRILL")
    await slack.dm(ic, guided("need 1 tender"))
    telegram.tap(birch, await telegram.wait_for(birch, "DRILL", button="Accept", within=30), "Accept")
    await telegram.wait_for(birch, "DRILL · ORDERS: Birch Tender 11", within=30)
    await on_slack(guided("close"), "DRILL · Barn fire is closed")
    assert (slack.refusals, telegram.refusals) == ([], [])
