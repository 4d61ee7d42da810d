"""The cards of an order to evacuate or stop work: the order, and who has acknowledged it."""

from domain.model.incident import Incident
from domain.model.scene import SafetyMessage
from domain.queries.par import open_par
from handlers.dialogue.registry import button, live
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live
from handlers.messages.wording import View, contact_of, present, real_or_drill, some_of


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
        () if message.for_real else present(real_or_drill(view, incident)),
        for_real=message.for_real,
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
        for_real=message.for_real,
    )
