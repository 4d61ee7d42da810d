"""Restates a change to the count or the kind of the last order."""

from collections.abc import Sequence
from datetime import timedelta

from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.resources import Need
from domain.operations.requests import cancellable
from handlers.dialogue.context import Context
from handlers.dialogue.grammars import Restated
from handlers.language.clauses import Clause
from handlers.language.parts import Part
from handlers.messages.wording import sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.incidents import commanded
from handlers.subjects.ordering.responders.placing import is_subordinate

RECENT = timedelta(minutes=15)
_WHAT = "(NUM|KIND)"
_LEAD = (
    "(CORRECT|OOPS|ONLY|ASK|WILL|POLITE|LAST|REQUEST|REQUEST_WORD|TOTAL|"
    "CANCEL (THAT|LAST)|no|count|number|read|say|wanted|needed|,)*"
)
_MOVE = "(cut|drop|knock|take|bring|make|up|back|go|push|put|set|move|dial)"
_NOT = f",? (NOT|INSTEAD_OF|from) {_WHAT}"
_REST = f"({_NOT}|INSTEAD|TOTAL|ONLY|ENOUGH|WANTED|LAST|(on|for) (DEFINITE|BARE)|than SAID)*"
PATTERNS = {
    "by": f"{_LEAD} (CORRECT|{_MOVE}) {_LEAD} (DEFINITE|BARE)? {_LEAD} by {_WHAT}",
    "changed": f"{_LEAD} (CORRECT|{_MOVE}) {_LEAD} {_WHAT} {_LEAD} (from NUM)? (to|for|with|into|is|at) "
    f"ONLY? {_WHAT} {_REST} | {_LEAD} make DEFINITE {_WHAT} {_REST}",
    "corrected": f"{_LEAD} (CORRECT|OOPS|ONLY|TOTAL|CANCEL (THAT|LAST) ,|go to|"
    f"{_MOVE} (THAT|LAST|REQUEST) AWAY*) {_LEAD} {_WHAT} (AND KIND)* {_REST}",
    "unsaid": f"{_LEAD} (SAID|NOT|INSTEAD_OF) {_WHAT} {_LEAD} {_WHAT} {_REST}",
    "settled": f"{_LEAD} (DEFINITE {_LEAD})? {_WHAT} ({_NOT}|INSTEAD|TOTAL|ENOUGH) {_REST}",
    "fewer": f"{_LEAD} (NUM LESS KIND? (than SAID)?|{_WHAT} LESS|(knock|take|drop|cut) NUM (off|away) "
    "(LAST|DEFINITE REQUEST_WORD?)?)",
    "doubled": f"{_LEAD} double (THAT|LAST|DEFINITE REQUEST_WORD?)",
    "another": f"{_LEAD} (NUM MORE|another NUM?|add NUM) LAST?",
}
_OUTRIGHT = ("CORRECT", "INSTEAD", "INSTEAD_OF", "NOT", "SAID", "CANCEL", "REQUEST", "LAST")
"""With none of these, "just send 1 tender" may as well be a new order."""


def amends(clause: Clause, items: list[Part]) -> bool:
    """For an order that is corrected in its own line, as in "send 2 tenders, no make it 3"."""
    new = _old_and_new(clause)[1]
    if (
        not clause.has("CORRECT", "OOPS", "CANCEL")
        or clause.has("MORE")
        or len(new) != 1
        or not new[0].number
    ):
        return False
    same = [at for at, item in enumerate(items) if item.noun and new[0].things in ((), item.things)]
    if len(same) == 1:
        items[same[0]] = items[same[0]].worded(f"{new[0].number} {items[same[0]].noun}")
    clause.line.doubted |= len(same) != 1
    return len(same) == 1


def restate(context: Context, clause: Clause) -> Restated | None:
    """None if there is nothing for it to correct, so that it may be an order."""
    line, incident = clause.line, commanded(context)
    old, new = _old_and_new(clause)
    outright = (
        clause.has(*_OUTRIGHT) or clause.name == "changed" or clause.parts[0].has("CANCEL", "LET", "MARK")
    )
    # In "scratch the tenders, 2 engines instead", the old order is dealt with already.
    cancelled = any(line.parts[index].has("CANCEL", "RELEASE") for index in line.used if index < clause.start)
    asks = incident is None and any(is_subordinate(context, each) for each in context.likely_incidents())
    if asks and new and clause.has("CORRECT", "INSTEAD", "INSTEAD_OF", "SAID") and not cancelled:
        return Restated(clause.start, [["make that " + " and ".join(part.words for part in new)]])
    if incident is None or (cancelled and clause.has("INSTEAD", "ASK") and clause.has("KIND")):
        return None
    if outright and new and waiting_orders.last_said(context, incident):
        return Restated(
            clause.start, [["make that " + " and ".join(part.words for part in new)]], orders=True
        )
    if (request := _request_meant(context, incident, clause, [*old, *new])) is None:
        return None
    if clause.name in ("another", "fewer", "doubled", "by"):
        ways = [[_by_a_count(context, clause, request, need)] for need in _held(request, clause.all("KIND"))]
        return Restated(clause.start, ways, clause.ends, orders=True) if ways else None
    if not new or (any(part.has("MORE") for part in new) and not old):
        return None
    recent = context.now - request.placed_at < RECENT
    if any(part.has("KIND") and not _held(request, [part]) for part in new):
        replaces = outright or (clause.has("OOPS") and not clause.has("ASK"))
        return _replacing(context, request, clause, old, new, recent=recent) if replaces else None
    old += [part for part in new if part.number is None]
    counted = [part for part in new if part.number is not None]
    # A total of a kind counts those on other requests too.
    if not counted or (
        clause.has("TOTAL") and not (outright or clause.has("OOPS")) and counted[0].has("KIND")
    ):
        return None
    if cancelled and all(
        _count(request, need) == part.number for part in counted for need in _held(request, [part])
    ):
        return Restated(clause.start, [])  # as in "drop the tender, just the 2 engines"
    sure = not cancelled and (outright or recent) and (clause.ends or counted[-1].has("KIND"))
    # Of a planned order, a bare number may be the hour.
    sure = sure and (counted[-1].has("KIND") or not (request.order.report_at or counted[-1].words[0] == "0"))
    return Restated(clause.start, _resizings(context, request, counted, old), sure, orders=True)


