"""`sellthrough openapi`."""

import sys


def openapi() -> None:
    """Print the API's OpenAPI document as YAML."""
    import yaml

    from sellthrough_service.app import create_app
    from sellthrough_service.engine import Engine

    document = create_app(Engine(cache_mb=0)).openapi()
    sys.stdout.buffer.write(
        yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=100, encoding="utf-8")
    )
