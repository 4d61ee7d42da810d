"""`evacuate` and `all stop`: to everyone at once, with a record of who has acknowledged."""

from collections.abc import Iterator
from typing import Literal

from domain.events import scene
from domain.model.incident import Incident
from domain.model.scene import ASSISTANT_SAFETY, SAFETY, SafetyMessage
from domain.queries import access
from domain.queries.par import open_par
from domain.safety.commands import par
from handlers.dialogue import talk
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.registry import VERBS, announces, button, emergency, live, shape, tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View, contact_of, present, real_or_drill, some_of
from handlers.subjects.scene.grammar import read_division

_ORDERS: Phrases[Literal["evacuate", "stop"]] = table(
    {
        "evacuate": "evacuate|emergency evacuation|abandon the building|abandon the structure|everyone out|"
        "everybody out|get out of the building|get out of the structure|get off the roof",
        "stop": "all stop|stop work|stop all work|safety stop|stop operations|all units stop|stop",
    }
)
_IS_IT_AN_ORDER = "NOT SENT YET. Is that an emergency order to every crew?"
_NOT_FOR_THE_CREWS = any_of("note|set|objective|objectives|say|activate|evacuation order")
_FIREGROUND = any_of(
    "evacuate|the|now|immediately|building|structure|roof|interior|all|units|crews|companies|personnel|everyone|"
    "everybody|fireground|hot zone|emergency traffic|of|:"
)


@emergency
def in_so_many_words(turn: Turn, scan: Scanner) -> bool:
    """Even as talk, if it can only be about the crews. "Evacuate the houses on Oak" is about the public."""
    found = ((at, match) for at in range(len(scan.words)) if (match := _ORDERS.match(scan.words, at)))
    at, match = next(((at, m) for at, m in found if (m.end - at, m.meanings) != (1, ("stop",))), (0, None))
    theirs = [i for i in incidents_led(turn) if _speaks_for_safety(turn, i)]
    if match is None or len(theirs) != 1 or "?" in scan.line or scan.sees(_NOT_FOR_THE_CREWS):
        return False
    scan.at = max((i + 1 for i in range(at) if scan.words[i].plain == ","), default=0)
    scan.skip(_FIREGROUND)
    leads = scan.at >= at
    scan.at = match.end
    scan.skip(_FIREGROUND)
    read_division(scan)
    incident, order = theirs[0], match.meanings[0]
    if leads and (order == "stop" or scan.word().plain in ("", ",")):
        par.send_safety_message(
            turn.ledger, turn.person, turn.enter(incident.number), order, turn.keep(scan.line)
        )
        return True
    addressed = at == 0 and not (turn.source and turn.source.chat)
    if turn.person.name in incident.commanders or addressed:
        return False
    turn.enter(incident.number)
    talk.relay(turn, turn.keep(scan.line))
    word = "evacuate" if order == "evacuate" else "all stop"
    choices = [yes(turn, f"All crews: {order}", [f"{word}, {scan.line}"])]
    ask(turn, scan.line, "Passed on as talk. Is it an emergency order to every crew?", choices, dismiss="No")
    return True


def incidents_led(turn: Turn) -> list[Incident]:
    """Those that the line may be about, where its sender may order every crew out."""
    here = [i for i in turn.county.open_incidents if turn.number in (None, i.number)]
    return [i for i in here if _speaks_for_safety(turn, i)] or [
        i for i in here if access.may_act_for_safety(turn.person, i)
    ]


def withdraw(turn: Turn, line: str, theirs: list[Incident], *, certain: bool) -> bool:
    """For an order to withdraw in any other words. It is sent, or is one tap away."""
    if certain and len(theirs) == 1 and _speaks_for_safety(turn, theirs[0]):
        incident = turn.enter(theirs[0].number)
        par.send_safety_message(turn.ledger, turn.person, incident, "evacuate", turn.keep(line))
        return True
    scan = turn.scan(line)
    if not (turn.talk or turn.overheard) and (
        scan.finds(_ORDERS, 0, 1) or (scan.finds(VERBS, 0, 1) and not certain)
    ):
        return False
    if len(theirs) == 1:
        turn.enter(theirs[0].number)
    if turn.number and (turn.talk or turn.overheard):
        talk.relay(turn, turn.keep(line))
    if not turn.talk or turn.number:
        offer_order_within(turn, line)
    meant = [f"evacuate, {line}"]
    choices = [choice(turn, f"Evacuate {i.label}", meant, i.number) for i in theirs]
    turn.ordering = turn.ordering or not turn.talk
    ask(turn, line, _IS_IT_AN_ORDER, [yes(turn, "All crews: evacuate", meant)] if turn.number else choices)
    return True


