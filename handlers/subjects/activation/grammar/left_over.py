"""Finds what may be an order, a unit's status or a field in words that an activation kept as text."""

from collections.abc import Iterator

from domain.model.incident import Detail
from handlers.language.patterns import Pattern
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.size_up import BEFORE_A_NOUN, ROADS, ROUTES, is_titled, start_of_size_up
from handlers.language.tagged_line import STOPS, TaggedLine
from handlers.language.vocabulary import NEGATION
from handlers.subjects.activation.grammar.clauses import DETAILS, LINK, NO_PLACE, NO_VALUE, PLACES, is_a_time
from handlers.subjects.ordering.grammar.orders_within import UNITS, is_meant, may_be_wrecked

_LIST = Pattern("(COUNTED|BARE) (,? AND? COUNTED | AND BARE)*")
_FOR_US = Pattern("IS? WANTED | TERM | please | asap")
_AT_FIRST = any_of("to start|to begin with|for starters|for now")
_UNITS = Pattern(UNITS)
_BEFORE_A_STATUS = Pattern("(IS|ALL|FILLER|already|both)+")
_WITH_US = Pattern("with (me|us) | with_me | with_us | on_it | HERE | working | pumping | first_in")
_TELLS = ("IS", "HAVE", "PAST", "HERE", "WILL", "sent", "sending", "coming", "getting")
_LOOSE_LABELS: Phrases[Detail] = table(
    {
        "command_post": "command is|command will be|command post is",
        "staging": "staged|(everybody|everyone|units|all units|incoming units) (go|come|respond|head) to",
        "channel": "(talking|talk|radio|comms) (|is|are) on|freq|frequency",
    }
)
_NAMES_A_FIELD: tuple[Detail, ...] = (*PLACES, "contact", "channel", "tactical")
_NO_FIELD = NO_VALUE | NO_PLACE | ROADS | "full|of|with|made|lost|is|was|empty|established|set up|scene|me"
_BEFORE_A_MENTION = (
    BEFORE_A_NOUN | NEGATION | "early|incipient|growth|decay|late|this|flood|drainage|river|creek|made|lost"
)
_ENDS_A_VALUE = any_of(",|and|with|but")


def orders_in(line: TaggedLine) -> Iterator[str]:
    """Resources that are counted or wanted, unless they are denied, told of or what is burning."""
    at = 0
    while at < len(line):
        end = line.end_of(_LIST, at)
        if end and _may_be_wanted(line, at, end) and is_meant(line, at, at, end):
            for part in (part for part in line.parts[at:end] if part.has("KIND")):
                yield part.words if part.has("COUNTED", "PLURAL") else f"1 {part.words}"
        at = end or at + 1


def _may_be_wanted(line: TaggedLine, at: int, end: int) -> bool:
    first, before, after, scan = line.at(at), line.at(at - 1), line.at(end), line.scan
    alone = at > 0 and before.has(",") and after.has(",")
    if not (
        first.has("COUNTED") or alone or line.end_of(_FOR_US, end) or scan.sees(_AT_FIRST, line.word(end))
    ):
        return False
    told = line.has(*_TELLS, *STOPS, start=max(line.sentence(at).start, at - 2), end=at)
    told = told or before.has("STATUS", "no", "into", "of", "by", "from", "in")
    told = told or after.has(*_TELLS, "STATUS", "already", "on_fire")
    acts = after.has("WORD") and (after.words.endswith(("ed", "ing")) or after.words == "fire")
    place = scan.sees(ROUTES, first.start - 1) or (end < len(line) and scan.sees(ROADS, after.start))
    named = first.start == 1 and is_titled(scan, 0) and is_titled(scan, first.end - 1)
    # "A truck" and "a tanker on its side" are in many a size-up.
    article = scan.word(first.start).plain in ("a", "an") and first.noun.startswith(
        ("truck", "tanker", "bus")
    )
    return not (
        told or acts or place or named or may_be_wrecked(line, at, end) or (article and end == at + 1)
    )


def reports_in(line: TaggedLine) -> Iterator[str]:
    at = 0
    while at < len(line):
        if end := line.end_of(_UNITS, at):
            clause = line.sentence(at)
            last = min(line.first("UNIT", ",", start=end), end + 4)
            said = (*line.parts[end:last], *line.parts[max(clause.start, at - 2) : at])
            status = next((part.status for part in said if part.has("STATUS")), None)
            if line.end_of(_WITH_US, line.end_of(_BEFORE_A_STATUS, end) or end):
                status = status or "on_scene"
            if status and not line.has(*STOPS, "?", start=max(clause.start, at - 3), end=last):
                yield f"{line.text(at, end)} {status.replace('_', ' ')}"
        at = end or at + 1


def fields_in(line: TaggedLine, *, after: int = 0) -> Iterator[tuple[Detail, str]]:
    """A label before the word `after` begins a name, as in Stage Coach Inn."""
    scan = line.scan
    labels = {at: found for at in range(after, len(scan.words)) if (found := _label_at(line, at))}
    others = {*labels, *(part.start for part in line.parts if part.has("UNIT", "COUNTED"))}
    for at, (detail, value) in labels.items():
        ends = (
            i
            for i in range(value + 1, len(scan.words))
            if i in others or scan.sees(_ENDS_A_VALUE, i) or start_of_size_up(scan, i) is not None
        )
        denied = at and scan.sees(_BEFORE_A_MENTION, at - 1)
        if not (denied or scan.sees(_NO_FIELD, value) or is_a_time(scan, value) or value == len(scan.words)):
            yield detail, scan.text(value, next(ends, None))


def _label_at(line: TaggedLine, at: int) -> tuple[Detail, int] | None:
    """Its field, and where the value begins."""
    label = line.scan.sees(DETAILS, at) or line.scan.sees(_LOOSE_LABELS, at)
    if not label or label.meanings[0] not in _NAMES_A_FIELD:
        return None
    link = line.scan.sees(LINK, label.end)
    return label.meanings[0], link.end if link else label.end
