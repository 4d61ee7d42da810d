"""What happens without being asked: the subjects' deadlines, and the follow-through after any change."""

from itertools import chain
from operator import attrgetter

from domain.activation.deadlines import activation_deadlines
from domain.admin.deadlines import admin_deadlines
from domain.commands import SystemCommand
from domain.conversation.deadlines import conversation_deadlines
from domain.coordination.deadlines import coordination_deadlines
from domain.coordination.follow_through import ask_for_consent, fill_posts, page_on_escalation
from domain.coverage.deadlines import cover_deadlines, move_up_deadlines
from domain.coverage.follow_through import review_coverage
from domain.events.base import Event
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.notifications.deadlines import notifications_deadlines
from domain.notifications.follow_through import settle_law_calls
from domain.operations import filling
from domain.ordering.deadlines import ordering_deadlines
from domain.ordering.follow_through import check_thresholds
from domain.outside.deadlines import outside_deadlines
from domain.outside.follow_through import notify_of_orders, review_deployments
from domain.people.deadlines import people_deadlines
from domain.radio.follow_through import provide_communications
from domain.rotation.deadlines import rotation_deadlines
from domain.rotation.follow_through import review_rotations, rotate
from domain.safety.deadlines import safety_deadlines
from domain.safety.follow_through import begin_debriefs, review_pars, withdraw_debriefs
from domain.scene.deadlines import scene_deadlines
from domain.scene.follow_through import check_spans, name_staging_officer, pass_on_approvals, report_hazmat
from domain.units.deadlines import units_deadlines
from domain.workflows.closing import close_when_covered

DEADLINES = (
    activation_deadlines,
    ordering_deadlines,
    conversation_deadlines,
    people_deadlines,
    units_deadlines,
    admin_deadlines,
    notifications_deadlines,
    outside_deadlines,
    rotation_deadlines,
    cover_deadlines,
    coordination_deadlines,
    scene_deadlines,
    safety_deadlines,
    move_up_deadlines,
)
"""Of deadlines that fall at the same moment, the one listed first is met first."""
BEFORE_OFFERS = (
    rotate,
    provide_communications,
    name_staging_officer,
    pass_on_approvals,
    check_spans,
    page_on_escalation,
    fill_posts,
)
AFTER_OFFERS = (
    ask_for_consent,
    notify_of_orders,
    settle_law_calls,
    review_deployments,
    review_rotations,
    check_thresholds,
    review_coverage,
    review_pars,
    report_hazmat,
    close_when_covered,
    withdraw_debriefs,
    begin_debriefs,
)


def next_deadline(county: County) -> Deadline | None:
    return min(chain(*(source(county) for source in DEADLINES)), key=attrgetter("at"), default=None)


class MeetDeadlines(SystemCommand, stored_as="deadlines.meet"):
    def decide(self, ledger: Ledger) -> None:
        while (deadline := next_deadline(ledger.county)) and deadline.at <= ledger.now:
            if isinstance(deadline.then, Event):
                ledger.record(deadline.then)
            else:
                deadline.then(ledger)


class FollowThrough(SystemCommand, stored_as="changes.follow_through"):
    """Leaves every open place offered, filled or reported as unable to fill."""

    def decide(self, ledger: Ledger) -> None:
        decided = len(ledger.events)
        for step in BEFORE_OFFERS:
            step(ledger)
        for incident, request in ledger.county.working_requests():
            filling.settle(ledger, incident, request)
            incident.stop_reviewing_if_settled(request)
        for step in AFTER_OFFERS:
            step(ledger)
        ledger.county.unreviewed = ledger.concerned(ledger.events[decided:])
