"""Restates loosely worded status reports, and finds the units that a part of a line names."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import product

from domain.model.resources import Resource
from domain.queries import access
from domain.units.commands.reports import PRESENCES, Status
from handlers.dialogue.clauses import Clause, Restated, restates
from handlers.dialogue.context import Context
from handlers.language.parts import Part
from handlers.language.words import plain_words
from handlers.messages.wording import status_words
from handlers.subjects.units.readers.lookup import assignments_of

NAMES = ("UNIT", "KIND", "AGENCY", "NUM")
_WHO = "(UNIT|DEFINITE|BARE|AGENCY|NUM|ALL)"
_LIST = f"{_WHO} (,? {_WHO}|VEHICLE)*"
_DETAIL = "(CREW|ETA_GIVEN)"
_SAID = f"(STATUS|{_DETAIL}) (,? ONLY? (STATUS|{_DETAIL}|SPAN))*"
_DOWN: tuple[Status, ...] = ("out_of_service", "busy")


def among(context: Context, part: Part, units: Sequence[Resource]) -> list[Resource]:
    """Those of them that it could name."""
    units = [unit for unit in dict.fromkeys(units) if part.agency in (None, unit.agency)]
    if part.has("UNIT"):
        return [unit for unit in units if unit in part.units]
    if part.has("NUM"):
        return [unit for unit in units if plain_words(unit.name)[-1:] == (str(part.number),)]
    if not part.has("KIND"):
        return units
    if part.noun.removesuffix("s") == "truck":
        return [unit for unit in units if unit.kind == "aerial"] or units
    fitting = [unit for unit in units if any(context.plan.suits(unit, need) for need in part.needs)]
    # A brush truck is an engine too, but is not what "the engine" means beside one that is called so.
    return [unit for unit in fitting if part.noun.startswith(unit.name.split()[0].casefold())] or fitting


def last_named(clause: Clause) -> list[Part]:
    """What "it" means: the unit that the line named last before this clause."""
    line = clause.line
    for index in reversed(range(clause.start)):
        if line.parts[index].has("UNIT", "DEFINITE"):
            line.harmless.add(index)
            return [line.parts[index]]
    return []


@restates(
    rank=4,
    of_units=f"(POLITE|MARK)* {_LIST} (HEARSAY|ONLY|MARK|,|THAT)* {_SAID} | {_LIST} WILL? (SPAN|CLOCK) | "
    f"{_LIST} WILL (STATUS|COMING)? (SPAN|NUM|CLOCK|ETA_GIVEN) | {_LIST} (HAVE NUM|MARK? TIMES)",
    status_first=f"STATUS+ UNIT (,? OBJECT)* {_DETAIL}* | (CREW|ETA_GIVEN) (on|for) {_WHO} {_DETAIL}*",
    aboard="ONLY? NUM on (UNIT|DEFINITE)",
    unnamed=f"(MARK|ONLY)* {_SAID} | WILL ETA_GIVEN | SPAN",
    likewise="(UNIT|DEFINITE) ALSO",
)
def _reports(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    last: list[Status] = []
    reported, said = False, dict[Resource, list[Status]]()
    for clause in clauses:
        statuses = last if clause.name == "likewise" else _statuses(clause)
        details = _details(clause)
        if "WILL" in clause.before.tags | {
            t for part in clause.parts for t in part.tags
        } and not details.startswith(" eta"):
            statuses, details = [], ""
        elif clause.has("WILL") or clause.before.has("WILL"):
            statuses = []
        choices = _units(context, clause, statuses) if statuses or details else []
        if not (statuses or details) or clause.before.has("KEEP"):
            clause.line.keep_as_text(clause)
            continue
        if not choices:
            clause.line.pass_over(clause)
            continue
        # Two statuses for one unit leave it in doubt which is true now.
        clause.line.doubted |= any(
            said.setdefault(unit, statuses) != statuses for unit in choices[0] if statuses
        )
        last, reported = statuses, True
        details += _since(context, clause, statuses)
        until = _until(clause) if statuses and statuses[0] in _DOWN else ""
        ways = [
            [form for unit in units for form in _forms(context, clause, unit, status, details + until)]
            for units, status in product(choices, list[Status | None](statuses) or [None])
        ]
        sure = _is_meant(context, clause, choices[0], statuses)
        with_remark = ", {}" if statuses and not ways[0][-1].startswith("release") else ""
        yield Restated(clause.start, ways, sure, with_remark, safe_in_talk=clause.has("UNIT"))
    line = clauses[0].line
    line.doubted = line.doubted or bool(reported and line.unread("CREW", "ETA_GIVEN"))
    # Another unit, of which something is said that was not understood.
    for index in line.unread("UNIT"):
        remark = [line.parts[i] for i in line.sentence(index) if i not in line.used]
        stopped = any(part.has("NOT", "WILL", "MAYBE", "PAST") for part in remark)
        if (
            last
            and index not in line.harmless
            and not stopped
            and line.at(index - 1).has(",", "AND", "STATUS")
        ):
            line.doubted = True


def _statuses(clause: Clause) -> list[Status]:
    """More than one is a question."""
    parts = clause.all("STATUS")
    found = [
        *dict.fromkeys(
            part.status for part in [p for p in parts if not p.has("BRIEF")] or parts if part.status
        )
    ]
    for lesser, greater in (
        ("enroute", "on_scene"),
        ("on_scene", "staged"),
        ("cleared", "available"),
        ("dispatched", "enroute"),
    ):
        if lesser in found and greater in found:
            found.remove(lesser)
    return found[::-1]


def _details(clause: Clause) -> str:
    crew = [f" with {part.number}" for part in clause.all("CREW", "TIMES")]
    if clause.name == "aboard" or (clause.has("HAVE") and clause.parts[-1].has("NUM")):
        crew = [f" with {clause.all('NUM')[-1].number}"]
    last = clause.parts[-1]
    timed = last.has("SPAN", "CLOCK") or (last.has("NUM") and clause.has("WILL"))
    eta = [f" {part.words}" for part in clause.all("ETA_GIVEN")]
    if timed and not (clause.after.has("AGO") or _statuses(clause)[:1] in (["out_of_service"], ["busy"])):
        eta.append(f" eta {last.number or last.words}")
    return "".join(eta[:1] + crew[:1])


def _since(context: Context, clause: Clause, statuses: list[Status]) -> str:
    """ "Arrived 5 minutes ago" is in the past, and still true."""
    line, last = clause.line, clause.parts[-1]
    if not (statuses and last.has("SPAN") and line.at(clause.end).has("ago")):
        return ""
    line.used.add(clause.end)
    return f', "since {context.view.time(context.now - timedelta(minutes=last.number or 0))}"'


def _until(clause: Clause) -> str:
    line = clause.line
    start = next((i for i in line.unread("until", "till", "til") if i >= clause.end), None)
    if start is None:
        return ""
    end = line.sentence(start).stop
    line.used |= {*range(start, end)}
    return f" {line.text(start, end)}"


def _units(context: Context, clause: Clause, statuses: list[Status]) -> list[list[Resource]]:
    """Each group of units that it could be about. None of them, if it is no report."""
    parts = [p for p in clause.all(*NAMES) if not p.has("SMALL", "STATUS")]
    if clause.name == "aboard":
        parts = parts[1:]
    elif clause.has("HAVE", "WILL") and clause.parts[-1].has("NUM"):
        parts = parts[:-1]
    parts = [part for part in parts if not part.has("AGENCY") or part.has("KIND")] or parts
    if not parts and not clause.is_led_by("WE"):
        parts = last_named(clause)
    person, groups = context.person, list[list[list[Resource]]]()
    assigned = [a.resource for i in context.county.open_incidents for a in i.active_assignments]
    own = [unit.resource for unit in context.plan.units if unit.agency == person.agency]
    placing = not statuses or statuses[0] in PRESENCES
    commands = access.may_command_any(context.county, person)
    for part in list[Part | None](parts) or [None]:
        if part and part.has("UNIT"):
            preferred = [unit for unit in part.units if unit in own] or [
                u for u in part.units if u in assigned
            ]
            fitting = list(part.units) if len(part.units) == 1 else preferred or list(part.units)
        else:
            pools = (
                [[u for u in assigned if u in own or (commands and part)]]
                if placing
                else [own, assigned * commands]
            )
            if not part and not placing:
                pools.insert(0, [unit for unit in assigned if unit in own])
            fitting = next(filter(None, (among(context, part, pool) if part else pool for pool in pools)), [])
            fitting = [unit for unit in fitting if _would_change(context, unit, statuses)] or fitting
            fitting = _like_the_last(groups, fitting) if part and part.has("NUM") else fitting
        # A commander's "on scene" before a size-up is about nobody in particular.
        beside = len(clause.line.used) > len(clause.span) or clause.line.unread("WORD")
        if not fitting or (
            commands
            and beside
            and not clause.has("UNIT", "KIND", "NUM")
            and not parts[:1] == last_named(clause)[:1] != []
        ):
            return []
        if part is None and not any(unit in assigned for unit in fitting) and len(fitting) > 1:
            return []
        every = (clause.has("ALL") and (part is None or len(parts) == 1)) or (part and part.has("PLURAL"))
        groups.append(
            [fitting]
            if every
            else [[unit] for unit in fitting] + [fitting] * (part is None and len(fitting) > 1)
        )
    return [[unit for units in choice for unit in units] for choice in product(*groups)][:6]


def _like_the_last(groups: list[list[list[Resource]]], fitting: list[Resource]) -> list[Resource]:
    """In "Brush 31 and 32", the second is a brush truck too."""
    prefix = groups[-1][0][0].name.split()[0] if groups else ""
    return [unit for unit in fitting if unit.name.split()[0] == prefix] or fitting


def _would_change(context: Context, unit: Resource, statuses: list[Status]) -> bool:
    held = [assignment for _, assignment in assignments_of(context, unit)]
    if statuses[:1] == ["available"]:
        readiness = context.county.readiness_of(unit)
        return readiness.busy or readiness.condition != "ready"
    if statuses and statuses[0] not in PRESENCES:
        return True
    return any(not each.arrived and (not statuses or each.presence != statuses[0]) for each in held)


def _forms(
    context: Context, clause: Clause, unit: Resource, status: Status | None, details: str
) -> list[str]:
    name = unit.name if unit.is_person else unit.label
    theirs = any(
        access.may_command(context.person, incident) for incident, _ in assignments_of(context, unit)
    )
    ready = context.county.readiness_of(unit).condition == "ready"
    # From its commander, "put Engine 21 back in service" sends it home.
    if status == "available" and theirs and ready and clause.has("put", "can", "place", "clear"):
        return [f"release {name}"]
    return [f"{name} {status_words(status) if status else ''}{details}".replace("  ", " ")]


def _is_meant(context: Context, clause: Clause, units: list[Resource], statuses: list[Status]) -> bool:
    """Not where it may be said of something else, as in "the deputy is on scene" or "tell Engine 21 ..."."""
    named = clause.has("UNIT", "DEFINITE") and clause.name != "aboard"
    pronoun = clause.is_led_by("WE", "THAT") or clause.has("THAT", "WE")
    status = statuses[0] if statuses else None
    held = any(assignments_of(context, unit) for unit in units)
    if (
        clause.before.has("LET", "ASK")
        and not clause.opens
        and not clause.parts[-1].has("CLOCK", "SPAN", "ETA_GIVEN")
        and not clause.before.has("MARK")
    ):
        return False
    # Of a unit at an incident, "out", "up" and "clear" have other meanings.
    brief = {part.has("BRIEF") for part in clause.all("STATUS")} == {True}
    if brief and ((held and status != "on_scene") or not (named or pronoun or clause.has("NUM", "BARE"))):
        return False
    if status in PRESENCES and not held and not clause.has("UNIT"):
        return False
    if clause.parts[-1].has("SPAN") and not clause.closes and not clause.after.has("ago"):
        return False
    if named or clause.name == "aboard":
        return True
    apart = clause.opens or pronoun or (not clause.is_led_by("IS") and (not statuses or status in _DOWN))
    return apart and (
        clause.closes
        or pronoun
        or not clause.line.at(clause.end).has("IS", "WORD")
        or bool(last_named(clause))
    )
