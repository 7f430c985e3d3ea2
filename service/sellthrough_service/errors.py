"""Errors of the service's own. The API decides what status each one gets."""

from sellthrough import InputError, SellthroughError


class ConfigError(SellthroughError):
    """The service cannot start. The message names the file and the field."""


class UnknownSetError(InputError):
    """No parameter set has that name."""


class BusyError(SellthroughError):
    """There is no room for more work just now."""
