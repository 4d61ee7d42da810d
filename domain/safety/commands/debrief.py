"""The private debrief of a unit's leader, one question at a time, and asking for support."""

from typing import Literal

from domain.commands import CountyCommand, by_anyone
from domain.events.conversation import Asked
from domain.events.ledger import Ledger
from domain.events.safety import Debriefed, SupportAsked
from domain.model.plan import Person
from domain.model.questions import Choice, Question
from domain.model.values import Refused, Text
from domain.operations.questions import drop_prompt

_PRIVATE = "Reply here. It goes in the record, not to the channel, and calls nobody."
_SUPPORT = "For support in private, type: medical check, or: stress debriefing"


class BeginDebrief(CountyCommand, stored_as="debrief.begin"):
    acts_when_old = True
    permit = by_anyone()
    incident: int
    """It may have closed."""

    def decide(self, ledger: Ledger, person: Person) -> None:
        if not ledger.plan.scene.debrief:
            raise Refused("This county's plan has no debrief questions.")
        if not 0 < self.incident <= ledger.county.last_incident:
            raise Refused("Say which incident, by its number.", "Try: debrief 12")
        ask(ledger, person, self.incident, 0)


class AnswerDebrief(CountyCommand, stored_as="debrief.answer"):
    acts_when_old = True
    permit = by_anyone()
    incident: int
    index: int
    text: Text
    """Empty if the question was skipped."""

    def decide(self, ledger: Ledger, person: Person) -> bool:
        """Says whether there is a further question."""
        questions = ledger.plan.scene.debrief
        if self.text and self.index < len(questions):
            question = questions[self.index]
            ledger.record(
                Debriefed(incident=self.incident, by=person.name, question=question, answer=self.text)
            )
        if more := self.index + 1 < len(questions):
            ask(ledger, person, self.incident, self.index + 1)
        return more


class AskForSupport(CountyCommand, stored_as="support.ask"):
    acts_when_old = True
    permit = by_anyone()
    sort: Literal["medical", "stress"]
    text: Text = ""

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(SupportAsked(sort=self.sort, text=self.text, by=person.name))


def ask(ledger: Ledger, person: Person, incident: int, index: int, *, unasked: bool = False) -> None:
    questions, known = ledger.plan.scene.debrief, ledger.county.incidents.get(incident)
    lead = "DRILL · Debrief" if known and known.exercise else "Debrief"
    lead += f" on {known.name}" if known else f" on incident {incident}"
    title = f"{lead}, {index + 1} of {len(questions)}: {questions[index]}"
    drop_prompt(ledger, person)
    question = Question(
        number=ledger.county.conversations.last_question + 1,
        person=person.name,
        incident=None,
        title=title,
        lines=(_PRIVATE, _SUPPORT) if unasked else (_PRIVATE,),
        choices=(Choice(label="Skip", skips=True), Choice(label="Stop")),
        about=title,
        prompt=f"debrief:{incident}:{index}",
        private=True,
        unasked=unasked,
    )
    ledger.record(Asked(incident=None, question=question))
