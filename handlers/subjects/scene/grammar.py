"""The names of divisions, groups and staff positions, and which units at an incident are meant."""

from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.scene import ACCOUNTABILITY, ASSISTANT_SAFETY, OPERATIONS, SAFETY, STAGING
from domain.model.values import Refused
from domain.queries.par import unaccounted
from domain.scene.commands.organization import AppointPerson
from domain.scene.organization import is_division
from handlers.dialogue.context import Context
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.subjects.units.readers.lookup import visitors

LONGEST_GROUP = 30
STAFF = {
    "deputy commander": "deputy commander|deputy ic|deputy incident commander|deputy",
    SAFETY: "safety officer|safety chief|safety|iso|sofr",
    ASSISTANT_SAFETY: "assistant safety officer|assistant safety|asst safety|asst safety officer|aso",
    "public information officer": "public information officer|information officer|pio",
    "liaison officer": "liaison officer|liaison",
    OPERATIONS: "operations chief|operations section chief|operations officer|operations|ops|ops chief",
    "air operations director": "air operations director|air operations|air ops",
    "branch director": "branch director",
    "planning chief": "planning chief|planning section chief|planning|plans",
    "logistics chief": "logistics chief|logistics section chief|logistics",
    "finance chief": "finance chief|finance section chief|finance",
    STAGING: "staging officer|staging area manager|staging manager|staging",
    ACCOUNTABILITY: "accountability officer|accountability|control officer",
    "communications officer": "communications officer|communications|comms officer",
    "water supply officer": "water supply officer",
    "rehab officer": "rehab officer",
    "decon officer": "decon officer",
    "recorder": "recorder|scribe|documentation",
    "timekeeper": "timekeeper|time keeper",
    "demobilization officer": "demobilization officer|demobilization|demob officer",
    "incident coordinator": "incident coordinator",
    "liaison to the EOC": "eoc representative|eoc rep|eoc liaison|eoc",
    "technical advisor": "technical advisor|technical adviser|technical specialist",
}
"""In the order of an organization chart."""
ROLES = table(STAFF, slips=True)
_SIDES = table(
    {
        letter: f"{letter}|{word}"
        for letter, word in zip("ABCD", ("alpha", "bravo", "charlie", "delta"), strict=True)
    }
)
_DIVISION = any_of("division|div|divs|side|sector|floor")
_FUNCTIONS = table(
    {
        "Ventilation": "ventilation|vent",
        "Suppression": "suppression|fire attack|attack",
        "Rescue": "rescue",
        "Search": "search",
        "RIT": "rit|ric",
        "Water Supply": "water supply|water",
        "Medical": "medical|ems",
        "Decon": "decon",
        "Salvage": "salvage",
        "Overhaul": "overhaul",
        "Structure Protection": "structure protection",
    }
)


def read_division(scan: Scanner) -> str | None:
    start = scan.at
    scan.eat("the")
    if scan.sees(_DIVISION, 1):
        scan.eat("interior", "exterior")
    if name := _read_division(scan):
        scan.eat("supervisor", "sup", "leader", "officer")
        return name
    scan.at = start
    return None


def read_quadrant(scan: Scanner) -> str:
    """A quarter of a division, by letter or number."""
    start = scan.at
    scan.eat(",")
    if scan.eat("quadrant", "quad"):
        if letter := scan.take(_SIDES):
            return letter
        if (number := scan.number()) in (1, 2, 3, 4):
            return str(number)
        raise NotUnderstood(
            "A quadrant is A to D, or 1 to 4, so nothing was assigned.", "Such as: division 2 quadrant B"
        )
    scan.at = start
    return ""


def read_appointment(context: Context, scan: Scanner) -> AppointPerson | None:
    """As in "safety officer NAME". The words "staging Birch" give a place, whoever is called Birch."""
    start, role = scan.at, scan.take(ROLES)
    titled = scan.word(-1).plain in ("officer", "manager", "chief", "director")
    scan.eat("to", "is", "as", ":")
    at = scan.at
    named = role != STAGING and (scan.eat("me") or names.read_person(scan, context.county.people.values()))
    if role is None or not (titled or named):
        scan.at = start
        return None
    scan.at = at
    whom = require_person(context, scan, f"set {role} NAME")
    scan.finish(f"set {role} NAME")
    return AppointPerson(incident=context.incident().number, whom=whom.name, role=role)


