"""From a batch's items to questions. An item that is faulty fails alone."""

from collections.abc import Mapping
from typing import Any

from sellthrough import InputError, Parameters
from sellthrough.checkpoint import checkpoint
from sellthrough.errors import attempted
from sellthrough_service.pricing.questions import Question, pose
from sellthrough_service.pricing.requests import PricesRequest, validate_sent
from sellthrough_service.sets.models import SetRequest, find_set

MAX_BATCH_SETS = 500
_AT_ONCE = 16


def pose_all(batch: PricesRequest, named: Mapping[str, Parameters]) -> list[Question | InputError]:
    has_default = batch.parameter_set is not None or batch.parameters is not None
    default, policy = batch.find_set(named) if has_default else None, batch.policy
    # Each is validated once, however many items repeat it.
    own_sets: dict[str, Parameters | None] = {}

    def question(item: Any) -> Question:
        if type(item) is dict and (fields := item.get("parameters")) is not None:
            if (key := repr(fields)) not in own_sets:
                own_sets[key] = SetRequest.model_validate({"parameters": fields}).parameters
            item = item | {"parameters": own_sets[key]}
        sent = validate_sent(item)
        name, own = sent.get("parameter_set"), sent.get("parameters")
        if default is None or name or own:
            return pose(find_set(named, name, own), sent, policy)
        return pose(default, sent, policy)

    posed: list[Question | InputError] = []
    for start in range(0, len(batch.items), _AT_ONCE):
        checkpoint()
        posed += [attempted(question, item) for item in batch.items[start : start + _AT_ONCE]]
        if len(own_sets) > MAX_BATCH_SETS:
            detail = f"a batch may carry {MAX_BATCH_SETS} different sets: split it"
            raise InputError(detail, "items")
    return posed
