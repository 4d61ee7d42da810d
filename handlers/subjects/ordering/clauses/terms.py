"""Finds where and when a loosely worded order is wanted, by what the plain grammar takes as its terms."""

from collections.abc import Iterator

from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.language.clauses import Clause, Line
from handlers.language.parts import Part
from handlers.language.scanner import Unclear
from handlers.language.vocabulary import NOW
from handlers.subjects.ordering.grammar.order import read_order

_TIME = ("DAY", "CLOCK")
_STANDS_ALONE = ("REPORT_TO", "TERM")
_LEADS = (
    *_TIME,
    *_STANDS_ALONE,
    "to",
    "at",
    "on",
    "for",
    "by",
    "with",
    "from",
    "in",
    "into",
    "onto",
    "today",
    "next",
)
_PADDING = ("FILLER", "HERE", "AND", "me", "us", "up", "out", "down", "there")
_BEGINS_A_REMARK = ("we", "i", "its", "were", "weve", "im", "theres")


def with_terms(context: Context, line: Line, orders: list[Clause], form: str) -> str:
    for run in _runs(line, {clause.end for clause in orders}):
        first, words = line.parts[run.start], _worded(line, run)
        timed = any(line.parts[index].has(*_TIME) for index in run)
        if _is_taken(context, form + words):
            form += words
            line.used |= {*run}
            for_only_some = run.start < orders[-1].start and len(orders) > 1 and not first.has("for")
            line.doubted |= for_only_some or (timed and line.scan.finds(NOW, 0))
        else:
            line.doubted |= timed or not first.has("in", "with", "by")
    return f"{form}, now" if line.scan.finds(NOW, 0) and not line.unread("DAY", "CLOCK") else form


def _runs(line: Line, follows: set[int]) -> Iterator[range]:
    """Just after an order, any term. Apart from it, only a time or where to report."""
    for index, part in enumerate(line.parts):
        start = next((i for i in range(index, len(line.parts)) if not line.parts[i].has(*_PADDING)), None)
        begins = index in follows or part.has(*_STANDS_ALONE) or line.at(index - 1).has(",")
        if not begins or start is None or {index, start} & line.used or not line.parts[start].has(*_LEADS):
            continue
        end = next(i for i in range(start + 1, len(line.parts) + 1) if _ends(line, i))
        while end > start and _is_only_courtesy(line.parts[end - 1]):
            end -= 1
        run = line.parts[start:end]
        if index in follows and run and all(each.has("SMALL", "LAST") for each in run):
            line.used |= {*range(start, end)}  # as in "on that request"
            continue
        apart = line.parts[start].has(*_STANDS_ALONE) or any(each.has(*_TIME) for each in run)
        apart = apart or (line.parts[start].has("to") and index > min(follows))
        if (index in follows or apart) and not all(each.has("SMALL", "LAST") for each in run):
            yield range(start, end)


def _is_only_courtesy(part: Part) -> bool:
    """Any other single word may be the last of a place, as in "Lake Chief"."""
    single = part.has(
        "please", "pls", "plz", "thanks", "thx", "over", "asap", "now", "sir", "AND", "HERE", "WE"
    )
    return single or (part.has("FILLER") and " " in part.words and not part.has("ALSO"))


def _ends(line: Line, index: int) -> bool:
    part = line.at(index)
    tells = part.has(*_BEGINS_A_REMARK) or (part.has("fire", "it", "this") and line.at(index + 1).has("IS"))
    another = part.has("TERM") or (part.has("REPORT_TO") and " " in part.words)
    return index in line.used or tells or another or part.has(",", "?")


def _worded(line: Line, run: range) -> str:
    first = line.parts[run.start]
    rest = run.start + 1 + line.at(run.start + 1).has("to", "at", "in", "on", "by")
    if first.has("REPORT_TO") and not first.has("report"):
        return f", report {'at' if line.at(rest).has('CLOCK') else 'to'} {line.text(rest, run.stop)}"
    if first.has("into"):
        return f" to {line.text(run.start + 1, run.stop)}"
    if first.has("CLOCK") or (first.has("for") and line.at(rest).has("CLOCK")):
        time = line.text(run.start + first.has("for"), run.stop)
        return f" at {time[:2]}:{time[2:]}" if len(time) == 4 and time.isdigit() else f" at {time}"
    return f"{',' * first.has(*_STANDS_ALONE)} {line.text(run.start, run.stop)}"


def _is_taken(context: Context, form: str) -> bool:
    """A doubt about it counts, since the plain grammar will then ask."""
    try:
        stated = read_order(context.scan(form), context.now)
    except Unclear:
        return True
    except Refused:
        return False
    return not (stated.unknown or stated.mixed_times)
