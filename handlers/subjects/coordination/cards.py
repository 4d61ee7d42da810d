"""Draws posts, hand-overs, requests for consent and the readiness poll."""

from collections import defaultdict
from collections.abc import Iterator

from domain.coordination.posts import COMMAND, acting_coordinator, level_of, unfilled
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.queries.availability import is_free
from domain.workflows.closing import outstanding
from handlers.dialogue.registry import (
    button,
    live,
    on_board,
    short_name,
)
from handlers.dialogue.stand_down import at_stake
from handlers.messages.cards import Card, Section, non_empty
from handlers.messages.notices import Live
from handlers.messages.wording import (
    View,
    contact_of,
    detail_lines,
    in_place,
    listed,
    present,
    sentence,
    some_of,
)
from handlers.subjects.scene.grammar import title_of

NOBODY_ON_CALL = "Nobody is on call, so every coordinator is paged"


def unfilled_lines(view: View, incident: Incident) -> tuple[str, ...]:
    return tuple(
        f"UNFILLED: {name}" + (f", {n} more" if n > 1 else "")
        for name, n in unfilled(view.county, incident).items()
    )


@on_board("posts")
def post_sections(view: View, incident: Incident) -> Iterator[Section]:
    holders = defaultdict(list)
    for name, held in incident.team.posts.items():
        holders[held].append(name)
    filled = (
        f"{sentence(held)}: {some_of(who)}"
        for held, who in sorted(holders.items(), key=lambda p: p[0] != COMMAND)
    )
    if incident.open:
        heading = f"Level {incident.level} coordination" if incident.level else "Coordination"
        yield Section(heading, (*filled, *unfilled_lines(view, incident)))
    if incident.open and incident.team.scene_released_at:
        yield Section("Scene released. Waiting on", tuple(outstanding(view.county, incident)))


@live("post")
def post_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    team, level = incident.team, level_of(view.county, incident)
    held = team.posts.get(key.about)
    if held is None or level is None or not incident.open:
        return Card(f"You no longer hold a post at {incident.name}")
    going = held == "to the scene" or any(p.name == held and p.at_scene for p in level.posts)
    going = going or held in level.by_hand or (held == COMMAND and level.others == "to the scene")
    does = {
        COMMAND: f"Contact the commander: {contact_of(view, incident.commander)}",
        "on radio": "Stay available in your own jurisdiction.",
        "to the scene": "Report to the commander, and stage until you are assigned.",
    }
    return Card(
        f"Your post at {incident.name}, Level {incident.level}: {held}",
        present(
            does.get(held),
            *(detail_lines(incident, "command_post") if going else ()),
            f"Command coordinator: {contact_of(view, team.command)}"
            if team.command not in (None, key.about)
            else None,
            f"Talk on {view.plan.coordination.channels}." if view.plan.coordination.channels else None,
        ),
        buttons=(button("On scene", "arrived", incident.number),)
        if going and key.about not in team.on_scene
        else (),
    )


@live("hand_over")
def hand_over_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    asked = incident.team.hand_over
    if not (incident.open and asked and asked.to == key.about):
        return Card(
            f"The hand-over of {incident.name} no longer waits for you", (who_coordinates(view, incident),)
        )
    return Card(
        f"{asked.by} asks you to take over coordinating {in_place(incident)}",
        (at_stake(view, incident), *detail_lines(incident, "size_up")),
        footer="It is not yours until you tap.",
        buttons=(
            button("Take over", "take_over", incident.number, "yes", style="primary"),
            button("I cannot", "take_over", incident.number, "no"),
            button("Board", "board", incident.number),
        ),
    )


def who_coordinates(view: View, incident: Incident) -> str:
    if not incident.open:
        return "It is closed."
    return f"{acting_coordinator(view.county, incident) or 'Nobody'} is coordinating it."


@live("consent")
def consent_card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    if (role := incident.team.wanted_as.get(key.about)) is None:
        return Card(f"The request for {key.about} is answered")
    ids = incident.number, short_name(key.about)
    return Card(
        f"Command at {incident.name} wants {key.about} as {title_of(role)}. Release them?",
        (f"They would leave their post: {incident.team.posts.get(key.about, 'none')}.",),
        buttons=(
            button("Approve", "consent", *ids, "yes", style="primary"),
            button("Refuse", "consent", *ids, "no"),
        ),
    )


def free_units(view: View, agency: str) -> list[Resource]:
    return [u.resource for u in view.plan.units if u.agency == agency and is_free(view.county, u.resource)]


def polled_agencies(view: View) -> list[str]:
    return list(dict.fromkeys(unit.agency for unit in view.plan.units))


@live("poll")
def poll_results_card(view: View, key: Live) -> Card:
    running = view.county.duty.poll
    if running is None:
        return Card(
            "The county is at normal readiness", ("To poll the agencies, type: high readiness REASON",)
        )
    agencies = polled_agencies(view)
    silent = [agency for agency in agencies if agency not in running.answers]
    sections = (
        Section(
            "Can send",
            tuple(f"{agency}: {', '.join(units)}" for agency, units in running.answers.items() if units),
        ),
        Section(
            "Nothing to send",
            present(listed(agency for agency, units in running.answers.items() if not units)),
        ),
        Section("No answer yet", present(some_of(silent, 30))),
    )
    return Card(
        f"High readiness: {len(agencies) - len(silent)} of {len(agencies)} agencies have answered",
        present(running.reason),
        non_empty(sections),
        footer="To end it, type: normal readiness",
    )


@live("poll_question")
def poll_question_card(view: View, key: Live) -> Card:
    running, agency = view.county.duty.poll, key.about
    if running is None:
        return Card("The county is back at normal readiness")
    title = "HIGH READINESS" + (f", {running.reason}" if running.reason else "")
    buttons = tuple(
        button(label, "poll", short_name(agency), how)
        for label, how in (("All of these", "all"), ("Some", "some"), ("Nothing", "none"))
    )
    if agency in running.answers:
        return Card(
            f"{title}. {agency} can send {listed(running.answers[agency]) or 'nothing'}", buttons=buttons
        )
    lines = (
        "This is a poll, not an order. Do not respond.",
        f"Available: {listed(u.name for u in free_units(view, agency)) or 'none'}",
    )
    return Card(f"{title}. What could {agency} send if asked?", lines, buttons=buttons)
