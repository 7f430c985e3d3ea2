"""Running the API in one process or several."""

import gc
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import uvicorn
from fastapi import FastAPI

from sellthrough.fields import Frozen
from sellthrough_service.api import create_app
from sellthrough_service.engine import Engine

# Worker processes start afresh, and find their settings here.
_HANDOVER = "_SELLTHROUGH_WORKER_SETTINGS"


class Settings(Frozen):
    config: Path | None
    host: str
    port: int
    workers: int
    cache_mb: int


def serve(settings: Settings) -> None:
    # Before any worker starts, so that a bad set stops the start with one message.
    app = _start(settings)
    if settings.workers == 1:
        return _listen(app, settings)
    del app
    with TemporaryDirectory(prefix="sellthrough-metrics-") as folder:
        os.environ |= {_HANDOVER: settings.model_dump_json(), "PROMETHEUS_MULTIPROC_DIR": folder}
        return _listen(f"{__name__}:{worker_app.__name__}", settings)


def worker_app() -> FastAPI:
    return _start(Settings.model_validate_json(os.environ[_HANDOVER]))


def _start(settings: Settings) -> FastAPI:
    engine = Engine(settings.cache_mb)
    engine.start(settings.config)
    app = create_app(engine)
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
        access_log=False,
        timeout_worker_healthcheck=60,
    )
