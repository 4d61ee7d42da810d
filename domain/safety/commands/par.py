"""Calling and answering a PAR, and raising and ending an alarm."""

from domain.commands import IncidentCommand, by_anyone, by_safety
from domain.events.ledger import Ledger
from domain.events.safety import AlarmRaised, AlarmsEnded, ParAnswered, ParBegan
from domain.events.units import Reported
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.scene import ACCOUNTABILITY, OPERATIONS, Alarm, Danger, Roll
from domain.model.values import AUTOMATIC, Refused, Text
from domain.queries import access
from domain.queries.par import crew_of, open_par

_ALSO_CALL_A_PAR = {ACCOUNTABILITY, OPERATIONS, "deputy commander"}


class CallPar(IncidentCommand, stored_as="par.call"):
    def permit(self, county: County, person: Person) -> None:
        incident = self.at(county)
        if not _ALSO_CALL_A_PAR & {*incident.scene.roles_of(person.name)}:
            access.require_safety(person, incident, "call a PAR")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if not incident.checked_in and not open_par(incident):
            raise Refused(
                f"No unit has checked in at {incident.name}, so there is nobody to count.",
                "Record them first: UNIT on scene",
            )
        begin_par(ledger, incident, person.name)


def begin_par(ledger: Ledger, incident: Incident, by: str = AUTOMATIC) -> None:
    number = incident.scene.par.number + 1 if incident.scene.par else 1
    resources = tuple(assignment.resource for assignment in incident.checked_in)
    ledger.record(ParBegan(incident=incident.number, number=number, resources=resources, by=by))


class AnswerPar(IncidentCommand, stored_as="par.answer"):
    resource: Resource
    counted: int | None = None
    """With no count, all who are on the passport."""
    missing: bool = False
    """Someone is missing, whatever the count."""
    text: Text = ""

    def permit(self, county: County, person: Person) -> None:
        # Anyone may raise the alarm. Only those who can know may end it.
        if not self.missing:
            access.require_report(person, self.resource, self.at(county))

    def is_short(self, person: Person, incident: Incident) -> bool:
        expected = self._expected(person, incident) or 1
        return self.missing or (self.counted is not None and self.counted < expected)

    def _roll(self, incident: Incident) -> Roll | None:
        return incident.scene.par.rolls.get(self.resource.key) if incident.scene.par else None

    def _expected(self, person: Person, incident: Incident) -> int | None:
        assignment, roll = incident.assignments.get(self.resource.key), self._roll(incident)
        expected = 1 if self.resource.is_person else assignment.crew if assignment else None
        # Otherwise a crew could end its own alarm by making its passport smaller.
        if roll and roll.answer == "short" and not access.may_act_for_safety(person, incident):
            return max(expected or 0, roll.expected or 0) or None
        return expected

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        resource, counted, roll = self.resource, self.counted, self._roll(incident)
        assignment = incident.assignments.get(resource.key)
        assignment = assignment if assignment and assignment.active else None
        if not (roll or assignment):
            raise Refused(
                f"{resource.label} is not assigned to {incident.name}.",
                f"If it is there, type: {resource.name} on scene",
            )
        expected, short = self._expected(person, incident), self.is_short(person, incident)
        was_short = roll is not None and roll.answer == "short"
        if assignment and assignment not in incident.checked_in:
            ledger.record(
                Reported(incident=incident.number, resource=resource, by=person.name, presence="on_scene")
            )
        if open_par(incident) is None:
            if not short:
                raise Refused(
                    f"No PAR is running at {incident.name}, and {resource.label} is not reported short.",
                    "Command calls one with: par",
                )
            begin_par(ledger, incident)
        if was_short and counted is None and not self.missing:
            raise Refused(
                f"{resource.label} was reported short, so it takes a count.",
                f"Type: {resource.name} par {expected or 'N'}",
            )
        if assignment and not short and counted and counted != assignment.crew and not resource.is_person:
            ledger.record(Reported(incident=incident.number, resource=resource, by=person.name, crew=counted))
        ledger.record(
            ParAnswered(
                incident=incident.number,
                resource=resource,
                answer="short" if short else "accounted",
                counted=counted,
                expected=expected,
                was_short=was_short,
                text=self.text if short else "",
                by=person.name,
            )
        )


class RaiseAlarm(IncidentCommand, stored_as="alarm.raise"):
    permit = by_anyone()
    kind: Danger
    text: Text
    report: int | None = None
    """The possible emergency that it is raised from."""
    for_real: bool = False

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        # Every unit is counted afresh, since nobody knows whose emergency it is.
        if not self._par_covers_it(ledger.county, person, incident):
            begin_par(ledger, incident)
        alarm = Alarm(
            mayday=self.kind == "mayday",
            danger=self.kind,
            text=self.text,
            by=person.name,
            report=self.report,
            said_by=ledger.county.danger_reports[self.report].report.by if self.report else "",
            for_real=self.for_real,
        )
        ledger.record(AlarmRaised(incident=incident.number, alarm=alarm))

    def _par_covers_it(self, county: County, person: Person, incident: Incident) -> bool:
        """A count from before an emergency proves nothing, but a repeated call voids no count."""
        if (par := open_par(incident)) is None or not par.alarms:
            return False
        counted = [roll.resource for roll in par.rolls.values() if roll.answer == "accounted"]
        repeats = any((alarm.by, alarm.kind) == (person.name, self.kind) for alarm in par.alarms)
        gave_a_count = any(person.name in crew_of(county, incident, unit) for unit in counted)
        in_command = access.may_act_for_safety(person, incident)
        return not counted or (repeats and (in_command or not gave_a_count))


class EndAlarms(IncidentCommand, stored_as="alarm.end"):
    permit = by_safety("end an alarm")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if not ((par := open_par(incident)) and par.alarms):
            if par and par.short:
                roll = par.short[0]
                raise Refused(
                    f"A FIREFIGHTER IS STILL MISSING from {', '.join(r.resource.label for r in par.short)}. "
                    "Only a full count ends that alarm.",
                    f"When all are found: {roll.resource.name} par {roll.expected or 'N'}",
                )
            raise Refused(f"No alarm stands at {incident.name}.", "To see how the PAR stands, type: par?")
        ledger.record(AlarmsEnded(incident=incident.number, by=person.name, for_real=par.for_real))
