"""Restates the idioms that send units home. One that has arrived is released, and the rest are cancelled."""

from collections.abc import Iterator
from itertools import chain, product

from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.operations.requests import cancellable
from domain.ordering.commands.cancelling import cancellable_requests, places_by_resource
from domain.queries import access
from handlers.dialogue.clauses import Clause, Restated, restates
from handlers.dialogue.context import Context
from handlers.language.parts import Part
from handlers.subjects.ordering.clauses.incidents import commanded
from handlers.subjects.units.clauses import NAMES, among, last_named

_WHO_TAGS = (*NAMES, "ALL", "REST", "MUTUAL_AID", "REQUEST", "LAST")
_WHO = f"({'|'.join(_WHO_TAGS)})"
_STILL = "(REQUEST_WORD|VEHICLE|ALL|ANYMORE|COMING|enroute|en_route|responding|inbound|on_the_way)*"
_LIST = f"{_WHO} {_STILL} (,? (OBJECT|REQUEST|MUTUAL_AID|REST) {_STILL})* ((EXCEPT|but) (UNIT|KIND)+)?"
_GO = "(CANCEL|RELEASE)"
_GONE = f"(,? ({_GO}|AWAY|STATUS))*"
_Ways = list[list[str]]


@restates(
    rank=2,
    applies=lambda context: access.may_command_any(context.county, context.person),
    verb_first=f"(POLITE|WILL|ASK)* {_GO}+ {_LIST} ({_GO}|AWAY)*",
    verb_around=f"(POLITE|WILL|ASK)* LET ({_LIST}|THAT) (,? WILL? ({_GO}|AWAY))+ {_GONE}",
    verb_last=f"{_LIST} (WILL|free|good|ok|clear)* ({_GO}|can_go|good_to_go) ({_GO}|AWAY|ANYMORE)* (AND "
    f"{_GO})*",
    verb_alone=f"{_GO}+ THAT? AWAY*",
    keep=f"KEEP {_LIST} | {_LIST} WILL? KEEP COMING?",
)
def _stand_down(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    incident, line = commanded(context), clauses[0].line
    kept = [part for clause in clauses if clause.name == "keep" for part in clause.all(*NAMES)]
    done: list[Part] = []
    for clause in clauses:
        if clause.name == "keep":
            line.keep_as_text(clause)
            continue
        named = [p for p in clause.all(*_WHO_TAGS) if not p.has("SMALL") or p.has("MUTUAL_AID", "ALL")]
        cut = next((part.start for part in clause.all("EXCEPT", "but")), len(line.scan.words))
        who, staying = [p for p in named if p.start < cut], [p for p in named if p.start > cut]
        who = [p for p in who if not p.has("ALL") or p.has("KIND")] or who[:1]
        who = who or _unnamed(clause)
        needless = clause.parts[0].words.endswith(("need", "needing")) and not clause.has(
            "ANYMORE", "DEFINITE", "UNIT"
        )
        ways = [_ways(context, incident, clause, part, [*kept, *staying]) for part in who if part not in done]
        if not who or not all(ways) or (needless and not clause.has("no_longer_need")):
            line.keep_as_text(clause)
            line.doubted = line.doubted or bool(who and clause.has("cancel", "release") and not needless)
            continue
        done += who
        if ways:
            whole = [[*dict.fromkeys(chain(*way))] for way in product(*ways)]
            yield Restated(clause.start, whole, _is_meant(incident, clause, who, whole[0]))


def _unnamed(clause: Clause) -> list[Part]:
    """ "Release it" is what was named before, and a bare "scratch that" is the last order."""
    if not (clause.opens or clause.has("THAT")) or not clause.closes:
        return []
    if earlier := last_named(clause):
        return earlier
    return [clause.parts[0].also("LAST")] if clause.has("THAT") and clause.has("CANCEL") else []


def _is_meant(incident: Incident | None, clause: Clause, who: list[Part], forms: list[str]) -> bool:
    """Not where the words are as often said of work, as in "cut Engine 21 a line" or "Engine 21 clear"."""
    plain = clause.has(
        "cancel", "release", "released", "disregard", "demob", "never_mind", "loose", "cancelled"
    )
    vague = all(
        part.has("clear", "leave", "back", "off", "down", "go", "can_go", "good_to_go")
        for part in clause.all("CANCEL", "RELEASE", "AWAY", "can_go", "good_to_go")
    )
    permitted = clause.has("can", "can_go", "free", "let", "letting", "stand", "turn", "call", "send", "wave")
    arrived = clause.has("CANCEL") and not clause.has("RELEASE", "LET") and forms[0].startswith("release")
    needless = any("need" in part.words for part in clause.all("CANCEL"))
    return (
        (
            plain
            or clause.closes
            or clause.after.has("SIZE_UP", "NOT", "YES")
            or clause.line.at(clause.end).has("WE", "THAT")
        )
        and (permitted or not vague)
        and not any(part.has("NUM") and (part.number or 0) < 10 for part in who)
        and (needless or not arrived)
        and not (clause.has("WILL") and clause.name == "verb_last" and not needless)
    )


def _ways(context: Context, incident: Incident | None, clause: Clause, who: Part, kept: list[Part]) -> _Ways:
    """The plain forms that stand down what one part names. Several ways are a choice."""
    cancels = not clause.has("RELEASE", "loose", "go", "can_go") and (
        clause.has("CANCEL", "around", "down", "off") or clause.has("turn")
    )
    if incident is None:
        return [[f"{'cancel' if cancels else 'release'} {who.words}"]] if who.has("UNIT") else []
    coming = places_by_resource(incident)
    there = [a.resource for a in incident.active_assignments if a.resource not in coming]
    known = [*coming, *there]
    staying = [unit for part in kept for unit in among(context, part, known)]

    def form(unit: Resource) -> str:
        asked = unit.key not in incident.assignments or not incident.assignments[unit.key].active
        released = unit not in coming or (clause.has("release", "released", "demob") and not asked)
        return f"{'release' if released else 'cancel'} {unit.label}"

    if who.has("LAST"):
        return [["cancel that"]] if cancellable_requests(incident) else []
    if who.has("REQUEST"):
        return [[f"{'cancel' if cancels else 'release'} {who.words}"]]
    if who.has("MUTUAL_AID", "REST", "ALL") and not who.has("KIND"):
        cancels = cancels or not there
        if cancels and not staying:
            return [["cancel all"]]
        if cancels:
            return [[form(unit) for unit in coming if unit not in staying]]
        group = "mutual aid" if who.has("MUTUAL_AID") else "all"
        return [[f"release {group}" + " but " * bool(staying) + ", ".join(unit.label for unit in staying)]]
    if who.has("KIND") and not who.agency and (cancels or not among(context, who, there)):
        wanted = [r for r in incident.requests for need in who.needs[:1] if cancellable(incident, r, need)]
        if wanted or not who.needs:
            count = who.number or ("all" if who.has("PLURAL") else "the")
            return [[f"cancel {count} {who.noun}"]]
    units = [unit for unit in among(context, who, known) if unit not in staying]
    if who.has("AGENCY") and not who.has("KIND") and cancels:
        units = [unit for unit in units if unit in coming] or units
    several = who.has("PLURAL") or (who.has("AGENCY") and not who.has("KIND")) or clause.has("ALL")
    if several and (who.number or len(units)) == len(units):
        return [[*map(form, units)]] if units else []
    units.sort(key=lambda unit: unit.agency == incident.agency)
    return [[form(unit)] for unit in units]
