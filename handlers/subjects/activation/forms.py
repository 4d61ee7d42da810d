"""Activating and giving details with no command to remember: a form, or one question at a time."""

from collections.abc import Mapping

from domain.activation.commands import SetParticulars
from domain.model.incident import REQUIRED_DETAILS, Detail, Incident
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import form, prompted, tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.positions import find_position
from handlers.messages.cards import Card, Field, Form
from handlers.messages.wording import DETAIL_LABELS
from handlers.subjects.activation.commands import open_incident, particulars
from handlers.subjects.activation.grammar import Stated

_DETAILS: tuple[Detail, ...] = (*REQUIRED_DETAILS, "channel")
_HINTS: dict[Detail, str] = {
    "size_up": "40 acres of grass, moving north",
    "command_post": "First Church",
    "staging": "High school lot",
    "mission": "Hold it at the creek",
    "contact": "A name and a phone number",
    "channel": "TAC 2",
}
_DRILL = "A drill"
_REAL = Field("real", "This is", ("A real incident", _DRILL), initial="A real incident")
_POSITION = Field(
    "position", "Coordinates or map link", hint="Left out, the agency's first station is assumed"
)


def _fields(turn: Turn, incident: Incident | None) -> tuple[Field, ...]:
    given = incident.details if incident else {}
    details = (
        Field(
            d, DETAIL_LABELS[d], hint=f"Such as: {_HINTS[d]}", initial=turn.texts.spell_out(given.get(d, ""))
        )
        for d in _DETAILS
    )
    own = (incident.agency if incident else turn.person.agency) or ""
    agencies = turn.plan.fire_agencies
    return (
        Field("agency", "Jurisdiction", agencies, initial=own if own in agencies else ""),
        *details,
        _POSITION,
    )


def _stated(turn: Turn, values: Mapping[str, str]) -> Stated:
    stated = Stated(details={detail: values[detail] for detail in _DETAILS if values.get(detail)})
    stated.agency = values["agency"] if values.get("agency") in turn.plan.agencies else None
    stated.level = next(
        (n for n in turn.plan.coordination.levels if values.get("level") == f"Level {n}"), None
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


@tap("activate")
def ask_for_activation(turn: Turn, arguments: list[str]) -> None:
    access.require_activation(turn.person)
    turn.number = None
    if turn.source and turn.source.has_forms:
        name = Field("name", "Incident name", required=True, hint="A road or a landmark")
        levels = tuple(f"Level {number}" for number in turn.plan.coordination.levels)
        level = [Field("level", "Level", levels, required=True)] if levels else []
        intro = "Only the name is needed to page the coordinators. Activation sends no apparatus."
        turn.offer_form(
            Form(
                "activate",
                "Activate",
                "Page coordinators",
                (name, _REAL, *level, *_fields(turn, None)),
                intro,
            )
        )
    else:
        prompt(
            turn,
            "activate",
            "NOT ACTIVATED YET. Reply with the incident's name.",
            ["Such as: CR 200, 40 acres of grass"],
        )


@form("activate")
def _activate(turn: Turn, arguments: list[str], values: Mapping[str, str]) -> None:
    open_incident(turn, values.get("name", ""), _stated(turn, values), exercise=values.get("real") == _DRILL)


@tap("details")
def _ask_for_details(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    access.require_command(turn.person, incident, "change the details")
    if turn.source and turn.source.has_forms:
        fields = _fields(turn, incident)
        turn.offer_form(Form(f"details:{incident.number}", "Incident details", "Save", fields, incident.name))
    else:
        _next_detail(turn, incident, None)


@form("details")
def _set_details(turn: Turn, arguments: list[str], values: Mapping[str, str]) -> None:
    incident, stated = turn.enter(int(arguments[0])), _stated(turn, values)
    # Only what changed, or everyone on the way would be alerted to a staging area that has not moved.
    known = {detail: turn.texts.spell_out(text) for detail, text in incident.details.items()}
    stated.details = {detail: text for detail, text in stated.details.items() if known.get(detail) != text}
    stated.agency = None if stated.agency == incident.agency else stated.agency
    if stated == Stated():
        turn.reply(Card(f"Nothing was changed for {incident.name}."))
    else:
        turn.do(SetParticulars(incident=incident.number, particulars=particulars(turn, stated)))


def _next_detail(turn: Turn, incident: Incident, after: str | None) -> None:
    later = [*_DETAILS][[*map(str, _DETAILS)].index(after) + 1 if after else 0 :]
    detail = next((detail for detail in later if detail not in incident.details), None)
    if detail is None:
        turn.reply(Card(f"That is all for {incident.name}.", ("To change one later: set staging PLACE",)))
        return
    title = f"{DETAIL_LABELS[detail]} for {incident.name}? Reply with it."
    prompt(turn, f"detail:{detail}", title, [f"Such as: {_HINTS[detail]}"], skippable=True)


@tap("place")
def _ask_for_place(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    access.require_command(turn.person, incident, "change the details")
    prompt(turn, "place", f"Where do units for {incident.name} report? Reply with it.", [])


@prompted("place")
def _place_given(turn: Turn, arguments: list[str], words: str) -> None:
    given = particulars(turn, Stated(details={"staging": words}))
    turn.do(SetParticulars(incident=turn.incident().number, particulars=given))
    offer_order_within(turn, words)


@prompted("detail")
def _detail_given(turn: Turn, arguments: list[str], words: str) -> None:
    incident = turn.incident()
    if words:
        given = particulars(turn, _stated(turn, {arguments[0]: words}))
        turn.do(SetParticulars(incident=incident.number, particulars=given))
        offer_order_within(turn, words)
    if not turn.ordering:
        _next_detail(turn, incident, arguments[0])
