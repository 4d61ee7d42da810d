"""A seeded storm against real processes: python -m tests.soak.storm --help"""

import argparse
import asyncio
import contextlib
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from random import Random

from tests.bot.live.conftest import Live
from tests.fakes.slack import FakeSlack, NoAck
from tests.fakes.telegram import FakeTelegram
from tests.postgres import Postgres
from tests.soak.audit import audit, pending_offers

ORDERS = ("need 1 engine", "need 2 tenders", "need 1 brush truck", "need an ambulance", "need 3 engines")
ANSWERS = ("accept", "accept with 4 eta 20", "decline no crew", "board", "wind is picking up")
REPORTS = ("enroute", "on scene", "available", "staged")
COMMANDERS = ("ic", "elm")
SHORT_WAITS = "\n[timing]\nanswer_minutes = 0.1\ndelivery_minutes = 0.1\n"


class Storm:
    def __init__(self, live, random, folder, instances):
        self.live, self.random, self.folder = live, random, folder
        self.bots, self.counts = [None] * instances, Counter()
        self.acknowledged, self.updates, self.acks = [], [], []
        """Parts of the keys that must be in the inbox; what Telegram was sent; what can be repeated."""

    async def start(self, index):
        opened = self.live.slack.link.sockets_opened
        with (self.folder / "bot.log").open("ab") as log:
            self.bots[index] = await asyncio.create_subprocess_exec(
                sys.executable, "-m", "bot", "run", env=self.live.env, cwd=self.folder, stderr=log
            )
        await self.live.slack.connected(opened + 1, within=120)

    async def kill(self, index):
        if self.bots[index] and self.bots[index].returncode is None:
            self.bots[index].kill()
            await self.bots[index].wait()

    async def run(self, inputs, kills):
        for index in range(len(self.bots)):
            await self.start(index)
        rounds = kills + 1
        for number in range(rounds):
            share = inputs * (number + 1) // rounds - inputs * number // rounds
            # The last few are still on their way when the process dies.
            for _ in range(share - min(share, 4)):
                await self.step()
            in_flight = asyncio.gather(*(self.step() for _ in range(min(share, 4))))
            await asyncio.sleep(self.random.uniform(0, 0.04))
            if number < kills:
                await self.kill(index := self.random.randrange(len(self.bots)))
                self.counts["kills"] += 1
                await self.start(index)
            await in_flight

    async def step(self):
        self.counts["inputs"] += 1
        if self.random.random() < 0.04:
            self.fault()
        try:
            if self.acks and self.random.random() < 0.08:
                self.counts["repeats"] += 1
                if self.updates:
                    self.live.telegram.redeliver(self.random.choice(self.updates))
                await self.live.slack.redeliver(self.random.choice(self.acks))
            await self.act(*self.line())
        except NoAck:
            self.counts["unacknowledged"] += 1
            await self.live.slack.connected(within=120)

    def line(self):
        choice, roll, plan = self.random.choice, self.random.random(), self.live.plan
        commander, phase = choice(COMMANDERS), self.counts["inputs"] % 150
        if phase in (1, 2):
            return COMMANDERS[phase - 1], f"activate Fire {self.counts['inputs']}, grass"
        if phase >= 146:
            return COMMANDERS[phase % 2], "close" if phase < 148 else "yes"
        unit = choice(plan.units).resource
        if roll < 0.12:
            return commander, choice(ORDERS)
        if roll < 0.2:
            return commander, f"release {unit.label}"
        if roll < 0.4:
            return "duty", f"{unit.label} {choice(REPORTS)}"
        officers = [p.name for p in plan.people if "officer" in p.roles]
        return choice(officers), choice(ANSWERS) if roll < 0.8 else None

    async def act(self, name, line):
        """With no line, they tap their newest card, however stale."""
        slack, telegram = self.live.slack, self.live.telegram
        user, phone = self.live.on_slack.get(name), self.live.on_telegram.get(name)
        if not user or (phone and self.random.random() < 0.5):
            card = None if line else next((m for m in telegram.messages(phone)[::-1] if m.buttons), None)
            if card:
                self.updates.append(telegram.tap(phone, card, self.random.choice(card.buttons[:2])))
            else:
                self.updates.append(telegram.say(phone, line or "accept").update)
            return
        card = None if line else next((m for m in slack.messages(user)[::-1] if m.buttons), None)
        if card:
            ack = await slack.tap(user, card, self.random.choice(card.buttons[:2]))
            self.acknowledged.append(ack.deliveries[0].payload["actions"][0]["action_ts"])
        elif self.random.random() < 0.5:
            ack = await slack.command(user, line or "accept")
            self.acknowledged.append(ack.deliveries[0].payload["trigger_id"])
        else:
            ack = await slack.dm(user, line or "accept")
            self.acknowledged.append(ack.message.ts)
        self.acks.append(ack)

    def fault(self):
        slack, telegram = self.live.slack, self.live.telegram
        kind, inject = self.random.choice(
            [
                ("429s", lambda: slack.rate_limit("chat.postMessage")),
                ("429s", lambda: telegram.rate_limit("sendMessage")),
                ("lost replies", lambda: slack.accept_then_drop("chat.postMessage")),
                ("lost replies", lambda: telegram.accept_then_drop("sendMessage")),
                ("timeouts", lambda: telegram.delay("sendMessage", 16)),
                ("timeouts", lambda: slack.http_error("chat.postMessage", 504)),
                ("dropped sockets", slack.drop_sockets),
            ]
        )
        self.counts[kind] += 1
        inject()

    async def settle(self):
        telegram, url = self.live.telegram, self.live.env["TONEOUT_DATABASE_URL"]
        await telegram.until(lambda: not telegram.pending, within=120)
        deadline = time.monotonic() + 300
        while await asyncio.to_thread(pending_offers, url) and time.monotonic() < deadline:  # noqa: ASYNC110
            await asyncio.sleep(1)


async def weather(options, folder, url):
    async with FakeSlack() as slack, FakeTelegram() as telegram:
        live = Live(slack, telegram, folder)
        with (live.folder / "county.toml").open("a") as plan:
            plan.write(SHORT_WAITS)
        live.env |= {"PYTHONPATH": str(Path(__file__).parents[2]), "TONEOUT_MESSAGES_PER_MINUTE": "0"}
        live.env |= {"TONEOUT_DATABASE_URL": url} if url else {}
        storm = Storm(live, Random(options.seed), folder, 2 if url else 1)
        try:
            await storm.run(options.inputs, options.kills)
            await storm.settle()
        finally:
            for index in range(len(storm.bots)):
                await storm.kill(index)
    promised = [*storm.acknowledged, *(f":{update.id}:" for update in storm.updates if update.confirmed)]
    faults, happened = audit(live.env["TONEOUT_DATABASE_URL"], promised)
    faults += [line for line in (folder / "bot.log").read_text().splitlines() if "Traceback" in line][:3]
    faults += [f"Telegram was sent something malformed: {mistake}" for mistake in telegram.mistakes]
    print(dict(storm.counts), f"acknowledged: {len(promised)}", happened, sep="\n")
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inputs", type=int, default=5000)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--postgres", action="store_true", help="Two instances, on a throw-away PostgreSQL.")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        url = stack.enter_context(Postgres()).new_url() if options.postgres else None
        faults = asyncio.run(weather(options, Path(folder), url))
    print(
        "\n".join(faults)
        or "Nothing acknowledged was lost or doubled, every offer ended, and the chain verifies."
    )
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
