"""Restates an answer to an offer, whole or in part, from the agency or on its behalf."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import chain, pairwise

from domain.model.resources import Resource
from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.grammars import Restated, restates
from handlers.language.clauses import Clause, Line
from handlers.language.parts import EDGE, Part
from handlers.language.scanner import Unclear
from handlers.messages.wording import listed, sentence, status_words
from handlers.subjects.ordering.grammar.answer import NO_LEADER
from handlers.subjects.ordering.readers import answering
from handlers.subjects.units.clauses.naming import among, prefix_of

_WHAT = "(UNIT|KIND|NUM|ALL|LAST|REQUEST)"
_LIST = f"{_WHAT} (,? OBJECT|ALL|REQUEST_WORD|VEHICLE)*"
_BY = "(AGENCY (,? HEARSAY|,)*)?"
_YES = "(WILL|can|ONLY)* (YES|GIVE|STATUS_GOING)"
_NO = (
    "(WILL* (NO|EXCUSE|STATUS_DOWN|FAULT)|"
    "NOT (WILL|able)* (GIVE|YES|STATUS_GOING)+ ANYONE?|cant|cannot|can_not)"
)
_DETAIL = "(CREW|TIMES|ETA_GIVEN|SPAN|STATUS_THERE? (by|around) CLOCK|(in|give us) NUM)"
_NO_REASON = ("AGENCY", "HEARSAY", "decline", "declines", "declined")


def _offered(context: Context, agency: str | None) -> list[Resource]:
    """What the answer could be about: units that are asked for, to an incident or to cover."""
    county, person = context.county, context.person
    if person.coordinates and agency is None:
        return []
    offers = [offer.resource for group in answering.open_offers(context, agency) for offer in group.offers]
    covers = (cover.resource for cover in county.coverage.covers.values() if cover.awaits_answer)
    return offers or [
        u for u in covers if (u.agency == agency if agency else access.speaks_for(county, person, u))
    ]


def _may_answer(context: Context) -> bool:
    return context.person.coordinates or bool(_offered(context, None) or answering.on_the_way(context))


@dataclass
class _Answer:
    """All that a line says for one agency."""

    agency: str | None
    offered: list[Resource]
    clauses: list[Clause] = field(default_factory=list)
    going: list[list[Resource]] = field(default_factory=list)
    """For each name that it gives, the units which that could be."""
    staying: list[Resource] = field(default_factory=list)
    no: bool = False
    """To all of it."""
    sure: bool = True

    def said(self, *names: str) -> list[Clause]:
        return [clause for clause in self.clauses if clause.name in names]

    @property
    def left(self) -> list[Resource]:
        return [unit for unit in self.offered if unit not in self.staying]

    def form(self, verb: str, rest: str = "") -> str:
        return f"{f'{self.agency} {verb}s' if self.agency else verb} {rest.strip()}".strip()


@restates(
    rank=1,
    applies=_may_answer,
    all_but=f"({_YES})* ALL? EXCEPT {_LIST}",
    no=f"{_BY} ({_NO})+ ({_LIST})? | {_BY} {_LIST} (AND ~SUBJECT)? (WILL* ({_NO}|KEEP|NOT))+ (AWAY|STATUS)? |"
    f" (MARK|LET) AGENCY {_NO} | {_BY} (ASK|WILL|rather)* (NOT|KEEP) {_LIST} (AWAY|STATUS)?",
    swap=f"{_BY} (WILL|can)* (CORRECT|GIVE) {_WHAT} (for|with) {_WHAT} |"
    f" {_BY} ({_YES})* {_WHAT} (INSTEAD_OF|,? not) {_WHAT}",
    yes=f"{_BY} ({_YES})+ ONLY? ({_LIST} (ONLY|INSTEAD)?)? |"
    f" {_BY} ONLY? {_LIST} (AND ~SUBJECT)? (WILL? (YES|STATUS_GOING|available|ONLY|INSTEAD|GIVE))+ |"
    f" {_BY} ONLY (HAVE? (COUNT|enough)? (PEOPLE|driver|staffing|manpower) for)? {_LIST} |"
    " (MARK|LET) AGENCY YES | YES for AGENCY",
    named=f"{_BY} WILL? {_LIST}",
    so="SO",
    details=f"(WILL|ONLY)* {_DETAIL} (,? {_DETAIL})*",
)
def _answers(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    answers: dict[str | None, _Answer] = {}
    for clause in clauses:
        agency = _whose(context, clause)
        # One who has accepted can only take it back.
        offered = _offered(context, agency) or answering.on_the_way(context) * _backs_out(clause)
        if not offered:
            clause.pass_over()
        elif _is_of_something_else(context, clause):
            clause.keep_as_text()
        else:
            _take(context, clause, answers.setdefault(agency, _Answer(agency, offered)))
    under_offer = context.replying_to is not None and context.replying_to.kind in (
        "offer",
        "reminder",
        "cover",
    )
    for answer in answers.values():
        if answer.clauses and (restated := _restated(answer, alone=len(answers) == 1)):
            restated.safe_in_talk, restated.not_yet = under_offer, "Not answered yet."
            restated.sure &= not _leaves_an_agency_out(context, clauses[0].line, answers)
            yield restated
        else:
            for clause in answer.clauses:
                clause.pass_over()


def _leaves_an_agency_out(context: Context, line: Line, answered: Collection[str | None]) -> bool:
    named = (part.agency for part in line.parts if part.agency and context.person.coordinates)
    return any(agency not in answered and _offered(context, agency) for agency in named)


def _backs_out(clause: Clause) -> bool:
    return (
        clause.name == "no"
        and clause.has("NOT", "NO")
        and clause.has("GIVE", "YES", "scratch")
        and not clause.has("STATUS")
    )


def _whose(context: Context, clause: Clause) -> str | None:
    """A coordinator answers for the agency that the clause names, or else the last one named before it."""
    parts = clause.line.parts if context.person.coordinates else []
    for part in (*parts[clause.start : clause.end], *reversed(parts[: clause.start]), *parts[clause.end :]):
        agencies = {part.agency} if part.agency else {unit.agency for unit in part.units}
        if len(agencies) == 1:
            return agencies.pop()
    return None


def _is_of_something_else(context: Context, clause: Clause) -> bool:
    """An answer is the sender's own, is about now, and does not run on into other words."""
    person, first, last = context.person, clause.parts[0], clause.parts[-1]
    if person.coordinates:
        another = clause.is_led_by("i") and not clause.has("AGENCY")
    else:
        another = any(part.agency not in (None, person.agency) for part in (clause.before, *clause.parts))
    if another or clause.is_of_the_past or (last.has("NUM") and not clause.ends and clause.name != "details"):
        return True
    opens = (
        clause.opens
        or first.has("AGENCY", "UNIT", "WILL", "can")
        or clause.is_led_by("WE", "can", "WILL", "youre")
    )
    if clause.name == "no" and last.has("a_yes"):
        return True
    if clause.name == "no":
        stands_alone = clause.has("EXCUSE", "FAULT") or (opens and (clause.ends or not last.has("NOT")))
        return not stands_alone
    if clause.name == "yes" and not (_names(clause) or clause.has("YES", "STATUS_GOING", "ALL", "LAST")):
        # "Go", "do" and "take" say yes only as in "we can go", "sending it" and "Birch fills".
        if clause.has("AGENCY"):
            return not clause.ends
        offers = (
            clause.has("can", "WILL")
            or clause.is_led_by("can", "WILL")
            or " " in first.words
            or first.words.endswith("ing")
        )
        return not (offers and opens and clause.ends)
    return False


