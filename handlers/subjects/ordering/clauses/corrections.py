"""Restates a change to the count or the kind of the last order."""

from collections.abc import Sequence
from datetime import timedelta

from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.resources import Need
from domain.operations.requests import cancellable
from handlers.dialogue.clauses import Clause, Restated
from handlers.dialogue.context import Context
from handlers.language.parts import Part
from handlers.messages.wording import sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.clauses.incidents import commanded

RECENT = timedelta(minutes=15)
_WHAT = "(NUM|KIND)"
_LEAD = "(CORRECT|OOPS|ONLY|ASK|WILL|POLITE|LAST|REQUEST|REQUEST_WORD|TOTAL|CANCEL (THAT|LAST)|no|,)"
_REST = "(,? (NOT|INSTEAD_OF|from) (NUM|KIND)|INSTEAD|TOTAL|ONLY|ENOUGH|WANTED)*"
PATTERNS = {
    "corrected": f"{_LEAD}* (CORRECT|OOPS|ONLY|TOTAL|CANCEL (THAT|LAST) ,|"
    f"(cut|drop|knock|bring|take) (THAT|LAST)) {_LEAD}* {_WHAT} (AND KIND)* {_REST}",
    "changed": f"{_LEAD}* (CORRECT|cut|drop|knock|take|bring|make|up) {_LEAD}* {_WHAT} {_LEAD}* (from NUM)? "
    f"(to|for|with|into) {_WHAT} {_REST} | {_LEAD}* make DEFINITE {_WHAT} {_REST}",
    "unsaid": f"{_LEAD}* (SAID|NOT|INSTEAD_OF) {_WHAT} {_LEAD}* {_WHAT} {_REST}",
    "settled": f"{_LEAD}* (DEFINITE {_LEAD}*)? {_WHAT} (,? (NOT|INSTEAD_OF) {_WHAT}|INSTEAD|TOTAL|ENOUGH) "
    f"{_REST}",
    "fewer": f"{_LEAD}* (NUM LESS KIND?|{_WHAT} LESS)",
}


def amends(clause: Clause, items: list[Part]) -> bool:
    """For an order that is corrected in its own line, as in "send 2 tenders, no make it 3"."""
    _old, new = _old_and_new(clause)
    if (
        not clause.has("CORRECT", "OOPS", "CANCEL")
        or clause.has("MORE")
        or len(new) != 1
        or new[0].number is None
    ):
        return False
    same = [at for at, item in enumerate(items) if new[0].things in ((), item.things)]
    if len(same) == 1 and items[same[0]].noun:
        items[same[0]] = items[same[0]].worded(f"{new[0].number} {items[same[0]].noun}")
    else:
        clause.line.doubted = True
    return len(same) == 1


def restate(context: Context, clause: Clause) -> Restated | None:
    """None if there is nothing for it to correct, so that it may be an order."""
    incident = commanded(context)
    old, new = _old_and_new(clause)
    if incident is None or not (new or clause.name == "another"):
        return None
    strong = (
        clause.has("CORRECT", "INSTEAD", "INSTEAD_OF", "NOT", "SAID", "CANCEL") or clause.name == "changed"
    )
    if strong and waiting_orders.last_said(context, incident):
        return Restated(
            clause.start, [["make that " + " and ".join(part.words for part in new)]], orders=True
        )
    request = _request_meant(context, incident, clause, [*old, *new])
    if request is None:
        return None
    held = _held(request, [])
    if clause.name == "another":
        count = next((part.number for part in clause.all("NUM")), 1)
        ways = [[f"need {count} more {_sort(context, need)}"] for need in held]
        return Restated(clause.start, ways, clause.closes, orders=True)
    if any(part.has("MORE") for part in new) and not old:
        return None
    if clause.name == "fewer":
        kinds = _held(request, clause.all("KIND"))
        ways = [
            [f"cancel {new[0].number or 1} {_sort(context, n)} from request {request.number}"] for n in kinds
        ]
        return Restated(clause.start, ways)

    recent = context.now - request.placed_at < RECENT
    if all(not part.has("KIND") or _held(request, [part]) for part in new):
        counted = [part for part in new if part.number is not None]
        if not counted or (clause.has("TOTAL") and not strong and counted[0].has("KIND")):
            return None
        ways = _resizings(context, request, counted, old)
        # "Just send 1 tender" may as well ask for another.
        sure = strong or (recent and not clause.has("MORE") and (clause.closes or counted[0].has("KIND")))
        return Restated(clause.start, ways, sure, with_remark="", orders=True)
    if not strong and not (clause.has("OOPS") and not clause.has("ASK")):
        return None
    return _replacing(context, request, clause, old, new, recent=recent)


