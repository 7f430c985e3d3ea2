"""The decision run: read each case, value its prices, choose one, and log it."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import partial

from sellthrough import InputError
from sellthrough.errors import attempted
from sellthrough_service.db.schema import new_id
from sellthrough_service.decisions import queries as log
from sellthrough_service.decisions.deciding import Draft, choose, draft
from sellthrough_service.decisions.ledger import Case
from sellthrough_service.decisions.models import Decision
from sellthrough_service.engine import Engine
from sellthrough_service.pace import time_limit
from sellthrough_service.pricing.answering import Answer
from sellthrough_service.pricing.run import answer_all


async def make_decisions(
    engine: Engine, asks: Sequence[log.Ask], key: str | None, field: str
) -> list[Decision | InputError]:
    """`key` is for idempotency, and `field` is where the caller named the product."""
    cases = await engine.database.read(log.read_cases, engine.named.configured, asks, key, field)
    read = {new_id(): one for one in cases}
    results = {id: one for id, one in read.items() if not isinstance(one, log.Open)}
    asked = {id: one for id, one in read.items() if isinstance(one, log.Open)}
    results |= await decide(engine, {id: one.case for id, one in asked.items()}, datetime.now(UTC))
    made = {id: (asked[id], one) for id in asked if isinstance(one := results[id], Decision)}
    if made:
        logged = await engine.database.write(log.log_decisions, list(made.values()), key)
        results |= zip(made, logged, strict=True)
    return [results[id] for id in read]


async def decide(
    engine: Engine, cases: Mapping[str, Case], now: datetime
) -> dict[str, Decision | InputError]:
    """By the id to give each. Nothing is stored."""
    with engine.pricing.place():
        drafts = await engine.pricing.run(lambda: [attempted(draft, c) for c in cases.values()])
        questions = [one.question if isinstance(one, Draft) else one for one in drafts]
        limit = time_limit("items", "at once")
        answers = await answer_all(questions, engine.policies.holding, engine.pricing, limit)
        chosen = map(partial(_chosen, now), cases, drafts, answers)
        return await engine.pricing.run(lambda: dict(zip(cases, chosen, strict=True)))


def _chosen(
    now: datetime, id: str, drafted: Draft | InputError, found: Answer | InputError
) -> Decision | InputError:
    if isinstance(drafted, InputError):
        return drafted
    return found if isinstance(found, InputError) else choose(drafted, found, id, now)
