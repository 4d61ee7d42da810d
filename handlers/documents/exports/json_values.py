"""The values that every part of the JSON export shares."""

from typing import Any

from domain.model.resources import Resource

Json = dict[str, Any]


def named(resource: Resource) -> Json:
    return {"agency": resource.agency, "person" if resource.is_person else "unit": resource.name}
