"""Errors of the service's own. The API decides what status each one gets."""

from sellthrough import InputError, SellthroughError


class ConfigError(SellthroughError):
    """The service cannot start. The message names the file and the field."""


class NotFoundError(InputError):
    """Nothing has that name or id."""


class ConflictError(InputError):
    """The request is sound, but what is stored does not allow it."""


class PreconditionError(InputError):
    """What is stored is not what the caller believed."""


class BusyError(SellthroughError):
    """There is no room for more work just now."""


class StorageError(BusyError):
    """The database failed. A write may or may not have been kept."""
