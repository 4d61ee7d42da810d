"""After each change: names a staging officer, checks spans of control, and reports hazmat incidents."""

from domain.events import scene
from domain.events.conversation import Asked
from domain.events.ledger import Ledger
from domain.events.units import Reported
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.scene import STAGING
from domain.model.values import AUTOMATIC
from domain.operations.notifications import notify
from domain.operations.questions import withdraw
from domain.scene.organization import spans
from domain.scene.roles import give_role


def name_staging_officer(ledger: Ledger) -> None:
    """The first officer to stage holds the post, unless they have another."""
    county = ledger.county
    for event in list(ledger.events):
        if isinstance(event, Reported) and event.presence == "staged" and event.by_its_own:
            incident, person = county.incidents[event.incident], county.people.get(event.by)
            vacant = not (incident.destination or incident.scene.holder(STAGING))
            if vacant and person and "officer" in person.roles and not _has_a_job(incident, person.name):
                give_role(ledger, AUTOMATIC, incident, person.name, STAGING)


def _has_a_job(incident: Incident, name: str) -> bool:
    return name in incident.commanders or bool(incident.scene.roles_of(name)) or name in incident.team.posts


def pass_on_approvals(ledger: Ledger) -> None:
    """A subordinate's request that still waits is put to whoever now has command."""
    conversations = ledger.county.conversations
    for event in [each for each in ledger.events if isinstance(each, scene.CommandAssumed)]:
        for question in [each.question for each in conversations.waiting.values()]:
            theirs = (question.incident, question.person) == (event.incident, event.relieved)
            if theirs and question.on_behalf_of:
                withdraw(ledger, question)
                anew = {"number": conversations.last_question + 1, "person": event.by}
                ledger.record(Asked(incident=event.incident, question=question.model_copy(update=anew)))


def check_spans(ledger: Ledger) -> None:
    most = ledger.plan.scene.span_of_control
    for incident in ledger.changed_incidents:
        wide = [] if incident.destination else [name for name, n in spans(incident).items() if n > most]
        if {*wide} != {*incident.scene.wide_spans}:
            newly = tuple(name for name in wide if name not in incident.scene.wide_spans)
            ledger.record(scene.SpanWidened(incident=incident.number, wide=tuple(wide), newly=newly))


def report_hazmat(ledger: Ledger) -> None:
    party = ledger.plan.scene.emergency_management
    for incident in ledger.changed_incidents:
        if not incident.scene.management_told and _is_hazmat(incident):
            ledger.record(scene.ManagementTold(incident=incident.number))
            if party:
                notify(ledger, Matter(about="hazmat", party=party, by=AUTOMATIC, incident=incident.number))


def _is_hazmat(incident: Incident) -> bool:
    ordered = any(place.need.kind == "hazmat" for place in incident.live_places)
    return not incident.destination and (ordered or "substance" in incident.details)
