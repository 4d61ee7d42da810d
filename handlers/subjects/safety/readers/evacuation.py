"""Reads orders to evacuate or stop work, which go to every crew at once."""

from domain.model.incident import Incident
from domain.model.scene import ASSISTANT_SAFETY, SAFETY, SafetyOrder
from domain.queries import access
from domain.safety.commands.evacuation import AcknowledgeSafetyOrder, SendSafetyOrder
from handlers.dialogue import talk
from handlers.dialogue.context import Context
from handlers.dialogue.questions import Meaning, ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS, shape, tap
from handlers.dialogue.talk import offer_order_within
from handlers.language.danger import is_for_real
from handlers.language.danger_words import OUT_OF_THE_WAY, spellings
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import RECORD, RELEASE, TO
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.subjects.safety.readers.after_alarm import LONGEST_ORDER
from handlers.subjects.safety.readers.findings import Found
from handlers.subjects.scene.grammar import read_division

_ORDERS: Phrases[SafetyOrder] = table(
    {
        "evacuate": "evacuate|emergency evacuation|abandon the building|abandon the structure|everyone out|"
        "everybody out|get out of the building|get out of the structure|get off the roof",
        "stop": "all stop|stop work|stop all work|safety stop|stop operations|all units stop|stop",
    }
)
_NOT_FOR_THE_CREWS = RECORD | "say|activate|evacuation order"
_FOR_THE_PUBLIC = any_of("evacuation order")
_ANOTHER_REASON = RELEASE | (
    "evacuation order|released|demobilize|go home|pick up|mayor|residents|civilians|the public|exposure|"
    "exposures|houses|homes|neighbors|neighborhood|lunch|dinner|photo|picture"
)
"""In a line with one of these, "everybody out" may not be about danger to the crews."""
_ONLY_WORDS = any_of("say|help|pull|get|back|bring|clear the|move everyone|move everybody")
"""They begin commands, but here they are part of the call."""
_WHERE_OR_WHEN = TO | "by|in|for|before|after|when|if|until|and"
_AT_ONCE = any_of("at once|for now|and listen|until further notice")
_OUT_OF_THE_WAY = any_of("|".join(spellings(OUT_OF_THE_WAY)))
_FIREGROUND = any_of(
    "evacuate|the|now|immediately|building|structure|roof|interior|all|units|crews|companies|personnel|everyone|"
    "everybody|fireground|hot zone|emergency traffic|of|:"
)


def read_standard_order(reading: Reading, scan: Scanner, *, certain: bool = False) -> Found:
    """Even as talk, if it can only be about the crews. "Evacuate the houses on Oak" is about the public.

    `certain` says that the line is an order to withdraw in other words, which needs no question here.
    """
    found = ((at, match) for at in range(len(scan.words)) if (match := _ORDERS.match(scan.words, at)))
    at, match = next(((at, m) for at, m in found if (m.end - at, m.meanings) != (1, ("stop",))), (0, None))
    theirs = [i for i in incidents_led(reading) if _speaks_for_safety(reading, i)]
    if match is None or len(theirs) != 1 or "?" in scan.line or scan.sees(_NOT_FOR_THE_CREWS):
        return Found.NOTHING
    scan.at = max((i + 1 for i in range(at) if scan.words[i].plain == ","), default=0)
    scan.skip(_FIREGROUND)
    leads = scan.at >= at
    scan.at = match.end
    if scan.sees(_OUT_OF_THE_WAY):
        return Found.NOTHING
    scan.skip(_FIREGROUND)
    read_division(scan)
    incident, order = theirs[0], match.meanings[0]
    stands_alone = leads and (order == "stop" or scan.word().plain in ("", ","))
    if stands_alone and not _may_mean_otherwise(scan, order):
        return _send(reading, incident, order, scan.line)
    addressed = not (reading.source and reading.source.chat) and (
        at == 0 or _begins_a_command(reading, scan.line)
    )
    if (
        addressed
        or (certain and order == "evacuate")
        or (reading.person.name in incident.commanders and not (stands_alone and reading.talk))
    ):
        return Found.NOTHING
    reading.enter(incident.number)
    talk.relay(reading, reading.keep(scan.line))
    choices = [yes(reading, f"All crews: {order}", [_in_plain_words(reading, incident, order, scan.line)])]
    ask(
        reading,
        scan.line,
        _is_it_an_order(reading, incident, "Passed on as talk. Is it"),
        choices,
        dismiss="No",
    )
    return Found.QUESTION | Found.WHOLE_LINE


