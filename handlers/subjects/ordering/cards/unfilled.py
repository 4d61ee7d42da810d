"""The cards for a request that is slow or cannot be filled, and for a unit that needs approval."""

from collections.abc import Iterator

from domain.model.resources import Need
from domain.queries import suitability
from handlers.dialogue.registry import button, live
from handlers.messages.cards import Card, Section, non_empty
from handlers.messages.notices import Live
from handlers.messages.wording import (
    View,
    because,
    counted,
    dotted,
    listed,
    present,
    sentence,
    sort_of,
    type_words,
)
from handlers.subjects.ordering.cards.request import (
    RESULT_WORDS,
    answerer,
    names_of,
    not_asked,
    progress,
    request_of,
    roster_lines,
    roster_sections,
    search_buttons,
    waiting_lines,
)


@live("delay")
def delay(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    silent = listed(answerer(offer.resource) for offer in request.offers if offer.lapsed and offer.recipients)
    cause = f"no answer from {silent}. " if silent and request.open_places() else ""
    return Card(
        f"{incident.name} request {request.number}: {cause}{sentence(progress(request))}",
        waiting_lines(view, request),
        roster_sections(view, incident, request) or (Section("Roster so far", ("Nobody yet.",)),),
        buttons=tuple(search_buttons(incident, request)),
    )


@live("unable")
def unable(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    needs = [place.need for place in request.places if place.open and place.unable]
    if not needs:
        return Card(f"{incident.name} request {request.number} is no longer stuck: {progress(request)}")
    if key.about and int(key.about) < request.unable_reports:
        return Card(f"{incident.name} request {request.number}: {progress(request)}. See the newer card.")
    offers = [offer for offer in request.offers if any(offer.need.overlaps(need) for need in needs)]
    asked = [
        dotted(answerer(offer.resource), RESULT_WORDS[offer.result] + because(offer.reason))
        for offer in offers
        if not offer.pending
    ]
    pending = [offer for offer in offers if offer.pending]
    suitable = {need: suitability.suitable(view.county, need) for need in dict.fromkeys(needs)}
    passed = not_asked(request, {resource for each in suitable.values() for resource in each})
    lacking = [need for need in needs if not suitable[need]]
    # A team's other units bear on whether it can go short. The rest of a mixed order does not.
    related = [p for p in request.live_places if request.designator or any(map(p.need.overlaps, needs))]
    sections = (
        Section("Asked", tuple(dict.fromkeys(asked))),
        Section("Not asked", passed),
        Section("Roster so far", roster_lines(view, incident, related)),
        Section(
            "What to try next",
            present(
                "Phone those who did not answer." if any(o.lapsed for o in offers) else None,
                "Order another type, or ask a neighbouring county."
                if any(need.types for need in needs)
                else "Ask a neighbouring county.",
                *_source_hints(view, needs),
                f"A coordinator records who is found: fill request {request.number} with "
                + ("NAME" if all(need.position for need in needs) else "AGENCY UNIT"),
            ),
        ),
    )
    ids = incident.number, request.number
    return Card(
        f"{incident.name} request {request.number}: unable to fill {counted(view.plan, needs)}",
        present(
            f"The county's plan has no {listed(sort_of(view.plan, need) for need in lacking)}."
            if lacking
            else None,
            f"Still asking {names_of(pending)}" if pending else None,
            f"The whole request: {progress(request)}." if len(needs) < len(request.live_places) else None,
        ),
        non_empty(sections),
        buttons=(
            button("Try again", "search", *ids, "again"),
            button("Cancel these", "cancel", *ids, "unable"),
        ),
    )


def _source_hints(view: View, needs: list[Need]) -> Iterator[str]:
    need = needs[0].model_copy(update={"agency": None, "station": None, "unit": None})
    sources = [
        name
        for name, source in view.plan.suppliers.items()
        if not (source.automatic or need.position or name == needs[0].agency)
        if not source.kinds or need.kind in source.kinds
    ]
    if sources:
        others = f" (or {listed(sources[1:])})" if sources[1:] else ""
        yield f"Or type: need {counted(view.plan, [need] * needs.count(needs[0]))} from {sources[0]}{others}"


@live("proposal")
def proposal(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    offered = request.proposals[int(key.about) - 1]
    resource = offered.resource
    if offered.outcome:
        return Card(f"{resource.label} for {incident.name}: {offered.outcome}")
    ids = incident.number, request.number, offered.number
    suits = suitability.qualified(view.county, resource, offered.need)
    return Card(
        f"{resource.label} can come to {incident.name}. Still wanted?",
        present(
            f"It answers request {request.number} late."
            if suits
            else f"It is a {type_words(view.plan, resource)}; "
            f"you asked for a {sort_of(view.plan, offered.need)}.",
            dotted(
                f"Crew {offered.crew}" if offered.crew else None,
                f"ETA {view.time(offered.eta)}" if offered.eta else None,
            ),
            "It does not move until you approve.",
        ),
        buttons=(
            button("Approve", "rule", *ids, "yes", style="primary"),
            button("Not needed", "rule", *ids, "no"),
        ),
    )
