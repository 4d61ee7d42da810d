"""Toneout beside a floor, as real processes over Socket Mode on loopback: make bench"""

import argparse
import asyncio
import os
import platform
import sys
import tempfile
import time
from contextlib import asynccontextmanager, closing
from pathlib import Path
from statistics import median, quantiles

from sqlalchemy import func, select

from storage.database import Database
from storage.schema import journal
from tests.benchmarks import dispatch_log
from tests.benchmarks.counties import COMMANDERS, FLEET, agency, write_history, write_plan
from tests.fakes.slack import FakeSlack
from tests.fakes.telegram import FakeTelegram

FLOOR, TONEOUT = (str(Path(__file__).with_name("floor.py")),), ("-m", "bot", "run")
USUAL = 40
"""Agencies, of five units each."""


class Bench:
    def __init__(self, slack, telegram, url):
        self.slack, self.telegram, self.url = slack, telegram, url

    async def timed(self, user, line):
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


@asynccontextmanager
async def running(program, agencies=USUAL, entries=0, officers_on="slack"):
    async with FakeSlack() as slack, FakeTelegram() as telegram:
        with tempfile.TemporaryDirectory() as folder:
            plan, url = (
                write_plan(Path(folder, "plan"), agencies, officers_on),
                f"sqlite:///{folder}/bench.db",
            )
            write_history(url, plan, entries)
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
            await asyncio.sleep(0.15)
            began, officer = time.monotonic(), f"U0OFF{n:05}"
            await bench.timed("U0CMD00000", f"need {agency(n)} Tender {n + 1}")
            await bench.slack.wait_for(officer, button="Accept")
            waits.append(next(c.at for c in bench.slack.calls if c.args.get("channel") == officer) - began)
    return median(waits)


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


def show(what, figure, most=None, least=None):
    met = (most is None or figure <= most) and (least is None or figure >= least)
    target = f"at most {most}" if most is not None else f"at least {least}" if least is not None else ""
    print(
        f"{what:<52}{figure:>9.2f}  {target:<14}{'' if not target else 'met' if met else 'MISSED'}",
        flush=True,
    )


async def measure(options):
    floor, usual = await one_client(FLOOR), await one_client(TONEOUT, entries=options.entries // 10)
    base, ours = median(floor.times), median(usual.times)
    show("Floor: median acknowledgement, ms", base * 1000)
    show("Toneout: median acknowledgement, ms", ours * 1000)
    show("  times the floor's", ours / base, most=2)
    (floor_rate, _), (rate, slowest) = await many_clients(FLOOR), await many_clients(TONEOUT)
    show("Floor, 16 clients: inputs a second", floor_rate)
    show("Toneout, 16 clients: inputs a second", rate)
    show("  share of the floor's", rate / floor_rate, least=0.5)
    show("  p99, ms", slowest * 1000, most=250)
    show("First offer, times the floor's acknowledgement", await first_offer() / base, most=5)
    took, busiest = await thirty_offers()
    show("30 offers, times the second that the limit allows", took, most=1.2)
    show("  most calls in any second", busiest, most=30)
    show("Usual county: start-up, s", usual.start_up)
    show("  peak memory, MiB", usual.memory, most=130)
    large = await one_client(TONEOUT, 10 * USUAL, options.entries)
    show("Ten times the county: acknowledgement, times usual", median(large.times) / ours, most=1.25)
    show("  start-up, s", large.start_up, most=3)
    show("  peak memory, MiB", large.memory, most=200)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=1_000_000, help="In the large county's journal.")
    parser.add_argument("--replay", type=int, default=500, help="Rows of the dispatch log. 0 for none.")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    asyncio.run(measure(options))
    print(f"Load at the end: {os.getloadavg()[0]:.1f}")
    if options.replay:
        dispatch_log.main(options.replay)


if __name__ == "__main__":
    main()
