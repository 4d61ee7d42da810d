"""Restates an order that comes among other words, such as radio habits or a size-up."""

from collections.abc import Iterator
from itertools import pairwise

from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.grammars import Restated, restates
from handlers.language.clauses import Clause, Line
from handlers.language.parts import EDGE, Part
from handlers.language.words import plain_words
from handlers.subjects.ordering.clauses import corrections
from handlers.subjects.ordering.clauses.terms import with_terms
from handlers.subjects.ordering.responders.placing import is_subordinate
from handlers.subjects.units.readers.lookup import assignments_of

_ITEMS = "(KIND|UNIT) (~of ~BARE)? (,? (ITEM|COUNTED))*"
_ASK = "(POLITE|WILL|ONLY)* (ASK (ASK|WILL|ONLY)*|ASKS|POLITE)"
_SENT = "(COMING|STATUS_GOING|on_scene|dispatched|WANTED|respond|come)"
_VERBS = ("ASK", "ASKS", "POLITE", "LET", "WANTED")
_URGING = ("please", "pls", "plz", "asap", "now", "if_you_would")
_IRREGULAR = plain_words(
    "saw lost found took brought left met kept gave bought hit behind near beside past than"
)
_DESCRIBES = (
    "SIZE_UP",
    "IS",
    "WE",
    "THAT",
    "HAVE",
    "NOT",
    "PAST",
    "MAYBE",
    "STATUS",
    "before",
    "side",
    "ASK",
)


def _may_order(context: Context) -> bool:
    """From anyone else it is a first call for help, or an answer to an offer."""
    incidents = context.county.open_incidents
    return any(access.may_command(context.person, i) or is_subordinate(context, i) for i in incidents)


@restates(
    rank=3,
    applies=_may_order,
    **corrections.PATTERNS,
    asked=f"({_ASK}|LET) AGENCY WILL? (ASK|GIVE)? {_ITEMS} {_SENT}* |"
    f" ({_ASK} ,?)+ ((NUM|COUNT) ~WORD ~WORD? ~BARE (,? (ITEM|COUNTED))*|{_ITEMS}) {_SENT}* |"
    f" (have|put) {_ITEMS} (respond|come|head|roll|start|on_the_road|STANDING_BY) | put COUNTED (,? ITEM)*",
    listed=f"KIND (,? (ITEM|COUNTED))* {_SENT}* (,? ASK THAT)? | {_ITEMS} WANTED",
)
def _orders(context: Context, clauses: list[Clause]) -> Iterator[Restated]:
    items, orders = list[Part](), list[Clause]()
    for clause in clauses:
        if clause.name in corrections.PATTERNS:
            if items and corrections.amends(clause, items):
                continue
            if corrected := corrections.restate(context, clause):
                yield corrected
                continue
        if _is_no_order(context, clause):
            clause.pass_over()
        elif _only_tells(clause):
            clause.keep_as_text()
        else:
            items += _items(clause)
            orders.append(clause)
    if orders:
        line, only = orders[0].line, any(clause.has("only") for clause in orders)
        listed = "".join(item.words + _joint(item, following) for item, following in pairwise([*items, EDGE]))
        for index in line.unread("REQUEST", "LAST"):
            if line.at(index - 1).has("to", "with", "on", "onto"):
                line.used.add(index)
        form = with_terms(
            context,
            line,
            orders,
            f"{'only ' * only}need {listed.removesuffix(', ')}",
        )
        # Beside "the brush trucks stay the same", the count may be a new total.
        line.doubted |= any(line.at(line.before(index)).has("KEEP") for index in line.unread("same"))
        sure = all(map(_is_meant, orders)) and not _leaves_something_out(line, orders[0])
        yield Restated(orders[0].start, [[form]], sure, with_remark=", note {}", orders=True)


def _items(clause: Clause) -> Iterator[Part]:
    """The words between a count and its kind are left for the plain grammar to judge."""
    agency = next((part.agency for part in clause.all("AGENCY") if not part.has("KIND")), None)
    total = " total" * clause.has("TOTAL")
    for part in clause.all("KIND", "UNIT", "NUM", "COUNT", "WORD", "of"):
        if part.has("UNIT"):
            own = [unit for unit in part.units if agency in (None, unit.agency)]
            yield part.worded(own[0].label if len(own) == 1 else f"{agency or ''} {part.words}")
        elif part.has("KIND") and not part.has("SMALL"):
            yield part.worded(part.words + (f" from {agency}" if agency and not part.agency else "") + total)
        elif part.has("NUM", "COUNT", "of") or (part.has("WORD") and clause.has("NUM", "COUNT")):
            yield part


def _is_no_order(context: Context, clause: Clause) -> bool:
    """What is said or asked of a unit that is there already, or that is to go home, is no order for it."""
    named = [part for part in clause.all("UNIT", "KIND") if not part.has("SMALL")]
    there = all(any(assignments_of(context, unit) for unit in part.units) for part in named)
    going_home = clause.after.has("RELEASE", "CANCEL", "KEEP", "AWAY") and not clause.has("COUNTED")
    spoken_of = clause.name == "listed" and clause.has("DEFINITE") and not _is_urged(clause)
    return (
        there
        or spoken_of
        or clause.has("-")
        or (going_home and clause.next_word.has("to", "AWAY"))
        or (clause.next_word.has("back") and clause.has("DEFINITE"))
    )


