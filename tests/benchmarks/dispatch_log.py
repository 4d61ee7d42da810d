"""A real dispatch log as orders and status reports: python -m tests.benchmarks.dispatch_log [ROWS]"""

import csv
import os
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.engine.core import Engine
from handlers.messages.inbound import Source, Typed
from handlers.messages.rooms import DRILL, Reach
from storage.db.database import Database
from storage.plans import load_plan
from tests.benchmarks.counties import agency
from tests.soak.audit import audit

KINDS = {
    "ENGINE": "engine",
    "TRUCK": "aerial",
    "MEDIC": "ambulance",
    "PRIVATE": "ambulance",
    "CHIEF": "chief",
}
STEPS = ("Dispatch DtTm", "Response DtTm", "On Scene DtTm", "Available DtTm")
ORDERED, ENROUTE, ON_SCENE, RELEASED = range(4)
ZONE = ZoneInfo("America/Los_Angeles")


def write_plan(folder, rows):
    """Each unit belongs to the battalion where it first ran. Returns its (agency, name) by the log's id."""
    units, lines = {}, ["agency,station,unit,kind,type,lat,lon"]
    for row in rows:
        if row["Unit ID"] not in units:
            owner, kind = agency(int(row["Battalion"][1:])), KINDS.get(row["Unit Type"], "rescue")
            units[row["Unit ID"]] = owner, f"Unit {len(units) + 100}"
            lines.append(f"{owner},1,{units[row['Unit ID']][1]},{kind},,,")
    owners = sorted({owner for owner, _ in units.values()})
    people = ["name,agency,roles,slack_id,telegram_id", "dispatch,County,dispatcher,,"]
    people += [f"officer {owner},{owner},officer,," for owner in owners]
    (folder / "county.toml").write_text(f'name = "Replay"\ntimezone = "{ZONE}"\npreset = "williamson"\n')
    (folder / "units.csv").write_text("\n".join(lines))
    (folder / "people.csv").write_text("\n".join(people))
    return units


def timeline(rows):
    """A unit's steps are kept in order where the log's times are not, and one never cleared clears last."""
    steps = []
    for index, row in enumerate(rows):
        last = None
        for step, column in enumerate(STEPS):
            if row[column]:
                at = (
                    datetime.strptime(row[column], "%m/%d/%Y %I:%M:%S %p")
                    .replace(tzinfo=ZONE)
                    .astimezone(UTC)
                )
                last = max(at, last or at)
            if row[column] or step == RELEASED:
                steps.append((last, index, step))
    return sorted(steps)


class Replay:
    def __init__(self, database, plan, now):
        self.now, self.keys, self.counts, self.faults = now, count(), Counter(), []
        self.engine = Engine(database, Reach((DRILL,)), lambda: self.now, self.faults.append)
        self.engine.adopt(plan)
        self.incidents, self.on_call = {}, {}

    def say(self, name, line):
        outcome = self.engine.receive(Typed(str(next(self.keys)), Source(DRILL, name), line, True)).outcome
        if outcome == "asked" and name == "dispatch":
            outcome = self.engine.receive(
                Typed(str(next(self.keys)), Source(DRILL, name), "yes", True)
            ).outcome
        self.counts[outcome] += 1
        if outcome != "done":
            self.faults.append(f"{self.now}: {name}: {line}: {outcome}")

    def step(self, index, call, step, owner, unit):
        if call not in self.incidents:
            self.say("dispatch", f"activate Call {call}, in {owner}")
            self.incidents[call] = self.engine.last_known.last_incident
        number, held = self.incidents[call], self.on_call.get(unit)
        if step == ORDERED:
            if held:
                self.counts["taken from another call"] += 1
                self.say("dispatch", f"incident {held[1]} release {owner} {unit}")
            self.say("dispatch", f"incident {number} need {owner} {unit}")
            self.say(f"officer {owner}", f"incident {number} accept {unit}")
            self.on_call[unit] = index, number
        elif held != (index, number):
            return
        elif step == RELEASED:
            self.say("dispatch", f"incident {number} release {owner} {unit}")
            del self.on_call[unit]
        else:
            self.say(
                f"officer {owner}", f"incident {number} {unit} {'enroute' if step == ENROUTE else 'on scene'}"
            )
        county = self.engine.last_known
        found = {a.resource.name: i.number for i in county.open_incidents for a in i.active_assignments}
        if found != {name: at for name, (_, at) in self.on_call.items()}:
            self.faults.append(f"{self.now}: the units committed are not those of the log, after {unit}")


def main(most=None):
    source = Path(os.environ.get("TONEOUT_REFERENCE_DATA", ""), "cad", "sf_fire_unit_responses.csv")
    if not source.is_file():
        print("The dispatch log was not replayed: TONEOUT_REFERENCE_DATA does not hold it.")
        return
    with source.open() as file:
        rows = list(csv.DictReader(file))[:most]
    steps, left, began = timeline(rows), Counter(row["Call Number"] for row in rows), time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        units, url = write_plan(Path(folder), rows), f"sqlite:///{folder}/replay.db"
        with closing(Database(url)) as database:
            replay = Replay(database, load_plan(Path(folder)), steps[0][0])
            for replay.now, index, step in steps:
                call = rows[index]["Call Number"]
                replay.step(index, call, step, *units[rows[index]["Unit ID"]])
                left[call] -= step == RELEASED
                if not left[call]:
                    replay.say("dispatch", f"incident {replay.incidents[call]} close")
        faults, happened = audit(url)
    print(
        f"Dispatch log: {len(rows)} responses in {time.perf_counter() - began:.0f} s.",
        dict(replay.counts),
        happened,
    )
    if faults := [*replay.faults, *faults]:
        sys.exit("\n".join([f"{len(faults)} faults, the first being:", *map(str, faults[:10])]))
    print("Every line was carried out, and the units committed matched the log at every step.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else None)
