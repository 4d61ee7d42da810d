"""Restates the idioms that send units home. One that has arrived is released, and the rest are cancelled."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise, product

from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.operations.requests import cancellable
from domain.ordering.commands.cancelling import cancellable_requests, places_by_resource
from domain.queries import access
from domain.queries.par import open_par
from handlers.dialogue.context import Context
from handlers.dialogue.grammars import Restated, restates
from handlers.language.clauses import Clause
from handlers.language.parts import Part
from handlers.language.scanner import Unclear
from handlers.messages.wording import listed
from handlers.subjects.ordering.incidents import commanded
from handlers.subjects.units.clauses.naming import NAMES, among, last_named, leaves_a_unit_out

MOST_WAYS = 6
_GROUPS = ("ALL", "REST", "MUTUAL_AID")
_WHO = f"({'|'.join((*NAMES, *_GROUPS))}|REQUEST|LAST)"
_WHICH = "(REQUEST_WORD|VEHICLE|ALL|ANYMORE|COMING|STATUS_GOING|~AGENCY|~MUTUAL_AID|SAID)*"
_LIST = f"{_WHO} {_WHICH} (,? (OBJECT|REQUEST|MUTUAL_AID|REST) {_WHICH})* ((EXCEPT|but) (OBJECT|UNIT|KIND)+)?"
_GO = "(CANCEL|RELEASE)"
_OUTRIGHT = (
    "cancel",
    "cancelled",
    "disregard",
    "never_mind",
    "release",
    "released",
    "releasing",
    "demob",
    "loose",
)
_ALSO_OF_WORK = ("clear", "leave", "return", "back", "off", "down", "go", "can_go", "good_to_go", "go_back")
"""These send a unit home only with a word such as "can" or "send", and may mean back to work."""
_Ways = list[list[str]]


@restates(
    rank=2,
    verb_first=f"(POLITE|WILL|ASK)* {_GO}+ {_LIST} ({_GO}|AWAY|in_service|back_in_service|to_service)* LAST?",
    verb_around=f"(POLITE|WILL|ASK)* LET ({_LIST}|THAT) (,? WILL? ({_GO}|AWAY))+ (KEEP? "
    "(COMING|STATUS)|LAST)?",
    verb_last=f"{_LIST} (,? AND? ~SUBJECT)? (WILL|ALL|free|good|ok|clear|done)* ({_GO}|can_go "
    f"ALL?|good_to_go) (,? ({_GO}|AWAY|ANYMORE))* THAT?",
    order_pulled="(pull|yank) (LAST|REQUEST|DEFINITE REQUEST_WORD)",
    verb_alone=f"{_GO}+ THAT? AWAY*",
    keep=f"KEEP {_LIST} | {_LIST} WILL? KEEP COMING?",
)
def _stand_down(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    incident = commanded(context)
    kept = [part for clause in clauses if clause.name == "keep" for part in clause.all(*NAMES)]
    commands = context.person.coordinates or access.may_command_any(context.county, context.person)
    done: list[Part] = []
    for clause in clauses:
        who, staying = _who(clause)
        if not (commands or (clause.has("UNIT") and clause.has(*_OUTRIGHT, "go_home"))):
            clause.pass_over()
            continue
        changed = any(
            clause.line.parts[index].has("KIND") for index in clause.line.used if index < clause.start
        )
        again = done or (changed and clause.has("THAT") and not clause.has(*_OUTRIGHT))
        if again and not clause.has(*NAMES, *_GROUPS, "REQUEST", "LAST") and clause.ends:
            # The end of "done with the ladder, release it" adds nothing, but "not needed" is the reason.
            if any("need" in part.words for part in clause.parts):
                clause.keep_as_text()
            continue
        if clause.name == "keep" or _only_wants_no_more(clause):
            clause.keep_as_text()
            continue
        ways = [_ways(context, incident, clause, part, [*kept, *staying]) for part in who]
        a_count = any(one.has("to") and two.has("NUM", "COUNTED") for one, two in pairwise(clause.parts))
        alone = len(clause.line.used) == len(clause.span) and not clause.before.has("ASK")
        if alone and clause.has("home", "go_home", *_OUTRIGHT) and not clause.has("need"):
            # The plain reader says why it cannot be done, or ends a move-up.
            ways = [
                way or [[f"release {part.words}"]] * part.has("UNIT")
                for way, part in zip(ways, who, strict=True)
            ]
        repaired = clause.has("STATUS") and any(
            context.county.readiness_of(unit, incident).condition == "out_of_service"
            for part in who
            for unit in part.units
        )
        if a_count or repaired or not (ways and all(ways) and all(chain(*ways))):
            clause.pass_over()
            continue
        done += who
        whole = [[*dict.fromkeys(chain(*way))] for way in islice(product(*ways), MOST_WAYS)]
        if incident and not clause.has(*_OUTRIGHT, "AWAY") and (resting := _resting(context, incident, who)):
            cleared = [f"{unit.label} cleared" for unit in resting]
            question = f"Is {listed(unit.name for unit in resting)} fit for work again, or released?"
            raise Unclear(
                f"Nothing is changed yet. {question}", [("Cleared for work", cleared), ("Release", whole[0])]
            )
        not_yet = (
            "Nobody is released yet." if whole[0][0].startswith("release") else "Nothing is cancelled yet."
        )
        yield Restated(clause.start, whole, _is_meant(incident, clause, who, whole[0]), not_yet=not_yet)


def _who(clause: Clause) -> tuple[list[Part], list[Part]]:
    """Who goes, and who is excepted. "It" is what was named before, or else the last order."""
    named = clause.all(*NAMES, *_GROUPS, "REQUEST", "LAST")
    cut = next((part.start for part in clause.all("EXCEPT", "but")), len(clause.line.scan.words))
    who, staying = [part for part in named if part.start < cut], [part for part in named if part.start > cut]
    who = [part for part in who if part.has(*NAMES) or not part.has("ALL", "LAST")] or who[:1]
    if not who and (clause.opens or clause.has("THAT") or clause.is_led_by("THAT")) and clause.ends:
        who = last_named(clause) or [clause.parts[0].also("LAST")] * (
            clause.has("THAT") and clause.has("CANCEL")
        )
    return who, staying


def _only_wants_no_more(clause: Clause) -> bool:
    """ "We dont need a dozer" cancels nothing, unlike "we dont need the dozer"."""
    unwanted = clause.parts[0].words.endswith(("need", "needing")) and not clause.has("no_longer_need")
    return unwanted and not clause.has("ANYMORE", "DEFINITE", "UNIT", "THAT")


def _resting(context: Context, incident: Incident, who: Sequence[Part]) -> list[Resource]:
    units = (unit for part in who for unit in part.units)
    return [
        u for u in units if context.county.readiness_of(u, incident).condition in ("rehab", "contaminated")
    ]


def _is_meant(incident: Incident | None, clause: Clause, who: Sequence[Part], forms: Sequence[str]) -> bool:
    outright, releases = clause.has(*_OUTRIGHT), forms[0].startswith("release")
    verbs = clause.all("CANCEL", "RELEASE", "AWAY", "can_go", "good_to_go")
    unneeded = any("need" in part.words for part in verbs)
    doubts = (
        not (
            clause.ends
            or clause.next_word.has("before")
            or (outright and who[-1].has("UNIT", "REQUEST", "DEFINITE"))
        ),
        {part.has(*_ALSO_OF_WORK) for part in verbs} == {True}
        and not clause.has("can", "can_go", "free", "LET", "return"),
        {part.has(*_ALSO_OF_WORK) for part in verbs} == {True} and not who[0].has(*NAMES, "MUTUAL_AID"),
        # One that has arrived is not cancelled, and a low number may be a count.
        releases
        and clause.has("CANCEL", "around")
        and not (clause.has("RELEASE", "loose", "home") or unneeded),
        any(part.has("NUM") and (part.number or 0) < 10 for part in who),
        clause.name == "verb_last" and clause.has("WILL") and not unneeded,
        releases
        and not clause.has("release", "released", "demob")
        and incident is not None
        and open_par(incident) is not None,
        # After a withdrawal, "return to service" may mean back to work.
        clause.has("STATUS") and incident is not None and bool(incident.scene.safety_messages),
        # In "the visitors are all released", who is meant came before.
        clause.is_led_by("IS") and not clause.opens,
        clause.is_of_the_past or leaves_a_unit_out(clause),
    )
    return not any(doubts)


def _ways(
    context: Context, incident: Incident | None, clause: Clause, who: Part, kept: Sequence[Part]
) -> _Ways:
    """The plain forms that stand down what one part names. Several ways are a choice."""
    cancels = clause.has("CANCEL", "around", "down", "off", "turn", "pull", "yank") and not clause.has(
        "RELEASE", "loose", "go"
    )
    if who.has("REQUEST") or (incident is None and who.has("UNIT")):
        return [[f"{'cancel' if cancels else 'release'} {who.words}"]]
    if incident is None:
        return []
    if who.has("LAST"):
        return [["cancel that"]] if cancellable_requests(incident) else []
    coming = [*places_by_resource(incident)]
    there = [each.resource for each in incident.active_assignments if each.resource not in coming]
    staying = [unit for part in kept for unit in among(context, part, coming + there)]

    def form(unit: Resource) -> str:
        assigned = unit.key in incident.assignments and incident.assignments[unit.key].active
        released = unit in there or (assigned and clause.has("release", "released", "releasing", "demob"))
        return f"{'release' if released else 'cancel'} {unit.label}"

    if not who.has(*NAMES):
        if cancels or not there or clause.has("COMING", "STATUS_GOING"):
            return [[form(unit) for unit in coming if unit not in staying] if staying else ["cancel all"]]
        but = f" but {', '.join(unit.label for unit in staying)}" if staying else ""
        return [[f"release {'mutual aid' if clause.has('MUTUAL_AID') else 'all'}{but}"]]
    if who.has("KIND") and not (who.needs or cancels):
        teams = [r for r in incident.requests if any(str(t) in (r.order.package or "") for t in who.things)]
        arrived = {each.request for each in incident.active_assignments if each.arrived}
        if any(team.number in arrived for team in teams):
            forms = [f"release request {team.number}" for team in teams if team.live_places]
            return [forms] if who.has("PLURAL") else [[form] for form in forms]
    if who.has("KIND") and not who.agency and (cancels or not among(context, who, there)):
        ordered = any(
            cancellable(incident, each, need) for each in incident.requests for need in who.needs[:1]
        )
        if ordered or not who.needs:
            every = who.has("PLURAL") or clause.has("REQUEST_WORD")
            return [[f"cancel {who.number or ('all' if every else 'the')} {who.noun}"]]
    units = [unit for unit in among(context, who, coming + there) if unit not in staying]
    whole_agency = who.has("AGENCY") and not who.has("KIND")
    if whole_agency and cancels:
        units = [unit for unit in units if unit in coming] or units
    if (whole_agency or who.has("PLURAL") or clause.has("ALL")) and who.number in (None, len(units)):
        return [[*map(form, units)]] if units else []
    return [[form(unit)] for unit in sorted(units, key=lambda unit: unit.agency == incident.agency)]