def read_withdrawal(reading: Reading, line: str, theirs: list[Incident], *, certain: bool) -> Found:
    """For an order to withdraw in any other words. It is sent, or is one tap away."""
    scan, in_talk = reading.scan(line), reading.talk or reading.overheard
    begins_a_command = _begins_a_command(reading, line)
    if (
        certain
        and len(theirs) == 1
        and _speaks_for_safety(reading, theirs[0])
        and not (begins_a_command or _may_mean_otherwise(scan, "evacuate"))
    ):
        return _send(reading, theirs[0], "evacuate", line)
    if not in_talk and (
        scan.finds(_ORDERS, 0, 1) or scan.finds(_FOR_THE_PUBLIC, 0, 1) or (begins_a_command and not certain)
    ):
        return Found.NOTHING
    if len(theirs) == 1:
        reading.enter(theirs[0].number)
    if reading.number and in_talk:
        talk.relay(reading, reading.keep(line))
    if (not reading.talk or reading.number) and not begins_a_command:
        offer_order_within(reading, line)
    orders = [(i, [_in_plain_words(reading, i, "evacuate", line)]) for i in theirs]
    if reading.number:
        choices = [yes(reading, "All crews: evacuate", order) for _, order in orders]
    else:
        choices = [choice(reading, f"Evacuate {i.label}", order, i.number) for i, order in orders]
    reading.ordering = True  # so that it goes to the coordinator if it is left unanswered
    ask(
        reading,
        line,
        _is_it_an_order(reading, theirs[0] if len(theirs) == 1 else None),
        choices,
        names_itself=True,
    )
    return Found.QUESTION if begins_a_command else Found.QUESTION | Found.WHOLE_LINE


def _is_it_an_order(context: Context, incident: Incident | None, lead: str = "NOT SENT YET. Is that") -> str:
    where = f" at {incident.name}" if incident and len(context.county.open_incidents) > 1 else ""
    return f"{lead} an emergency order to every crew{where}?"


def _begins_a_command(context: Context, line: str) -> bool:
    scan = context.scan(line)
    return (
        not (context.talk or context.overheard)
        and scan.sees(VERBS) is not None
        and not scan.sees(_ONLY_WORDS)
    )


def _may_mean_otherwise(scan: Scanner, order: SafetyOrder) -> bool:
    """`scan` stands after the order. "All stop at the decon line" only says where to pull up."""
    if order == "stop":
        return scan.sees(_WHERE_OR_WHEN) is not None and not scan.sees(_AT_ONCE)
    return scan.finds(_ANOTHER_REASON, 0)


def incidents_led(context: Context) -> list[Incident]:
    """Those that the line may be about, where its sender may order every crew out."""
    here = [i for i in context.county.open_incidents if context.number in (None, i.number)]
    return [i for i in here if _speaks_for_safety(context, i)] or [
        i for i in here if access.may_act_for_safety(context.person, i)
    ]


def _is_safety_officer(context: Context, incident: Incident) -> bool:
    return bool({SAFETY, ASSISTANT_SAFETY} & {*incident.scene.roles_of(context.person.name)})


def _speaks_for_safety(context: Context, incident: Incident) -> bool:
    return context.person.name in incident.commanders or _is_safety_officer(context, incident)


def _order(context: Context, incident: Incident, order: SafetyOrder, line: str) -> SendSafetyOrder:
    return SendSafetyOrder(
        incident=incident.number, order=order, text=context.keep(line), for_real=is_for_real(line)
    )


def _in_plain_words(context: Context, incident: Incident, order: SafetyOrder, line: str) -> SendSafetyOrder:
    """The crews get the standard word ahead of a loose line."""
    return _order(context, incident, order, f"{'evacuate' if order == 'evacuate' else 'all stop'}, {line}")


def _send(reading: Reading, incident: Incident, order: SafetyOrder, line: str) -> Found:
    reading.do(_order(reading, reading.enter(incident.number), order, line))
    if len(line) <= LONGEST_ORDER and (scan := reading.scan(line)).finds(scan.lexicon.things):
        offer_order_within(reading, line)
    return Found.SAFETY_ORDER | Found.WHOLE_LINE


@shape(_ORDERS)
def _addressed(reading: Reading, scan: Scanner) -> bool:
    order, bare_stop = scan.take(_ORDERS), scan.word(-1).plain == "stop" and scan.at == 1
    if order is None or "?" in scan.line or reading.overheard or not reading.county.open_incidents:
        return False
    incident = reading.incident(lambda i: _speaks_for_safety(reading, i))
    is_officer = _is_safety_officer(reading, incident)
    if bare_stop and not is_officer and not scan.done:
        return False  # "stop the tender" is a cancellation
    command = _order(reading, incident, order, scan.line)
    is_plain = (is_officer or (order == "stop" and not bare_stop)) and not _may_mean_otherwise(scan, order)
    if reading.confirmed or is_plain:
        reading.do(command)
        return True
    command.permit(reading.county, reading.person)
    choices: list[tuple[str, Meaning]] = [(f"All crews: {order}", [command])]
    if order == "evacuate" and not scan.done:
        choices.append(("It is for the public", [f"evacuation order {scan.text(scan.at)}"]))
    raise Unclear(_is_it_an_order(reading, incident), choices, names_itself=True)


@tap("safety")
def _acknowledge(reading: Reading, arguments: list[str]) -> None:
    acknowledge_safety_order(reading, int(arguments[0]), int(arguments[1]))


def acknowledge_safety_order(reading: Reading, incident: int, number: int) -> None:
    reading.do(AcknowledgeSafetyOrder(incident=reading.enter(incident).number, number=number))
    reading.tell(Notice(Card(f"Acknowledged by {reading.person.name}"), incident, sender=True, quiet=True))
