"""The record shows every emergency, and says "all accounted for" only when all answered.

It is judged from the journal's own entries, and not from the fold that the documents are made from.
"""

from domain.events import scene
from domain.events.activation import Closed
from domain.events.notifications import NotificationDue
from domain.events.safety import (
    AlarmRaised,
    DangerSettled,
    ParAnswered,
    ParBegan,
    ParCompleted,
    RollChanged,
    SafetyMessageSent,
)
from handlers.documents.catalog import DocumentMaker
from handlers.documents.narrative.activities import activities
from storage.db.journal_reader import open_journal


def check_record(game):
    incidents = game.json["incidents"]
    with open_journal(game.database) as journal:
        maker = DocumentMaker(journal, game.drill.now)
        for incident in incidents:
            record = maker.record_of(incident["number"], "county")
            happened, log = [entry.event for entry in record.entries], {}
            for activity in activities(record):
                if activity.major:
                    log[activity.index] = f"{log.get(activity.index, '')} {activity.text}"
            _check_pars(happened, log, incident)
            _check_emergencies(happened, log, incident)


def _check_pars(happened, log, incident):
    unheard, short, running, complete = set(), set(), False, False
    for index, event in enumerate(happened):
        if running and isinstance(event, ParBegan | ParCompleted | Closed):
            running, complete = False, isinstance(event, ParCompleted) and not unheard
            assert complete or "all accounted for" not in log.get(index, "")
            assert [label for label in unheard if label not in log.get(index, "")] == []
        if isinstance(event, ParBegan):
            unheard, running, complete = short | {each.label for each in event.resources}, True, False
        elif isinstance(event, RollChanged):
            unheard |= {each.label for each in event.checked_in}
        elif isinstance(event, ParAnswered):
            unit = {event.resource.label}
            unheard, short = (
                each | unit if event.answer == "short" else each - unit for each in (unheard, short)
            )
    if par := incident["par"]:
        assert (par["complete"], len(par["outstanding"])) == (complete, len(unheard))


def _check_emergencies(happened, log, incident):
    declared = [
        index
        for index, event in enumerate(happened)
        if isinstance(event, AlarmRaised | SafetyMessageSent | scene.EvacuationOrdered)
        or (isinstance(event, ParAnswered) and event.answer == "short" and not event.was_short)
        or (isinstance(event, NotificationDue) and event.matter.about == "law")
    ]
    outcomes = {event.number: event.outcome for event in happened if isinstance(event, DangerSettled)}
    assert [happened[index] for index in declared if index not in log] == []
    assert len(incident.get("emergencies", ())) == len(declared) + [*outcomes.values()].count("handled")
