"""Sorting a batch into groups that share a policy, so that each group is priced at once."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from sellthrough import InputError, Parameters, Policy
from sellthrough.errors import input_errors
from sellthrough.policies import PolicyName
from sellthrough_service.pricing.answering import Answer, answer
from sellthrough_service.pricing.positions import Position, locate
from sellthrough_service.pricing.requests import PriceRequest, PricesRequest
from sellthrough_service.sets.models import SetRequest

MAX_BATCH_SETS = 500


class Group:
    def __init__(self, parameters: Parameters, policy: PolicyName) -> None:
        self.parameters, self.policy = parameters, policy
        self.indices: list[int] = []
        self.positions: list[Position] = []


class Batch:
    """`results` gains, for each item, its answer or what was wrong with it."""

    def __init__(self, request: PricesRequest, named: Mapping[str, Parameters]) -> None:
        self._named = named
        given = request.parameter_set is not None or request.parameters is not None
        self._default_set = request.find_set(named) if given else None
        self._default_policy = request.policy
        self._sets: dict[str, Parameters | None] = {}
        # Sets are told apart by identity, which is much quicker than hashing each item's.
        self._groups: dict[tuple[int, PolicyName], Group] = {}
        self.results: list[Answer | list[InputError]] = [[]] * len(request.items)
        for index, item in enumerate(request.items):
            try:
                self._add(index, item)
            except ValidationError as error:
                self.results[index] = input_errors(error)
            except InputError as error:
                self.results[index] = [error]
            if len(self._sets) > MAX_BATCH_SETS:
                detail = f"a batch may carry {MAX_BATCH_SETS} different sets: split it"
                raise InputError(detail, "items")
        self.groups = list(self._groups.values())

    def price(self, group: Group, policy: Policy) -> None:
        for index, result in zip(group.indices, answer(policy, group.positions), strict=True):
            self.results[index] = [result] if isinstance(result, InputError) else result

    def fail(self, group: Group, error: InputError) -> None:
        for index in group.indices:
            self.results[index] = [error]

    def _add(self, index: int, item: Any) -> None:
        if type(item) is dict and item.get("parameters") is not None:
            item = item | {"parameters": self._own_set(item["parameters"])}
        request: PriceRequest = _validate(item)
        parameters = self._default_set
        if parameters is None or request.parameter_set or request.parameters:
            parameters = request.find_set(self._named)
        position = locate(parameters, request)
        policy = request.policy or self._default_policy
        key = id(parameters), policy
        group = self._groups.get(key) or self._groups.setdefault(key, Group(parameters, policy))
        group.indices.append(index)
        group.positions.append(position)

    def _own_set(self, fields: object) -> Parameters | None:
        """Validated once, however many items repeat it."""
        key = repr(fields)
        if key not in self._sets:
            self._sets[key] = SetRequest.model_validate({"parameters": fields}).parameters
        return self._sets[key]


_validate = PriceRequest.__pydantic_validator__.validate_python
