"""How things are put into words, so that every card says them the same way."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.incident import Detail, Incident
from domain.model.plan import Plan
from domain.model.request import Item, Order
from domain.model.resources import Need, Resource
from handlers.messages.cards import Card

DETAIL_LABELS: dict[Detail, str] = {
    "size_up": "Size-up",
    "command_post": "Command post",
    "staging": "Staging",
    "mission": "Mission",
    "contact": "Contact",
    "channel": "Channel",
    "tactical": "Tactical channel",
    "secondary_staging": "Secondary staging",
    "substance": "Substance",
    "wind": "Wind",
    "zones": "Zones",
    "evacuation": "Evacuation",
    "patients": "Patients",
    "threatened": "Threatened",
    "warning": "WARNING",
    "rehab": "Rehab area",
    "air_supply": "Air supply",
}
STATUS_WORDS = {"enroute": "en route", "on_scene": "on scene", "out_of_service": "out of service"}
_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"


@dataclass(frozen=True)
class View:
    """All that a card is drawn from."""

    county: County
    now: datetime

    @property
    def plan(self) -> Plan:
        return self.county.plan

    def time(self, moment: datetime) -> str:
        """24-hour county time, with the date unless it is today's."""
        local = moment.astimezone(self.plan.zone)
        today = local.date() == self.now.astimezone(self.plan.zone).date()
        return f"{local:%H:%M}" if today else day_and_time(self.plan, moment)


def day_and_time(plan: Plan, moment: datetime) -> str:
    local = moment.astimezone(plan.zone)
    return f"{_MONTHS.split()[local.month - 1]} {local.day} {local:%H:%M}"


def listed(things: Iterable[str]) -> str:
    *most, last = list(dict.fromkeys(things)) or [""]
    return f"{', '.join(most)} and {last}" if most else last


def some_of(things: Sequence[str], most: int = 8) -> str:
    return listed([*things[:most], f"{len(things) - most} more"] if len(things) > most else things)


def dotted(*parts: str | None) -> str:
    return " · ".join(part for part in parts if part)


