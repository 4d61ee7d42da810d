"""Parses lines such as `all call 3 regions, staging PLACE`."""

from dataclasses import dataclass, field

from domain.model.incident import Incident
from handlers.dialogue.context import Context
from handlers.dialogue.registry import VERBS
from handlers.language.clocks import looks_like_a_time
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ARTICLE, COURTESY, NOW, ORDER_VERBS, WE
from handlers.messages.wording import present
from handlers.subjects.ordering.grammar.package_expansion import unquoted

TO_FOLLOW = "to follow"
ALL_CALL = any_of("all call|allcall")
REGIONS = any_of("region|regions")
_MORE_REGIONS = any_of("more region|more regions")
_REST = any_of(
    "remaining regions|rest of the regions|other regions|all regions|all the regions|every region|remaining|"
    "the rest"
)
_FILLER = ARTICLE | WE | "of|for|response|page|region|regions|me|and|:"
_STAGING = any_of("staging|staging at|staging is|staging area|stage at|report to|to report to|reporting to")


@dataclass
class StatedAllCall:
    count: int | None = None
    rest: bool = False
    """Every region that is left."""
    more: bool = False
    staging: str = ""
    event: str = ""
    unknown: list[str] = field(default_factory=list)

    def line(self) -> str:
        """As it would be typed."""
        extent = "remaining regions" * self.rest if self.count is None else f"{self.count} regions"
        staging = f'staging "{unquoted(self.staging)}"' if self.staging else None
        return ", ".join(present(f"all call {extent}".strip(), self.event, staging))


def read_all_call(scan: Scanner) -> StatedAllCall | None:
    if not _is_all_call(scan):
        return None
    stated, events = StatedAllCall(), Phrases((word, word) for word in scan.plan.all_call.prefers)
    while not scan.done:
        start = scan.at
        if scan.take(_STAGING):
            stated.staging = _read_place(scan, events)
        elif scan.eat("more"):
            stated.more = True
        elif scan.take(_REST):
            stated.rest = True
        elif stated.count is None and (count := scan.number()) is not None:
            stated.count = count
        elif event := scan.take(events):
            stated.event = event
            scan.eat("fire")
        elif not any(scan.match(words) for words in (ALL_CALL, ORDER_VERBS, _FILLER, COURTESY, NOW)):
            stated.unknown.append(scan.text(start, start + 1))
            scan.at += 1
    return stated


def _is_all_call(scan: Scanner) -> bool:
    extends = scan.finds(REGIONS) and (
        scan.finds(_MORE_REGIONS) or (scan.finds(_REST) and scan.finds(ORDER_VERBS))
    )
    about = scan.finds(ALL_CALL) or (extends and bool(scan.plan.regions))
    return about and not (scan.sees(VERBS) and not scan.sees(ORDER_VERBS))


def _read_place(scan: Scanner, events: Phrases[str]) -> str:
    """To the end of the line, or to a clause that is about something else."""
    scan.eat(":")
    start = scan.at
    while not scan.done:
        other = (scan.sees(events, 1), scan.sees(ORDER_VERBS, 1), scan.thing(2), scan.sees(REGIONS, 2))
        word, road = scan.word().plain, (scan.word(1).digits or 1000) < 1000 and scan.word(1).plain[0] != "0"
        timed = word in ("at", "on") and not road and looks_like_a_time(scan, scan.at + 1, len(scan.words))
        if (word == "," and any(other)) or word in ("need", "send") or timed:
            break
        scan.at += 1
    return scan.text(start, scan.at)


def event_of(context: Context, incident: Incident) -> str:
    """The sort of event that the assignment or the size-up names, if it names only one."""
    said = context.scan(
        f"{incident.assignment or ''} {context.texts.spell_out(incident.details.get('size_up', ''))}"
    )
    named = {types: word for word, types in context.plan.all_call.prefers.items() if said.finds(any_of(word))}
    return next(iter(named.values())) if len(named) == 1 else ""
