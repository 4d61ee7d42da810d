"""The shapes that every part of the JSON shares."""

from typing import Any

from domain.model.resources import Resource

Json = dict[str, Any]


def named(resource: Resource) -> Json:
    return {"agency": resource.agency, "person" if resource.is_person else "unit": resource.name}
