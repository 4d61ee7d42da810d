"""Will it work tonight? The findings that `readiness` in chat and `toneout doctor` share."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from domain.admin.test_pages import is_paged
from domain.model.plan import Person
from domain.queries import access, coordinators
from domain.queries.availability import status_of
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.wording import View, listed, some_of


@dataclass(frozen=True)
class Finding:
    level: Literal["ok", "warning", "failure"]
    text: str
    """For a warning or failure, it ends with the fix."""


@command("readiness|doctor")
def readiness(turn: Turn, scan: Scanner) -> None:
    scan.eat("?")
    scan.finish("readiness")
    access.require_upkeep(turn.person, "check readiness")
    turn.number, turn.wants_checks = None, True


def verdict(findings: Sequence[Finding]) -> str:
    failures, warnings = (sum(f.level == level for f in findings) for level in ("failure", "warning"))
    if failures:
        return f"NOT READY: {failures} to fix" + (f", and {warnings} to look at" if warnings else "")
    return f"Ready, with {warnings} to look at" if warnings else "Ready"


def report(turn: Turn, checked: Sequence[Finding]) -> Card:
    """`checked` is what was found outside the county's own state."""
    findings = [*checked, *county_findings(turn.view, turn.reachable)]
    headings = {"failure": "To fix", "warning": "To look at", "ok": "Working"}
    sections = (
        Section(h, tuple(f.text for f in findings if f.level == level)) for level, h in headings.items()
    )
    return Card(
        f"{turn.plan.name}. {verdict(findings)}",
        sections=tuple(section for section in sections if section.lines),
    )


def county_findings(view: View, reachable: Callable[[Person], bool]) -> Iterator[Finding]:
    county, test = view.county, view.county.phone_test

    def reached(person: Person) -> bool:
        return reachable(person) and not (test and test.bounced(person.name))

    if paged := [p.name for p in county.people.values() if p.coordinates and reached(p)]:
        yield Finding("ok", f"Paged on activation: {some_of(paged)}.")
    else:
        yield Finding(
            "failure", "No coordinator or dispatcher can be paged. Enrol one: invite NAME as coordinator"
        )
    agencies = view.plan.fire_agencies
    if cut_off := [a for a in agencies if not any(map(reached, county.directory.officers(a)))]:
        fix = "Their offers must be phoned. Enrol an officer: invite NAME as officer for AGENCY"
        yield Finding(
            "warning" if len(cut_off) < len(agencies) else "failure",
            f"Nobody is reachable at {listed(cut_off)}. {fix}",
        )
    elif agencies:
        yield Finding("ok", f"Every agency has an officer on chat: {len(agencies)} in all.")
    if not any(map(reached, county.directory.admins)):
        yield Finding("warning", "No admin is on chat. Make one with: toneout admin NAME")

    units = [unit.resource for unit in view.plan.units]
    down = [unit.label for unit in units if status_of(county, unit) == "out_of_service"]
    free = sum(status_of(county, unit) == "available" for unit in units)
    if units:
        out = f" Out of service: {some_of(down)}." if down else ""
        yield Finding("ok", f"{free} of {len(units)} units are available.{out}")
    else:
        yield Finding("failure", "The plan has no units. Add them to units.csv.")

    for person in county.people.values():
        if coordinators.is_member(view.plan, person) and (
            lapsed := coordinators.lapses(county, person, view.now)
        ):
            yield Finding(
                "warning", f"{person.name} has lapsed: {'; '.join(lapsed)}. Bring people.csv up to date."
            )
    yield from _phone_findings(view, reachable)


def _phone_findings(view: View, reachable: Callable[[Person], bool]) -> Iterator[Finding]:
    test = view.county.phone_test
    if test is None:
        yield Finding("warning", "No phone has been tested. In chat, type: test page")
        return
    # As things stand now: people have come and gone since the page.
    paged = [person for person in view.county.people.values() if is_paged(person)]
    on_chat = [person.name for person in paged if reachable(person)]
    missed = [name for name in on_chat if test.bounced(name) or (test.reported and name in test.silent)]
    untested = [name for name in on_chat if name not in (*test.answered, *test.silent, *missed)]
    absent = [person.name for person in paged if not reachable(person)]
    count = f"{len(test.answered)} of {len(test.people)} answered the test page of {view.time(test.sent_at)}"
    count += "." if test.reported else " so far."
    if missed:
        yield Finding("warning", f"{count} Check the phones of {some_of(missed)}, then type: test page")
    else:
        yield Finding("ok", count)
    if untested:
        yield Finding("warning", f"New since that page: {some_of(untested)}. In chat, type: test page")
    if absent:
        yield Finding("warning", f"Not on chat yet: {some_of(absent)}. For each, type: invite NAME")
