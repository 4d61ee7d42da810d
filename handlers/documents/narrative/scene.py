"""Words an incident's command, organization, hazards and debrief."""

import re
from collections.abc import Iterable

from domain.events import coordination, scene
from domain.events.base import Event
from domain.events.safety import Debriefed, ParAnswered, ParBegan
from domain.model.incident import HAZARDS, Detail
from domain.model.resources import Resource
from domain.scene.organization import is_division
from handlers.documents.folds.history import Tour
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.messages.wording import because, label_of, listed, present, sentence


def details(record: IncidentRecord, names: Iterable[Detail]) -> list[str]:
    incident = record.incident
    return [
        f"{label_of(incident, each)}: {record.detail(each)}" for each in names if each in incident.details
    ]


def hazards(record: IncidentRecord) -> list[str]:
    return details(record, (each for each in HAZARDS if each != "warning"))


def objectives(record: IncidentRecord) -> list[str]:
    """In order of priority. Until command sets any, the mission stands for them."""
    given = [f"{n}. {record.words(text)}" for n, text in enumerate(record.incident.scene.objectives, 1)]
    return given or details(record, ["mission"])


def commanders(record: IncidentRecord) -> list[str]:
    return [record.with_agency(name) for name in record.incident.commanders]


def position_of(record: IncidentRecord, resource: Resource, index: int | None = None) -> str:
    """At that entry, or else at the end."""
    held = record.positions_at(index)
    if resource.is_person and resource.name in held.commanders:
        return "Incident Commander"
    if resource.is_person and (roles := held.roles_of(resource.name)):
        return f"{roles[0]} supervisor" if is_division(roles[0]) else sentence(roles[0])
    kind, post = record.kind_of(resource), held.posts.get(resource.name)
    return sentence(kind) if kind != "overhead" else f"Coordinator, {post}" if post else ""


def leader_of(tour: Tour) -> str:
    """Whoever of its own agency last reported for it. An officer who only accepted may have stayed home."""
    return tour.resource.name if tour.resource.is_person else "".join(tour.assignment.spoken_for_by[-1:])


def divisions(record: IncidentRecord) -> dict[str, list[str]]:
    """Each with its supervisor and then its units. After the close, as they stood at the end."""
    roles = record.incident.scene.roles
    found = {
        role: [f"Sup.: {name}" for name in holders]
        for role, holders in roles.items()
        if holders and is_division(role)
    }
    for assignment in record.incident.assignments.values():
        if assignment.division and assignment.ending in (None, "closed"):
            found.setdefault(assignment.division, []).append(assignment.resource.label)
    # Division 2 comes before Division 10.
    return dict(sorted(found.items(), key=lambda pair: re.sub(r"\d+", lambda n: n[0].zfill(4), pair[0])))


def debrief(record: IncidentRecord) -> list[str]:
    answers = [entry.event for entry in record.entries if isinstance(entry.event, Debriefed)]
    if answers and not record.words.sees_all:
        return [f"Answers given: {len(answers)}. They are private, and in a coordinator's copy."]
    by_question: dict[str, list[str]] = {}
    for each in answers:
        by_question.setdefault(each.question, []).append(
            f"{record.with_agency(each.by)}: {record.words(each.answer)}"
        )
    return ["\n".join((question, *given)) for question, given in by_question.items()]


def major_activity(event: Event) -> str:
    match event:
        case scene.CommandAssumed():
            return f"{event.by} assumed command{f' from {event.relieved}' if event.relieved else ''}."
        case scene.CommandUnified():
            return (
                f"Unified command with {listed(event.others)}." if event.others else "Single command again."
            )
        case scene.ObjectivesSet():
            return f"Objectives set by {event.by}: {'; '.join(event.objectives) or 'none'}."
        case scene.UnitsAssigned():
            return f"{listed(each.label for each in event.resources)} assigned to {event.post}."
        case scene.StagingLevelSet():
            return f"Level {'I' * event.level} staging."
        case scene.EocActivated():
            return f"EOC activated by {event.by}."
        case coordination.SceneReleased():
            return f"Scene released by {event.by}{because(event.reason or event.note)}."
    return ""


def minor_activity(event: Event) -> str:
    match event:
        case scene.RoleGiven():
            came = f"{event.came} assigned to {event.role}" if event.came else None
            went = f"{event.went} relieved{'' if event.came else f' of {event.role}'}" if event.went else None
            return f"{'; '.join(present(came, went))}."
        case scene.TransferOffered():
            return f"Command offered to {event.to} by {event.by}."
        case scene.PassportChanged():
            names = ", ".join(member.name for member in event.members) or str(event.crew)
            return f"{'Relief crew' if event.swapped else 'Crew'} of {event.resource.label}: {names}."
        case ParBegan():
            return f"PAR called by {event.by}."
        case ParAnswered(answer="accounted", was_short=False):
            return f"{event.resource.label} has PAR{_count(event)}, says {event.by}."
        case ParAnswered(answer="short", was_short=True):
            return f"{event.resource.label} is still short{_count(event)}, says {event.by}."
        case scene.ItemTicked():
            return f"Checklist, done by {event.by}: {event.item}."
        case coordination.PostsFilled() if posted := [name for name in event.changed if name in event.posts]:
            return f"Coordinators' posts: {'; '.join(f'{name}, {event.posts[name]}' for name in posted)}."
        case coordination.TakenOver():
            return f"Coordination taken over by {event.by}."
        case coordination.HandedOver():
            return f"Coordination handed to {event.to}."
    return ""


def _count(event: ParAnswered) -> str:
    expected = f" of {event.expected}" if event.expected else ""
    return "" if event.counted is None else f" ({event.counted}{expected})"
