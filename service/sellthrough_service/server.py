"""Running the API in one process or several."""

import gc
import os
import pickle
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import uvicorn
from fastapi import FastAPI
from pydantic import SecretStr

from sellthrough import InputError
from sellthrough.fields import Frozen
from sellthrough_service.app import create_app
from sellthrough_service.db.connecting import DEFAULT_URL
from sellthrough_service.engine import Engine
from sellthrough_service.errors import ConfigError
from sellthrough_service.logs import LOG_CONFIG
from sellthrough_service.pool import cores
from sellthrough_service.sets.config import EXAMPLES, load_sets
from sellthrough_service.web.access import Access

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


def serve(settings: Settings) -> None:
    path = settings.config or EXAMPLES
    sets = load_sets(path)
    engine = Engine(settings.cache_mb, settings.database.get_secret_value())
    try:
        # Before any worker starts, so that a bad set stops the start with one message.
        engine.start(sets, cores())
    except InputError as error:
        raise ConfigError(f"{path}: {error}") from None
    if settings.workers == 1:
        return _listen(_tuned_app(engine, settings.access), settings)
    engine.database.close()
    del engine
    with TemporaryDirectory(prefix="sellthrough-") as folder:
        # Not the config's path: a worker that restarts after an edit would disagree with the rest.
        handover = Path(folder, "handover.pickle")
        handover.write_bytes(pickle.dumps((settings, sets)))
        os.environ |= {_HANDOVER: str(handover), "PROMETHEUS_MULTIPROC_DIR": folder}
        return _listen(f"{__name__}:{worker_app.__name__}", settings)


def worker_app() -> FastAPI:
    settings, sets = pickle.loads(Path(os.environ[_HANDOVER]).read_bytes())
    engine = Engine(settings.cache_mb, settings.database.get_secret_value())
    engine.start(sets, max(cores() // settings.workers, 1))
    return _tuned_app(engine, settings.access)


def _tuned_app(engine: Engine, access: Access) -> FastAPI:
    app = create_app(engine, access)
    # A batch's many small objects would otherwise have the collector walk all of SciPy and Numba.
    gc.collect()
    gc.freeze()
    gc.set_threshold(100_000)
    # A price gives up the GIL several times, and waits this long for a busy thread each time.
    sys.setswitchinterval(0.0005)
    return app


def _listen(app: FastAPI | str, settings: Settings) -> None:
    uvicorn.run(
        app,
        factory=isinstance(app, str),
        host=settings.host,
        port=settings.port,
        workers=settings.workers,
        log_config=LOG_CONFIG,
        access_log=False,
        timeout_worker_healthcheck=60,
    )
