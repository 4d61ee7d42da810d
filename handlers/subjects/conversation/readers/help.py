"""`help`: a few examples, for the roles that a person has."""

from collections.abc import Callable
from dataclasses import dataclass

from domain.model.plan import Person, Plan, Role
from handlers.dialogue.commands import Tap
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap, verb
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card, Section
from handlers.subjects.ordering.readers import first_call


@dataclass(frozen=True)
class Topic:
    heading: str
    roles: tuple[Role, ...]
    examples: tuple[str, ...]
    applies: Callable[[Plan], bool] = lambda _: True


PHONE_LINE = 40
COMMANDERS: tuple[Role, ...] = ("officer", "coordinator", "dispatcher")
TOPICS = (
    Topic("Start an incident", COMMANDERS, ("activate CR 200, 40 acres of grass", "set staging High school")),
    Topic(
        "Order", COMMANDERS, ("need 2 type 6 engines and a tender", "make that 3 engines", "cancel request 1")
    ),
    Topic(
        "Alarms",
        COMMANDERS,
        ("upgrade to vegetation assignment", "2nd alarm vegetation"),
        lambda plan: "vegetation assignment" in plan.packages,
    ),
    Topic(
        "From outside",
        ("dispatcher", "coordinator"),
        ("outside order CZU-1234 E-45 to Butte: 1 type 3 strike team, immediate need", "rotation"),
        lambda plan: bool(plan.rotations),
    ),
    Topic("Several incidents", ("coordinator", "dispatcher"), ("incidents", "units", "board CR 200")),
    Topic("Cover the county", ("coordinator", "dispatcher"), ("coverage",)),
    Topic("On scene", ("officer",), ("assign UNIT to division A", "par", "transfer command to PERSON")),
    Topic("Answer an offer", ("officer",), ("accept with 4 eta 20", "decline no crew")),
    Topic(
        "Answer for an agency",
        ("coordinator", "dispatcher"),
        ("AGENCY declines no crew", "fill request 1 with AGENCY UNIT"),
    ),
    Topic(
        "Report a unit",
        (*COMMANDERS, "member"),
        ("UNIT enroute", "UNIT on scene", "UNIT out of service until Friday"),
    ),
    Topic("Finish", COMMANDERS, ("release AGENCY UNIT", "close")),
    Topic(
        "People",
        ("admin",),
        ("invite NAME as officer for AGENCY", "make PERSON coordinator", "remove PERSON"),
    ),
    Topic("After editing the plan", ("admin",), ("reload",)),
    Topic("Remove a line", ("admin",), ("redact WORDS",)),
    Topic("Check the system", ("admin", "coordinator", "dispatcher"), ("readiness", "test page")),
    Topic("Look", (*COMMANDERS, "member", "admin"), ("board", "roster", "log")),
    Topic("The record", (*COMMANDERS, "admin"), ("form 214", "review", "find power lines", "report")),
)


COMMAND_MENU = (
    ("aid", "What I can do now"),
    ("activate", "Start an incident"),
    ("need", "Order resources"),
    ("board", "Where things stand"),
    ("roster", "Who is coming"),
    ("accept", "Accept an offer"),
    ("decline", "Decline an offer"),
    ("cancel", "Take back an order"),
    ("log", "Get the transcript"),
    ("help", "What I can type"),
)
"""What Telegram suggests after a slash."""


def topics_for(plan: Plan, person: Person) -> list[Topic]:
    return [topic for topic in TOPICS if {*topic.roles} & {*person.roles} and topic.applies(plan)]


def _lines(topic: Topic) -> tuple[str, ...]:
    together = " · ".join(topic.examples)
    return (together,) if len(together) <= PHONE_LINE else topic.examples


@verb("help|?|commands")
def show_help(reading: Reading, scan: Scanner) -> None:
    if not first_call.offer_for_loose_words(reading, scan.line):
        reading.do(Tap(action="help"))


@tap("help")
def _help(reading: Reading, arguments: list[str]) -> None:
    reading.reply(
        Card(
            "What you can type",
            sections=tuple(
                Section(topic.heading, _lines(topic)) for topic in topics_for(reading.plan, reading.person)
            ),
            footer="In a channel, begin with /aid or mention me. In a direct message, just type.",
            buttons=first_call.activate_button(reading) if first_call.has_no_incident(reading) else (),
        )
    )
