"""What must be true of a database, whatever it has been through."""

from collections import Counter
from contextlib import closing

from sqlalchemy import select

from domain.events.conversation import Heard
from domain.events.ordering import Filled, Offered
from domain.model.county import County
from storage.db import journal, schema, snapshots
from storage.db.database import Database
from storage.db.verification import verify


def pending_offers(url):
    with closing(Database(url)) as database, database.reading() as connection:
        return sum(len(request.pending_offers) for _, request in snapshots.load(connection).open_requests())


def audit(url, promised=()):
    """Returns the faults, and how much happened. `promised` are parts of the keys of acknowledged inputs."""
    faults, county, seen = [], County(), Counter()
    with closing(Database(url)) as database, database.reading() as connection:
        keys = list(connection.scalars(select(schema.inbox.c.key)))
        for entry in journal.entries(connection):
            entry.event.apply(county, entry.at)
            seen[type(entry.event)] += 1
            faults += [f"{key} is committed twice at {entry.at}" for key in _doubled(county)]
        faults += filter(None, [verify(connection).fault])
        if snapshots.load(connection) != county:
            faults.append("The snapshot differs from the journal")
    inbox = "\n".join(keys)
    faults += [f"An acknowledged input was lost: {part}" for part in promised if part not in inbox]
    if seen[Heard] != len(keys):
        faults.append(f"{len(keys)} inputs were heard {seen[Heard]} times")
    if waiting := sum(len(r.pending_offers) for i in county.incidents.values() for r in i.requests):
        faults.append(f"{waiting} offers never ended")
    if not seen[Filled]:
        faults.append("No place was ever filled, so the run proves nothing")
    happened = {"entries": seen.total(), "incidents": county.last_incident, "requests": county.last_request}
    return faults[:20], happened | {"rounds of offers": seen[Offered], "places filled": seen[Filled]}


def _doubled(county):
    real = [incident for incident in county.open_incidents if not incident.exercise]
    held = Counter(a.resource.key for incident in real for a in incident.active_assignments if not a.booked)
    return [key for key, times in held.items() if times > 1]
