"""`all call 3 regions, staging PLACE`, and one region's task force by its name."""

from domain.activation.commands import SetParticulars
from domain.alarms import regions
from domain.alarms.regions import designator
from domain.model.incident import Incident, Particulars
from domain.model.values import Refused
from domain.operations import requests as operations_requests
from handlers.dialogue.questions import ask, yes
from handlers.dialogue.registry import VERBS, in_talk, shape
from handlers.dialogue.turn import Turn
from handlers.language.clocks import looks_like_a_time
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.language.vocabulary import NEGATION, NOW, ORDER_VERBS
from handlers.messages.wording import listed, present
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.grammar.package_expansion import unquoted
from handlers.subjects.ordering.responders.placing import waits_for_place

LATER = "to follow"
_ALL_CALL = any_of("all call|allcall")
_REST = any_of(
    "remaining regions|rest of the regions|other regions|all regions|all the regions|every region|remaining|"
    "the rest"
)
_IDLE = any_of("a|an|the|of|for|response|page|region|regions|i|we|me|and|:")
_STAGING = any_of("staging|staging at|staging is|staging area|stage at|report to|to report to|reporting to")
_AFTERWARDS = table(
    {
        "cancel": "cancel all call|cancel the all call",
        "widen": "all call any available|all call any available resources|all call, any available",
    }
)
_REGIONS = any_of("region|regions")
_MORE_REGIONS = any_of("more region|more regions")
_IDLE_BEFORE = any_of("me|us|the")


def _read_place(scan: Scanner, events: Phrases[str]) -> str:
    """To the end of the line, or to a clause that is about something else."""
    scan.eat(":")
    start = scan.at
    while not scan.done:
        other = (scan.sees(events, 1), scan.sees(ORDER_VERBS, 1), scan.thing(2), scan.sees(_REGIONS, 2))
        word, road = scan.word().plain, (scan.word(1).digits or 1000) < 1000 and scan.word(1).plain[0] != "0"
        timed = word in ("at", "on") and not road and looks_like_a_time(scan, scan.at + 1, len(scan.words))
        if (word == "," and any(other)) or word in ("need", "send") or timed:
            break
        scan.at += 1
    return scan.text(start, scan.at)


class _Asked:
    def __init__(self, scan: Scanner) -> None:
        self.count: int | None = None
        self.rest, self.more, self.staging, self.event = False, False, "", ""
        self.unknown: list[str] = []
        events = Phrases((word, word) for word in scan.plan.all_call.prefers)
        while not scan.done:
            start = scan.at
            if scan.take(_STAGING):
                self.staging = _read_place(scan, events)
            elif scan.eat("more"):
                self.more = True
            elif scan.take(_REST):
                self.rest = True
            elif self.count is None and (count := scan.number()) is not None:
                self.count = count
            elif event := scan.take(events):
                self.event = event
                scan.eat("fire")
            elif not any(scan.match(words) for words in (_ALL_CALL, ORDER_VERBS, _IDLE, COURTESY, NOW)):
                self.unknown.append(scan.text(start, start + 1))
                scan.at += 1

    def line(self, count: int | None = None, staging: str = "") -> str:
        extent = (
            f"{count or self.count} regions"
            if count or self.count is not None
            else "remaining regions" * self.rest
        )
        place = staging or self.staging
        return ", ".join(
            present(
                f"all call {extent}".strip(), self.event, f'staging "{unquoted(place)}"' if place else None
            )
        )


def _is_all_call(scan: Scanner) -> bool:
    extends = scan.finds(_REGIONS) and (
        scan.finds(_MORE_REGIONS) or (scan.finds(_REST) and scan.finds(ORDER_VERBS))
    )
    about = scan.finds(_ALL_CALL) or (extends and bool(scan.plan.regions))
    return about and not (scan.sees(VERBS) and not scan.sees(ORDER_VERBS))


@shape()
def _call_off_or_widen(turn: Turn, scan: Scanner) -> bool:
    does = scan.take(_AFTERWARDS)
    if does is None or not scan.done:
        return False
    incident = turn.incident(lambda i: i.all_call is not None)
    if does == "cancel":
        regions.call_off(turn.ledger, turn.person, incident)
    elif not waits_for_place(turn, incident, "every available engine", [scan.line]):
        regions.call_whatever_is_left(turn.ledger, turn.person, incident)
    return True


