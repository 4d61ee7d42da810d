"""How each agency answered over a range of days, and the aid that it gave and received."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from statistics import median

from domain.events.coverage import CoverAccepted, CoverAsked, CoverEnded
from domain.model.request import Offer
from handlers.documents.folds.history import History
from handlers.documents.formatting import duration_words, spreadsheet, text_file

COLUMNS = (
    "agency offers accepts declines no_answer undelivered withdrawn median_answer_seconds unit_hours_given "
    "unit_hours_received cover_hours_given cover_hours_received from to journal_head"
)
_RESULTS = ("accepted", "declined", "no_answer", "undelivered", "withdrawn")


@dataclass
class Tally:
    offers: list[Offer] = field(default_factory=list)
    given: float = 0
    received: float = 0
    cover_given: float = 0
    cover_received: float = 0

    @property
    def counts(self) -> list[int]:
        return [len(self.offers), *(sum(o.result == result for o in self.offers) for result in _RESULTS)]

    @property
    def hours(self) -> list[float]:
        return [round(each, 2) for each in (self.given, self.received, self.cover_given, self.cover_received)]

    @property
    def median_answer(self) -> float | None:
        """In seconds from delivery: an agency is not charged for a slow chat service."""
        spans = [
            max(0, (offer.ended_at - (offer.delivered_at or offer.made_at)).total_seconds())
            for offer in self.offers
            if offer.ended_at and offer.result in ("accepted", "declined")
        ]
        return median(spans) if spans else None


class AgencyReport:
    """Both days are included, in county time. Exercises are left out."""

    def __init__(self, history: History, first: date, last: date, now: datetime, head: str) -> None:
        self.history, self.first, self.last, self.now, self.head = history, first, last, now, head
        plan = history.county.plan
        self._start = datetime.combine(first, time(), plan.zone)
        self._end = datetime.combine(last, time.max, plan.zone)
        self.incidents = 0
        self.tallies: dict[str, Tally] = defaultdict(Tally, {name: Tally() for name in plan.fire_agencies})
        self._count_incidents()
        self._count_covers()

    def _hours(self, begins: datetime | None, ends: datetime | None) -> float:
        if begins is None:
            return 0
        # As timestamps, because two local times subtract as if the clocks never changed.
        span = min(ends or self.now, self._end).timestamp() - max(begins, self._start).timestamp()
        return max(0, span / 3600)

    def _count_incidents(self) -> None:
        for incident in self.history.county.incidents.values():
            if incident.exercise:
                continue
            self.incidents += (
                incident.activated_at <= self._end and (incident.closed_at or self._end) >= self._start
            )
            for offer in (offer for request in incident.requests for offer in request.offers):
                if self._start <= offer.made_at <= self._end:
                    self.tallies[offer.resource.agency].offers.append(offer)
            host = "Out of county" if incident.destination else incident.agency or "No jurisdiction given"
            for tour in self.history.tours[incident.number]:
                hours = self._hours(tour.began_at, tour.ended_at)
                if hours and not tour.resource.is_person and tour.resource.agency != host:
                    self.tallies[tour.resource.agency].given += hours
                    self.tallies[host].received += hours

    def _count_covers(self) -> None:
        asked: dict[int, CoverAsked] = {}
        began: dict[int, datetime] = {}
        ended: dict[int, datetime] = {}
        for entry in self.history.coverage:
            event = entry.event
            if isinstance(event, CoverAsked):
                asked[event.number] = event
            if isinstance(event, CoverAccepted) or (isinstance(event, CoverAsked) and event.by_hand):
                began.setdefault(event.number, entry.at)
            elif isinstance(event, CoverEnded):
                ended[event.number] = entry.at
        for number, cover in asked.items():
            hours = self._hours(began.get(number), ended.get(number))
            if hours and cover.resource.agency != cover.to.agency:
                self.tallies[cover.resource.agency].cover_given += hours
                self.tallies[cover.to.agency].cover_received += hours

    def as_csv(self) -> bytes:
        rows: list[list[object]] = [[*COLUMNS.split()]]
        for agency, tally in self.tallies.items():
            answer = None if tally.median_answer is None else round(tally.median_answer)
            rows.append([agency, *tally.counts, answer, *tally.hours, self.first, self.last, self.head])
        return spreadsheet(rows)

    def as_text(self) -> str:
        """A few short lines for each agency, because a table does not fit a phone."""
        out = [
            f"Mutual aid in {self.history.county.plan.name}, {self.first} to {self.last}",
            f"Incidents: {self.incidents}. Exercises are left out.",
        ]
        idle = []
        for agency, tally in self.tallies.items():
            offers, accepts, declines, silent, undelivered, withdrawn = tally.counts
            if not offers and not any(tally.hours):
                idle.append(agency)
                continue
            out += ["", agency, f"  Offers {offers}, accepts {accepts}, declines {declines}"]
            if silent or undelivered or withdrawn:
                out.append(f"  No answer {silent}, undelivered {undelivered}, withdrawn {withdrawn}")
            if tally.median_answer is not None:
                out.append(f"  Median answer {duration_words(timedelta(seconds=tally.median_answer))}")
            out.append(f"  Unit-hours given {tally.given:.1f}, received {tally.received:.1f}")
            if tally.cover_given or tally.cover_received:
                out.append(
                    f"  Cover hours given {tally.cover_given:.1f}, received {tally.cover_received:.1f}"
                )
        out += ["", f"Not asked, and no aid given or received: {', '.join(idle)}"] if idle else []
        return text_file([*out, "", f"Journal head: {self.head}"])
