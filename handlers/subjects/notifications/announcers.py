"""Sends a notification to that centre's own people if they are on chat, and otherwise to dispatch."""

from collections.abc import Iterator

from domain.events import notifications
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import (
    sentence,
)


def _send(
    turn: Turn, event: notifications.NotificationDue | notifications.NotificationRepeated
) -> Iterator[Notice]:
    found = turn.county.notifications[event.number]
    matter, again = found.matter, found.pages > 1
    staff = [p.name for p in turn.county.directory.staff(matter.party) if turn.reachable(p)]
    # Coordinators are brought in when a call for help goes unanswered.
    ours = turn.coordinators if matter.about in ("law", "other") and again else turn.dispatchers
    by_phone = bool(matter.party) and (again or not staff)
    about = f"{found.number}:{found.pages}:{'phone' if by_phone else ''}"
    people = ours if by_phone or not staff else tuple(staff)
    # What a discreet code means stays out of the incident's transcript.
    number = None if matter.about == "law" else matter.incident
    yield Notice(
        Live("notification", number or 0, about=about),
        number,
        people=people,
        urgent=True,
        first=matter.about == "law",
    )


announces(notifications.NotificationDue)(_send)
announces(notifications.NotificationRepeated)(_send)


@announces(notifications.NotificationDone)
def _done(turn: Turn, event: notifications.NotificationDone) -> Iterator[Notice]:
    matter = turn.county.notifications[event.number].matter
    if matter.about == "law":
        yield Notice(
            Card(f"Dispatch copies: {matter.said}"), matter.incident, people=(matter.by,), urgent=True
        )
    elif matter.about == "other":
        card = Card(f"{event.by} is finding {matter.said}")
        yield Notice(card, matter.incident, room=True, alert=turn.others(matter.by))
    else:
        done = {"travel": "The need is verified", "channel": "A channel is being found"}.get(
            matter.about, sentence(f"{matter.party} is notified")
        )
        yield Notice(Card(f"{done}, says {event.by}"), matter.incident, room=True, quiet=True)
