"""Restates an answer to an offer, whole or in part, from the agency or on its behalf."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from domain.model.resources import Resource
from handlers.dialogue.clauses import Clause, Line, Restated, restates
from handlers.dialogue.context import Context
from handlers.language.parts import Part
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.clauses import among

_WHAT = "(UNIT|KIND|NUM|ALL|LAST|REQUEST)"
_LIST = f"{_WHAT} (,? OBJECT|ALL|REQUEST_WORD|VEHICLE)*"
_BY = "(AGENCY (,? HEARSAY|,)*)?"
_YES = "(WILL|can)* (YES|GIVE|STATUS_GOING)"
_NO = "(WILL* (NO|EXCUSE|STATUS_DOWN|FAULT)|NOT (WILL|able)* (GIVE|YES|STATUS_GOING)+|cant|cannot|can_not)"
_NO_REASON = ("AGENCY", "HEARSAY", "decline", "declines", "declined")
_DETAILS = ("CREW", "ETA_GIVEN", "SPAN")


def _may_answer(context: Context) -> bool:
    requests = context.county.working_requests() if context.person.coordinates else ()
    return any(request.pending_offers for _, request in requests) or answering.is_being_asked(context)


@dataclass
class _Answer:
    """All that a line says for one agency."""

    offered: list[Resource]
    clauses: list[Clause] = field(default_factory=list)
    going: list[list[Resource]] = field(default_factory=list)
    """For each name that it gives, the units which that could be."""
    staying: list[Resource] = field(default_factory=list)
    yes: bool = False
    no: bool = False
    sure: bool = True

    def said(self, *names: str) -> list[Clause]:
        return [clause for clause in self.clauses if clause.name in names]


@restates(
    rank=1,
    applies=_may_answer,
    no=f"{_BY} ({_NO})+ ({_LIST})? | {_BY} {_LIST} ({_NO}|KEEP|NOT)+ AWAY? | "
    f"{_BY} (ASK|WILL)* (NOT|EXCEPT|KEEP|but_not) {_LIST} (AWAY|STATUS)? | (MARK|LET) AGENCY {_NO}",
    swap=f"{_BY} (WILL|can)* (CORRECT|GIVE) {_WHAT} (for|with) {_WHAT} |"
    f" {_BY} ({_YES})* {_WHAT} INSTEAD_OF {_WHAT}",
    yes=f"{_BY} (ONLY? {_YES})+ ONLY? ({_LIST} (ONLY|INSTEAD)?)? |"
    f" {_BY} ONLY? {_LIST} (WILL? (YES|STATUS_GOING|available|ONLY|INSTEAD|GIVE))+ | {_BY} ONLY {_LIST} |"
    " (MARK|LET) AGENCY COUNT? YES",
    named=f"{_BY} {_LIST}",
    so="SO",
    details="(WILL|ONLY)* (CREW|ETA_GIVEN|SPAN) (,? (CREW|ETA_GIVEN|SPAN))*",
)
def _answers(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    line, answers = clauses[0].line, dict[str | None, _Answer]()
    for clause in clauses:
        agency = _whose(context, clause)
        groups = answering.open_offers(context, agency) if agency or not context.person.coordinates else []
        if groups:
            offered = [offer.resource for group in groups for offer in group.offers]
            _take(context, clause, answers.setdefault(agency, _Answer(offered)))
        else:
            line.pass_over(clause)
    for agency, answer in answers.items():
        if restated := _restated(context, line, agency, answer, several=len(answers) > 1):
            yield restated
        else:
            for clause in answer.clauses:
                line.pass_over(clause)


def _whose(context: Context, clause: Clause) -> str | None:
    """A coordinator answers for the agency that the clause names, or else the last one named before it."""
    if not context.person.coordinates:
        return None
    parts = clause.line.parts
    for part in (*clause.parts, *reversed(parts[: clause.start]), *parts[clause.end :]):
        agencies = {part.agency} if part.agency else {unit.agency for unit in part.units}
        if len(agencies) == 1 and not part.has("SMALL"):
            return agencies.pop()
    return None


def _take(context: Context, clause: Clause, answer: _Answer) -> None:
    agency = answer.offered[0].agency
    theirs = [unit.resource for unit in context.plan.units if unit.agency == agency]
    parts = [part for part in clause.all("UNIT", "KIND", "NUM") if not part.has("SMALL", "PEOPLE")]
    # In "one driver", the number counts something else.
    if parts and parts[-1].has("SUBJECT") and parts[-1].has("NUM") and clause.after.has("WORD"):
        clause.line.keep_as_text(clause)
        return
    named = [_units(context, part, answer.offered, theirs) for part in parts]
    if clause.name == "named" and not (clause.opens and clause.closes):
        # A unit among other words is only spoken of.
        clause.line.keep_as_text(clause)
        answer.sure = answer.sure and not any(
            set(units) & set(answer.offered) for units in named if len(answer.offered) > 1
        )
        return
    if clause.name == "yes" and not (named or clause.has("YES", "STATUS_GOING", "ALL", "LAST")):
        offers = clause.has("can", "WILL") or clause.is_led_by("can") or clause.parts[0].words.endswith("ing")
        if not (offers and clause.closes):
            clause.line.keep_as_text(clause)
            return
    if clause.name != "so" and not named and clause.has("GIVE") and clause.after.has("NUM"):
        answer.sure = False
    if clause.parts[-1].has("cant", "cannot", "can_not") and clause.line.at(clause.end).has(
        "WORD", "HEARSAY", "ASK"
    ):
        clause.line.keep_as_text(clause)
        return
    answer.clauses.append(clause)
    if clause.name == "no":
        answer.staying += [unit for units in named for unit in units]
        answer.no = answer.no or not named
    elif clause.name == "swap":
        answer.going += [units for units in named if not set(units) & set(answer.offered)]
        answer.sure = answer.sure and len(answer.going) == 1
    elif clause.name in ("yes", "named"):
        answer.going += named
        answer.yes = answer.yes or clause.name == "yes" or clause.has("ALL") or bool(named)
        answer.sure = answer.sure and all(named) and (clause.name == "yes" or not clause.has("NUM"))


def _units(context: Context, part: Part, offered: list[Resource], theirs: list[Resource]) -> list[Resource]:
    """A number is a call sign's, or else a count of what was offered."""
    if part.has("UNIT"):
        return [unit for unit in part.units if unit in theirs]
    if part.has("NUM") and (part.number or 0) <= len(offered):
        return offered
    fitting = among(context, part, offered)
    like = [unit for unit in among(context, part, theirs) if part.has("KIND") or _is_like(unit, offered)]
    return fitting or like


