"""Reads `activate`: as one line, as a form, or as the reply to a prompt for the name."""

from collections.abc import Mapping, Sequence

from domain.activation.commands import ActivateIncident
from domain.activation.queries import must_give_level, own_jurisdiction
from domain.commands import Command
from domain.coordination.commands.posts import CallAnotherDutyOfficer, PageAgain
from domain.coordination.posts import level_of
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.questions import prompt
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import form, prompted, tap, verb
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import ACTIVATE, EXERCISE, JOINT
from handlers.language.words import plain_words
from handlers.messages.cards import Field, Form
from handlers.subjects.activation.grammar import (
    Stated,
    particulars,
    read_stated,
)
from handlers.subjects.activation.readers.form_fields import detail_fields, read_fields
from handlers.subjects.ordering.readers.overheard_orders import ASKS_FOR, reads_as_order

LONGEST_NAME = 120
_EXERCISE = EXERCISE | "a drill|an exercise"
# Places that can really be on fire.
_REAL_DRILLS = any_of(
    "drill rig|drill site|drill pad|drill field|drill hall|drill road|drill rd|drill st|drill lane"
)
_BEFORE_AN_ORDER = JOINT | "then|i|we"
_DRILL = "A drill"
_REAL = Field("real", "This is", ("A real incident", _DRILL), initial="A real incident")


@verb(ACTIVATE)
def activate(reading: Reading, scan: Scanner) -> None:
    scan.eat("?")
    if scan.done:
        _ask_for_name(reading)
        return
    exercise = not scan.sees(_REAL_DRILLS) and scan.take(_EXERCISE) is not None
    stated = read_stated(scan, list(reading.county.people.values()), named=True)
    if stated.level not in (None, 1, 2, 3):
        raise Refused(f"There is no level {stated.level}.", "Leave the level out, or give 1, 2 or 3.")
    name, *size_up = stated.unlabelled or [""]
    name, *size_up = *_name_and_order(reading, name), *size_up
    programme = (*reading.plan.activation.known_as, "mutual aid", "coordination")
    officer = _duty_officer_number(reading, name)
    unnamed = (
        officer
        or plain_words(name) in map(plain_words, programme)
        or (not name and (stated.details or exercise))
    )
    activation = _activation(reading, None if unnamed else name, stated, size_up, exercise=exercise)
    if stated.level is None and must_give_level(reading.plan, reading.person):
        raise _which_level(reading, activation)
    if officer > 1 and stated == Stated([name]) and not exercise:
        _ask_if_another_officer(reading, name, activation)
    reading.do(activation)


def _name_and_order(reading: Reading, words: str) -> list[str]:
    """In "Quarry Road and send 2 tenders" the order joins the size-up, where it is offered for a tap."""
    scan = reading.scan(words)
    asks = (at for at in range(1, len(scan.words)) if scan.sees(ASKS_FOR, at))
    if (start := next(asks, None)) is None or not reads_as_order(reading, scan.text(start)):
        return [words]
    end = start
    while end > 1 and scan.sees(_BEFORE_AN_ORDER, end - 1):
        end -= 1
    return [scan.text(0, end).rstrip(" -"), scan.text(start)]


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


def _which_level(reading: Reading, activation: ActivateIncident) -> Unclear:
    person, given = reading.person, activation.particulars
    access.require_activation(person)
    # Should a coordinator answer for them, it is still their incident.
    if own := own_jurisdiction(reading.plan, person):
        given = given.model_copy(
            update={"agency": given.agency or own, "commander": given.commander or person.name}
        )
    # While it waits in a question, the name is stored as free text, which can be redacted.
    activation = activation.model_copy(update={"name": reading.keep(activation.name)})
    reading.ordering = True
    levels = (given.model_copy(update={"level": level}) for level in reading.plan.coordination.levels)
    return Unclear(
        "NOT ACTIVATED YET. Which level?",
        ((f"Level {each.level}", [activation.model_copy(update={"particulars": each})]) for each in levels),
    )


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
        raise Unclear(f"NOT ACTIVATED YET. What is {name} for?", [*choices, ("A new incident", [activation])])


@tap("activate")
def _activate_tapped(reading: Reading, arguments: list[str]) -> None:
    _ask_for_name(reading)


def _ask_for_name(reading: Reading) -> None:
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
        )


@prompted("activate")
def _name_given(reading: Reading, arguments: list[str], words: str) -> None:
    reading.read(f"activate {words}")


@form("activate")
def _form_submitted(reading: Reading, arguments: list[str], values: Mapping[str, str]) -> None:
    stated = read_fields(reading, values)
    reading.do(_activation(reading, values.get("name", ""), stated, exercise=values.get("real") == _DRILL))
