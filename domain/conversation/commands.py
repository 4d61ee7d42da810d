"""Asking and answering the bot's questions, and taking part in an incident's talk."""

from domain.commands import CountyCommand, IncidentCommand, OpenCommand, by_anyone
from domain.events.activation import LocationUpdated
from domain.events.conversation import Asked, LineMisread, MisreadEnded, QuestionEnded
from domain.events.ledger import Ledger
from domain.events.people import PlatformSwitched
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.questions import Question
from domain.model.values import Refused, Text
from domain.operations import questions
from domain.operations.participants import join
from domain.queries import access


class AskQuestion(OpenCommand, stored_as="question.ask"):
    """It is given the next number, and its `after_request` counts from the newest request.

    A prompt takes the place of any other that its person has.
    """

    acts_when_old = True
    question: Question

    def decide(self, ledger: Ledger) -> None:
        number = ledger.county.conversations.last_question + 1
        after = self.question.after_request
        after = None if after is None else ledger.county.last_request + after
        question = self.question.model_copy(update={"number": number, "after_request": after})
        if question.prompt:
            questions.drop_prompt(ledger, ledger.county.people[question.person])
        ledger.record(Asked(incident=question.incident, question=question))


class AnswerQuestion(CountyCommand, stored_as="question.answer"):
    acts_when_old = True
    number: int

    def permit(self, county: County, person: Person) -> None:
        question = waiting(county, self.number)
        incident = county.incidents.get(question.incident or 0)
        if person.name != question.person and not (incident and access.may_command(person, incident)):
            access.require_coordinator(person, f"answer a question that was put to {question.person}")

    def decide(self, ledger: Ledger, person: Person) -> None:
        question = waiting(ledger.county, self.number)
        ledger.record(QuestionEnded(incident=question.incident, question=question, how="answered"))


class WithdrawQuestion(OpenCommand, stored_as="question.withdraw"):
    number: int

    def decide(self, ledger: Ledger) -> None:
        if still := ledger.county.conversations.waiting.get(self.number):
            questions.withdraw(ledger, still.question)


def waiting(county: County, number: int) -> Question:
    if (found := county.conversations.waiting.get(number)) is None:
        raise Refused(
            "That question is closed, so this tap did nothing.", "To see where things stand, type: board"
        )
    return found.question


class JoinIncident(IncidentCommand, stored_as="incident.join"):
    """Whoever talks in an incident hears its traffic from then on."""

    acts_when_old = True
    permit = by_anyone()

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        join(ledger, incident, [person.name])


class SwitchPlatform(CountyCommand, stored_as="person.switch_platform"):
    acts_when_old = True
    permit = by_anyone()
    platform: str

    def decide(self, ledger: Ledger, person: Person) -> None:
        last = ledger.county.directory.last_platform.get(person.name)
        if len(person.accounts) > 1 and last != self.platform:
            ledger.record(PlatformSwitched(person=person.name, platform=self.platform))


class NoteMisreadLine(CountyCommand, stored_as="line.note_misread"):
    acts_when_old = True
    permit = by_anyone()
    text: Text
    incidents: tuple[int, ...]
    """Those that it may be about. With none, there is nobody to pass it to."""

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(LineMisread(person=person.name, text=self.text, incidents=self.incidents))


class DropMisreadLines(CountyCommand, stored_as="line.drop_misread"):
    acts_when_old = True
    permit = by_anyone()

    def decide(self, ledger: Ledger, person: Person) -> None:
        if person.name in ledger.county.conversations.misread:
            ledger.record(MisreadEnded(person=person.name))


class UpdateLocation(IncidentCommand, stored_as="location.update"):
    permit = by_anyone()
    message: str
    position: Text

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        ledger.record(
            LocationUpdated(
                incident=self.incident, person=person.name, message=self.message, position=self.position
            )
        )
