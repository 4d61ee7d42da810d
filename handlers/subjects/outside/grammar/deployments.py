"""Finds which deployment a line or a button means."""

from collections.abc import Callable

from domain.model.deployment import Deployment
from domain.model.values import Refused
from domain.outside.commands import (
    DeploymentCommand,
    find_deployment,
)
from handlers.dialogue.context import Context
from handlers.dialogue.questions import Meaning
from handlers.dialogue.reading import Reading
from handlers.language.phrases import Phrases
from handlers.language.scanner import Scanner, Unclear


def read_deployment(reading: Reading, scan: Scanner) -> list[Deployment]:
    """Those that a designator or a leader's name at this place stands for."""
    known: Phrases[int] = Phrases(())
    for each in reading.county.deployments.values():
        for name in (each.name.partition(" to ")[0], each.name, f"deployment {each.number}"):
            known.add(name, each.number)
    found = scan.match(known)
    return [reading.county.deployments[number] for number in found.meanings] if found else []


def deployment_meant(
    reading: Reading,
    named: list[Deployment],
    fits: Callable[[Deployment], bool],
    meaning: Callable[[Deployment], Meaning],
) -> Deployment:
    """The one named, else the sender's own. Among several it asks, and each button does its `meaning`."""
    everyone = list(reading.county.deployments.values())
    theirs = (
        named
        or [d for d in everyone if d.leader == reading.person.name]
        or (everyone if reading.person.coordinates else [])
    )
    theirs = [d for d in theirs if d.incident == reading.number] or theirs
    theirs = list(filter(fits, theirs)) or theirs
    if not theirs:
        raise Refused("You are not leading a deployment.", "To see who is away, type: deployments")
    if len(theirs) > 1:
        raise Unclear("For which deployment?", ((d.name, meaning(d)) for d in theirs))
    reading.number = theirs[0].incident
    return theirs[0]


def do_for_deployment(
    reading: Reading,
    named: list[Deployment],
    fits: Callable[[Deployment], bool],
    command: Callable[..., DeploymentCommand],
    **fields: object,
) -> None:
    def command_for(deployment: Deployment) -> DeploymentCommand:
        return command(deployment=deployment.number, **fields)

    reading.do(command_for(deployment_meant(reading, named, fits, lambda each: [command_for(each)])))


def retyped(rest: str) -> Callable[[Deployment], Meaning]:
    """The line again with its deployment named, for one that may lead to a further question."""
    return lambda deployment: [f"deployment {deployment.number} {rest}"]


def enter_deployment(context: Context, number: int) -> Deployment:
    """Makes its incident the one that the input is about."""
    deployment = find_deployment(context.county, number)
    context.number = deployment.incident
    return deployment


def is_away(deployment: Deployment) -> bool:
    return deployment.returned_at is None
