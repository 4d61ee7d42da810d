"""The card that asks for a call to be made, with a button to confirm it."""

from domain.model.incident import HAZARDS
from domain.model.notification import Matter
from domain.queries.outside_terms import travel_hours
from handlers.dialogue.registry import button, live
from handlers.messages.cards import Card
from handlers.messages.notices import Live
from handlers.messages.outside_wording import numbers_line
from handlers.messages.wording import (
    View,
    contact_of,
    detail_lines,
    in_place,
    order_words,
    position_line,
    present,
)


def _title_and_lines(view: View, matter: Matter) -> tuple[str, tuple[str, ...]]:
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
def notification_card(view: View, key: Live) -> Card:
    found = view.county.notifications.get(int(key.about.partition(":")[0]))
    if found is None:
        return Card("That is over.")
    matter, (title, lines) = found.matter, _title_and_lines(view, found.matter)
    by_phone = key.about.endswith(":phone")
    title = f"Notify {matter.party}: {title}" if by_phone else title
    if found.done_by:
        return Card(title, lines, footer=f"Seen to by {found.done_by}")
    label = "Notified" if by_phone else "Verified" if matter.about == "travel" else "Acknowledge"
    return Card(title, lines, buttons=(button(label, "notified", found.number, style="primary"),))
