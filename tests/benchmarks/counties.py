"""Invented counties of any size, with as much history as is asked for."""

from contextlib import closing
from math import isqrt

from sqlalchemy import insert

from bot.engine.core import Engine, utc_now
from domain.events.conversation import Heard, Told
from handlers.messages.rooms import Reach
from storage.db import journal, schema, snapshots
from storage.db.database import Database
from storage.db.texts import Texts
from storage.plans import load_plan

FLEET = (("Engine", "engine", 1), ("Pumper", "engine", 2), ("Brush", "engine", 6))
FLEET += (("Tender", "tender", ""), ("Medic", "ambulance", ""))
COMMANDERS = 16


def agency(number):
    """Letters only, as digits in a name would be read as a unit's."""
    return "".join(
        ["Bo", "Da", "Fe", "Gi", "Ku", "Lo", "Mi", "Na", "Ri", "Su"][int(d)] for d in f"{number:03}"
    ).title()


def write_plan(folder, agencies, officers_on="slack"):
    """Five units at each agency's one station, on a grid about three miles apart."""
    folder.mkdir()
    (folder / "county.toml").write_text(
        'name = "Bench"\ntimezone = "America/Chicago"\npreset = "williamson"\n'
    )
    units, side = ["agency,station,unit,kind,type,lat,lon"], isqrt(agencies)
    people = ["name,agency,roles,slack_id,telegram_id", "duty,County,coordinator,U0DUTY0000,"]
    for n in range(agencies):
        place = f"{30 + n // side * 0.045:.3f},{-98 + n % side * 0.05:.3f}"
        units += [f"{agency(n)},1,{name} {n + 1},{kind},{type_},{place}" for name, kind, type_ in FLEET]
        account = f"U0OFF{n:05}," if officers_on == "slack" else f",{7000 + n}"
        people.append(f"officer {agency(n)},{agency(n)},officer,{account}")
    people += [f"ic {agency(n)},{agency(agencies - 1)},officer,U0CMD{n:05}," for n in range(COMMANDERS)]
    (folder / "units.csv").write_text("\n".join(units))
    (folder / "people.csv").write_text("\n".join(people))
    return load_plan(folder)


def write_history(url, plan, entries):
    """Lines and notices, one to three, with their texts and inbox rows. They change no state."""
    with closing(Database(url)) as database:
        Engine(database, Reach(())).adopt(plan)
        with database.writing() as connection:
            county, head, now = snapshots.load(connection), journal.head(connection), utc_now()
            told = Told(incident=None, to=("duty",), text="Request 1: 2 of 3 places filled. " * 4)
            while head.seq < entries:
                texts, events, keys = Texts(connection), [], []
                for seq in range(head.seq + 1, head.seq + 10_001, 4):
                    text = texts.keep(f"wind is picking up, report {seq}")
                    said = {"speaker": "duty", "agency": "County", "platform": "slack", "text": text}
                    events += [Heard(incident=None, how="talk", **said), told, told, told]
                    keys.append(
                        {"key": f"old:{seq}", "at": now, "message": f"C:{seq}", "text": text, "seq": seq}
                    )
                texts.save("old")
                connection.execute(insert(schema.inbox), keys)
                head = journal.append(connection, head, now, events)
            snapshots.save(connection, county, head.seq)
