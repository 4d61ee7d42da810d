"""Serves `/healthz` and `/metrics`, and sends the heartbeat."""

import asyncio
from collections.abc import Mapping
from typing import Any

import aiohttp
from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from sqlalchemy.exc import SQLAlchemyError

from bot.delivery.platform import Platform
from bot.delivery.supervisor import Supervisor
from bot.engine.thread import EngineThread
from bot.support import metrics
from bot.support.logs import logger
from bot.support.network import connection_problem, is_loopback
from storage.db import outbox

log = logger("health")

TIMEOUT_SECONDS = 3.0
LONGEST_UNSENT = 120.0
LONGEST_OVERDUE = 10.0
HEARTBEAT_EVERY = 60.0


class Health:
    def __init__(
        self, thread: EngineThread, supervisor: Supervisor, platforms: Mapping[str, Platform]
    ) -> None:
        self._thread, self._supervisor, self._platforms = thread, supervisor, platforms

    def routes(self) -> list[web.RouteDef]:
        return [web.get("/healthz", self._healthz), web.get("/metrics", self._metrics)]

    async def report(self) -> dict[str, Any]:
        # The cause of a database fault can name a host or a user, so only the log has it.
        failing = self._supervisor.database_trouble or self._thread.input_failed
        database, stored = "it cannot be written" if failing else "", dict[str, Any]()
        try:
            async with asyncio.timeout(TIMEOUT_SECONDS):
                stored = await self._thread.call(self._stored, changes=False)
        except TimeoutError:
            database = "it does not answer"
        except SQLAlchemyError:
            database = "it cannot be read"
        down = stored.pop("down", ())
        troubles = {
            n: self._supervisor.trouble(n) or ("it is down" if n in down else "") for n in self._platforms
        }
        problems = [f"{name}: {why}" for name, why in {**troubles, "database": database}.items() if why]
        problems += [f"{name}: {p.conflict}" for name, p in self._platforms.items() if p.conflict]
        if stored.get("oldest_unsent_seconds", 0) > LONGEST_UNSENT:
            problems.append("outbox: a message has waited too long")
        if stored.get("deadline_overdue_seconds", 0) > LONGEST_OVERDUE:
            problems.append("deadlines: one is overdue")
        return {
            "ok": not problems,
            "problems": problems,
            "platforms": {
                n: {"ok": not why, "sending": self._supervisor.leads(n)} for n, why in troubles.items()
            },
            "database": {"ok": not database},
            **stored,
        }

    async def run_heartbeat(self, url: str) -> None:
        """Only while healthy, so that a bot that is up but useless is noticed too."""
        while True:
            healthy = False
            try:
                if healthy := (await self.report())["ok"]:
                    await _beat(url)
            except Exception as error:
                log.error("The heartbeat failed", exc_info=error)
            await asyncio.sleep(HEARTBEAT_EVERY if healthy else HEARTBEAT_EVERY / 12)

    def _stored(self) -> dict[str, Any]:
        engine = self._thread.engine
        with engine.reading() as tx:
            unsent, oldest = outbox.backlog(tx.connection, engine.reach.platforms)
        due = engine.next_deadline()
        return {
            "down": tuple(tx.county.outages.down),
            "open_incidents": len(tx.county.open_incidents),
            "unsent_messages": unsent,
            "oldest_unsent_seconds": max(0, round((tx.now - (oldest or tx.now)).total_seconds())),
            "deadline_overdue_seconds": max(0, round((tx.now - (due or tx.now)).total_seconds())),
        }

    async def _healthz(self, _: web.Request) -> web.Response:
        report = await self.report()
        return web.json_response(report, status=200 if report["ok"] else 503)

    async def _metrics(self, _: web.Request) -> web.Response:
        report = await self.report()
        metrics.HEALTHY.set(report["ok"])
        metrics.DATABASE_UP.set(report["database"]["ok"])
        for name, platform in report["platforms"].items():
            metrics.PLATFORM_UP.labels(name).set(platform["ok"])
        for gauge, name in (
            (metrics.UNSENT, "unsent_messages"),
            (metrics.OLDEST_UNSENT, "oldest_unsent_seconds"),
            (metrics.OVERDUE, "deadline_overdue_seconds"),
            (metrics.OPEN_INCIDENTS, "open_incidents"),
        ):
            gauge.set(report.get(name, float("nan")))
        return web.Response(
            body=generate_latest(metrics.REGISTRY), headers={"Content-Type": CONTENT_TYPE_LATEST}
        )


async def _beat(url: str) -> None:
    """The address is a secret, so no error is quoted."""
    timeout = aiohttp.ClientTimeout(total=10)
    try:
        async with (
            aiohttp.ClientSession(timeout=timeout, trust_env=not is_loopback(url)) as session,
            session.get(url) as reply,
        ):
            problem = "" if reply.status // 100 == 2 else str(reply.status)
    except aiohttp.TooManyRedirects:
        problem = "it redirects without end"
    except (aiohttp.ClientError, OSError) as error:
        problem = f"{found.cause}. {found.fix}" if (found := connection_problem(error)) else "no answer"
    if problem:
        log.warning("The heartbeat was not taken (%s)", problem)
