"""Restates an order that comes among other words, and a correction to the last one."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.clauses import Clause, Line, Restated, restates
from handlers.dialogue.context import Context
from handlers.language.parts import Part
from handlers.language.scanner import Unclear
from handlers.language.vocabulary import NOW
from handlers.subjects.ordering.clauses import corrections
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.responders.placing import is_subordinate
from handlers.subjects.units.readers.lookup import assignments_of

_MORE_ITEMS = "(,? (ITEM|COUNTED))*"
_ASK = "(POLITE|WILL|ONLY)* (ASK (ASK|WILL|ONLY)*|POLITE)"
_THERE = "(COMING|enroute|en_route|responding|on_the_way|on_scene|dispatched|WANTED)*"
_LEADS_A_TERM = (
    "to",
    "at",
    "on",
    "for",
    "by",
    "with",
    "from",
    "in",
    "today",
    "next",
    "DAY",
    "CLOCK",
    "TERM",
    "REPORT_TO",
)
_PADDING = ("FILLER", "HERE", "AND", "me", "us", "up", "out", "down", "there")


def _may_order(context: Context) -> bool:
    """From anyone else it is a first call for help, or an answer to an offer."""
    incidents = context.county.open_incidents
    return any(access.may_command(context.person, i) or is_subordinate(context, i) for i in incidents)


@restates(
    rank=3,
    applies=_may_order,
    **corrections.PATTERNS,
    asked=f"({_ASK}|LET) AGENCY (ASK|GIVE)? (KIND|UNIT) {_MORE_ITEMS} {_THERE} | "
    f"({_ASK} ,?)+ (KIND|UNIT|NUM WORD WORD? KIND) {_MORE_ITEMS} {_THERE}",
    listed=f"(COUNTED|BARE (,? BARE)* ,? COUNTED) {_MORE_ITEMS} {_THERE} (,? ASK THAT)? |"
    f" KIND {_MORE_ITEMS} WANTED",
    another=f"({_ASK})? (NUM MORE|another NUM?)",
)
def _orders(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    line, items, orders = clauses[0].line, list[Part](), list[Clause]()
    for clause in clauses:
        if clause.name in corrections.PATTERNS or clause.name == "another":
            if items and corrections.amends(clause, items):
                continue
            if corrected := corrections.restate(context, clause):
                yield corrected
                continue
        if _are_all_assigned(context, clause):
            line.pass_over(clause)
        elif _only_tells(clause):
            line.keep_as_text(clause)
        elif wanted := _items(clause):
            items += wanted
            orders.append(clause)
        else:
            line.pass_over(clause)
    if not orders:
        return
    form = (
        "only " * any(clause.has("only") for clause in orders)
        + "need "
        + ", ".join(item.words for item in items).replace("~, ", " ")
    )
    for terms in _terms(context, line, orders, form):
        form += terms
    sure = all(map(_is_meant, orders)) and not _leaves_something_out(line, orders[0])
    yield Restated(orders[0].start, [[form]], sure, with_remark=", note {}", orders=True)


def _items(clause: Clause) -> list[Part]:
    """The words between a count and its kind are left for the plain grammar to judge."""
    parts = clause.all("KIND", "UNIT", "NUM", "WORD")
    parts = [part for part in parts if not part.has("SMALL")]
    if not clause.has("KIND", "UNIT") or clause.has("-"):
        return []
    agency = next((part.agency for part in clause.all("AGENCY") if not part.has("KIND")), None)
    items = []
    for part in parts:
        if part.has("UNIT"):
            own = [unit for unit in part.units if agency in (None, unit.agency)]
            words = own[0].label if len(own) == 1 else f"{agency or ''} {part.words}"
        elif part.has("KIND"):
            words = part.words + (f" from {agency}" if agency and not part.agency else "")
        else:
            words = f"{part.words}~"
        items.append(part.worded(words + " total" * clause.has("TOTAL")))
    return items


def _are_all_assigned(context: Context, clause: Clause) -> bool:
    """What is asked of a unit that is there already is no order for it."""
    named = clause.all("UNIT", "KIND")
    told_to = clause.line.at(clause.end).has("to") and clause.after.has("RELEASE", "CANCEL", "KEEP")
    return told_to or (
        bool(named) and all(any(assignments_of(context, unit) for unit in part.units) for part in named)
    )


def _only_tells(clause: Clause) -> bool:
    """As in "we have 2 engines" and "2 engines are on it"."""
    if clause.has("ASK", "POLITE", "LET", "WANTED"):
        # In "the county needs 2 tenders", someone else does.
        return clause.parts[0].has("needs", "requires") and clause.before.has("WORD") and not clause.opens
    after = clause.after
    there = any(p.has("COMING", "STATUS") and not p.has("KIND") for p in clause.parts) and not clause.has(
        "MORE"
    )
    told = clause.is_led_by("HAVE") or clause.parts[-1].has("SUBJECT") or after.has("STATUS")
    return told or there


def _is_meant(clause: Clause) -> bool:
    """With no verb, a kind among other words may be only part of the size-up."""
    if clause.has("ASK", "POLITE", "LET", "WANTED"):
        first = next(at for at, part in enumerate(clause.parts) if part.has("KIND", "UNIT", "NUM"))
        # "Get to the engine" and "take the tender" ask for nothing.
        aimed = first > 0 and clause.parts[first - 1].has("to", "at", "on", "off", "from", "by", "with")
        loose = clause.parts[0].has("take", "find", "assign", "getting", "respond")
        loose = loose or (clause.parts[0].has("call") and clause.has("UNIT"))
        aimed = aimed or any(a.has("/") and b.has("KIND") for a, b in pairwise(clause.parts))
        aimed = aimed or (clause.parts[0].has("bring") and clause.start > 1)
        return not aimed and (clause.has("COUNTED") or not loose)
    rest = clause.line.parts[clause.end : clause.line.after(clause.end)]
    urged = clause.has("MORE") or any(part.has("please", "pls", "plz", "asap", "now") for part in rest)
    ends = clause.closes or (clause.after.has("SIZE_UP", "NUM") and clause.opens)
    return (urged and (ends or clause.opens)) or (
        ends and (clause.opens or (clause.before.has("SIZE_UP") and not clause.lead))
    )


def _terms(context: Context, line: Line, orders: list[Clause], form: str) -> Iterator[str]:
    """Where and when they are wanted: the words after an order, or apart from it, that its grammar takes."""
    for run in _runs_of_terms(line, {clause.end for clause in orders}):
        parts, words = line.parts[run.start : run.stop], line.text(run.start, run.stop)
        if parts[0].has("REPORT_TO") and not parts[0].has("report"):
            place = run.start + 1 + line.at(run.start + 1).has("to", "at", "in", "on", "by")
            words = f"report {'at' if line.at(place).has('CLOCK') else 'to'} {line.text(place, run.stop)}"
        words = f", {words}" if parts[0].has("REPORT_TO", "TERM") else f" {words}"
        timed = any(part.has("DAY", "CLOCK") for part in parts)
        if _is_taken(context, form + words):
            line.used |= {*run}
            # It may be meant for only some of them.
            partly = len(orders) > 1 and run.start < orders[-1].start and not parts[0].has("for")
            line.doubted = line.doubted or partly or (timed and line.scan.finds(NOW, 0))
            yield words
        elif timed or not parts[0].has("in", "with", "by"):
            line.doubted = True


def _runs_of_terms(line: Line, follows: set[int]) -> Iterator[range]:
    for index, part in enumerate(line.parts):
        first = next((i for i in range(index, len(line.parts)) if not line.parts[i].has(*_PADDING)), None)
        begins = index in follows or part.has("REPORT_TO", "TERM") or line.at(index - 1).has(",")
        if (
            not begins
            or first is None
            or {index, first} & line.used
            or not line.parts[first].has(*_LEADS_A_TERM)
        ):
            continue
        end = next(i for i in range(first + 1, len(line.parts) + 1) if _ends_terms(line, i))
        while (
            end > first
            and line.parts[end - 1].has("FILLER", "AND", "HERE", "WE")
            and not line.parts[end - 1].has("ALSO")
        ):
            end -= 1
        run = line.parts[first:end]
        apart = any(each.has("DAY", "CLOCK") for each in run) or line.parts[first].has(
            "REPORT_TO", "TERM", "to"
        )
        if (index in follows or apart) and not all(each.has("SMALL") for each in run):
            yield range(first, end)


def _ends_terms(line: Line, index: int) -> bool:
    part = line.at(index)
    tells = part.has("we", "i", "its", "were", "weve", "im", "theres", "TERM")
    tells = tells or (part.has("fire", "it", "this") and line.at(index + 1).has("IS"))
    return index in line.used or tells or part.has(",", "?") or (part.has("REPORT_TO") and " " in part.words)


def _is_taken(context: Context, form: str) -> bool:
    with suppress(Refused):
        try:
            stated = read_order(context.scan(form), context.now)
        except Unclear:
            return True
        return not (stated.unknown or stated.mixed_times)
    return False


def _leaves_something_out(line: Line, first: Clause) -> bool:
    """Whether a remark may give a time, or name something more to send, as "and a wrecker" does."""
    for remark in line.remarks():
        parts = [line.parts[index] for index in remark if index not in line.harmless]
        timed = any(part.has("DAY", "CLOCK") and not part.has("SMALL") for part in parts)
        if timed and (remark.start > first.start or not any(part.has("SIZE_UP", "PAST") for part in parts)):
            return True
        for index in remark:
            asks = line.parts[index].has("ASK") and not line.parts[index].has("SMALL")
            joins = index == remark.start > first.start and line.at(index - 1).has("AND")
            thing = line.at(index + 1) if asks else line.parts[index]
            if (asks or joins) and index not in line.harmless and thing.has("COUNT", "NUM", "KIND"):
                return True
        if (
            remark.start > first.start
            and parts
            and parts[0].has("NOT")
            and any(p.has("AGENCY", "UNIT") for p in parts)
        ):
            return True
        if remark.start > first.start and parts and not any(map(_describes, parts)):
            return True
    return False


def _describes(part: Part) -> bool:
    tells = part.has("SIZE_UP", "IS", "WE", "THAT", "HAVE", "NOT", "PAST", "MAYBE", "STATUS", "before")
    return tells or (part.has("WORD") and part.words.endswith(("ing", "ed")))
