"""Restates a loosely worded report of a unit's status, crew or ETA."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import chain, islice, pairwise, product

from domain.model.assignment import Readiness
from domain.model.resources import Resource
from domain.queries import access
from domain.units.commands.reports import PRESENCES, Status
from handlers.dialogue.context import Context
from handlers.dialogue.grammars import Restated, restates
from handlers.language.clauses import Clause
from handlers.language.parts import Part
from handlers.messages.wording import status_words
from handlers.subjects.units.clauses.naming import NAMES, among, last_named, leaves_a_unit_out, prefix_of
from handlers.subjects.units.readers.lookup import assignments_of
from handlers.subjects.units.readers.on_the_road import DELAY

MOST_WAYS = 6
_WHO = "(UNIT|DEFINITE|BARE|AGENCY|NUM|ALL)"
_LIST = f"{_WHO} (AND? (~UNIT|~DEFINITE|~BARE|~NUM|~ALL|~VEHICLE)|, AND? (UNIT|DEFINITE|NUM)|ALL|VEHICLE)*"
_DETAIL = "(CREW|ETA_GIVEN|TIMES)"
_SAID = f"(STATUS|{_DETAIL}) (,? ONLY? (STATUS|{_DETAIL}|SPAN))*"
_DOWN: tuple[Status, ...] = ("out_of_service", "busy")
_QUARTERS = ("quarters", "qtrs", "station", "house", "barn", "hall")
_IMPLIED_BY: dict[Status, tuple[Status, ...]] = {
    "dispatched": ("enroute",),
    "enroute": ("on_scene", "staged"),
    "on_scene": ("staged",),
    "cleared": ("available",),
}
"""Said together with one of those, a status adds nothing."""


@restates(
    rank=4,
    of_units=f"(POLITE|MARK)* {_LIST} (HEARSAY|ONLY|MARK|THAT|done|going|goes|went|placed)* {_SAID} |"
    f" MARK* UNIT , (MARK|THAT)* {_SAID}",
    expected=f"{_LIST} WILL? (SPAN|CLOCK) | {_LIST} WILL (STATUS|COMING)? (SPAN|NUM|CLOCK|ETA_GIVEN)",
    there_by=f"({_LIST})? WILL? (STATUS_THERE|there|here) (by|around|about) CLOCK",
    staffed=f"{_LIST} HAVE NUM | ONLY? NUM on (UNIT|DEFINITE) |"
    f" CREW_OF (UNIT|DEFINITE) (WILL|HEARSAY|CORRECT)* NUM (, {_DETAIL})* | (WE|HAVE) ONLY? NUM ETA_GIVEN?",
    status_first=f"STATUS+ (~:|~with|~in|~FILLER|~IS)* ~UNIT (,? ITEM)* {_DETAIL}* |"
    f" STATUS+ SIZE_UP? (with|in|on|for) (DEFINITE|UNIT) {_DETAIL}* |"
    f" WILL? ({_DETAIL}|SPAN) (on|for) {_WHO} {_DETAIL}*",
    unnamed=f"(MARK|ONLY)* {_SAID} | WILL? (ETA_GIVEN|SPAN) (, {_DETAIL})*",
    likewise="(UNIT|DEFINITE) ~ALSO",
)
def _reports(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    line, statuses, said = clauses[0].line, list[Status](), dict[Resource, list[Status]]()
    for clause in clauses:
        statuses = statuses if clause.name == "likewise" else _statuses(clause)
        details = _details(clause, statuses)
        if clause.has("WILL") or clause.before.has("WILL") or clause.name == "there_by":
            statuses, details = [], details * details.startswith(" eta")
        # As in "tell Engine 21 ..." and "get the engine fixed".
        wished = clause.before.has("KEEP", "LET", "ASK") and not clause.opens and "eta" not in details
        # As the end of "release Engine 21, put them back in service".
        told_twice = (
            not clause.has(*NAMES)
            and statuses == ["available"]
            and any(line.parts[i].has("RELEASE", "CANCEL") for i in line.used if i < clause.start)
        )
        if told_twice:
            continue
        wished = wished or (
            clause.name == "status_first" and clause.parts[-1].has("SUBJECT") and clause.next_word.has("IS")
        )
        if wished or not (statuses or details):
            clause.keep_as_text()
            continue
        groups = _units(context, clause, statuses)
        # With an offer open, "Brush 11 with 3" answers it.
        if not groups or (not statuses and _is_offered(context, groups[0][0])):
            clause.pass_over()
            continue
        since = _since(context, clause) if statuses else ""
        meant = _is_meant(context, clause, groups[0], statuses)
        if not (meant or clause.has(*NAMES)) and len(line.used) > len(clause.span):
            clause.keep_as_text()  # as in "cows on the road, Brush 31 eta 20"
            continue
        # Two statuses for one unit leave it in doubt which is true now.
        line.doubted |= any(said.setdefault(unit, statuses) != statuses for unit in groups[0] if statuses)
        details += since
        details += _until(clause) if statuses and statuses[0] in _DOWN else ""
        ways = [
            [_form(context, clause, unit, status, details) for unit in units]
            for units, status in product(groups, list[Status | None](statuses) or [None])
        ]
        sure = meant and not leaves_a_unit_out(clause) and not _may_be_no_eta(clause)
        with_remark = ", {}" if statuses and not ways[0][-1].startswith("release") else ""
        yield Restated(
            clause.start,
            ways,
            sure,
            with_remark,
            safe_in_talk=clause.has("UNIT") or context.replying_to is not None,
        )
        line.doubted |= bool(line.unread("CREW", "ETA_GIVEN", "TIMES"))


def _may_be_no_eta(clause: Clause) -> bool:
    """A bare span among words that are not understood may be a delay, or how long something takes."""
    line, spans = clause.line, clause.all("SPAN")
    if not spans or clause.after.has("AGO") or any(part.words.endswith(("out", "away")) for part in spans):
        return False
    if clause.has("ETA_GIVEN", "WILL", "STATUS_DOWN") or clause.before.has("WILL"):
        return False
    unknown = any(
        at < clause.start and at not in line.used and p.has("WORD") for at, p in enumerate(line.parts)
    )
    return line.scan.finds(DELAY, 0) or (unknown and not clause.has("STATUS", *NAMES))


def _is_offered(context: Context, unit: Resource) -> bool:
    requests = context.county.working_requests()
    return any(offer.resource == unit for _, request in requests for offer in request.pending_offers)


def _statuses(clause: Clause) -> list[Status]:
    """More than one is a question, with the last said first."""
    parts = clause.all("STATUS")
    parts = [part for part in parts if not part.has("unavailable")] or parts
    found = [
        part.status for part in [each for each in parts if not each.has("BRIEF")] or parts if part.status
    ]
    return [each for each in dict.fromkeys(reversed(found)) if {*found}.isdisjoint(_IMPLIED_BY.get(each, ()))]


def _details(clause: Clause, statuses: Sequence[Status]) -> str:
    crews = clause.all("CREW", "TIMES") or clause.all("NUM")[-1:] * (clause.name == "staffed")
    etas = [f" {part.words}" for part in clause.all("ETA_GIVEN")]
    times = clause.all("SPAN", "CLOCK") or clause.all("NUM")[-1:] * (clause.name == "expected")
    if not (clause.after.has("AGO") or (statuses and statuses[0] in _DOWN)):
        etas += [f" eta {part.number or part.words}" for part in times]
    return "".join(etas[:1]) + "".join(f" with {part.number}" for part in crews[:1])


def _since(context: Context, clause: Clause) -> str:
    """ "Arrived 5 minutes ago" is in the past, and still true."""
    line, last = clause.line, clause.parts[-1]
    if not (last.has("SPAN") and line.at(clause.end).has("ago")):
        return ""
    line.used.add(clause.end)
    return f', "since {context.view.time(context.now - timedelta(minutes=last.number or 0))}"'


def _until(clause: Clause) -> str:
    line = clause.line
    for start in line.unread("until", "till", "til"):
        if start >= clause.end:
            end = line.sentence(start).stop
            line.used |= {*range(start, end)}
            return f" {line.text(start, end)}"
    return ""


def _names(clause: Clause) -> list[Part]:
    """A number in a clause about a crew or an ETA is that, and no call sign."""
    parts = [part for part in clause.all(*NAMES) if not part.has("SMALL", "STATUS", "CREW_OF")]
    if clause.name in ("staffed", "expected") and not clause.has("SPAN", "CLOCK") and clause.all("NUM"):
        parts.remove(clause.all("NUM")[-1])
    parts = [part for part in parts if part.has("UNIT", "KIND", "NUM")] or parts
    return parts or ([] if clause.is_led_by("WE") or clause.has("WE") else last_named(clause))


def _units(context: Context, clause: Clause, statuses: Sequence[Status]) -> list[list[Resource]]:
    """Each group of units that it could be about. There is none if it is no report."""
    names, choices = _names(clause), list[list[list[Resource]]]()
    if not any(part.has("UNIT", "KIND", "NUM") for part in names) and _is_a_size_up(context, clause):
        return []
    for part in list[Part | None](names) or [None]:
        fitting = _fitting(context, part, statuses)
        if part and part.has("NUM") and choices:
            # In "Brush 31 and 32", the second is a brush truck too.
            fitting = [unit for unit in fitting if prefix_of(unit) == prefix_of(choices[-1][0][0])] or fitting
        if not fitting or (part and part.has("NUM") and not (choices or clause.opens)):
            return []
        all_of_them = part.has("PLURAL") and part.number in (None, len(fitting)) if part else False
        if all_of_them or (clause.has("ALL") and len(names) < 2):
            choices.append([fitting])
        else:
            together = part is None or not part.has("UNIT", "KIND", "NUM")
            choices.append([[unit] for unit in fitting] + [fitting] * (together and len(fitting) > 1))
    return [[*chain(*choice)] for choice in islice(product(*choices), MOST_WAYS)]


def _is_a_size_up(context: Context, clause: Clause) -> bool:
    """A commander's "on scene" among other words is about nobody in particular."""
    beside = len(clause.line.used) > len(clause.span) or bool(clause.line.unread("WORD"))
    return beside and access.may_command_any(context.county, context.person)


