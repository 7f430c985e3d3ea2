from tests.service.cli.conftest import shell  # noqa: F401