def _old_and_new(clause: Clause) -> tuple[list[Part], list[Part]]:
    old, new = list[Part](), list[Part]()
    for index in clause.span:
        part, before = clause.line.parts[index], clause.line.at(index - 1)
        if part.has("NUM", "KIND") and not part.has("SMALL"):
            unsaid = (
                index > clause.start
                and before.has("NOT", "INSTEAD_OF", "SAID", "from")
                and not before.has("no")
            )
            (old if unsaid else new).append(part)
    if len(new) > 1 and (clause.name == "changed" or (new[0].has("DEFINITE") and new[0].number is None)):
        old.insert(0, new.pop(0))
    return old, new


def _request_meant(context: Context, incident: Incident, clause: Clause, said: list[Part]) -> Request | None:
    """The one that it names or replies to, else the sender's last for that kind, else their last."""
    replied_to = context.replying_to.request if context.replying_to else 0
    number = next((part.number for part in clause.all("REQUEST")), replied_to)
    standing = [
        r for r in reversed(incident.requests) if cancellable(incident, r) and number in (0, r.number)
    ]
    standing.sort(key=lambda request: request.by != context.person.name)
    kinds = [part for part in said if part.has("KIND")][:1]
    return next((request for request in standing if _held(request, kinds)), standing[0] if standing else None)


def _held(request: Request, kinds: Sequence[Part]) -> list[Need]:
    """What it has places for, of those kinds if any are given."""
    needs = list(dict.fromkeys(place.need for place in request.live_places if not place.need.position))
    wanted = [need for part in kinds for need in part.needs]
    # To someone who ordered brush trucks, "engines" are another kind.
    fitting = [n for n in needs if any(n.overlaps(w) and (w.types or not n.types or n.unit) for w in wanted)]
    return fitting if kinds else needs


def _count(request: Request, need: Need) -> int:
    return sum(place.need == need for place in request.live_places)


def _so_many(context: Context, count: int, need: Need) -> str:
    return f"{count} {sort_of(context.plan, Need(kind=need.kind, types=need.types), count)}"


def _by_a_count(context: Context, clause: Clause, request: Request, need: Need) -> str:
    count = next((part.number for part in clause.all("NUM", "KIND") if part.number), 1)
    less = clause.has("reduce", "lower", "decrease", "trim", "cut", "drop", "knock", "down", "back")
    if clause.name == "fewer" or (clause.name == "by" and less):
        return f"cancel {_so_many(context, count, need)} from request {request.number}"
    count = _count(request, need) if clause.name == "doubled" else count
    return f"add {_so_many(context, count, need)} to request {request.number}"


def _resizings(context: Context, request: Request, new: list[Part], old: list[Part]) -> list[list[str]]:
    def form(part: Part, need: Need) -> str:
        return f"make request {request.number} {_so_many(context, part.number or 0, need)}"

    if len(new) > 1 and all(part.has("KIND") for part in new):
        changes = [(part, _held(request, [part])[0]) for part in new]
        return [
            [
                form(*each)
                for each in [(p, n) for p, n in changes if p.number != _count(request, n)] or changes
            ]
        ]
    needs = _held(request, [part for part in (*new, *old) if part.has("KIND")][:1]) or _held(request, [])
    before = next((part.number for part in old if part.number is not None), None)
    needs = [need for need in needs if _count(request, need) == before] or needs
    return [[form(part, need)] for part in reversed(new) for need in needs]


def _replacing(
    context: Context, request: Request, clause: Clause, old: list[Part], new: list[Part], *, recent: bool
) -> Restated | None:
    kinds = [part for part in old if part.has("KIND")]
    if not (gone := _held(request, kinds)):
        return None
    ways = []
    for need in gone[:1] if clause.has("CANCEL") else gone:
        count = next((part.number for part in kinds), None) or _count(request, need)
        whole = clause.has("CANCEL") or count == len(request.live_places)
        what = "" if whole else f"{_so_many(context, count, need)} from "
        items = (part.words if part.number else f"{count} {part.noun}" for part in new if part.has("KIND"))
        ways.append([f"cancel {what}request {request.number}", order := f"need {', '.join(items)}"])
    # "Make that 2 engines" is also how more are added.
    replaces = clause.has("INSTEAD", "CANCEL") or (
        clause.has("CORRECT") and not clause.has("make_that", "make_it")
    )
    sure = clause.opens and (bool(kinds) or (recent and replaces))
    return Restated(clause.start, ways if sure else [*ways, [order]], sure, ", note {}", orders=True)
