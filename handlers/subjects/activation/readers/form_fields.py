"""The fields of the activation and details forms, and what their values state."""

from collections.abc import Mapping

from domain.model.incident import REQUIRED_DETAILS, Detail, Incident
from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.language.positions import find_position
from handlers.messages.cards import Field
from handlers.messages.wording import DETAIL_LABELS
from handlers.subjects.activation.grammar.stated import Stated

DETAILS: tuple[Detail, ...] = (*REQUIRED_DETAILS, "channel")
HINTS: dict[Detail, str] = {
    "size_up": "40 acres of grass, moving north",
    "command_post": "First Church",
    "staging": "High school lot",
    "mission": "Hold it at the creek",
    "contact": "A name and a phone number",
    "channel": "TAC 2",
}
_POSITION = Field(
    "position", "Coordinates or map link", hint="Left out, the agency's first station is assumed"
)


def detail_fields(context: Context, incident: Incident | None) -> tuple[Field, ...]:
    given = incident.details if incident else {}
    details = (
        Field(
            d,
            DETAIL_LABELS[d],
            hint=f"Such as: {HINTS[d]}",
            initial=context.texts.spell_out(given.get(d, "")),
        )
        for d in DETAILS
    )
    own = (incident.agency if incident else context.person.agency) or ""
    agencies = context.plan.fire_agencies
    return (
        Field("agency", "Jurisdiction", agencies, initial=own if own in agencies else ""),
        *details,
        _POSITION,
    )


def read_fields(context: Context, values: Mapping[str, str]) -> Stated:
    stated = Stated(details={detail: values[detail] for detail in DETAILS if values.get(detail)})
    stated.agency = values["agency"] if values.get("agency") in context.plan.agencies else None
    stated.level = next(
        (n for n in context.plan.coordination.levels if values.get("level") == f"Level {n}"), None
    )
    if typed := values.get("position"):
        if (found := find_position(typed)) is None:
            raise Refused(
                f"“{typed}” holds no coordinates.",
                "Give them as in 30.58 -97.85, or leave this empty.",
                field="position",
            )
        stated.position = found[0]
    return stated
