"""`sellthrough serve`."""

import logging
import os
import re
from typing import Annotated

import typer

from sellthrough_service.cli import options


def _checked_prefix(path: str) -> str:
    if not re.fullmatch(r"(/[\w~-][\w.~-]*)*/?", path, re.ASCII):
        raise typer.BadParameter("give a path such as /pricing, in letters, digits and ._~-")
    return path.removesuffix("/")


def serve(
    config: options.Config = None,
    host: Annotated[
        str, typer.Option(envvar="SELLTHROUGH_HOST", help="The address to listen on.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(envvar="SELLTHROUGH_PORT", min=0, max=65535)] = 8000,
    workers: Annotated[
        int, typer.Option(envvar="SELLTHROUGH_WORKERS", min=1, max=256, help="Processes.")
    ] = 1,
    database: Annotated[
        str,
        typer.Option(
            envvar="SELLTHROUGH_DATABASE",
            metavar="URL",
            help="Where products are kept: sqlite:///FILE or postgresql://USER@HOST/NAME.",
        ),
    ] = "sqlite:///sellthrough.db",
    cache_mb: Annotated[
        int,
        typer.Option(
            envvar="SELLTHROUGH_CACHE_MB",
            min=0,
            help="MiB in each worker for solved policies.",
        ),
    ] = 256,
    allow_no_key: Annotated[
        bool,
        typer.Option(
            "--allow-no-key",
            envvar="SELLTHROUGH_ALLOW_NO_KEY",
            help="Serve other machines even if no API key is set.",
        ),
    ] = False,
    prefix: Annotated[
        str,
        typer.Option(
            envvar="SELLTHROUGH_PREFIX",
            metavar="PATH",
            callback=_checked_prefix,
            help="The path under which a proxy offers the service, such as /pricing.",
        ),
    ] = "",
    keep_alive: Annotated[
        int,
        typer.Option(
            envvar="SELLTHROUGH_KEEP_ALIVE",
            min=1,
            max=86_400,
            help="Seconds for which an idle connection stays open.",
        ),
    ] = 5,
) -> None:
    """Serve prices over HTTP.

    API keys come from SELLTHROUGH_READ_KEYS and SELLTHROUGH_WRITE_KEYS, or from the files that
    SELLTHROUGH_READ_KEYS_FILE and SELLTHROUGH_WRITE_KEYS_FILE name.
    """
    from sellthrough_service.logs import start_logging
    from sellthrough_service.web.access import load_access

    access = load_access(os.environ, host, allow_no_key=allow_no_key)
    start_logging()
    log = logging.getLogger(__name__)
    if allow_no_key and not access.keys:
        log.warning("No API key is set: whoever can reach the service can read and write.")
    log.info("Starting. The first start also compiles the solvers.")
    from pydantic import SecretStr

    from sellthrough_service import server

    settings = server.Settings(
        config=config,
        host=host,
        port=port,
        workers=workers,
        cache_mb=cache_mb,
        database=SecretStr(database),
        access=access,
        prefix=prefix,
        keep_alive=keep_alive,
    )
    server.serve(settings)