def _fitting(context: Context, part: Part | None, statuses: Sequence[Status]) -> list[Resource]:
    """The sender's own come first, and of those the ones for which it would be news."""
    county, agency = context.county, context.person.agency
    assigned = [each.resource for incident in county.open_incidents for each in incident.active_assignments]
    own = [unit.resource for unit in context.plan.units_by_agency.get(agency, ())]
    going = [
        unit
        for unit in assigned
        if unit.agency == agency and (unit in own or unit.name == context.person.name)
    ]
    if part and part.has("UNIT"):
        return among(context, part, own) or among(context, part, assigned) or [*part.units]
    others = assigned if part and access.may_command_any(county, context.person) else []
    if statuses and statuses[0] not in PRESENCES:
        down = (
            [unit for unit in own if _would_change(context, unit, statuses)]
            if statuses[0] == "available"
            else []
        )
        pools = [own, others] if part else [going, down, own * (len(own) == 1)]
    else:
        pools = [going + others, own * (bool(part) and not statuses)]
    fitting = next(filter(None, (among(context, part, pool) if part else pool for pool in pools)), [])
    return [unit for unit in fitting if _would_change(context, unit, statuses)] or fitting


def _would_change(context: Context, unit: Resource, statuses: Sequence[Status]) -> bool:
    if statuses and statuses[0] not in PRESENCES:
        return statuses[0] != "available" or context.county.readiness_of(unit) != Readiness()
    held = (assignment for _, assignment in assignments_of(context, unit))
    return any(not each.arrived and (not statuses or each.presence != statuses[0]) for each in held)


