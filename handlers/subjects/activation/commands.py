from collections.abc import Sequence
from dataclasses import replace

from domain.activation.commands import ActivateIncident, SetParticulars
from domain.model.incident import Particulars
from domain.model.values import Refused
from domain.queries import access
from domain.queries.activation import must_give_level, own_jurisdiction
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.registry import TAPS, command, draw, prompted, tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.words import plain_words
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import dotted, listed
from handlers.subjects.activation.grammar import Stated, read_stated, require_understood, with_other_zones
from handlers.subjects.ordering.readers import first_call
from handlers.subjects.safety.readers import warnings
from handlers.subjects.scene.grammar import read_appointment

LONGEST_NAME = 120
_EXERCISE = any_of("drill|a drill|exercise|an exercise")
# Places that can really be on fire.
_REAL_DRILLS = any_of(
    "drill rig|drill site|drill pad|drill field|drill hall|drill road|drill rd|drill st|drill lane"
)


def particulars(turn: Turn, stated: Stated) -> Particulars:
    return Particulars(
        details={detail: turn.keep(value) for detail, value in stated.details.items()},
        agency=stated.agency,
        position=stated.position,
        commander=stated.commander,
        level=stated.level,
        pool_channels=tuple(
            channel
            for channel in turn.plan.radio.pool
            if plain_words(channel)
            in [plain_words(stated.details.get(d, "")) for d in ("channel", "tactical")]
        ),
    )


@command("activate|new incident")
def activate(turn: Turn, scan: Scanner) -> None:
    scan.eat("?")
    if scan.done:
        TAPS["activate"](turn, [])
        return
    exercise = not scan.sees(_REAL_DRILLS) and scan.take(_EXERCISE) is not None
    stated = read_stated(scan, list(turn.county.people.values()), named=True)
    if stated.level not in (None, 1, 2, 3):
        raise Refused(f"There is no level {stated.level}.", "Leave the level out, or give 1, 2 or 3.")
    name, *size_up = stated.unlabelled or [""]
    _ask_for_level(turn, scan, stated)
    programme = (*turn.plan.activation.known_as, "mutual aid", "coordination")
    officer = _duty_officer_number(turn, name)
    if officer > 1 and stated == Stated([name]) and not exercise:
        _ask_if_another_officer(turn, name)
    if (
        officer
        or plain_words(name) in map(plain_words, programme)
        or (not name and (stated.details or exercise))
    ):
        name = f"{stated.agency or turn.person.agency} {turn.view.time(turn.now)}"
    open_incident(turn, name, stated, size_up, exercise=exercise)


def _duty_officer_number(turn: Turn, name: str) -> int:
    """CRC2 is a person's designator, and no name for an incident."""
    words, sign = plain_words(name), plain_words(turn.plan.coordination.designator)
    named = bool(sign) and words[:-1] == sign and words[-1].isdecimal() and len(words[-1]) == 1
    return int(words[-1]) if named else 0


def _ask_if_another_officer(turn: Turn, name: str) -> None:
    theirs = [i for i in turn.county.open_incidents if access.may_command(turn.person, i)]
    if theirs:
        turn.ordering = True
        choices = [
            (f"Another duty officer for {i.label}", [f"incident {i.number} need another duty officer"])
            for i in theirs
        ]
        raise Unclear(
            f"NOT ACTIVATED YET. What is {name} for?", [*choices, ("A new incident", ["activate mutual aid"])]
        )


@prompted("activate")
def _named(turn: Turn, arguments: list[str], words: str) -> None:
    turn.read(f"activate {words}")


