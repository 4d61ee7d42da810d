"""The lines that a request's cards gain when the order is from outside the county."""

from collections.abc import Sequence

from domain.model.incident import Incident
from domain.model.request import Offer, Reimbursement, Request
from domain.queries.rotation_lists import list_for
from handlers.messages.wording import View, dotted, present

REIMBURSEMENTS: dict[Reimbursement, str] = {
    "cfaa": "Reimbursed under the CFAA",
    "fmag": "Reimbursed under an approved FMAG",
    "mutual_aid": "Master mutual aid, not reimbursed",
}


def reimbursement_line(view: View, incident: Incident, request: Request) -> str | None:
    if confirmed := incident.confirmation:
        how = f"confirmed with {confirmed.contact} by {confirmed.by}, {view.time(confirmed.at)}"
        return f"{REIMBURSEMENTS[confirmed.reimbursement]}: {how}"
    if request.reimbursement:
        return f"{REIMBURSEMENTS[request.reimbursement]}, going by the order's numbers"
    return (
        "Reimbursement is not known"
        if incident.destination and view.plan.outside.reimbursed_endings
        else None
    )


def mode_line(view: View, request: Request) -> str:
    rules, order = view.plan.outside, request.order
    if order.mode == "initial_attack":
        return "INITIAL ATTACK" + (
            f": roll within {rules.rolling_minutes:g} min" if rules.rolling_minutes else ""
        )
    if order.report_at:
        forms_up = f", forming up at {view.time(request.forms_up_at)}" if request.forms_up_at else ""
        return f"Planned need: there and ready by {view.time(order.report_at)}{forms_up}"
    assembles = rules.assemble_minutes and not order.form_at_scene
    return "IMMEDIATE NEED" + (
        f": at the assembly point within {rules.assemble_minutes:g} min" if assembles else ""
    )


def travel_line(view: View, incident: Incident) -> str:
    channel = incident.details.get("channel") or view.plan.outside.travel_channel
    return f"Travel frequency: {channel or 'not given yet'}"


def numbers_line(incident: Incident, request: Request) -> str:
    order = incident.destination.order_number if incident.destination else ""
    return dotted(
        f"Order {order}" if order else None,
        f"request {request.order.number}" if request.order.number else None,
    )


def order_lines(view: View, incident: Incident, request: Request) -> tuple[str, ...]:
    if not incident.destination:
        return ()
    together = (
        request.designator and request.order.mode != "initial_attack" and not request.order.form_at_scene
    )
    return present(
        numbers_line(incident, request),
        mode_line(view, request),
        "Travel on together, Code 2." if together and view.plan.outside.assemble_minutes else None,
    )


def terms_lines(view: View, incident: Incident, request: Request, offers: Sequence[Offer]) -> tuple[str, ...]:
    """What an agency weighs before it answers."""
    if not incident.destination:
        return ()
    rules = view.plan.deployments
    leads = any(offer.need.position in rules.leaders for offer in offers)
    crews = any(offer.need.position not in rules.leaders for offer in offers)
    days = present(
        f"{rules.crew_days:g} days" if crews and rules.crew_days else None,
        f"{rules.leader_days:g} days as leader" if leads and rules.leader_days else None,
    )
    rotates = not incident.exercise and any(list_for(view.county, offer.need) for offer in offers)
    paid = request.reimbursement in ("cfaa", "fmag")
    return present(
        dotted(numbers_line(incident, request), request.designator),
        mode_line(view, request),
        REIMBURSEMENTS[request.reimbursement]
        if request.reimbursement
        else reimbursement_line(view, incident, request),
        f"A no {'sends you to the bottom of' if paid else 'keeps your place on'} the list."
        if rotates
        else None,
        f"Be available for at least {', and '.join(days)}." if days else None,
        f"Be self-sufficient for {rules.self_sufficient_hours:g} hours: fuel, food, water, batteries."
        if rules.self_sufficient_hours
        else None,
    )