def _old_and_new(clause: Clause) -> tuple[list[Part], list[Part]]:
    old, new = list[Part](), list[Part]()
    for index, part in enumerate(clause.parts):
        if part.has("NUM", "KIND") and not part.has("SMALL"):
            denied = index and clause.parts[index - 1].has("NOT", "INSTEAD_OF", "SAID", "from")
            (old if denied and not clause.parts[index - 1].has("no") else new).append(part)
    if len(new) > 1 and (clause.name == "changed" or (new[0].has("DEFINITE") and new[0].number is None)):
        old.insert(0, new.pop(0))
    return old, new


def _request_meant(context: Context, incident: Incident, clause: Clause, said: list[Part]) -> Request | None:
    numbers = [part.number for part in clause.all("REQUEST")] or [
        context.replying_to.request if context.replying_to and context.replying_to.request else None
    ]
    standing = [
        r for r in reversed(incident.requests) if cancellable(incident, r) and numbers[0] in (None, r.number)
    ]
    standing.sort(key=lambda request: request.by != context.person.name)
    kinds = [part for part in said if part.has("KIND")]
    return next((r for r in standing if kinds and _held(r, kinds[:1])), standing[0] if standing else None)


def _held(request: Request, kinds: Sequence[Part]) -> list[Need]:
    """What it has places for, of those kinds if any are given."""
    needs = list(dict.fromkeys(place.need for place in request.live_places if not place.need.position))
    wanted = [need for part in kinds for need in part.needs]
    # To someone who ordered brush trucks, "engines" are another kind.
    fitting = [n for n in needs if any(n.overlaps(w) and (w.types or not n.types or n.unit) for w in wanted)]
    return fitting if kinds else needs


def _sort(context: Context, need: Need) -> str:
    return sort_of(context.plan, Need(kind=need.kind, types=need.types))


def _count(request: Request, need: Need) -> int:
    return sum(place.need == need for place in request.live_places)


def _resizings(context: Context, request: Request, new: list[Part], old: list[Part]) -> list[list[str]]:
    def form(count: int | None, need: Need) -> str:
        return f"make request {request.number} {count} {_sort(context, need)}"

    if len(new) > 1 and all(part.has("KIND") for part in new):
        changes = ((part.number, _held(request, [part])[0]) for part in new)
        return [[form(count, need) for count, need in changes if count != _count(request, need)]]
    needs = _held(request, [part for part in (*new, *old) if part.has("KIND")][:1])
    before = next((part.number for part in old if part.number is not None), None)
    needs = [need for need in needs if _count(request, need) == before] or needs
    return [[form(part.number, need)] for part in reversed(new) for need in needs]


def _replacing(
    context: Context, request: Request, clause: Clause, old: list[Part], new: list[Part], *, recent: bool
) -> Restated | None:
    gone = _held(request, [part for part in old if part.has("KIND")])
    if not gone:
        return None
    if clause.has("CANCEL") and len(gone) > 1:
        return Restated(
            clause.start, [["cancel that", "need " + ", ".join(part.words for part in new)]], orders=True
        )
    ways = []
    for need in gone:
        count = next((part.number for part in old if part.has("KIND")), None) or _count(request, need)
        whole = len(_held(request, [])) == 1 and count == _count(request, need)
        what = (
            f"request {request.number}"
            if whole
            else f"{count} {_sort(context, need)} from request {request.number}"
        )
        items = (part.words if part.number else f"{count} {part.noun}" for part in new if part.has("KIND"))
        ways.append([f"cancel {what}", order := "need " + ", ".join(items)])
    # "Make that 2 engines" is also how more are added.
    replaces = clause.has("INSTEAD", "CANCEL") or (
        clause.has("CORRECT") and not clause.has("make_that", "make_it")
    )
    sure = bool(old) or (recent and replaces)
    return Restated(
        clause.start, ways if sure else [*ways, [order]], sure, with_remark=", note {}", orders=True
    )
