"""Keeps the few facts about a closed incident that say who may open its record."""

from domain.events.ledger import Ledger
from domain.events.record import Filed
from domain.model.incident import Incident
from domain.queries import record_access


def file_away(ledger: Ledger, incident: Incident) -> None:
    ledger.record(Filed(incident=incident.number, folder=record_access.make_folder(incident)))
