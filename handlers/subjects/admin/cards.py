from collections.abc import Callable, Iterator, Sequence

from domain.model.plan import Person, Plan
from domain.queries import coordinators
from domain.queries.availability import status_of
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card, Section
from handlers.messages.findings import Finding, verdict
from handlers.messages.wording import View, listed, some_of
from handlers.subjects.admin.readiness import _phone_findings
from handlers.subjects.admin.reloading import _compared


def readiness_card(turn: Turn, checked: Sequence[Finding]) -> Card:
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


REDACTION_LIMITS = (
    "Messages in Slack and Telegram, earlier exports and backups, and an incident's name are not changed."
)


NOT_RECORDED = Card(
    "NOT RECORDED. Use the radio.",
    (
        "Toneout cannot write to its database, so nothing was done about your last message or tap.",
        "Tell your admin. When it is back, check the board before you send it again.",
    ),
)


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