def _speaks_for_safety(turn: Turn, incident: Incident) -> bool:
    name = turn.person.name
    return name in incident.commanders or bool({SAFETY, ASSISTANT_SAFETY} & {*incident.scene.roles_of(name)})


@shape()
def _addressed(turn: Turn, scan: Scanner) -> bool:
    order, bare_stop = scan.take(_ORDERS), scan.word(-1).plain == "stop" and scan.at == 1
    if order is None or "?" in scan.line or turn.overheard or not turn.county.open_incidents:
        return False
    incident = turn.incident(lambda i: _speaks_for_safety(turn, i))
    is_officer = bool({SAFETY, ASSISTANT_SAFETY} & {*incident.scene.roles_of(turn.person.name)})
    if bare_stop and not is_officer and not scan.done:
        return False  # "stop the tender" is a cancellation
    access.require_safety(turn.person, incident, "send that to everyone")
    if turn.confirmed or is_officer or (order == "stop" and not bare_stop):
        par.send_safety_message(turn.ledger, turn.person, incident, order, turn.keep(scan.line))
        return True
    choices = [(f"All crews: {order}", [scan.line])]
    choices += (
        [("It is for the public", [f"evacuation order {scan.text(scan.at)}"])]
        if order == "evacuate" and not scan.done
        else []
    )
    raise Unclear(_IS_IT_AN_ORDER, choices)


def _words(incident: Incident, message: SafetyMessage) -> str:
    return (
        f"{'EVACUATE' if message.order == 'evacuate' else 'STOP ALL WORK'} at {incident.name}: {message.text}"
    )


@live("safety")
def message_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    message = incident.scene.safety_messages[int(key.about.partition(":")[0]) - 1]
    return Card(
        _words(incident, message),
        present(real_or_drill(view, incident)),
        footer=f"From {contact_of(view, message.by)} at {view.time(message.sent_at)}",
        buttons=(button("Acknowledge", "safety", incident.number, message.number, style="danger"),)
        if incident.open
        else (),
    )


@live("safety_roll")
def tracking_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    message = incident.scene.safety_messages[int(key.about.partition(":")[0]) - 1]
    waiting = [
        f"{name} ({view.county.people[name].agency})"
        for name in message.waiting_on
        if name in view.county.people
    ]
    total, needs_par = len(waiting) + len(message.acknowledged), message.order == "evacuate" and incident.open
    taken = (
        incident.scene.par is not None
        and incident.scene.par.began_at >= message.sent_at
        and open_par(incident)
    )
    return Card(
        f"{message.order.upper()} sent at {incident.name}: {len(message.acknowledged)} of {total} have "
        "acknowledged",
        present(
            "Give it by radio too.", "When they are out, take a PAR." if needs_par and not taken else None
        ),
        (Section("Not acknowledged", (some_of(waiting, 40),)),) if waiting else (),
        buttons=(button("Start PAR", "par", incident.number, style="primary"),) if needs_par else (),
    )


@tap("safety")
def _acknowledge(turn: Turn, arguments: list[str]) -> None:
    par.acknowledge_safety(turn.ledger, turn.person, turn.enter(int(arguments[0])), int(arguments[1]))
    turn.tell(Notice(Card(f"Acknowledged by {turn.person.name}"), turn.number, sender=True, quiet=True))


@announces(scene.SafetyMessageSent)
def _sent(turn: Turn, event: scene.SafetyMessageSent) -> Iterator[Notice]:
    incident, about = turn.county.incidents[event.incident], str(event.number)
    everyone = turn.others(*event.to, *incident.participants)
    yield Notice(
        Live("safety", incident.number, about=about),
        incident.number,
        people=everyone,
        room=True,
        urgent=True,
        first=True,
    )
    yield Notice(
        Live("safety_roll", incident.number, about=about),
        incident.number,
        sender=True,
        people=turn.others(*incident.commanders),
        urgent=True,
    )


@announces(scene.SafetyChased)
def _chased(turn: Turn, event: scene.SafetyChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    message = incident.scene.safety_messages[event.number - 1]
    about = f"{event.number}:{message.chased}"
    yield Notice(
        Live("safety", incident.number, about=about),
        incident.number,
        people=tuple(message.waiting_on),
        urgent=True,
        first=True,
    )
    yield Notice(
        Live("safety_roll", incident.number, about=about),
        incident.number,
        people=(message.by, *incident.commanders),
        urgent=True,
    )
