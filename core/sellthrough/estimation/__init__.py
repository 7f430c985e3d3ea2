"""Estimating the demand level. A new estimator is a module, and an entry in `_ESTIMATORS`."""

from typing import Literal

from sellthrough.errors import InputError
from sellthrough.estimation.estimator import Estimator
from sellthrough.estimation.filter import Filter
from sellthrough.estimation.group import GroupFilter
from sellthrough.estimation.last_interval import LastInterval
from sellthrough.parameters import Parameters

Method = Literal["last_interval", "filter"]
_ESTIMATORS: dict[Method, type[Estimator]] = {"last_interval": LastInterval, "filter": Filter}


def default_method(parameters: Parameters) -> Method:
    return "filter" if parameters.has_noisy_counts else "last_interval"


def make_estimator(parameters: Parameters, method: Method) -> Estimator:
    if method not in _ESTIMATORS:
        raise InputError(f"must be one of {', '.join(_ESTIMATORS)}", "method")
    if not parameters.members:
        return _ESTIMATORS[method](parameters)
    if method != "filter":
        raise InputError(f"{method} cannot be combined with members: use filter", "method")
    return GroupFilter(parameters)
