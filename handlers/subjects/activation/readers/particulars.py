"""Reads an incident's particulars: from `set`, a form, a short list, or one prompt at a time."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from domain.activation.commands import SetParticulars
from domain.model.incident import Incident
from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice, prompt, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS, form, prompted, shape, tap, verb
from handlers.dialogue.talk import offer_order_within
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card, Form
from handlers.messages.wording import DETAIL_LABELS, listed
from handlers.subjects.activation.grammar.clauses import DETAILS as DETAILS_NAMED
from handlers.subjects.activation.grammar.clauses import (
    begins_with_a_field,
    fields_and_orders,
    is_apart_from_order,
    states_only_fields,
)
from handlers.subjects.activation.grammar.stated import (
    SHORT_FIELDS,
    Stated,
    particulars,
    read_stated,
    require_understood,
    with_other_zones,
)
from handlers.subjects.activation.readers.form_fields import DETAILS, HINTS, detail_fields, read_fields
from handlers.subjects.safety.readers import warnings
from handlers.subjects.scene.grammar import read_appointment


@verb("set")
def set_particulars(reading: Reading, scan: Scanner) -> None:
    if appointment := read_appointment(reading, scan):
        reading.do(appointment)
        return
    people, typed = list(reading.county.people.values()), scan.rest()
    fields, order = fields_and_orders(reading.scan(typed), people, reading.now)
    stated = read_stated(reading.scan(fields), people)
    # A mission, a size-up or a warning may only speak of an order, so one within those takes a tap.
    if order and (stated.unlabelled or stated == Stated() or stated.details.keys() - {*SHORT_FIELDS}):
        stated, order = read_stated(reading.scan(typed), people), ""
    require_understood(stated)
    if stated.unlabelled or stated == Stated():
        words = listed(stated.unlabelled) if stated.unlabelled else None
        typed = f"“{words}” is not" if words else "Name"
        raise NotUnderstood(
            f"{typed} something that can be set.",
            "Set size-up, cp, staging, mission, contact, channel, commander, in AGENCY, at LAT LON, "
            "rehab, air supply, or a hazard: warning, substance, wind, zones, evacuation, patients, "
            "threatened. "
            "Try: set staging High school lot",
            quoting=words,
        )
    incident, rest = reading.incident(), replace(stated, details=dict(stated.details))
    if warning := rest.details.pop("warning", ""):
        warnings.add(reading, incident, warning)
    if "zones" in rest.details:
        known = reading.texts.spell_out(incident.details.get("zones", ""))
        rest.details["zones"] = with_other_zones(reading.scan(rest.details["zones"]), known)
    if rest != Stated():
        reading.do(_setting(reading, incident, rest))
    for text in stated.details.values():
        offer_order_within(reading, text)
    if order:
        reading.then(partial(_order, words=order))


@shape(DETAILS_NAMED)
def set_with_no_verb(reading: Reading, scan: Scanner) -> bool:
    """As in "staging is at the school", from whoever could have typed `set`."""
    if scan.sees(VERBS) and scan.word().plain != "move":
        return False
    people, words = list(reading.county.people.values()), reading.scan(scan.text(scan.at))
    # After an order or a unit, as in "need Brush 11 to north staging at 0600", a place is theirs.
    if not (begins_with_a_field(words, people) or is_apart_from_order(words)):
        return False
    fields, order = fields_and_orders(words, people, reading.now, reports=False)
    rest = reading.scan(fields)
    if not (begins_with_a_field(rest, people) and states_only_fields(rest, people)) or (
        order and reading.overheard
    ):
        return False
    here = reading.county.incidents.get(reading.number or 0)
    if not any(
        access.may_command(reading.person, i) for i in ([here] if here else reading.likely_incidents())
    ):
        return False
    if reading.overheard:
        meant = f"set {words.line}"
        ask(reading, scan.line, f"Did you mean: {meant}", [yes(reading, "Yes, set it", [meant])])
    else:
        set_particulars(reading, rest)
        if order:
            reading.then(partial(_order, words=order))
    return True


def _order(later: Reading, words: str) -> None:
    if not later.read(words):
        offer_order_within(later, words, loosely=True)


@verb("hazmat:")
def hazmat(reading: Reading, scan: Scanner) -> None:
    set_particulars(reading, reading.scan(f"substance {scan.rest()}"))


def _setting(reading: Reading, incident: Incident, stated: Stated) -> SetParticulars:
    return SetParticulars(incident=incident.number, particulars=particulars(reading, stated))


def _incident_to_change(reading: Reading, number: str) -> Incident:
    """The role is checked early, so that nobody is asked for what would then be refused."""
    incident = reading.enter(int(number))
    access.require_command(reading.person, incident, "change the details")
    return incident


@tap("pick")
def _pick_tapped(reading: Reading, arguments: list[str]) -> None:
    incident = _incident_to_change(reading, arguments[0])
    if arguments[1] == "agency":
        agencies = reading.plan.fire_agencies
        choices = [
            choice(reading, name, [_setting(reading, incident, Stated(agency=name))]) for name in agencies
        ]
        ask(reading, "jurisdiction", f"Whose jurisdiction is {incident.name} in?", choices)
    else:
        officers = [officer.name for officer in reading.county.directory.officers(incident.agency or "")]
        choices = [
            choice(reading, name, [_setting(reading, incident, Stated(commander=name))]) for name in officers
        ]
        ask(
            reading,
            "commander",
            f"Who commands {incident.name}?",
            choices,
            ["For anyone else: set commander NAME"],
        )


@tap("details")
def _details_tapped(reading: Reading, arguments: list[str]) -> None:
    incident = _incident_to_change(reading, arguments[0])
    if reading.source and reading.source.has_forms:
        fields = detail_fields(reading, incident)
        reading.offer_form(
            Form(f"details:{incident.number}", "Incident details", "Save", fields, incident.name)
        )
    else:
        _ask_for_next_detail(reading, incident, None)


@form("details")
def _form_submitted(reading: Reading, arguments: list[str], values: Mapping[str, str]) -> None:
    incident, stated = reading.enter(int(arguments[0])), read_fields(reading, values)
    # Only what changed, or everyone on the way would be alerted to a staging area that has not moved.
    known = {detail: reading.texts.spell_out(text) for detail, text in incident.details.items()}
    stated.details = {detail: text for detail, text in stated.details.items() if known.get(detail) != text}
    stated.agency = None if stated.agency == incident.agency else stated.agency
    if stated == Stated():
        reading.reply(Card(f"Nothing was changed for {incident.name}."))
    else:
        reading.do(_setting(reading, incident, stated))


def _ask_for_next_detail(context: Context, incident: Incident, after: str | None) -> None:
    remaining = [*DETAILS][[*map(str, DETAILS)].index(after) + 1 if after else 0 :]
    detail = next((detail for detail in remaining if detail not in incident.details), None)
    if detail is None:
        context.reply(Card(f"That is all for {incident.name}.", ("To change one later: set staging PLACE",)))
        return
    title = f"{DETAIL_LABELS[detail]} for {incident.name}? Reply with it."
    prompt(context, f"detail:{detail}", title, [f"Such as: {HINTS[detail]}"], skippable=True)


@tap("place")
def _place_tapped(reading: Reading, arguments: list[str]) -> None:
    incident = _incident_to_change(reading, arguments[0])
    prompt(reading, "place", f"Where do units for {incident.name} report? Reply with it.", [])


@prompted("place")
def _place_given(reading: Reading, arguments: list[str], words: str) -> None:
    reading.do(_setting(reading, reading.incident(), Stated(details={"staging": words})))
    offer_order_within(reading, words)


@prompted("detail")
def _detail_given(reading: Reading, arguments: list[str], words: str) -> None:
    incident, detail = reading.incident(), arguments[0]
    if words:
        reading.do(_setting(reading, incident, read_fields(reading, {detail: words})))
        offer_order_within(reading, words)
    # If the words held an order, the question about it comes before any more paperwork.
    reading.then(lambda later: None if later.ordering else _ask_for_next_detail(later, incident, detail))
