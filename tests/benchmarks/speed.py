"""Toneout beside a floor, as real processes over Socket Mode on loopback: make bench"""

import argparse
import asyncio
import atexit
import os
import platform
import shutil
import sys
import tempfile
import time
from contextlib import asynccontextmanager, closing
from functools import cache
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple

from sqlalchemy import func, select

from storage.db.database import Database
from storage.db.schema import journal
from tests.benchmarks import dispatch_log
from tests.benchmarks.counties import COMMANDERS, FLEET, agency, write_history, write_plan
from tests.fakes.slack import FakeSlack
from tests.fakes.telegram import FakeTelegram

FLOOR, TONEOUT = (str(Path(__file__).with_name("floor.py")),), ("-m", "bot", "run")
USUAL = 40
"""Agencies, of five units each."""
PAUSE = 0.15


class Bench:
    def __init__(self, slack, telegram, url):
        self.slack, self.telegram, self.url, self.pause = slack, telegram, url, 0

    async def timed(self, user, line):
        if self.pause:
            await asyncio.sleep(self.pause)
        began = time.perf_counter()
        await self.slack.command(user, line)
        return time.perf_counter() - began

    async def activate(self, clients):
        for client in range(clients):
            await self.timed(f"U0CMD{client:05}", f"activate {agency(client)} fire, grass")

    async def cycle(self, client, number, kind):
        """An order, its answer, two status reports and a release."""
        commander, officer = f"U0CMD{client:05}", f"U0OFF{number:05}"
        unit = f"{agency(number)} {FLEET[kind][0]} {number + 1}"
        steps = [(commander, f"need {unit}"), (officer, "accept"), (officer, f"{unit} enroute")]
        steps += [(officer, f"{unit} on scene"), (commander, f"release {unit}")]
        return [await self.timed(user, line) for user, line in steps]

    def filled(self):
        with closing(Database(self.url)) as database, database.reading() as connection:
            return connection.scalar(select(func.count()).where(journal.c.kind == "place.filled"))


@cache
def history(agencies, entries, officers_on):
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    write_history(
        f"sqlite:///{folder}/history.db", write_plan(folder / "plan", agencies, officers_on), entries
    )
    return folder / "history.db"


@asynccontextmanager
async def running(program, agencies=USUAL, entries=0, officers_on="slack"):
    """A new process, on its own copy of the county's database."""
    async with FakeSlack() as slack, FakeTelegram() as telegram:
        with tempfile.TemporaryDirectory() as folder:
            plan = write_plan(Path(folder, "plan"), agencies, officers_on)
            shutil.copy(history(agencies, entries, officers_on), Path(folder, "bench.db"))
            # Otherwise the first commits would wait for the copy to reach the disk.
            os.sync()
            url = f"sqlite:///{folder}/bench.db"
            for person in plan.people:
                for name, user in person.accounts.items():
                    (slack if name == "slack" else telegram).add_user(person.name, user)
            env = slack.env | {"TELEGRAM_BOT_TOKEN": telegram.token, "TELEGRAM_API_URL": telegram.api_url}
            env |= {"TONEOUT_PLAN": "plan", "TONEOUT_DATABASE_URL": url, "TONEOUT_LISTEN": "127.0.0.1:0"}
            env |= {"TONEOUT_MESSAGES_PER_MINUTE": "0"}
            slack.link.ack_timeout, bench, began = 60, Bench(slack, telegram, url), time.perf_counter()
            with tempfile.TemporaryFile() as log:
                process = await asyncio.create_subprocess_exec(
                    sys.executable, *program, env=env, cwd=folder, stderr=log
                )
            try:
                await slack.connected(within=120)
                await bench.timed("U0DUTY0000", "board")
                bench.start_up = time.perf_counter() - began
                yield bench
                bench.memory = _peak_mebibytes(process.pid)
            finally:
                process.kill()
                await process.wait()


def _peak_mebibytes(pid):
    status = Path(f"/proc/{pid}/status")
    return (
        int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024 if status.exists() else float("nan")
    )


async def one_client(program, agencies=USUAL, entries=0):
    async with running(program, agencies, entries) as bench:
        await bench.activate(1)
        bench.times = [each for n in range(36) for each in await bench.cycle(0, n, n % 5)]
        assert program is FLOOR or bench.filled() == 36, "the orders were not carried out"
    return bench