def open_incident(
    turn: Turn, name: str, stated: Stated, size_up: Sequence[str] = (), *, exercise: bool = False
) -> None:
    if not name.strip():
        raise Refused(
            "An incident needs a name, so nobody was paged.", "Try: activate CR 200, 40 acres of grass"
        )
    if len(name) > LONGEST_NAME:
        # Too long for a name is no reason to hold up the page: all of it goes in the size-up.
        name, size_up = f"{name[: LONGEST_NAME - 1].rstrip()}…", [name, *size_up]
    if size_up:
        stated.details["size_up"] = ", ".join(filter(None, [*size_up, stated.details.get("size_up")]))
    incident = turn.execute(
        ActivateIncident(
            name=" ".join(name.split()), particulars=particulars(turn, stated), exercise=exercise
        )
    )
    turn.number = incident.number
    if stated.doubts:
        turn.reply(
            Card("Activated, but part of that line could not be used", tuple(map(turn.keep, stated.doubts)))
        )
    offer_order_among(turn, stated)
    if not exercise:
        first_call.carry_over(turn, incident, turn.person)


def _ask_for_level(turn: Turn, scan: Scanner, stated: Stated) -> None:
    rules, person = turn.plan.coordination, turn.person
    if stated.level is None and must_give_level(turn.plan, person):
        access.require_activation(person)
        # Should a coordinator answer for them, it is still their incident.
        own = own_jurisdiction(turn.plan, person) is not None
        tail = f", in {person.agency}" * (own and not stated.agency)
        tail += f", commander {person.name}" * (own and not stated.commander)
        turn.ordering = True
        raise Unclear(
            "NOT ACTIVATED YET. Which level?",
            ((f"Level {n}", [f"{scan.line}, level {n}{tail}"]) for n in rules.levels),
        )


def offer_order_among(turn: Turn, stated: Stated) -> None:
    for text in stated.details.values():
        offer_order_within(turn, text)


@command("set")
def set_particulars(turn: Turn, scan: Scanner) -> None:
    if appointment := read_appointment(turn, scan):
        turn.do(appointment)
        return
    stated = read_stated(scan, list(turn.county.people.values()))
    require_understood(stated)
    if stated.unlabelled or stated == Stated():
        typed = f"“{listed(stated.unlabelled)}” is not" if stated.unlabelled else "Name"
        raise NotUnderstood(
            f"{typed} something that can be set.",
            "Set size-up, cp, staging, mission, contact, channel, commander, in AGENCY, at LAT LON, "
            "rehab, air supply, or a hazard: warning, substance, wind, zones, evacuation, patients, "
            "threatened. "
            "Try: set staging High school lot",
        )
    incident, rest = turn.incident(), replace(stated, details=dict(stated.details))
    if warning := rest.details.pop("warning", ""):
        warnings.add(turn, incident, warning)
    if "zones" in rest.details:
        known = turn.texts.spell_out(incident.details.get("zones", ""))
        rest.details["zones"] = with_other_zones(turn.scan(rest.details["zones"]), known)
    if rest != Stated():
        turn.do(SetParticulars(incident=incident.number, particulars=particulars(turn, rest)))
    offer_order_among(turn, stated)


@command("board|status|sitrep")
def board(turn: Turn, scan: Scanner) -> None:
    read_incident(turn, scan)
    scan.eat("?")
    scan.finish("board")
    incidents = turn.county.open_incidents
    if turn.number in turn.county.incidents:
        incidents = [turn.county.incidents[turn.number or 0]]
    elif incidents:
        incidents = turn.likely_incidents()
    else:
        turn.reply(Card("No incident is open.", ("An officer starts one with: activate NAME, SIZE-UP",)))
    for incident in incidents:
        turn.number = incident.number
        _show_board(turn, incident.number, quiet=incident is not incidents[0])


@tap("board")
def _board(turn: Turn, arguments: list[str]) -> None:
    _show_board(turn, turn.enter(int(arguments[0])).number)


def _show_board(turn: Turn, number: int, *, quiet: bool = False) -> None:
    # Only the pinned board stays live, or each look would add one more edit to every change.
    card = draw(turn.view, Live("board", number))
    card = replace(card, footer=dotted(f"As of {turn.view.time(turn.now)}", card.footer))
    turn.tell(Notice(card, number, sender=True, quiet=quiet))
