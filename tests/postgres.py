"""A throw-away PostgreSQL, on a socket in a folder of its own, and the fixtures that use it."""

import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import psycopg
import pytest


def programs():
    """Debian keeps the server's programs off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return Path(found).resolve().parent if found else None


class Postgres:
    def __enter__(self):
        self.folder, self._names = Path(tempfile.mkdtemp(prefix="toneout-pg-")), itertools.count()
        # It refuses to run as root.
        self._user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self._user:
            shutil.chown(self.folder, self._user)
        self._run(
            "initdb", "--no-sync", "--auth=trust", "--username=toneout", "--encoding=UTF8", "--locale=C"
        )
        options = f"-c listen_addresses='' -k {self.folder} -c fsync=off -c shared_buffers=16MB"
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log", "-o", options)
        return self

    def __exit__(self, *exception):
        self._run("pg_ctl", "stop", "--mode=immediate")
        shutil.rmtree(self.folder)

    def new_url(self):
        name = f"county{next(self._names)}"
        self.execute(f"CREATE DATABASE {name}")
        return f"postgresql://toneout@/{name}?host={self.folder}"

    def set_reachable(self, url, reachable):
        name = url.partition("@/")[2].partition("?")[0]
        self.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS {reachable}")
        if not reachable:
            self.execute(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'")

    def execute(self, statement):
        with psycopg.connect(host=str(self.folder), user="toneout", dbname="postgres", autocommit=True) as db:
            db.execute(statement)

    def _run(self, program, *arguments):
        command = [programs() / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, user=self._user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


@pytest.fixture(scope="session")
def postgres():
    if programs() is None:
        (pytest.fail if os.environ.get("TONEOUT_REQUIRE_POSTGRES") else pytest.skip)(
            "PostgreSQL is not installed"
        )
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/county.db"
    return request.getfixturevalue("postgres").new_url()
