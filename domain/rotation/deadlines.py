"""When a long absence costs a member their place, time off a list ends, and a season begins or ends."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.ledger import Deadline, Ledger
from domain.events.rotation import PutBack, Rotated
from domain.model.county import County
from domain.queries import rotation_lists
from domain.rotation.follow_through import review_rotations


def rotation_deadlines(county: County) -> Iterator[Deadline]:
    days = county.plan.outside.long_absence_days
    for name in rotation_lists.lists(county) if county.rotations else ():
        rotation = rotation_lists.state_of(county, name)
        for member, since in rotation.away_since.items():
            if since and days:
                why = f"unavailable for {days:g} days"
                moved = Rotated(name=name, member=member, why=why, for_absence=True)
                yield Deadline(since + timedelta(days=days), moved)
        for member, until in rotation.off_until.items():
            if until:
                yield Deadline(until, partial(_come_back, name=name, member=member))
        if rotation.season_turns_at:
            yield Deadline(rotation.season_turns_at, review_rotations)


def _come_back(ledger: Ledger, name: str, member: str) -> None:
    ledger.record(PutBack(name=name, member=member, by=None))
    # At once, or a bot that was down meanwhile would count the absence as still running.
    review_rotations(ledger)
