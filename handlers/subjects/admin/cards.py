"""Draws the test page and its result, the county's readiness, and what a reload changed."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from domain.model.plan import Person, Plan
from domain.queries import coordinators
from domain.queries.access import gets_test_page
from domain.queries.availability import status_of
from handlers.dialogue.context import Context
from handlers.dialogue.registry import button, live
from handlers.messages.cards import Card, Section, non_empty
from handlers.messages.findings import Finding, verdict
from handlers.messages.notices import Live
from handlers.messages.wording import View, contact_of, listed, present, some_of

NOT_RECORDED = Card(
    "NOT RECORDED. Use the radio.",
    (
        "Toneout cannot write to its database, so nothing was done about your last message or tap.",
        "Tell your admin. When it is back, check the board before you send it again.",
    ),
)
REDACTION_LIMITS = (
    "Messages in Slack and Telegram, earlier exports and backups, and an incident's name are not changed."
)


@live("test_page")
def test_page_card(view: View, key: Live) -> Card:
    return Card(
        f"TEST PAGE from {view.plan.name}. Do not respond: just tap Acknowledge.",
        ("If your phone made no sound, turn on this app's notifications.",),
        buttons=(button("Acknowledge", "tested", key.about, style="primary"),),
    )


@live("test_result")
def test_result_card(view: View, key: Live) -> Card:
    test, people = view.county.phone_test, view.county.people
    if test is None or str(test.number) != key.about:
        return Card("This test page has been followed by a newer one.")

    def named(name: str) -> str:
        return f"{people[name].agency}: {contact_of(view, name)}" if name in people else name

    officers = (people[name] for name in test.answered if name in people and "officer" in people[name].roles)
    heard = {officer.agency for officer in officers}
    unheard = listed(agency for agency in view.plan.fire_agencies if agency not in heard)
    sections = (
        Section("Not delivered", tuple(f"{named(name)} ({why})" for name, why in test.undelivered.items())),
        Section("No answer", tuple(map(named, test.silent)) if test.reported else ()),
        Section("Answered", present(listed(test.answered))),
    )
    return Card(
        f"Test page of {view.time(test.sent_at)}: {len(test.answered)} of {len(test.people)} answered",
        present(f"No officer answered for {unheard}." if unheard else "Every agency answered.")
        if test.reported
        else (f"The result follows by {view.time(test.due)}.",),
        non_empty(sections),
    )


def readiness_card(context: Context, checked: Sequence[Finding]) -> Card:
    """`checked` is what was found outside the county's own state."""
    findings = [*checked, *county_findings(context.view, context.reachable)]
    headings = {"failure": "To fix", "warning": "To look at", "ok": "Working"}
    sections = (
        Section(h, tuple(f.text for f in findings if f.level == level)) for level, h in headings.items()
    )
    return Card(
        f"{context.plan.name}. {verdict(findings)}",
        sections=non_empty(sections),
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
    paged = [person for person in view.county.people.values() if gets_test_page(person)]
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


def plan_changes(old: Plan, new: Plan) -> Iterator[str]:
    yield from _compared("Units", *({u.resource.label: u for u in plan.units} for plan in (old, new)))
    yield from _compared(
        "Stations", *({f"{s.agency} {s.name}": s for s in plan.stations} for plan in (old, new))
    )
    yield from _compared("People", *({p.name: p for p in plan.people} for plan in (old, new)))
    # By field, because a plan also keeps what it has worked out from them.
    rules = [name for name in Plan.model_fields if getattr(new, name) != getattr(old, name)]
    if changed := [name for name in rules if name not in ("units", "stations", "people")]:
        yield f"Rules changed: {listed(changed)}."


def _compared(what: str, old: Mapping[str, object], new: Mapping[str, object]) -> Iterator[str]:
    changes = {
        "added": [name for name in new if name not in old],
        "removed": [name for name in old if name not in new],
        "changed": [name for name in new if name in old and old[name] != new[name]],
    }
    return (f"{what} {how}: {some_of(names)}." for how, names in changes.items() if names)
