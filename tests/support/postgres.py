"""A private PostgreSQL server on a unix socket, for tests and benchmarks."""

import os
import resource
import shutil
import subprocess
import tempfile
from itertools import count
from pathlib import Path

import psycopg


def find_binaries():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    initdb = debian[-1] if debian else shutil.which("initdb")
    return Path(initdb).parent if initdb else None


class PostgresServer:
    def __init__(self, *, durable=False, initdb_options=()):
        self.binaries = find_binaries()
        # Short, because a socket's path is limited to about 100 characters.
        self.folder = Path(tempfile.mkdtemp(prefix="pg", dir="/tmp"))
        self._as_owner = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}  # it refuses root
        if self._as_owner:
            shutil.chown(self.folder, "postgres")
        self._options = f"-k {self.folder} -c listen_addresses='' -c fsync={'on' if durable else 'off'}"
        self._numbers = count(1)
        self._call("initdb", "-U", "planner", "-A", "trust", "-E", "UTF8", "--no-locale", "-N", *initdb_options)
        self.start()

    def start(self, largest_file=None):
        def limit_files():
            if largest_file:
                resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

        self._call("pg_ctl", "start", "-w", "-l", "log", "-o", self._options, preexec_fn=limit_files)

    def stop(self, mode="fast"):
        self._call("pg_ctl", "stop", "-w", "-m", mode)

    def close(self):
        if (self.folder / "data" / "postmaster.pid").exists():
            self.stop("immediate")
        shutil.rmtree(self.folder)

    def url(self, name):
        return f"postgresql://planner@/{name}?host={self.folder}"

    def execute(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def end_lock_sessions(self, url):
        """Ends the sessions that hold an advisory lock in that database, and returns how many."""
        with psycopg.connect(url, autocommit=True) as connection:
            ended = connection.execute(
                "SELECT pg_terminate_backend(pid, 60000) FROM pg_locks JOIN pg_database ON oid = database "
                "WHERE locktype = 'advisory' AND granted AND datname = current_database()"
            )
            return len(ended.fetchall())

    def new_database(self, template="template0"):
        name = f"company{next(self._numbers)}"
        self.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return self.url(name)

    @staticmethod
    def name_of(url):
        return url.partition("@/")[2].partition("?")[0]

    def _call(self, program, *arguments, **options):
        command = [self.binaries / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, check=True, capture_output=True, cwd=self.folder, **self._as_owner, **options)
