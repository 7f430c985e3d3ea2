"""Routes that show, store and delete parameter sets."""

from bisect import bisect_right
from contextlib import suppress
from functools import partial
from typing import Annotated

from fastapi import Depends, Path, Query, Request, Response

from sellthrough import InputError, Parameters
from sellthrough_service.db.paging import Paging, cut
from sellthrough_service.sets.grid import Grid, Sampling, sample
from sellthrough_service.sets.models import ParameterSet, ParameterSets, find_named
from sellthrough_service.sets.revisions import Revised
from sellthrough_service.web.names import name_of, set_name
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, router_for
from sellthrough_service.web.stored import Conditional, condition_of, conditional, creating, respond

router = router_for("parameter sets")

Name = Annotated[str, Path(description="The set's name.", examples=["paper"])]


@router.get("/parameter-sets")
async def list_parameter_sets(page: Annotated[Paging, Query()], request: Request) -> ParameterSets:
    """The sets that a request can name, in order of name."""
    sets = engine_of(request).sets
    names = sorted(sets)
    names, cursor = cut(names[bisect_right(names, page.cursor) :], page.limit, str)
    items = []
    for name in names:
        with suppress(InputError):  # One that cannot be solved says why at its own URL.
            items.append(await _describe(request, name, sets[name]))
    return ParameterSets(items=items, next=cursor)


@router.get("/parameter-sets/{name}", response_model=ParameterSet)
async def get_parameter_set(name: Name, request: Request) -> Response:
    """One set, and how it was solved."""
    parameters = find_named(engine_of(request).sets, name, "name")
    return respond(await _describe(request, name, parameters))


@router.get("/parameter-sets/{name}/grid")
async def get_grid(name: Name, sampling: Annotated[Sampling, Query()], request: Request) -> Grid:
    """A sample of a set's prices, for plotting."""
    engine = engine_of(request)
    parameters = find_named(engine.sets, name, "name")
    policy = await engine.policies.get(parameters, sampling.policy)
    return await engine.pricing.run(partial(sample, policy, sampling))


@router.put(
    "/parameter-sets/{name}",
    response_model=ParameterSet,
    responses=creating(ParameterSet, 409, 412),
    dependencies=[Depends(set_name), Depends(conditional)],
)
async def put_parameter_set(body: Parameters, request: Request) -> Response:
    """Solve a set and store it. If either fails, the set by that name goes on serving."""
    name = name_of(request)
    is_new = await engine_of(request).named.put(name, body, condition_of(request))
    return respond(await _describe(request, name, body), is_new=is_new)


@router.delete("/parameter-sets/{name}", status_code=204, responses=documented(409, 412))
async def delete_parameter_set(
    name: Annotated[str, Depends(set_name)], condition: Conditional, request: Request
) -> None:
    """Delete a stored set that no product uses. Logged decisions keep their copy of it."""
    await engine_of(request).named.delete(name, condition)


async def _describe(request: Request, name: str, parameters: Parameters) -> ParameterSet:
    engine = engine_of(request)
    diagnostics, warnings = await engine.policies.diagnose(parameters)
    return ParameterSet(
        name=name,
        revision=Revised.of(parameters).revision,
        read_only=name in engine.named.configured,
        parameters=parameters,
        diagnostics=diagnostics,
        warnings=list(warnings),
    )
