"""Empty databases: SQLite files or, with TEST_DATABASE=postgresql, in a throwaway cluster."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

ON_POSTGRES = os.environ.get("TEST_DATABASE") == "postgresql"
PASSWORD = "only-for-tests"
_numbers = count()


def program(name):
    """Debian keeps the server's programs off the PATH."""
    found = sorted(
        Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), key=lambda p: float(p.parts[4])
    )
    path = found[-1] if found else shutil.which(name)
    assert path, f"{name} is not installed: apt-get install postgresql"
    return path


class Files:
    def __init__(self, folder):
        self._folder = folder

    def create(self):
        return f"sqlite:///{self._folder / f'shop{next(_numbers)}.db'}"

    def files(self, url):
        return self._folder.glob(f"{url.rpartition('/')[2]}*")


class Cluster:
    """On loopback only. PostgreSQL refuses to run as root, so root runs it as `postgres`."""

    def __init__(self, folder, primary=None):
        self._folder, self._user = folder, "postgres" if os.geteuid() == 0 else None
        (folder / "password").write_text(PASSWORD)
        if self._user:
            for path in (folder, folder / "password"):
                shutil.chown(path, self._user)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        if primary:
            source = f"--dbname={primary._url('postgres')}"
            self._run("pg_basebackup", source, "--pgdata=data", "-R", "--checkpoint=fast")
            return
        access = "--username=shop", "--auth=scram-sha-256", "--pwfile=password"
        # A collation that is not by code point, as most servers have.
        language = "--encoding=UTF8", "--locale=C", "--locale-provider=icu", "--icu-locale=en"
        self._run("initdb", "--pgdata=data", "--no-sync", *access, *language)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k ''"
        self._run("pg_ctl", "start", "--pgdata=data", "--log=log", "--wait", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--pgdata=data", "--mode=immediate", "--wait")

    def promote(self):
        self._run("pg_ctl", "promote", "--pgdata=data", "--wait")

    def demote(self):
        """Its connections stay open, as with a managed database's failover."""
        with (self._folder / "data/postgresql.auto.conf").open("a") as settings:
            settings.write("default_transaction_read_only = on\n")
        self._run("pg_ctl", "reload", "--pgdata=data")

    @contextmanager
    def pooled(self, url):
        """The URL of a database through PgBouncer, with two connections shared by transaction."""
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        settings = f"""[databases]
            * = host=127.0.0.1 port={self.port} user=shop password={PASSWORD}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 2
            server_round_robin = 1"""
        (self._folder / "pool.ini").write_text(settings)
        command = [shutil.which("pgbouncer") or "/usr/sbin/pgbouncer", "--quiet", "pool.ini"]
        with subprocess.Popen(command, cwd=self._folder, user=self._user) as pooler:
            try:
                yield url.replace(f":{self.port}/", f":{port}/")
            finally:
                pooler.terminate()

    def create(self):
        name = f"shop{next(_numbers)}"
        self._run("createdb", f"--maintenance-db={self._url('postgres')}", name)
        return self._url(name)

    def files(self, url):
        """None is a database's alone."""
        return []

    def _url(self, name):
        return f"postgresql://shop:{PASSWORD}@127.0.0.1:{self.port}/{name}"

    def _run(self, name, *arguments):
        command = [program(name), *arguments]
        done = subprocess.run(
            command, cwd=self._folder, user=self._user, capture_output=True, text=True, timeout=120
        )
        assert done.returncode == 0, done.stdout + done.stderr


@contextmanager
def cluster(primary=None):
    # Not pytest's folder, which only its owner can enter.
    with TemporaryDirectory(prefix="sellthrough-postgres-") as folder:
        running = Cluster(Path(folder), primary)
        running.start()
        try:
            yield running
        finally:
            running.stop()


@contextmanager
def source(folder):
    """Its `create` gives the URL of an empty database."""
    if ON_POSTGRES:
        with cluster() as running:
            yield running
    else:
        yield Files(folder)
