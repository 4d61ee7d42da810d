"""The answer to `why`: who was asked for a request, who was passed over, and who is next."""

from itertools import islice

from domain.model.incident import Incident
from domain.model.request import Request
from domain.queries import ranking
from handlers.messages.cards import Card, Section, non_empty
from handlers.messages.wording import View, because, sentence
from handlers.subjects.ordering.cards.request import RESULT_WORDS, not_asked


def why_card(view: View, incident: Incident, request: Request) -> Card:
    asked = tuple(
        f"{offer.resource.label}: {offer.why}. {sentence(RESULT_WORDS[offer.result])}{because(offer.reason)}"
        for offer in request.offers
    )
    waiting: list[str] = []
    for need in dict.fromkeys(request.places[index].need for index in request.open_places()):
        candidates = ranking.rank(view.county, incident, request, need, view.now)
        waiting += islice((f"{c.resource.label}: {c.why}" for c in candidates if not c.barred), 2)
    rule = (
        "A task force comes from the opposite side of the county first, closest first within it."
        if request.opposite_side
        else "The plan's list decides who is asked first."
        if any(offer.by_list for offer in request.offers)
        else "The closest suitable available unit is asked first, by straight-line distance."
    )
    sections = (
        Section("Asked", asked),
        Section("Passed over", not_asked(request)),
        Section("Next in line", tuple(waiting)),
    )
    return Card(
        f"Why these for {incident.name} request {request.number}",
        (rule,),
        non_empty(sections),
    )
