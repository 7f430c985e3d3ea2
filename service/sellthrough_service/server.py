"""Running the API in one process or several."""

import gc
import os
import pickle
import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import uvicorn
from fastapi import FastAPI
from pydantic import SecretStr

from sellthrough import InputError, Parameters
from sellthrough.fields import Frozen
from sellthrough_service.app import create_app
from sellthrough_service.db.connecting import DEFAULT_URL
from sellthrough_service.engine import Engine
from sellthrough_service.errors import ConfigError
from sellthrough_service.logs import LOG_CONFIG
from sellthrough_service.sets.config import EXAMPLES, load_sets
from sellthrough_service.web.access import Access
from sellthrough_service.web.protocol import Protocol

# Worker processes start afresh, and find their settings and sets in the file that this names.
_HANDOVER = "_SELLTHROUGH_HANDOVER"


class Settings(Frozen):
    config: Path | None
    host: str
    port: int
    workers: int
    cache_mb: int
    database: SecretStr = SecretStr(DEFAULT_URL)
    access: Access = Access()
    prefix: str = ""
    keep_alive: int = 5


class _Start(NamedTuple):
    """What a worker starts from."""

    settings: Settings
    sets: dict[str, Parameters]
    main_process: int

    def engine(self) -> Engine:
        engine = Engine(self.settings.cache_mb, self.settings.database.get_secret_value())
        engine.named.start(self.sets)
        return engine

    def app(self, report: Callable[[str], object]) -> FastAPI:
        """A fault in getting ready is reported, and then stops every worker."""

        def stop(fault: Exception) -> None:
            is_the_configs = isinstance(fault, InputError)
            report(
                f"{self.settings.config or EXAMPLES}: {fault}" if is_the_configs else repr(fault)
            )
            os.kill(self.main_process, signal.SIGINT)

        gc.set_threshold(100_000)
        # A price gives up the GIL several times, and waits this long for a busy thread each time.
        sys.setswitchinterval(0.0005)
        return create_app(self.engine(), self.settings.access, self.settings.prefix, stop)


def serve(settings: Settings) -> None:
    start = _Start(settings, load_sets(settings.config or EXAMPLES), os.getpid())
    faults: list[str] = []
    if settings.workers == 1:
        _listen(start.app(faults.append), settings)
    else:
        # Before any worker starts, so that a database which is not ours gives one message.
        start.engine().database.close()
        with TemporaryDirectory(prefix="sellthrough-") as folder:
            # Not the config's path: a worker that restarts after an edit would be out of step.
            handover = Path(folder, "handover.pickle")
            handover.write_bytes(pickle.dumps(start))
            os.environ |= {_HANDOVER: str(handover), "PROMETHEUS_MULTIPROC_DIR": folder}
            _listen(f"{__name__}:{worker_app.__name__}", settings)
            faults = [file.read_text(encoding="utf-8") for file in Path(folder).glob("*.fault")]
    if faults:
        raise ConfigError(faults[0])


def worker_app() -> FastAPI:
    handover = Path(os.environ[_HANDOVER])
    start: _Start = pickle.loads(handover.read_bytes())
    return start.app(
        partial(handover.with_name(f"{os.getpid()}.fault").write_text, encoding="utf-8")
    )


def _listen(app: FastAPI | str, settings: Settings) -> None:
    uvicorn.run(
        app,
        factory=isinstance(app, str),
        host=settings.host,
        port=settings.port,
        workers=settings.workers,
        http=Protocol,
        log_config=LOG_CONFIG,
        access_log=False,
        timeout_keep_alive=settings.keep_alive,
        timeout_worker_healthcheck=60,
    )