def _names(clause: Clause) -> list[Part]:
    return [part for part in clause.all("UNIT", "KIND", "NUM") if not part.has("SMALL", "PEOPLE")]


def _take(context: Context, clause: Clause, answer: _Answer) -> None:
    named = [_units(context, part, answer.offered) for part in _names(clause) if clause.name != "details"]
    if clause.name == "named" and (
        clause.is_led_by("on", "for", "with") or not (clause.opens and clause.closes)
    ):
        # Among other words it is only spoken of, and may or may not be what goes.
        clause.keep_as_text()
        answer.sure &= all(units in ([], answer.offered) or {*units} <= {*answer.staying} for units in named)
        return
    answer.clauses.append(clause)
    if clause.name in ("no", "all_but"):
        answer.staying += chain(*named)
        answer.no |= not named
        answer.sure &= bool(named) or not clause.has("decline", "declines")
    elif clause.name == "swap":
        answer.going += [units for units in named if {*units}.isdisjoint(answer.offered)] or named[:1]
    elif clause.name in ("yes", "named"):
        answer.going += named
        apart = (
            clause.opens
            or clause.has("can", "WILL", "AGENCY")
            or clause.is_led_by("WE", "can", "WILL", "youre")
        )
        runs_on = not (clause.ends or (clause.parts[-1].has("YES") and clause.before.has(",")))
        answer.sure &= (
            all(named)
            and apart
            and not (runs_on and not named)
            and not (clause.name == "named" and clause.has("NUM"))
        )


