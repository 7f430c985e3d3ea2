"""The `sellthrough` command. Commands import what they need when they run, so --help is quick."""

import sys
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(
    help="Prices for stock that must sell by a date.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        print(version("sellthrough"))
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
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


@app.command()
def openapi() -> None:
    """Print the API's OpenAPI document as YAML."""
    import yaml

    from sellthrough_service.api import create_app
    from sellthrough_service.engine import Engine

    document = create_app(Engine(cache_mb=0)).openapi()
    sys.stdout.buffer.write(
        yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=100, encoding="utf-8")
    )


def main() -> None:
    try:
        app()
    except Exception as error:
        from sellthrough import SellthroughError

        if not isinstance(error, SellthroughError):
            raise
        sys.exit(f"sellthrough: {error}")