async def many_clients(program):
    async def client(n):
        return [each for turn in range(10) for each in await bench.cycle(n, 2 * n + turn % 2, turn // 2)]

    async with running(program) as bench:
        await bench.activate(COMMANDERS)
        began = time.perf_counter()
        times = [each for some in await asyncio.gather(*map(client, range(COMMANDERS))) for each in some]
        rate = len(times) / (time.perf_counter() - began)
        assert program is FLOOR or bench.filled() == 10 * COMMANDERS, "the orders were not carried out"
    return rate, quantiles(times, n=100)[-1]


async def first_offer():
    async with running(TONEOUT) as bench:
        await bench.activate(1)
        waits = []
        for n in range(20):
            await asyncio.sleep(PAUSE)
            began, officer = time.monotonic(), f"U0OFF{n:05}"
            await bench.timed("U0CMD00000", f"need {agency(n)} Tender {n + 1}")
            await bench.slack.wait_for(officer, button="Accept")
            waits.append(next(c.at for c in bench.slack.calls if c.args.get("channel") == officer) - began)
    return median(waits)


async def paced(program):
    """At the pace of `first_offer`, where each input finds the process asleep, as people's do."""
    async with running(program) as bench:
        await bench.activate(1)
        bench.pause = PAUSE
        return median([each for n in range(10) for each in await bench.cycle(0, n, n % 5)])


async def thirty_offers():
    """On Telegram, whose 30 a second is the tighter limit. Returns the time, and the most in any second."""
    async with running(TONEOUT, officers_on="telegram") as bench:
        await bench.activate(1)
        await asyncio.sleep(1.5)
        telegram = bench.telegram
        began = time.monotonic()
        # One is the commander's own agency's, which is asked on Slack.
        await bench.timed("U0CMD00000", "need 31 tenders")
        await telegram.until(
            lambda: len({m.chat.id for m in telegram.messages(text="send Tender")}) >= 30, within=30
        )
        sent = [call.at for call in telegram.calls_to("sendMessage")]
        await asyncio.sleep(2)
        calls = [call.at for call in telegram.calls if "chat_id" in call.params]
    return sent[29] - began, max(sum(at <= other < at + 1 for other in calls) for at in calls)


class Figure(NamedTuple):
    what: str
    value: float
    most: float | None = None
    least: float | None = None


def show(takes):
    (what, _, most, least), values = takes[0], [take.value for take in takes]
    figure, spread = median(values), f"{min(values):.2f} to {max(values):.2f}"
    met = (most is None or figure <= most) and (least is None or figure >= least)
    target = f"at most {most}" if most is not None else f"at least {least}" if least is not None else ""
    result = "" if not target else "met" if met else "MISSED"
    print(f"{what:<52}{figure:>9.2f}  {spread:<20}{target:<14}{result}".rstrip())


async def one_round(entries):
    """Each figure by its name. A ratio is of two measurements that were taken side by side."""
    floor, usual = await one_client(FLOOR), await one_client(TONEOUT, entries=entries // 10)
    large = await one_client(TONEOUT, 10 * USUAL, entries)
    base, ours = median(floor.times), median(usual.times)
    offer, idle, ours_idle = await first_offer(), await paced(FLOOR), await paced(TONEOUT)
    (floor_rate, _), (rate, slowest) = await many_clients(FLOOR), await many_clients(TONEOUT)
    took, busiest = await thirty_offers()
    return [
        Figure("Floor: median acknowledgement, ms", base * 1000),
        Figure("Toneout: median acknowledgement, ms", ours * 1000),
        Figure("  times the floor's", ours / base, most=2),
        Figure("Floor, paced: median acknowledgement, ms", idle * 1000),
        Figure("Toneout, paced: median acknowledgement, ms", ours_idle * 1000),
        Figure("  times the floor's at the same pace", ours_idle / idle, most=2),
        Figure("Floor, 16 clients: inputs a second", floor_rate),
        Figure("Toneout, 16 clients: inputs a second", rate),
        Figure("  share of the floor's", rate / floor_rate, least=0.5),
        Figure("  p99, ms", slowest * 1000, most=250),
        Figure("First offer, ms", offer * 1000),
        Figure("  times the floor's acknowledgement", offer / base, most=5),
        Figure("  times the floor's at the same idle pace", offer / idle),
        Figure("30 offers, times the second that the limit allows", took, most=1.2),
        Figure("  most calls in any second", busiest, most=30),
        Figure("Usual county: start-up, s", usual.start_up),
        Figure("  peak memory, MiB", usual.memory, most=130),
        Figure("Ten times the county: acknowledgement, times usual", median(large.times) / ours, most=1.25),
        Figure("  start-up, s", large.start_up, most=3),
        Figure("  peak memory, MiB", large.memory, most=200),
    ]


async def measure(options):
    rounds = [await one_round(options.entries) for _ in range(options.rounds)]
    print(f"The median of {options.rounds} rounds, and their range:")
    for takes in zip(*rounds, strict=True):
        show(takes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=1_000_000, help="In the large county's journal.")
    parser.add_argument("--rounds", type=int, default=5, help="One round alone is at the mercy of noise.")
    parser.add_argument("--replay", type=int, default=500, help="Rows of the dispatch log. 0 for none.")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    asyncio.run(measure(options))
    print(f"Load at the end: {os.getloadavg()[0]:.1f}")
    if options.replay:
        dispatch_log.main(options.replay)


if __name__ == "__main__":
    main()
