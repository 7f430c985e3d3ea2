"""From a batch's items to questions. An item that is faulty fails alone."""

from collections.abc import Mapping
from typing import Any

from sellthrough import InputError, Parameters
from sellthrough.checkpoint import checkpoint
from sellthrough.errors import attempted
from sellthrough_service.pricing.questions import Question, pose
from sellthrough_service.pricing.requests import PriceRequest, PricesRequest
from sellthrough_service.sets.models import SetRequest

MAX_BATCH_SETS = 500
_AT_ONCE = 16

_validate = PriceRequest.__pydantic_validator__.validate_python


def pose_all(batch: PricesRequest, named: Mapping[str, Parameters]) -> list[Question | InputError]:
    has_default = batch.parameter_set is not None or batch.parameters is not None
    default = batch.find_set(named) if has_default else None
    # Each is validated once, however many items repeat it.
    own_sets: dict[str, Parameters | None] = {}

    def question(item: Any) -> Question:
        if type(item) is dict and (fields := item.get("parameters")) is not None:
            if (key := repr(fields)) not in own_sets:
                own_sets[key] = SetRequest.model_validate({"parameters": fields}).parameters
            item = item | {"parameters": own_sets[key]}
        request: PriceRequest = _validate(item)
        if default is None or request.parameter_set or request.parameters:
            return pose(request.find_set(named), request, batch.policy)
        return pose(default, request, batch.policy)

    posed: list[Question | InputError] = []
    for item in batch.items:
        if len(posed) % _AT_ONCE == 0:
            checkpoint()
        posed.append(attempted(question, item))
        if len(own_sets) > MAX_BATCH_SETS:
            detail = f"a batch may carry {MAX_BATCH_SETS} different sets: split it"
            raise InputError(detail, "items")
    return posed
