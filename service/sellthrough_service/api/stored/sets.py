"""Routes that store and delete parameter sets."""

from typing import Annotated

from fastapi import Depends, Request, Response

from sellthrough import Parameters
from sellthrough_service.api.parameter_sets import ParameterSet, describe
from sellthrough_service.api.problems import documented
from sellthrough_service.api.routing import engine_of, refuse_query
from sellthrough_service.api.stored.names import (
    name_of,
    set_name,
)
from sellthrough_service.api.stored.routing import (
    Conditional,
    condition_of,
    conditional,
    creating,
    respond,
    routers,
)

with_body, without_body = routers("parameter sets")


@with_body.put(
    "/parameter-sets/{name}",
    response_model=ParameterSet,
    responses=creating(ParameterSet, 409, 412),
    dependencies=[Depends(set_name), Depends(conditional)],
)
async def put_parameter_set(body: Parameters, request: Request) -> Response:
    """Solve a set and store it. If either fails, the set by that name goes on serving."""
    engine, name = engine_of(request), name_of(request)
    is_new = await engine.named.put(name, body, condition_of(request))
    return respond(await describe(engine, name, body), is_new=is_new)


@without_body.delete("/parameter-sets/{name}", status_code=204, responses=documented(409, 412))
async def delete_parameter_set(
    name: Annotated[str, Depends(set_name)], condition: Conditional, request: Request
) -> None:
    """Delete a stored set that no product uses. Logged decisions keep their copy of it."""
    refuse_query(request)
    await engine_of(request).named.delete(name, condition)