def _units(context: Context, part: Part, offered: list[Resource]) -> list[Resource]:
    """A number is a call sign's, or else a count of what was offered."""
    theirs = [unit.resource for unit in context.plan.units_by_agency.get(offered[0].agency, ())]
    if part.has("UNIT"):
        return among(context, part, [*offered, *theirs])
    if part.has("NUM") and (part.number or 0) <= len(offered):
        return offered
    alike = [unit for unit in theirs if part.has("KIND") or prefix_of(unit) in map(prefix_of, offered)]
    others = among(context, part, (unit for unit in alike if unit not in offered))
    return others if part.has("MORE") else among(context, part, offered) or others


def _restated(answer: _Answer, *, alone: bool) -> Restated | None:
    line, at = answer.clauses[0].line, answer.clauses[0].start
    details = [
        part
        for clause in answer.said("details")
        for part in clause.parts
        if part.number or part.has("CLOCK", "ETA_GIVEN")
    ]
    # "Yeah no" and "ok but we cant" only acknowledge.
    yes = [
        clause
        for clause in answer.said("yes", "all_but", "named")
        if not (clause.has("SO") and len(clause.span) == 1)
    ]
    # "Is it unpaid? Then no" has answered its own question.
    since = at if answer.clauses[0].before.has("then", "so") and not answer.going else 0
    hedged = bool(line.unread("MAYBE", "WHEN")) or any(i >= since for i in line.unread("ASKING", "?"))
    if not answer.going and ((answer.no and not yes) or not answer.left):
        return None if hedged else _declining(answer, line, sure=not details, alone=alone)
    implied = details and (answer.said("so") or any(part.has("CREW", "ETA_GIVEN") for part in details))
    implied = implied or (any(clause.has("sure") for clause in answer.said("so")) and not line.unread("WORD"))
    said_yes = bool(answer.going or answer.said("yes", "all_but", "named") or implied)
    declines_plainly = any(clause.has("decline", "declines") for clause in answer.said("no"))
    if not said_yes and (declines_plainly or answer.left == answer.offered):
        return None
    extras = _extras(details)
    leader = any(unit.is_person for unit in answer.offered) and line.scan.finds(NO_LEADER, 0)
    ways = [[answer.form("accept", units + extras + " no leader" * leader)] for units in _accepted(answer)]
    if not (answer.going or said_yes):
        # "No driver for the tender" says nothing of the rest.
        names = ", ".join(unit.name for unit in answer.offered if unit in answer.staying)
        part = [answer.form("decline", f'{names} "{line.scan.line}"')]
        choices = [
            (f"Decline only {names}", part),
            (sentence(ways[0][0]), ways[0]),
            ("Decline all", [answer.form("decline")]),
        ]
        raise Unclear(
            f"Not answered yet. You were asked for {listed(u.name for u in answer.offered)}.", choices
        )
    if not answer.going and answer.no:
        ways.append([answer.form("decline")])
    if len(ways) == 1:
        ways[0] += _reports(answer)
    # A yes sends apparatus, so nothing in a remark may change it.
    remarks = [line.parts[index] for index in chain(*line.remarks())]
    doubts = hedged or any(part.has("CLOCK", "CREW", "ETA_GIVEN", "SPAN", "DAY") for part in remarks)
    doubts = doubts or any(
        one.has("NUM") and not one.has("one") and not (two.has("WORD", "OFFICER") and answer.going)
        for one, two in pairwise([*remarks, EDGE])
    )
    doubts = doubts or bool(line.unread("NOT") and not answer.going)
    return (
        Restated(at, ways, answer.sure and not doubts and extras.count(" ") == 2 * len(details))
        if ways
        else None
    )