def _is_like(unit: Resource, offered: list[Resource]) -> bool:
    return any(unit.kind == each.kind and unit.name.split()[0] == each.name.split()[0] for each in offered)


def _restated(
    context: Context, line: Line, agency: str | None, answer: _Answer, *, several: bool
) -> Restated | None:
    if not answer.clauses:
        return None
    details = [part for clause in answer.said("details") for part in clause.all(*_DETAILS)]
    crews, etas = ([p for p in details if p.has("CREW") is is_crew] for is_crew in (True, False))
    extras = "".join(f" with {p.number}" for p in crews[:1])
    extras += "".join(f" eta {p.number}" if p.has("SPAN") else f" {p.words}" for p in etas[:1])
    accept, decline = (f"{agency} accepts", f"{agency} declines") if agency else ("accept", "decline")
    left = [unit for unit in answer.offered if unit not in answer.staying]
    only_so = all(clause.has("SO") and len(clause.parts) == 1 for clause in answer.said("yes"))
    unsure = line.unread("MAYBE", "WHEN", "ASKING", "?")
    at, sure = answer.clauses[0].start, answer.sure and not unsure and len(crews) < 2 and len(etas) < 2
    under_offer = context.replying_to is not None and context.replying_to.kind in ("offer", "reminder")

    if answer.going:
        ways = _accepting(answer, accept, extras)
    elif (answer.no and (only_so or not answer.yes)) or not left:
        refuses = any(clause.has("NO", "NOT") for clause in answer.said("no"))
        sure = sure and (refuses or not answer.said("so", "details")) and not details
        sure = sure and (refuses or left == [] or _is_an_excuse(answer))
        if unsure:
            return None
        reason = {
            i for clause in answer.said("no") for i in clause.span if not line.parts[i].has(*_NO_REASON)
        }
        if several:
            words = " ".join(line.text(index, index + 1) for index in sorted(reason))
            return Restated(at, [[f"{decline} {words}".strip()]], sure)
        line.used, line.harmless = line.used - reason, line.harmless | reason
        return Restated(at, [[decline]], sure, with_remark=" {}", safe_in_talk=under_offer)
    elif answer.yes or (details and (answer.said("so") or not etas or not etas[0].has("SPAN"))):
        some = left if left != answer.offered else []
        ways = [[f"{accept} {', '.join(unit.name for unit in some)}".strip() + extras]]
        if answer.no:
            ways.append([decline])
    elif left != answer.offered:
        ways = [[f"{accept} {', '.join(unit.name for unit in left)}{extras}"], [decline]]
    elif any(clause.has("sure") for clause in answer.said("so")) and not line.unread("WORD"):
        ways = [[accept]]
    else:
        return None
    # A yes sends apparatus, so nothing in a remark may take it back.
    sure = sure and not [
        i for i in line.unread("NOT", "NUM", "DAY") if i not in line.harmless and not answer.going
    ]
    sure = sure and not line.unread("CLOCK", *_DETAILS)
    rolling = [c for c in answer.said("yes") if c.has("STATUS_GOING") and not c.has("WILL", "can", "coming")]
    if rolling and len(ways) == 1 and not any(clause.line.at(clause.end).has("in") for clause in rolling):
        going = [units[0] for units in answer.going if len(units) == 1] or left
        ways[0] += [f"{unit.label} enroute" for unit in going if not unit.is_person]
    return Restated(at, ways, sure, safe_in_talk=under_offer) if ways else None


def _is_an_excuse(answer: _Answer) -> bool:
    """ "No driver" declines. "Engine 11 is out of service" of a unit that was not asked for does not."""
    return any(clause.has("EXCUSE") or clause.is_led_by("WE") or clause.opens for clause in answer.said("no"))


def _accepting(answer: _Answer, accept: str, extras: str) -> list[list[str]]:
    named = [[unit for unit in units if unit not in answer.staying] for units in answer.going]
    counts = [part.number for clause in answer.said("yes") for part in clause.all("NUM", "KIND")]
    whole = any(part.has("PLURAL", "ALL") for clause in answer.clauses for part in clause.parts)
    open_choice = next((units for units in named if len(units) > 1), None)
    if open_choice and not (len(open_choice) in counts or (whole and not any(counts))):
        if len({(unit.kind, unit.type) for unit in open_choice}) == 1 and any(counts):
            return [[f"{accept} {next(filter(None, counts))}{extras}"]]
        return [[f"{accept} {unit.name}{extras}"] for unit in open_choice]
    units = dict.fromkeys(unit.name for units in named for unit in units)
    return [[f"{accept} {', '.join(units)}{extras}"]] if units else []