def _read_division(scan: Scanner) -> str | None:
    exposure = scan.eat("exposure", "exp")
    led = exposure or scan.take(_DIVISION) is not None
    word = scan.word().plain
    if scan.eat("roof", "basement"):
        scan.take(_DIVISION)
        return f"{word.title()} Division"
    letter = scan.take(_SIDES) if led or len(word) > 1 or scan.sees(_DIVISION, 1) else None
    if letter is None and led and len(word) == 1 and word.isalpha() and scan.eat(word):
        letter = word.upper()  # a wildland fire's divisions run on past D
    floor = scan.number() if led and not letter else None
    if floor is None and word[:-2].isdecimal() and scan.word(1).plain == "floor":
        floor, scan.at = int(word[:-2]), scan.at + 1
    if letter or floor:
        scan.take(_DIVISION)
        return f"{'Exposure' if exposure else 'Division'} {letter or floor}"
    if led:
        return None
    start = scan.at
    if (function := scan.take(_FUNCTIONS)) and (scan.eat("group") or scan.word().plain in ("", ",")):
        return f"{function} Group"
    scan.at = start
    for length in (1, 2, 3):
        typed = " ".join(scan.word(n).plain for n in range(length))
        if (
            scan.word(length).plain == "group"
            and typed.replace(" ", "").isalnum()
            and len(typed) <= LONGEST_GROUP
        ):
            scan.at += length + 1
            return f"{typed.title()} Group" if typed[0].isalpha() else None
    return None


def read_assigned(context: Context, scan: Scanner, *, numbers: bool = False) -> list[Resource]:
    def here(unit: Resource) -> bool:
        return any(
            context.number in (None, i.number) for i, _ in context.county.assignments_of(unit, exercises=True)
        )

    def own(unit: Resource) -> bool:
        return (
            here(unit)
            and unit.agency == context.person.agency
            and not context.person.coordinates
            and not commands
        )

    commands = any(context.person.name in incident.commanders for incident in context.county.open_incidents)
    return list(
        dict.fromkeys(
            name.settle(scan, own, here)
            for name in names.read_units(scan, visitors(context), numbers=numbers)
        )
    )


def incident_of(context: Context, unit: Resource) -> Incident:
    """Where it is assigned, or failing that where it is still on a PAR's roll."""
    held = [incident for incident, _ in context.county.assignments_of(unit, exercises=not context.for_real)]
    held += [i for i in context.county.open_incidents if i.scene.par and unit.key in i.scene.par.rolls]
    if not held:
        raise Refused(
            f"{unit.label} is not assigned to an incident.", f"If it is at one, type: {unit.name} on scene"
        )
    return context.enter(next((i for i in held if i.number == context.number), held[0]).number)


def incident_counting(context: Context, unit: Resource) -> Incident:
    """A unit may be on an exercise and a real incident at once. It answers the PAR that waits for it."""
    waiting = [
        incident
        for incident in context.county.open_incidents
        if any(roll.resource == unit for roll in unaccounted(incident))
        if not (incident.exercise and context.for_real)
    ]
    if context.number is None and len(waiting) == 1:
        return context.enter(waiting[0].number)
    return incident_of(context, unit)


def require_person(context: Context, scan: Scanner, usage: str) -> Person:
    people, typed = context.county.people, scan.text(scan.at)
    if person := context.person if scan.eat("me") else names.read_person(scan, people.values()):
        return person
    cause = f"Nobody called “{typed}” is enrolled." if typed else "Say who."
    raise NotUnderstood(cause, f"{names.nearest(typed, list(people))} Try: {usage}".strip())


def own_units(context: Context) -> list[Resource]:
    """The sender's own units, those still to answer first."""
    here = [
        (incident, a.resource)
        for incident in context.county.open_incidents
        if context.number in (None, incident.number)
        for a in incident.checked_in
        if a.resource.agency == context.person.agency
        and (not a.resource.is_person or a.resource.name == context.person.name)
    ]
    waiting = [unit for i, unit in here if unit in (roll.resource for roll in unaccounted(i))]
    ridden = [
        unit
        for i, unit in here
        if context.person.name in i.assignments[unit.key].spoken_for_by and unit in (waiting or [unit])
    ]
    return ridden if len(ridden) == 1 else waiting or [unit for _, unit in here]


def title_of(role: str) -> str:
    return f"{role} supervisor" if is_division(role) else role
