"""`sellthrough serve`."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def serve(
    config: Annotated[
        Path | None,
        typer.Option(
            envvar="SELLTHROUGH_CONFIG", help="YAML parameter sets. Without it: built-in examples."
        ),
    ] = None,
    host: Annotated[
        str, typer.Option(envvar="SELLTHROUGH_HOST", help="The address to listen on.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(envvar="SELLTHROUGH_PORT", min=0, max=65535)] = 8000,
    workers: Annotated[
        int, typer.Option(envvar="SELLTHROUGH_WORKERS", min=1, max=256, help="Processes.")
    ] = 1,
    cache_mb: Annotated[
        int,
        typer.Option(
            envvar="SELLTHROUGH_CACHE_MB",
            min=0,
            help="MiB in each worker for the policies of sets sent in requests.",
        ),
    ] = 256,
) -> None:
    """Solve the configured parameter sets, then serve prices over HTTP."""
    print("Solving the parameter sets. The first start also compiles the solvers.", file=sys.stderr)
    from sellthrough_service import server

    server.serve(
        server.Settings(config=config, host=host, port=port, workers=workers, cache_mb=cache_mb)
    )
