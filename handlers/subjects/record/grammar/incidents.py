"""Finds which incident a line about the record means, whether it is open or closed."""

from domain.model.record import Folder
from domain.record import record_access
from handlers.dialogue.reading import Reading
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import INCIDENT_OR_HASH

_ABOUT = any_of("for|of|on|about")


def read_any_incident(reading: Reading, scan: Scanner, *, bare_number: bool = True) -> int | None:
    """As in "for incident 12", "12" or "CR 200". Unlike other commands, these take closed incidents."""
    start = scan.at
    scan.take(_ABOUT)
    led = scan.take(INCIDENT_OR_HASH) is not None
    incidents = reading.county.incidents.values()
    if named := scan.match(Phrases((incident.name, incident.number) for incident in incidents)):
        return max(named.meanings)
    if (led or bare_number) and scan.word().digits is not None:
        return scan.number()
    scan.at = start
    return None


def folder_meant(reading: Reading, number: int | None) -> Folder:
    """Unless one is named: the room's, the sender's open one, or the last that they may see."""
    county = reading.county
    if number is None and reading.number is None and county.open_incidents:
        reading.incident()
    if number is None and reading.number is None:
        closed = reversed(county.record.folders.values())
        number = next(
            (folder.number for folder in closed if record_access.clearance(reading.person, folder)), None
        )
    return record_access.folder_of(
        county, number if number is not None else reading.number or county.last_incident
    )