@shape()
def _all_call(turn: Turn, scan: Scanner) -> bool:
    if not _is_all_call(scan):
        return False
    asked = _Asked(scan)
    if asked.unknown and (turn.overheard or turn.scan(" ".join(asked.unknown)).finds(NEGATION)):
        return False
    turn.ordering = True
    incident = turn.incident()
    regions.require_asker(turn.plan, turn.person, incident)
    left = regions.regions_left(turn.plan, incident)
    not_understood = [f"Not understood: “{' '.join(asked.unknown)}”"] if asked.unknown else []
    if asked.count is None and not asked.rest and left:
        counts = ((f"{n} regions" if n > 1 else "1 region", [asked.line(n)]) for n in range(1, len(left) + 1))
        raise Unclear("An all-call for how many regions?", counts, not_understood)
    if asked.unknown:
        ask(
            turn,
            scan.line,
            f"Order this: {asked.line()}?",
            [yes(turn, "Order that", [asked.line()])],
            not_understood,
        )
    elif incident.all_call and asked.count and left and not (asked.more or turn.confirmed):
        title = f"An all-call is already out, for region {listed(incident.all_call)}. {asked.count} more?"
        ask(
            turn,
            scan.line,
            title,
            [yes(turn, f"Call {asked.count} more", [asked.line()])],
            dismiss="It is the same one",
        )
    elif not (asked.staging or "staging" in incident.details or incident.all_call is not None):
        places = [place for region in left[:2] for place in regions.rules_for(turn.plan, region).staging]
        choices = [
            *((place, [asked.line(staging=place)]) for place in places),
            ("Page now, staging to follow", [asked.line(staging=LATER)]),
        ]
        raise Unclear(
            "Every agency is told where to stage. Where?",
            choices,
            [f"Or type: {asked.line()}, staging PLACE"],
        )
    elif not waits_for_place(turn, incident, "the all-call", [asked.line()]):
        _call(turn, incident, asked)
    return True


def _call(turn: Turn, incident: Incident, asked: _Asked) -> None:
    if asked.staging not in ("", LATER, turn.texts.spell_out(incident.details.get("staging", ""))):
        given = Particulars(details={"staging": turn.keep(asked.staging)})
        turn.do(SetParticulars(incident=incident.number, particulars=given))
    waiting_orders.drop_those_about(turn, incident, _ALL_CALL)
    regions.call(turn.ledger, turn.person, incident, asked.count, asked.event or _event_of(turn, incident))


def _event_of(turn: Turn, incident: Incident) -> str:
    """The sort of event that the assignment or the size-up names, if it names only one."""
    said = turn.scan(
        f"{incident.assignment or ''} {turn.texts.spell_out(incident.details.get('size_up', ''))}"
    )
    named = {types: word for word, types in turn.plan.all_call.prefers.items() if said.finds(any_of(word))}
    return next(iter(named.values())) if len(named) == 1 else ""


@in_talk
def _all_call_in_talk(turn: Turn, scan: Scanner) -> str | None:
    asked = _Asked(scan) if turn.plan.regions and _is_all_call(scan) else None
    return asked.line() if asked and not asked.unknown else None


@shape()
def _one_task_force(turn: Turn, scan: Scanner) -> bool:
    """As in "start TF7"."""
    if not turn.plan.regions or scan.take(ORDER_VERBS) is None:
        return False
    spellings = ("{tf}", "task force {region}", "region {region} task force", "region {region} tf")
    known = Phrases(
        (s.format(tf=designator(r), region=designator(r)[2:]), r)
        for r in turn.plan.regions
        for s in spellings
    )
    scan.skip(_IDLE_BEFORE)
    region = scan.take(known)
    scan.skip(COURTESY, NOW)
    if region is None or not scan.done:
        return False
    turn.ordering = True
    incident = turn.incident()
    if region not in regions.regions_left(turn.plan, incident):
        raise Refused(
            f"{designator(region)} is already on order for {incident.name}.", "To see it, type: roster"
        )
    order = regions.task_force(turn.county, incident, region, _event_of(turn, incident))
    if order is None:
        raise Refused(
            f"Region {region} has no engine free, so nothing was ordered.", "Order by number and type."
        )
    if not waits_for_place(turn, incident, designator(region), [scan.line], by_distance=False):
        operations_requests.place(turn.ledger, turn.person, incident, [order])
    return True
