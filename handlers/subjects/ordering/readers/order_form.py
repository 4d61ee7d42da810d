"""Ordering with no typing. The menu is in the plan's own words, so a choice is read as a `need` line."""

from collections.abc import Mapping

from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.commands import look_up
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import form
from handlers.messages.cards import Field, Form
from handlers.messages.wording import sentence
from handlers.subjects.ordering.grammar.package_expansion import unquoted

_MODES = {"Immediate need": "", "Initial attack": "initial attack"}
_MOST_ON_A_FORM = 10


def on_the_menu(plan: Plan) -> list[str]:
    """The packages, the plan's own shortlist, and every other kind that the county has. Kinds are plural."""
    owned = {unit.kind for unit in plan.units}
    packages = [name for name, package in plan.packages.items() if name != package.family]
    singles = [
        label
        for name, kind in plan.kinds.items()
        if name in owned
        for label in kind.ordered_as or (kind.plural or f"{kind.label}s",)
    ]
    return [*singles[:4], *packages, *singles[4:]]


@look_up("order")
def ask_for_order(reading: Reading, incident: Incident) -> None:
    access.require_command(reading.person, incident, "order")
    things = on_the_menu(reading.plan)
    if not (reading.source and reading.source.has_forms):
        choices = [choice(reading, sentence(thing), [f"need {thing}"]) for thing in things]
        ask(
            reading,
            "order resources",
            f"What do you need at {incident.name}?",
            choices,
            ["Or type: need 2 tenders"],
        )
        return
    counts = tuple(str(count) for count in range(1, _MOST_ON_A_FORM + 1))
    fields = (
        Field("what", "What", tuple(map(sentence, things)), required=True),
        Field("count", "How many", counts, required=True, initial="1"),
        Field("mode", "When", tuple(_MODES), required=True, initial=next(iter(_MODES))),
        Field("report_to", "Report to", hint="Left out, they report to staging"),
        Field("note", "Note for the crews"),
    )
    reading.offer_form(
        Form(f"order:{incident.number}", "Order resources", "Order", fields, f"For {incident.name}")
    )


@form("order")
def _order(reading: Reading, arguments: list[str], values: Mapping[str, str]) -> None:
    reading.enter(int(arguments[0]))
    if (
        values.get("what", "") not in map(sentence, on_the_menu(reading.plan))
        or not values.get("count", "").isdigit()
    ):
        raise Refused("That is no longer on the county's list.", "Close this form and open it again.")
    terms = [f"need {values['count']} {values['what']}", _MODES.get(values.get("mode", ""), "")]
    for lead, name in (("report to", "report_to"), ("note", "note")):
        terms += [f'{lead} "{unquoted(values[name])}"'] if values.get(name) else []
    reading.read(", ".join(filter(None, terms)))
