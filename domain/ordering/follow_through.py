"""Records that an incident has ordered so much that the plan wants the coordinator told."""

from domain.events.ledger import Ledger
from domain.events.ordering import Threshold, ThresholdPassed
from domain.queries.designators import STRIKE_TEAM


def check_thresholds(ledger: Ledger) -> None:
    plan, rules = ledger.plan, ledger.plan.notify
    for incident in ledger.changed_incidents if any(vars(rules).values()) else ():
        if incident.destination:
            continue
        standing = [(r, plan.packages.get(r.order.package or "")) for r in incident.requests if r.live_places]
        teams = [r for r, package in standing if package and package.family == STRIKE_TEAM]
        singles = [p for r, _ in standing if r not in teams for p in r.live_places]
        aid = [p for p in singles if not (p.filled_by and p.filled_by.agency == incident.agency)]
        kinds = {p.need.kind for r, _ in standing for p in r.live_places if not p.need.position}
        counts: dict[Threshold, tuple[int, int]] = {
            "strike_teams": (len(teams), rules.past_strike_teams),
            "single_resources": (len(aid), rules.past_single_resources),
            "kinds": (len(kinds), max(rules.complex_kinds - 1, 0)),
        }
        for threshold, (count, most) in counts.items():
            if 0 < most < count and threshold not in incident.thresholds_passed:
                ledger.record(ThresholdPassed(incident=incident.number, threshold=threshold, count=count))