def present(*lines: str | None) -> tuple[str, ...]:
    return tuple(line for line in lines if line)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def printable(line: str) -> str:
    """For files and terminals, where a control character could hide or reorder what was typed."""
    return re.sub("[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "\ufffd", line)


def because(reason: str) -> str:
    return f" ({reason})" if reason else ""


def status_words(status: str) -> str:
    return STATUS_WORDS.get(status, status)


def sort_of(plan: Plan, need: Need, count: int = 1) -> str:
    """Such as "Type 4/5/6 engines"."""
    kind = plan.kinds.get(need.kind)
    label = (
        plan.positions.get(need.position, need.position)
        if need.position
        else kind.label
        if kind
        else need.kind
    )
    if count != 1:
        label = kind.plural if kind and kind.plural else f"{label}s"
    return f"Type {'/'.join(map(str, need.types))} {label}" if need.types else label


def item_words(plan: Plan, item: Item) -> str:
    need = item.need
    if need.unit:
        return f"{need.agency} {need.unit}"
    source = f" from {need.agency}" if need.agency else ""
    station = f" station {need.station}" if need.station else ""
    return f"{item.count} {sort_of(plan, need, item.count)}{source}{station}"


def counted(plan: Plan, needs: Iterable[Need]) -> str:
    return listed(item_words(plan, Item(need=need, count=count)) for need, count in Counter(needs).items())


def order_words(plan: Plan, order: Order) -> str:
    """The read-back. Typed in again after `need`, it is the same order."""
    what = listed(item_words(plan, item) for item in order.items)
    package = plan.packages.get(order.package or "")
    if order.package:
        what = f"{order.package} of {what}"
        if package and package.leader and not any(item.need.position or item.support for item in order.items):
            what += ", no leader"
    return ", ".join(
        present(
            what,
            "initial attack" if order.mode == "initial_attack" else None,
            "immediate need"
            if order.mode == "immediate" and package and "mode" in package.must_state
            else None,
            f"planned for {day_and_time(plan, order.report_at)}" if order.report_at else None,
            "form at the scene" if order.form_at_scene else None,
            "closest" if order.closest else None,
            f"{order.side} side" if order.side else None,
            f"report to “{order.report_to}”" if order.report_to else None,
            f"note “{order.note}”" if order.note else None,
            f"request number “{order.number}”" if order.number else None,
            f"designator “{order.designator}”" if order.designator and not order.alarm else None,
        )
    )


def type_words(plan: Plan, resource: Resource) -> str:
    return sort_of(plan, Need(kind=resource.kind, types=() if resource.type is None else (resource.type,)))


def assignment_words(
    view: View, incident: Incident, assignment: Assignment, *, omit: Collection[str] = ()
) -> str:
    """Where an assigned resource is, in a word or two. `omit` names the facts that a heading gives."""
    if assignment.ending:
        return "released" if assignment.ending in ("released", "closed") else "not going"
    condition = view.county.readiness_of(assignment.resource, incident).condition
    ready = "available" if assignment.ready_for_task else None
    facts = {
        "presence": status_words(assignment.presence) if assignment.presence else None,
        "booking": "booked" if assignment.booked and not assignment.presence else None,
        "division": assignment.division,
        "quadrant": f"quadrant {assignment.quadrant}" if assignment.quadrant else None,
        "condition": ready if condition == "ready" else status_words(condition),
        "eta": None if assignment.arrived or not assignment.eta else f"ETA {view.time(assignment.eta)}",
        "late": "LATE" if assignment.late and not assignment.arrived else None,
        "sending": "SELF-DISPATCHED" if assignment.sending == "self_dispatched" else None,
    }
    return ", ".join(words for fact, words in facts.items() if words and fact not in omit)


def label_of(incident: Incident, detail: Detail) -> str:
    away = {"staging": "Assembly point", "channel": "Travel frequency"} if incident.destination else {}
    return away.get(detail, DETAIL_LABELS[detail])


def detail_lines(incident: Incident, *details: Detail) -> tuple[str, ...]:
    wanted = details or tuple(DETAIL_LABELS)
    return tuple(f"{label_of(incident, d)}: {incident.details[d]}" for d in wanted if d in incident.details)


def channel_lines(incident: Incident, *, air: bool = True) -> tuple[str, ...]:
    """Ground units are not given the air channel."""
    secondary, in_the_air = incident.channels.get("secondary"), incident.channels.get("air")
    return present(
        *detail_lines(incident, "channel", "tactical"),
        f"Respond and stage on: {secondary}" if secondary else None,
        f"Air channel, aircraft only: {in_the_air}" if in_the_air and air else None,
    ) or ("Channel: not given yet",)


def whereabouts(incident: Incident) -> str:
    position = f"{incident.position.lat:.4f}, {incident.position.lon:.4f}" if incident.position else None
    return ", at ".join(present(incident.agency, position))


def phone_of(view: View, name: str | None) -> str:
    person = view.county.people.get(name or "")
    return person.phone if person else ""


def contact_of(view: View, name: str | None) -> str:
    return ", ".join(present(name, phone_of(view, name))) or "not named yet"


def contacts_of(view: View, names: Iterable[str]) -> str:
    return "; ".join(contact_of(view, name) for name in names)


def contacts_for(view: View, resource: Resource) -> str:
    """Whom to phone about it."""
    return contacts_of(view, (person.name for person in view.county.answerers(resource)))


def command_name(incident: Incident) -> str:
    """What command is called on the radio, which no transfer changes."""
    place = re.sub(r"(?i)\s+(fire|incident|command)$", "", incident.name)
    return f"{place} Command"


def in_place(incident: Incident) -> str:
    return f"{incident.name} in {incident.agency}" if incident.agency else incident.name


def position_line(incident: Incident) -> str | None:
    position = incident.position
    return f"Position: {position.lat:.5f}, {position.lon:.5f}" if position else None


def real_or_drill(view: View, incident: Incident) -> str | None:
    """For a card that moves people, while there is any room for doubt."""
    if incident.exercise:
        return "This is an exercise: nobody really responds."
    return (
        "This is REAL, and no part of the exercise."
        if any(i.exercise for i in view.county.open_incidents)
        else None
    )


def with_drill_mark(county: County, number: int | None, card: Card) -> Card:
    """Marks an exercise's card. Applied to everything that is sent, so that none is missed."""
    incident = county.incidents.get(number or 0)
    mark = "REAL, NOT AN EXERCISE" if card.for_real else "DRILL"
    return replace(card, title=f"{mark} · {card.title}") if incident and incident.exercise else card
