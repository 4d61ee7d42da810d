from collections.abc import Iterable, Sequence

from domain.activation.state import Incident
from domain.county import County
from domain.resources import Resource
from domain.units.state import Assignment
from handlers.cards import Button
from handlers.registry import button, short_name
from handlers.wording import sentence, status_words

_NEXT = {
    None: ("enroute", "staged", "on_scene"),
    "enroute": ("staged", "on_scene"),
    "staged": ("on_scene", "available"),
}


def short_key(resource: Resource) -> str:
    return short_name(resource.key)


def people_of(county: County, resources: Iterable[Resource]) -> tuple[str, ...]:
    """Who is told about these resources: an agency's officers and its chat, or the person themselves."""
    names: list[str] = []
    for resource in resources:
        names += (
            person.name
            for person in (*county.directory.answerers(resource), *county.directory.chat_for(resource))
        )
    return tuple(dict.fromkeys(names))


def status_buttons(
    incident: Incident, assignments: Sequence[Assignment], *, named: bool = False
) -> tuple[Button, ...]:
    several = len(assignments) > 1
    buttons = []
    for assignment in assignments:
        steps = _NEXT.get(assignment.presence, ("available",))
        steps = tuple(step for step in steps if not (step == "available" and assignment.ready_for_task))
        for step in steps[:1] if several and assignment.presence is None else steps:
            label = sentence(status_words(step)) + (
                f": {assignment.resource.name}" if several or named else ""
            )
            buttons.append(button(label, "status", incident.number, step, short_key(assignment.resource)))
    return tuple(buttons)
