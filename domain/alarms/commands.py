"""Striking an alarm, and making, widening or cancelling an all-call."""

from datetime import datetime
from typing import ClassVar

from domain.alarms.levels import first_alarm_orders, further_alarm_orders
from domain.alarms.regions import designator, regions_left, require_asker, task_force
from domain.commands import IncidentCommand, by_commander
from domain.events.activation import ParticularsSet
from domain.events.alarms import AllCalled
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import Incident, Particulars
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.request import Item, Order
from domain.model.resources import OVERHEAD, Need
from domain.model.values import Refused, Text
from domain.operations.notifications import notify
from domain.operations.requests import cancel, cancellable, place
from domain.queries import access
from domain.queries.availability import unavailable


class StrikeAlarm(IncidentCommand, stored_as="alarm.strike"):
    """The 1st alarm orders what the assignment still lacks. A further one orders each alarm up to it."""

    permit = by_commander("order")
    assignment: str
    alarm: int = 1
    report_to: Text = ""
    note: Text = ""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> bool:
        """False if the incident already had all of it."""
        if self.assignment not in ledger.plan.packages:
            raise Refused(
                f"The plan no longer has a {self.assignment}, so nothing was ordered.",
                "Order by number and type.",
            )
        if self.alarm > 1:
            orders = further_alarm_orders(ledger.plan, incident, self.assignment, self.alarm)
        else:
            orders = first_alarm_orders(ledger.plan, incident, self.assignment)
        if self.assignment != incident.assignment:
            given = Particulars(assignment=self.assignment)
            ledger.record(ParticularsSet(incident=incident.number, by=person.name, particulars=given))
        terms = {"report_to": self.report_to, "note": self.note}
        place(ledger, person, incident, [order.model_copy(update=terms) for order in orders])
        return bool(orders)


class AllCallCommand(IncidentCommand):
    """Only those whom the plan names may give one."""

    doing: ClassVar[str] = "order"

    def permit(self, county: County, person: Person) -> None:
        require_asker(county.plan, person, self.at(county))
        access.require_command(person, self.at(county), self.doing)


class MakeAllCall(AllCallCommand, stored_as="all_call.make"):
    """Pages every agency, and orders only the closest regions' task forces."""

    as_typed = ("event",)
    count: int | None = None
    """How many regions. None is every region that is left."""
    event: str = ""
    """The plan's word for the sort of fire, which decides the type of engine preferred."""
    staging: Text = ""
    staging_to_follow: bool = False
    more: bool = False
    """It was said to be on top of an earlier all-call, so it is no repeat of that."""
    typed: Text = ""
    """The line that gave it, for a question about it to quote."""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        rules, first = ledger.plan.all_call, incident.all_call is None
        if self.staging:
            given = Particulars(details={"staging": self.staging})
            ledger.record(ParticularsSet(incident=incident.number, by=person.name, particulars=given))
        orders, passed_over = self._task_forces(ledger.county, incident)
        ledger.record(
            AllCalled(
                incident=incident.number,
                regions=tuple(orders),
                passed_over=tuple(passed_over),
                event=self.event,
                by=person.name,
            )
        )
        staffed = {p.need.position for p in incident.live_places}
        staff = [
            Item(need=Need(kind=OVERHEAD, position=code))
            for code in rules.staging_positions
            if code not in staffed
        ]
        staging = [Order(items=tuple(staff))] if staff and first else []
        place(ledger, person, incident, [*orders.values(), *staging])
        for party in rules.notify if first else ():
            notify(ledger, Matter(about="all_call", party=party, by=person.name, incident=incident.number))

    def _task_forces(self, county: County, incident: Incident) -> tuple[dict[str, Order], list[str]]:
        """By region, and then the regions that were passed over for want of an engine."""
        left, count = regions_left(county.plan, incident), self.count
        if count is not None and not 1 <= count <= len(left) and left:
            raise Refused(
                f"There are {len(left)} regions to call, not {count}.", f"Try: all call {len(left)} regions"
            )
        orders: dict[str, Order] = {}
        passed_over = []
        for region in left:
            if count is None or len(orders) < count:
                if order := task_force(county, incident, region, self.event):
                    orders[region] = order
                else:
                    passed_over.append(region)
        if not orders:
            raise Refused(
                "No region has a task force left to send, so nothing was ordered.",
                "For every engine that is still free, type: all call any available",
            )
        return orders, passed_over


class OrderAnyAvailable(AllCallCommand, stored_as="all_call.order_any_available"):
    """Every engine that is still free, once all the regions have been called."""

    typed: Text = ""
    """The line that gave it, for a question about it to quote."""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        plan, county = ledger.plan, ledger.county
        if waiting := [r for r in regions_left(plan, incident) if task_force(county, incident, r, "")]:
            raise Refused(
                f"Region {', '.join(waiting)} has not been called yet.", "First: all call remaining regions"
            )
        asked = county.being_asked()
        free = [
            u
            for u in plan.units
            if u.kind == "engine"
            and u.resource not in asked
            and not unavailable(county, u.resource, incident)
        ]
        if not free:
            raise Refused(
                "No engine is left in the county.", "Order other kinds by number and type, or ask outside it."
            )
        engines = Item(need=Need(kind="engine"), count=min(len(free), plan.ordering.most_per_request))
        place(ledger, person, incident, [Order(items=(engines,), closest=True)])


class CancelAllCall(AllCallCommand, stored_as="all_call.cancel"):
    doing = "cancel"

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        teams = {designator(region) for region in incident.all_call or ()}
        coming = [r for r in incident.requests if r.designator in teams and cancellable(incident, r)]
        if not coming:
            raise Refused(
                f"{incident.name} has no all-call task force on the way.", "To see its requests, type: board"
            )
        for request in coming:
            cancel(ledger, person, incident, request)


class OrderTaskForce(IncidentCommand, stored_as="task_force.order"):
    """One region's, with no all-call."""

    as_typed = ("event",)
    permit = by_commander("order")
    region: str
    event: str = ""
    report_at: datetime | None = None
    report_to: Text = ""
    note: Text = ""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if self.region not in regions_left(ledger.plan, incident):
            raise Refused(
                f"{designator(self.region)} is already on order for {incident.name}.",
                "To see it, type: roster",
            )
        order = task_force(ledger.county, incident, self.region, self.event)
        if order is None:
            raise Refused(
                f"Region {self.region} has no engine free, so nothing was ordered.",
                "Order by number and type.",
            )
        terms = {"report_to": self.report_to or order.report_to, "note": self.note or order.note}
        when = {"mode": "planned", "report_at": self.report_at} if self.report_at else {}
        place(ledger, person, incident, [order.model_copy(update=terms | when)])
