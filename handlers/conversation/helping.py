"""`help`: a few examples, for the roles that a person has."""

from dataclasses import dataclass

from domain.plan import Person, Role
from handlers.cards import Card, Section
from handlers.language.scanner import Scanner
from handlers.registry import command, tap
from handlers.turn import Turn


@dataclass(frozen=True)
class Topic:
    heading: str
    roles: tuple[Role, ...]
    examples: tuple[str, ...]


COMMANDERS: tuple[Role, ...] = ("officer", "coordinator", "dispatcher")
TOPICS = (
    Topic("Start an incident", COMMANDERS, ("activate CR 200, 40 acres of grass", "set staging High school")),
    Topic(
        "Order", COMMANDERS, ("need 2 type 6 engines and a tender", "make that 3 engines", "cancel request 1")
    ),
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
    Topic("Check the system", ("admin", "coordinator", "dispatcher"), ("readiness", "test page")),
    Topic("Look", (*COMMANDERS, "member", "admin"), ("board", "roster", "log")),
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


def topics_for(person: Person) -> list[Topic]:
    return [topic for topic in TOPICS if {*topic.roles} & {*person.roles}]


@command("help|?|commands")
def show_help(turn: Turn, scan: Scanner) -> None:
    turn.reply(
        Card(
            "What you can type",
            sections=tuple(Section(topic.heading, topic.examples) for topic in topics_for(turn.person)),
            footer="In a channel, begin with /aid or mention me. In a direct message, just type.",
        )
    )


@tap("help")
def _help(turn: Turn, arguments: list[str]) -> None:
    show_help(turn, turn.scan(""))
