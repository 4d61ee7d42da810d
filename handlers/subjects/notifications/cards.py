"""A call that must be made. It goes to that centre's own people if they are on chat, else to dispatch."""

from collections.abc import Iterator

from domain.events import notifications
from domain.model.incident import HAZARDS
from domain.model.notification import Matter
from domain.notifications import commands
from domain.queries.outside_terms import travel_hours
from handlers.dialogue.registry import announces, button, live, tap
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.outside_wording import numbers_line
from handlers.messages.wording import (
    View,
    contact_of,
    detail_lines,
    in_place,
    order_words,
    position_line,
    present,
    sentence,
)


def _words(view: View, matter: Matter) -> tuple[str, tuple[str, ...]]:
    incident = view.county.incidents.get(matter.incident or 0)
    if matter.about == "law":
        place = present(*detail_lines(incident, "command_post"), position_line(incident)) if incident else ()
        lines = (f"They said: {matter.said}", f"From {contact_of(view, matter.by)}", *place)
        drill = "DRILL · " if incident and incident.exercise else ""
        where = f", at {in_place(incident)}" if incident else ""
        if matter.doubtful:
            title = f"{drill}{matter.by} MAY NEED LAW ENFORCEMENT{where}: {matter.said}"
            return title, ("Raise them by radio.", *lines[1:])
        return f"{drill}START LAW ENFORCEMENT {matter.meant}{where}", lines
    if incident is None:
        return "That incident is over", ()
    if matter.about == "all_call":
        return f"{view.plan.name} has made an all-call for {in_place(incident)}", detail_lines(
            incident, "size_up", "staging"
        )
    if matter.about == "channel":
        return f"{matter.by} needs another radio channel at {in_place(incident)}", present(
            matter.said, f"Assign one, and type: incident {incident.number} set tactical NAME"
        )
    if matter.about == "other":
        return f"Find {matter.said} for {in_place(incident)}", (
            *detail_lines(incident, "staging", "command_post"),
            f"From {contact_of(view, matter.by)}. No agency has been asked.",
        )
    if matter.about in ("hazmat", "eoc", "support"):
        what = {
            "hazmat": "Hazardous materials incident",
            "eoc": f"{matter.by} has activated the EOC",
            "support": f"{matter.by} asks for {matter.party}",
        }[matter.about]
        lines = (
            *present(matter.said),
            *detail_lines(incident, "size_up", *HAZARDS, "command_post"),
            f"Commander: {contact_of(view, incident.commander)}",
        )
        return f"{what}: {in_place(incident)}", lines
    request = incident.request(matter.request)
    lines = present(order_words(view.plan, request.order), numbers_line(incident, request))
    if matter.about == "dispatch":
        return f"{request.designator or f'Request {request.number}'} is being sent to {incident.name}", lines
    hours, limit = travel_hours(view.plan, incident), view.plan.outside.check_travel_hours
    travel = (
        f"about {hours:.1f} hours' travel" if hours else f"a travel time that may be over {limit:g} hours"
    )
    return f"Verify with the requester: {incident.name} is immediate need, with {travel}", (
        *lines,
        "Offers are going out meanwhile.",
    )


@live("notification")
def notification(view: View, key: Live) -> Card:
    found = view.county.notifications.get(int(key.about.partition(":")[0]))
    if found is None:
        return Card("That is over.")
    matter, (title, lines) = found.matter, _words(view, found.matter)
    by_phone = key.about.endswith(":phone")
    title = f"Notify {matter.party}: {title}" if by_phone else title
    if found.done_by:
        return Card(title, lines, footer=f"Seen to by {found.done_by}")
    label = "Notified" if by_phone else "Verified" if matter.about == "travel" else "Acknowledge"
    return Card(title, lines, buttons=(button(label, "notified", found.number, style="primary"),))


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


@tap("notified")
def _notified(turn: Turn, arguments: list[str]) -> None:
    commands.finish(turn.ledger, turn.person, int(arguments[0]))
    turn.number = turn.county.notifications[int(arguments[0])].matter.incident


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
