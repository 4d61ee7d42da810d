"""Reads `activate`: as one line, as a form, or as the reply to a prompt for the name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from domain.activation.commands import ActivateIncident
from domain.activation.queries import must_give_level, own_jurisdiction
from domain.commands import Command
from domain.coordination.commands.posts import CallAnotherDutyOfficer, PageAgain
from domain.coordination.posts import level_of
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.commands import Tap
from handlers.dialogue.questions import ask, prompt, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS, form, prompted, shape, tap, verb
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import ACTIVATE, ORDER_VERBS
from handlers.language.words import plain_words
from handlers.messages.cards import Field, Form
from handlers.messages.wording import present
from handlers.subjects.activation.grammar.activation import read_activation
from handlers.subjects.activation.grammar.intent import SAYS_ACTIVATE, Intent, find_intent, plain_intent
from handlers.subjects.activation.grammar.stated import Stated, particulars
from handlers.subjects.activation.readers.form_fields import detail_fields, read_fields
from handlers.subjects.ordering.readers import answering

LONGEST_NAME = 120
_DRILL = "A drill"
_REAL = Field("real", "This is", ("A real incident", _DRILL), initial="A real incident")


@verb(ACTIVATE)
def activate(reading: Reading, scan: Scanner) -> None:
    scan.eat("?")
    _activate(reading, scan.line, plain_intent(reading.scan(scan.rest())))


@shape()
def activate_in_other_words(reading: Reading, scan: Scanner) -> bool:
    # A note or a search may quote the words, but "activate a new incident" is more than the plain verb.
    other, own = scan.sees(VERBS), scan.sees(SAYS_ACTIVATE)
    if other and not (scan.sees(ORDER_VERBS) or (own and own.end > other.end)):
        return False
    if not (intent := find_intent(reading.scan(scan.line))):
        return False
    person, incidents = reading.person, reading.county.open_incidents
    commands = any(access.may_command(person, incident) for incident in incidents)
    helps = any(person.name in i.participants or i.has_units_of(person.agency) for i in incidents)
    busy = commands or helps or answering.is_being_asked(reading)
    # From someone with a part in an incident, "new call" and "establishing command" are news for that one.
    if intent.verb in ("call", "command"):
        may_be_new = commands and not intent.before and (intent.name or intent.verb == "call")
        if not access.may_activate(person) or (busy and not may_be_new):
            return False
    if intent.verb == "hint" and (busy or not access.may_activate(person)):
        return False
    sure = not busy or intent.verb == "incident" or (intent.verb == "activate" and not intent.before)
    _activate(reading, scan.line, replace(intent, asks=intent.asks or reading.overheard or not sure))
    return True


def _activate(reading: Reading, line: str, intent: Intent) -> None:
    if not (intent.before or intent.name or reading.scan(intent.after).words or intent.verb == "command"):
        reading.do(Tap(action="activate"))
        return
    said = read_activation(reading, intent)
    name, stated = said.name, said.stated
    if stated.level not in (None, 1, 2, 3):
        raise Refused(f"There is no level {stated.level}.", "Leave the level out, or give 1, 2 or 3.")
    officer = _duty_officer_number(reading, name or "")
    activation = _activation(reading, None if officer else name, stated, said.size_up, exercise=said.exercise)
    activation = activation.model_copy(update={"order": reading.keep(said.order)})
    if said.may_be_exercise or (stated.level is None and must_give_level(reading.plan, reading.person)):
        raise _which_kind(reading, activation, may_be_exercise=said.may_be_exercise)
    if name and officer > 1 and stated == Stated([name]) and not said.exercise:
        _ask_if_another_officer(reading, name, activation)
    if (intent.asks or _may_be_open(reading, intent, name)) and not reading.confirmed:
        what = f"“{name}” as a new incident" if name else "a new incident"
        label = "Activate and order" if said.order else "Activate"
        choices = [yes(reading, label, [_held(reading, activation)])]
        reading.ordering = bool(said.order)
        ask(
            reading,
            line,
            f"NOT ACTIVATED YET. Activate {what}?",
            choices,
            [f"You typed: {line}"],
            names_itself=True,
        )
    else:
        reading.do(activation)


def _may_be_open(reading: Reading, intent: Intent, name: str | None) -> bool:
    """In loose words, "need to activate mutual aid" may be about the incident that they already have."""
    return intent.verb != "plain" and any(
        plain_words(name) == plain_words(incident.name)
        if name
        else access.may_command(reading.person, incident)
        for incident in reading.county.open_incidents
    )


def _activation(
    reading: Reading, name: str | None, stated: Stated, size_up: Sequence[str] = (), *, exercise: bool
) -> ActivateIncident:
    """With None for a name, the responder names the incident by its agency and the time."""
    if name is not None and not name.strip():
        raise Refused(
            "An incident needs a name, so nobody was paged.", "Try: activate CR 200, 40 acres of grass"
        )
    if name and len(name) > LONGEST_NAME:
        # Too long for a name is no reason to hold up the page: all of it goes in the size-up.
        name, size_up = f"{name[: LONGEST_NAME - 1].rstrip()}…", [name, *size_up]
    if size_up:
        stated.details["size_up"] = ", ".join(filter(None, [*size_up, stated.details.get("size_up")]))
    return ActivateIncident(
        name=" ".join((name or "").split()),
        particulars=particulars(reading, stated),
        exercise=exercise,
        left_out=tuple(map(reading.keep, stated.doubts)),
    )


def _held(reading: Reading, activation: ActivateIncident) -> ActivateIncident:
    """As a button holds it."""
    person, given = reading.person, activation.particulars
    access.require_activation(person)
    # Should a coordinator answer for them, it is still their incident.
    if own := own_jurisdiction(reading.plan, person):
        given = given.model_copy(
            update={"agency": given.agency or own, "commander": given.commander or person.name}
        )
    return activation.model_copy(update={"particulars": given})


def _which_kind(reading: Reading, activation: ActivateIncident, *, may_be_exercise: bool) -> Unclear:
    """One question settles both the level and whether it is a drill."""
    real = _held(reading, activation)
    given, reading.ordering = real.particulars, True
    kinds = [("", real)]
    if given.level is None and must_give_level(reading.plan, reading.person):
        levels = (given.model_copy(update={"level": level}) for level in reading.plan.coordination.levels)
        kinds = [(f"Level {each.level}", real.model_copy(update={"particulars": each})) for each in levels]
    if may_be_exercise:
        kinds = [
            (", ".join(present(kind, level)), each.model_copy(update={"exercise": kind == _DRILL}))
            for kind in (_DRILL, "A real incident")
            for level, each in kinds
        ]
    question = "Is this a drill?" if may_be_exercise else "Which level?"
    choices = ((label, [each]) for label, each in kinds)
    return Unclear(f"NOT ACTIVATED YET. {question}", choices, names_itself=True)


def _duty_officer_number(reading: Reading, name: str) -> int:
    """CRC2 is a person's designator, and no name for an incident."""
    words, sign = plain_words(name), plain_words(reading.plan.coordination.designator)
    named = bool(sign) and words[:-1] == sign and words[-1].isdecimal() and len(words[-1]) == 1
    return int(words[-1]) if named else 0