def _declining(answer: _Answer, line: Line, *, sure: bool, alone: bool) -> Restated:
    """Its words are the reason."""
    at, noes = answer.clauses[0].start, answer.said("no")
    reason = {index for clause in noes for index in clause.span if not line.parts[index].has(*_NO_REASON)}
    sure = sure and (any(clause.has("NO", "NOT") for clause in noes) or not answer.said("so", "yes"))
    if not alone:
        words = " ".join(line.text(index, index + 1) for index in sorted(reason))
        return Restated(at, [[answer.form("decline", f'"{words}"' if words else "")]], sure)
    line.used, line.harmless = line.used - reason, line.harmless | reason
    return Restated(at, [[answer.form("decline")]], sure, with_remark=" {}")


def _extras(details: list[Part]) -> str:
    crews = [f" with {part.number}" for part in details if part.has("CREW", "TIMES")]
    etas = [
        f" eta {part.number or part.words.removeprefix('eta ')}"
        for part in details
        if not part.has("CREW", "TIMES")
    ]
    return "".join(crews[:1] + etas[:1])


def _accepted(answer: _Answer) -> list[str]:
    """The ways to name what goes. One with no name takes all that was offered."""
    named = [[unit for unit in units if unit not in answer.staying] for units in answer.going]
    if not named:
        return [", ".join(unit.name for unit in answer.left) if answer.left != answer.offered else ""]
    parts = [part for clause in answer.said("yes", "named", "swap") for part in clause.parts]
    count = next((part.number for part in parts if part.has("NUM", "KIND") and part.number), None)
    for units in named:
        if (
            len(units) > 1
            and count != len(units)
            and (count or not any(part.has("PLURAL", "ALL") for part in parts))
        ):
            alike = count and len({(unit.kind, unit.type) for unit in units}) == 1
            return [str(count)] if alike else [unit.name for unit in units]
    return [", ".join(dict.fromkeys(unit.name for unit in chain(*named)))] if any(named) else []


def _reports(answer: _Answer) -> Iterator[str]:
    """What it also says of the units: that they are rolling already, or why one cannot go."""
    for clause in answer.said("yes"):
        later = clause.has("WILL", "can", "coming") or clause.next_word.has("in")
        if clause.has("STATUS_GOING") and not later:
            going = [units[0] for units in answer.going if len(units) == 1] or answer.left
            yield from (f"{unit.label} enroute" for unit in going if not unit.is_person)
    for clause in answer.said("no"):
        for part in (part for part in clause.all("STATUS_DOWN") if not part.has("BRIEF", "NO")):
            units = (unit for name in clause.all("UNIT") for unit in name.units if unit in answer.staying)
            yield from (f"{unit.label} {status_words(part.status or '')}" for unit in units)