def _only_tells(clause: Clause) -> bool:
    """As in "we have 2 engines", "2 engines are on it" and "the next county needs 2 tenders"."""
    first = clause.parts[0]
    # The place of a unit that drops out may be offered again by itself, which the report's reader knows.
    if clause.has("replacement", "MORE") and any(
        clause.line.parts[i].has("STATUS_DOWN") for i in clause.line.used
    ):
        return True
    if first.has("ASKS", "needs", "requires"):
        return not clause.opens or (
            clause.line.before(clause.start) in clause.line.used and not clause.is_led_by("SENDER")
        )
    if clause.has(*_VERBS):
        return first.has("have") and clause.is_led_by("WE", "THAT", "IS")
    placed = any(part.has("COMING", "STATUS") and not part.has("KIND") for part in clause.parts)
    told = clause.is_led_by("HAVE") or clause.parts[-1].has("SUBJECT") or clause.after.has("STATUS")
    # A word such as "brush" or "rehab" is mostly only a word.
    bare = not (
        clause.has("COUNTED")
        or (
            clause.opens
            and (_is_urged(clause) or (" " in first.words and not first.has("PLURAL", "DEFINITE")))
        )
    )
    return told or bare or (placed and not clause.has("MORE"))


def _is_urged(clause: Clause) -> bool:
    rest = clause.line.parts[clause.end : clause.line.after(clause.end) + 1]
    return clause.has("MORE") or any(part.has("TERM", *_URGING) for part in rest)


def _is_meant(clause: Clause) -> bool:
    """With no verb, a kind among other words may be only part of the size-up."""
    if not clause.has(*_VERBS):
        line = clause.line
        ends = clause.closes or (clause.opens and clause.after.has("SIZE_UP", "NUM"))
        # As in "behind a tender" and "we passed a tender".
        previous = line.at(clause.start - 1)
        governed = not clause.opens and (previous.has("OTHER_SMALL", "IS") or _is_a_past_verb(previous))
        return not governed and (ends or (_is_urged(clause) and clause.opens))
    first, item = (
        clause.parts[0],
        next(i for i, part in enumerate(clause.parts) if part.has("KIND", "UNIT", "NUM", "COUNT")),
    )
    doubts = (
        # "Get to the engine" and "take the tender" ask for nothing.
        item > 0 and clause.parts[item - 1].has("to", "at", "on", "off", "from", "by", "with"),
        first.has("take", "find", "assign", "getting", "respond", "hit")
        and not clause.has("COUNTED", "COUNT", "AGENCY"),
        first.has("call") and clause.has("UNIT"),
        # An "engine/tender" is one rig, and "bring a tender" may be said to what was just ordered.
        any(one.has("/") and two.has("KIND") for one, two in pairwise(clause.parts)),
        first.has("bring") and clause.start > 1,
    )
    return not any(doubts)


def _is_a_past_verb(part: Part) -> bool:
    return part.has("PAST", *_IRREGULAR) or (
        part.has("WORD") and not part.has("SIZE_UP") and part.words.endswith(("ed", "ing"))
    )


def _leaves_something_out(line: Line, first: Clause) -> bool:
    """Whether a remark may give a time, or name something more to send, as "and a wrecker" does."""
    for remark in line.remarks():
        parts = [line.parts[index] for index in remark if index not in line.harmless]
        follows = remark.start > first.start
        timed = any(part.has("DAY", "CLOCK") for part in parts)
        ahead = any(part.has("CLOCK", "tomorrow", "tmrw", "tonight") for part in parts)
        if timed and (follows or (ahead and not any(part.has("SIZE_UP", "PAST") for part in parts))):
            return True
        asks = (
            index for index in line.unread("ASK") if index in remark and not line.parts[index].has("SMALL")
        )
        wanted = [index + 1 for index in asks] + [remark.start] * (
            follows and line.at(remark.start - 1).has("AND")
        )
        if any(line.at(index).has("COUNT", "NUM", "KIND") and index not in line.harmless for index in wanted):
            return True
        if follows and parts and not _is_a_size_up(parts):
            return True
    return False


def _is_a_size_up(parts: list[Part]) -> bool:
    if parts[0].has("NUM", "COUNT"):
        return any(part.has("MEASURE", "IS") or part.words.endswith(("ing", "ed")) for part in parts[1:4])
    if parts[0].has("NOT") and any(part.has("AGENCY", "UNIT") for part in parts):
        return False  # as in "not from Cedar"
    return len(parts) > 2 or any(
        p.has(*_DESCRIBES) or (p.has("WORD") and p.words.endswith(("ing", "ed"))) for p in parts
    )


def _joint(item: Part, following: Part) -> str:
    """After a package, a comma could make what follows its make-up."""
    if not item.has("KIND", "UNIT") or following.has("of"):
        return " "
    return " and " if item.has("KIND") and not item.needs and following.has("KIND") else ", "