def _ask_if_another_officer(reading: Reading, name: str, activation: ActivateIncident) -> None:
    choices: list[tuple[str, list[Command]]] = []
    for incident in reading.county.open_incidents:
        if access.may_command(reading.person, incident):
            call = PageAgain if level_of(reading.county, incident) else CallAnotherDutyOfficer
            choices.append((f"Another duty officer for {incident.label}", [call(incident=incident.number)]))
    if choices:
        reading.ordering = True
        raise Unclear(
            f"NOT ACTIVATED YET. What is {name} for?",
            [*choices, ("A new incident", [activation])],
            names_itself=True,
        )


@tap("activate")
def _ask_for_name(reading: Reading, arguments: list[str]) -> None:
    access.require_activation(reading.person)
    reading.number = None
    if reading.source and reading.source.has_forms:
        name = Field("name", "Incident name", required=True, hint="A road or a landmark")
        levels = tuple(f"Level {number}" for number in reading.plan.coordination.levels)
        level = [Field("level", "Level", levels, required=True)] if levels else []
        intro = "Only the name is needed to page the coordinators. Activation sends no apparatus."
        reading.offer_form(
            Form(
                "activate",
                "Activate",
                "Page coordinators",
                (name, _REAL, *level, *detail_fields(reading, None)),
                intro,
            )
        )
    else:
        prompt(
            reading,
            "activate",
            "NOT ACTIVATED YET. Reply with the incident's name.",
            ["Such as: CR 200, 40 acres of grass"],
            names_itself=True,
        )


@prompted("activate")
def _name_given(reading: Reading, arguments: list[str], words: str) -> None:
    reading.read(f"activate {words}")


@form("activate")
def _form_submitted(reading: Reading, arguments: list[str], values: Mapping[str, str]) -> None:
    stated = read_fields(reading, values)
    reading.do(_activation(reading, values.get("name", ""), stated, exercise=values.get("real") == _DRILL))
