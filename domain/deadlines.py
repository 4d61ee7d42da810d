"""What happens without being asked: the subjects' deadlines, and the follow-through after any change."""

from itertools import chain
from operator import attrgetter

from domain.activation import deadlines as activation
from domain.admin import deadlines as admin
from domain.conversation import deadlines as conversation
from domain.coordination import deadlines as coordination
from domain.coordination.follow_through import ask_for_consent, fill_posts, page_on_escalation
from domain.coverage import deadlines as coverage_deadlines
from domain.coverage import follow_through as coverage
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.notifications import deadlines as notification_deadlines
from domain.notifications.follow_through import settle_law_calls
from domain.operations import filling
from domain.ordering import deadlines as clocks
from domain.ordering.follow_through import check_thresholds
from domain.outside import deadlines as outside
from domain.outside.follow_through import notify_of_orders, review_deployments
from domain.people import deadlines as people
from domain.radio.follow_through import provide_communications
from domain.rotation import deadlines as rotation_deadlines
from domain.rotation import follow_through as rotation
from domain.safety import deadlines as safety
from domain.safety.follow_through import begin_debriefs, review_pars, withdraw_debriefs
from domain.scene import deadlines as scene_deadlines
from domain.scene.follow_through import check_spans, name_staging_officer, report_hazmat
from domain.units import deadlines as units
from domain.workflows import closing

DEADLINES = (
    activation.deadlines,
    clocks.deadlines,
    conversation.deadlines,
    people.deadlines,
    units.deadlines,
    admin.deadlines,
    notification_deadlines.deadlines,
    outside.deadlines,
    rotation_deadlines.deadlines,
    coverage_deadlines.of_covers,
    coordination.deadlines,
    scene_deadlines.deadlines,
    safety.deadlines,
    coverage_deadlines.of_proposals,
)
BEFORE_OFFERS = (
    rotation.rotate,
    provide_communications,
    name_staging_officer,
    check_spans,
    page_on_escalation,
    fill_posts,
)
AFTER_OFFERS = (
    ask_for_consent,
    notify_of_orders,
    settle_law_calls,
    review_deployments,
    rotation.review,
    check_thresholds,
    coverage.review,
    review_pars,
    report_hazmat,
    closing.close_when_covered,
    withdraw_debriefs,
    begin_debriefs,
)


def next_deadline(county: County) -> Deadline | None:
    return min(chain(*(source(county) for source in DEADLINES)), key=attrgetter("at"), default=None)


def act_on_deadlines(ledger: Ledger) -> None:
    while (deadline := next_deadline(ledger.county)) and deadline.at <= ledger.now:
        deadline.act(ledger)


def follow_through(ledger: Ledger) -> None:
    """Leaves every open place offered, filled or reported as unable to fill."""
    decided = len(ledger.events)
    for step in BEFORE_OFFERS:
        step(ledger)
    for incident, request in ledger.county.working_requests():
        filling.settle(ledger, incident, request)
        incident.pass_over_if_settled(request)
    for step in AFTER_OFFERS:
        step(ledger)
    ledger.county.unreviewed = ledger.concerned(ledger.events[decided:])
