"""Reads alarms, all-calls, and one region's task force by its name."""

from domain.alarms.commands import CancelAllCall, MakeAllCall, OrderAnyAvailable, OrderTaskForce, StrikeAlarm
from domain.alarms.levels import alarm_level_of, first_alarm_orders, ordinal
from domain.alarms.regions import designator, regions_left, require_asker
from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.incident_names import without_incident_name
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS, in_talk, shape
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import NEGATION, ORDER_VERBS, US
from handlers.messages.wording import listed
from handlers.subjects.alarms.grammar.alarm import ALARM_WORDS, ORDINALS, UPGRADE, StatedAlarm, read_alarm
from handlers.subjects.alarms.grammar.all_call import ALL_CALL, REGIONS, TO_FOLLOW, event_of, read_all_call
from handlers.subjects.ordering.grammar.items import read_items
from handlers.subjects.ordering.grammar.order import read_terms
from handlers.subjects.ordering.grammar.package_expansion import unquoted

MOST_UNKNOWN = 6
_CANCEL_OR_WIDEN = table(
    {
        "cancel": "cancel all call|cancel the all call",
        "widen": "all call any available|all call any available resources|all call, any available",
    }
)
_BEFORE_NAME = US | "the"


@shape(ALARM_WORDS, UPGRADE, ORDINALS)
def _strike_alarm(reading: Reading, scan: Scanner) -> bool:
    start, known = scan.at, _assignments(reading.plan)
    if (stated := _alarm_in(reading, scan)) is None:
        return False
    if not known:
        if stated.bare:
            return False
        raise Refused(
            "This county's plan has no alarm assignments, so nothing was ordered.",
            "Order by number and type, as in: need 4 engines and a chief",
        )
    stated = read_alarm(without_incident_name(reading, reading.scan(scan.text(start))), reading.now) or stated
    reading.ordering = True
    incident = reading.incident()
    access.require_command(reading.person, incident, "order")
    strike, level = _settle(reading, incident, stated, known), alarm_level_of(incident)
    first_lacks = level == 1 and first_alarm_orders(reading.plan, incident, strike.assignment)
    if stated.through and strike.alarm > 1 and first_lacks:
        _ask_about_first_alarm(reading, scan.line, stated, strike)
    # Only after a 2nd alarm is "a 3rd" surely the next one.
    elif stated.unknown or (stated.bare and level == 1):
        lines = stated.not_understood()
        order = yes(reading, "Order that" + " only" * bool(lines), [strike])
        ask(reading, scan.line, f"Order this: {stated.line()}?", [order], lines)
    elif (
        not reading.confirmed and level + 1 < strike.alarm <= reading.plan.packages[strike.assignment].alarms
    ):
        _ask_about_skipped_alarms(reading, scan.line, strike, level + 1)
    else:
        reading.do(strike)
    return True


def _alarm_in(reading: Reading, scan: Scanner) -> StatedAlarm | None:
    """None if the line is more likely another command, or talk."""
    if scan.sees(VERBS) and not (scan.sees(UPGRADE) or scan.sees(ORDER_VERBS)):
        return None
    stated = read_alarm(scan, reading.now)
    most_unknown = 0 if reading.overheard or not _assignments(reading.plan) else MOST_UNKNOWN
    return stated if stated and len(stated.unknown) <= most_unknown else None


def _assignments(plan: Plan) -> list[str]:
    return [name for name, package in plan.packages.items() if package.alarms]


def _settle(reading: Reading, incident: Incident, stated: StatedAlarm, known: list[str]) -> StrikeAlarm:
    """Fills in the alarm and the assignment where the line left them out, or asks."""
    if stated.alarm == 1:
        stated.alarm = None
    if stated.alarm == 0:
        stated.alarm = alarm_level_of(incident) + 1
    current = incident.assignment if stated.alarm and incident.assignment in known else None
    stated.assignment = stated.assignment or current or (known[0] if len(known) == 1 else None)
    strike = StrikeAlarm(
        incident=incident.number,
        assignment=stated.assignment or "",
        alarm=stated.alarm or 1,
        report_to=reading.keep(unquoted(stated.report_to)),
        note=reading.keep(unquoted("; ".join(stated.notes))),
    )
    if stated.assignment is None:
        fitting = [name for name in known if reading.plan.packages[name].alarms >= strike.alarm] or known
        choices = [(name.capitalize(), [strike.model_copy(update={"assignment": name})]) for name in fitting]
        raise Unclear("Which assignment?", choices, stated.not_understood())
    return strike


def _ask_about_first_alarm(reading: Reading, line: str, stated: StatedAlarm, strike: StrikeAlarm) -> None:
    """A further alarm takes it that dispatch has sent the first, and here part of that is missing."""
    nth = ordinal(strike.alarm)
    choices = [
        yes(reading, f"The 1st through the {nth}", [strike.model_copy(update={"alarm": 1}), strike]),
        choice(reading, "The 1st is already sent", [strike]),
    ]
    title = f"Order the {strike.assignment} through its {nth} alarm, with what the 1st lacks?"
    ask(reading, line, title, choices, stated.not_understood())