def _form(context: Context, clause: Clause, unit: Resource, status: Status | None, details: str) -> str:
    name = unit.name if unit.is_person else unit.label
    theirs = any(
        access.may_command(context.person, incident) for incident, _ in assignments_of(context, unit)
    )
    ready = context.county.readiness_of(unit).condition == "ready"
    # From its commander, "put Engine 21 back in service" sends it home.
    if status == "available" and theirs and ready and clause.has("put", "can", "place", "clear"):
        return f"release {name}"
    if status == "available" and any(part.words.endswith(_QUARTERS) for part in clause.all("STATUS")):
        return f"{name} in quarters{details}"
    words = "status 2" if status == "occupied" else status_words(status or "")
    return f"{name} {words}".strip() + details


def _is_meant(
    context: Context, clause: Clause, units: Sequence[Resource], statuses: Sequence[Status]
) -> bool:
    """Not where it may be said of something else, as in "the deputy is on scene"."""
    status = statuses[0] if statuses else None
    held = any(assignments_of(context, unit) for unit in units)
    pronoun = clause.is_led_by("WE", "THAT") or clause.has("WE", "THAT")
    named = clause.has("UNIT", "DEFINITE")
    if clause.is_of_the_past or (status in PRESENCES and not held and not clause.has("UNIT")):
        return False
    if {part.has("BRIEF") for part in clause.all("STATUS")} == {True}:
        # Of a unit at an incident, "out", "up" and "clear" have other meanings.
        return (status == "on_scene" or not held) and (
            named or pronoun or clause.has("NUM", "BARE") or bool(last_named(clause))
        )
    if clause.parts[-1].has("SPAN", "NUM") and not (clause.closes or clause.after.has("ago")):
        return False
    if status == "enroute" and any(one.has("in") and two.has("SPAN") for one, two in pairwise(clause.parts)):
        return False  # "rolling in 5" is not rolling yet
    if named:
        return True
    apart = clause.opens or pronoun or (status in (None, "dispatched", *_DOWN) and not clause.is_led_by("IS"))
    return apart and (
        clause.closes or pronoun or not clause.next_word.has("IS", "WORD") or bool(last_named(clause))
    )
