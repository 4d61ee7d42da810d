"""The least that a durable Slack bot can do: bare Bolt, committing three rows before it acknowledges."""

import asyncio
import os
import sqlite3
from concurrent.futures import ThreadPoolExecutor

from slack_bolt.adapter.socket_mode.async_handler import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncApp
from slack_sdk.web.async_client import AsyncWebClient
from sqlalchemy import Column, Integer, MetaData, Table, Text, create_engine, event, insert

metadata = MetaData()
TABLES = [
    Table(name, metadata, Column("id", Integer, primary_key=True), Column("body", Text))
    for name in ("inbox", "journal", "outbox")
]


def durable(connection: sqlite3.Connection, _):
    connection.execute("PRAGMA journal_mode=WAL")
    connection.execute("PRAGMA synchronous=FULL")


async def main():
    engine = create_engine("sqlite:///floor.db", connect_args={"check_same_thread": False})
    event.listen(engine, "connect", durable)
    metadata.create_all(engine)
    connection, thread, inserts = engine.connect(), ThreadPoolExecutor(1), [*map(insert, TABLES)]
    client = AsyncWebClient(os.environ.pop("SLACK_BOT_TOKEN"), os.environ["SLACK_API_URL"])
    app = AsyncApp(client=client, process_before_response=True)

    def commit(text):
        with connection.begin():
            for statement in inserts:
                connection.execute(statement, {"body": text})

    @app.command("/aid")
    async def command(body, ack):
        await asyncio.get_running_loop().run_in_executor(thread, commit, body["text"])
        await ack()

    await AsyncSocketModeHandler(app, os.environ["SLACK_APP_TOKEN"]).start_async()


if __name__ == "__main__":
    asyncio.run(main())