def _ask_about_skipped_alarms(reading: Reading, line: str, strike: StrikeAlarm, due: int) -> None:
    every = listed(ordinal(alarm) for alarm in range(due, strike.alarm + 1))
    choices = [
        choice(reading, f"The {every}", [strike]),
        choice(reading, f"Only the {ordinal(due)}", [strike.model_copy(update={"alarm": due})]),
    ]
    ask(reading, line, f"The {ordinal(due)} alarm has not been struck. Which alarms?", choices)


@in_talk
def _alarm_in_talk(reading: Reading, scan: Scanner) -> str | None:
    try:
        stated = read_alarm(scan, reading.now)
    except (Unclear, Refused):
        return None
    if stated is None or stated.negated or len(stated.unknown) > 1 or not _assignments(reading.plan):
        return None
    return stated.line()


@shape(ALL_CALL, REGIONS)
def _all_call(reading: Reading, scan: Scanner) -> bool:
    if (whole := scan.sees(_CANCEL_OR_WIDEN)) and whole.end == len(scan.words):
        number = reading.incident(lambda i: i.all_call is not None).number
        if whole.meanings[0] == "cancel":
            reading.do(CancelAllCall(incident=number))
        else:
            reading.do(OrderAnyAvailable(incident=number, typed=reading.keep(scan.line)))
        return True
    if (stated := read_all_call(scan)) is None:
        return False
    negated = reading.scan(" ".join(stated.unknown)).finds(NEGATION)
    if stated.unknown and (reading.overheard or negated or _alarm_in(reading, reading.scan(scan.line))):
        return False
    reading.ordering = True
    incident = reading.incident()
    require_asker(reading.plan, reading.person, incident)
    call = MakeAllCall(
        incident=incident.number,
        count=stated.count,
        event=stated.event,
        staging="" if stated.staging == TO_FOLLOW else reading.keep(stated.staging),
        staging_to_follow=stated.staging == TO_FOLLOW,
        more=stated.more,
    )
    left = len(regions_left(reading.plan, incident))
    lines = [f"Not understood: “{' '.join(stated.unknown)}”"] if stated.unknown else []
    if stated.count is None and not stated.rest and left:
        counts = (
            (f"{n} regions" if n > 1 else "1 region", [call.model_copy(update={"count": n})])
            for n in range(1, left + 1)
        )
        raise Unclear("An all-call for how many regions?", counts, lines)
    if stated.unknown:
        ask(reading, scan.line, f"Order this: {stated.line()}?", [yes(reading, "Order that", [call])], lines)
    else:
        reading.do(call.model_copy(update={"typed": reading.keep(scan.line)}))
    return True


@in_talk
def _all_call_in_talk(reading: Reading, scan: Scanner) -> str | None:
    stated = read_all_call(scan) if reading.plan.regions else None
    return stated.line() if stated and not stated.unknown else None


@shape(any_of("tf|task force"))
def _one_task_force(reading: Reading, scan: Scanner) -> bool:
    """As in "start TF7" and "start TF7 at 0600 tomorrow"."""
    if not reading.plan.regions or scan.take(ORDER_VERBS) is None:
        return False
    spellings = ("{tf}", "task force {region}", "region {region} task force", "region {region} tf")
    known = Phrases(
        (s.format(tf=designator(r), region=designator(r)[2:]), r)
        for r in reading.plan.regions
        for s in spellings
    )
    scan.skip(_BEFORE_NAME)
    region = scan.take(known)
    if region is None or _counts_an_item(scan):
        return False
    reading.ordering = True
    stated = read_terms(scan, reading.now)
    incident = reading.incident()
    order = OrderTaskForce(
        incident=incident.number,
        region=region,
        event=event_of(reading, incident),
        report_at=stated.report_at,
        report_to=reading.keep(unquoted(stated.report_to)),
        note=reading.keep(unquoted("; ".join(stated.notes))),
    )
    left = [*(scan.text(item.start, item.end) for item in stated.wanted), *stated.unknown]
    left += ["initial attack"] * (stated.mode == "initial_attack")
    if left or stated.is_question or (stated.report_at and stated.said_now):
        when = f", planned for {reading.view.time(stated.report_at)}" if stated.report_at else " now"
        lines = [f"Not part of it: {listed(f'“{words}”' for words in left)}"] if left else []
        only = yes(reading, "Order that" + " only" * bool(left), [order])
        ask(reading, scan.line, f"Order {designator(region)}{when}?", [only], lines)
    else:
        reading.do(order)
    return True


def _counts_an_item(scan: Scanner) -> bool:
    """In "task force 3 engines and a tender", the number just read is no region."""
    end = scan.at
    scan.at -= 1
    try:
        return scan.word().digits is not None and bool(read_items(scan, None)) and scan.at > end
    except (Unclear, Refused):
        return True
    finally:
        scan.at = end
