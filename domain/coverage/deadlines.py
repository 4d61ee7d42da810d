"""When an offer to cover lapses, coordinators are told of more uncovered areas, and a decline expires."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.coverage import covers, move_ups
from domain.events.coverage import CoordinatorsTold, CoverUnconfirmed, DeclineForgotten
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.coverage import Cover

DECLINE_LIFE = timedelta(hours=2)


def cover_deadlines(county: County) -> Iterator[Deadline]:
    timing = county.plan.timing
    for cover in county.coverage.covers.values():
        if cover.awaits_answer:
            minutes = timing.answer_minutes if cover.delivered_at else timing.delivery_minutes
            yield Deadline(
                (cover.delivered_at or cover.asked_at) + timedelta(minutes=minutes),
                partial(_lapse, cover=cover),
            )


def _lapse(ledger: Ledger, cover: Cover) -> None:
    if cover.standing:
        ledger.record(CoverUnconfirmed(number=cover.number))
    else:
        covers.end(ledger, cover, "no_answer" if cover.delivered_at else "undelivered")


def move_up_deadlines(county: County) -> Iterator[Deadline]:
    board = county.coverage
    if board.told_at and move_ups.has_untold_holes(board):
        yield Deadline(board.told_at + move_ups.ALERT_INTERVAL, CoordinatorsTold())
    for key, since in board.declined.items():
        yield Deadline(since + DECLINE_LIFE, DeclineForgotten(key=key))
