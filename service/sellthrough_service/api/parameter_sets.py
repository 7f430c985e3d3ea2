"""Routes that show the named parameter sets."""

import math
from bisect import bisect_right
from functools import partial
from typing import Annotated

import numpy as np
from fastapi import APIRouter, Depends, Path, Query, Request, Response
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from sellthrough import InputError, Notice, Parameters, Policy
from sellthrough.fields import LARGEST, SMALLEST, Array, Frozen, Result
from sellthrough.policies import PolicyName
from sellthrough.policies.policy import Diagnostics
from sellthrough.policies.state import State
from sellthrough_service.api.problems import documented
from sellthrough_service.api.routing import engine_of, refuse_query, refuse_repeated_query
from sellthrough_service.engine import Engine
from sellthrough_service.pricing.requests import find_named
from sellthrough_service.storage.paging import Limit, cut
from sellthrough_service.storage.revisions import Revised

router = APIRouter(dependencies=[Depends(refuse_repeated_query)], tags=["parameter sets"])

Name = Annotated[str, Path(description="The set's name.", examples=["paper"])]


class ParameterSet(Result):
    name: str
    revision: str
    """Names these parameters, in `If-Match` and in a decision's inputs."""
    read_only: bool
    """It comes from the config file."""
    parameters: Parameters
    diagnostics: Diagnostics
    """Of the optimal policy."""
    warnings: list[Notice]
    """Doubts that come with every price from this set."""


class ParameterSets(Result):
    items: list[ParameterSet]
    """In order of name."""
    next: str | None
    """The `cursor` to send for the next page. Null at the end."""


class Paging(Frozen):
    limit: Limit = 100
    cursor: str = ""
    """The `next` of the page before."""


class Sampling(Frozen):
    policy: PolicyName = "optimal"
    times: Annotated[int, Field(ge=1, le=200)] = 20
    """How many times, evenly spaced from 0 up to the horizon. With reviews: at most this many."""
    stocks: Annotated[int, Field(ge=1, le=200)] = 40
    """How many stock levels, evenly spaced up to `max_stock`. Rounded, with `whole_units`."""
    max_stock: Annotated[float, Field(ge=SMALLEST, le=LARGEST)] | SkipJsonSchema[None] = None
    """In units. By default, the set's `initial_stock`."""
    g: Annotated[float, Field(ge=0, le=LARGEST)] = 1
    """The demand level."""
    current_price: Annotated[float, Field(ge=0, le=LARGEST)] | SkipJsonSchema[None] = None
    """For a set with rules: the price being charged. Without it any rung is allowed."""


class Grid(Result):
    """A policy's prices over time and stock."""

    policy: PolicyName
    g: float
    """The demand level."""
    t: list[float]
    """Times since the start, in the set's time units."""
    s: list[float]
    """Stock levels, in units."""
    price: list[list[float]]
    """`price[i][j]` is the price, in currency, at `t[i]` with the stock `s[j]`."""


@router.get("/parameter-sets", responses=documented(422))
async def list_parameter_sets(page: Annotated[Paging, Query()], request: Request) -> ParameterSets:
    """The sets that a request can name."""
    engine = engine_of(request)
    sets = engine.sets
    names = sorted(sets)
    names, cursor = cut(names[bisect_right(names, page.cursor) :], page.limit, str)
    items = [await describe(engine, name, sets[name]) for name in names]
    return ParameterSets(items=items, next=cursor)


@router.get("/parameter-sets/{name}", responses=documented(404, 422))
async def get_parameter_set(name: Name, request: Request, response: Response) -> ParameterSet:
    """One set, and how it was solved."""
    refuse_query(request)
    engine = engine_of(request)
    found = await describe(engine, name, find_named(engine.sets, name, "name"))
    response.headers["ETag"] = f'"{found.revision}"'
    return found


@router.get("/parameter-sets/{name}/grid", responses=documented(404, 422, 503))
async def get_grid(name: Name, sampling: Annotated[Sampling, Query()], request: Request) -> Grid:
    """A sample of a set's prices, for plotting."""
    engine = engine_of(request)
    parameters = find_named(engine.sets, name, "name")
    most = sampling.max_stock or parameters.initial_stock
    if most is None:
        raise InputError("is needed, since this set has no initial_stock", "max_stock")
    if sampling.current_price is not None and not parameters.rules:
        raise InputError("has no use, since this set has no rules", "current_price")
    if sampling.current_price == 0:  # As /price does: markdown_only would give the stock away.
        raise InputError("is 0: send the price being charged", "current_price")
    policy = await engine.policies.get(parameters, sampling.policy)
    t = np.linspace(0, parameters.horizon, sampling.times, endpoint=False)
    if parameters.review_every:
        reviews = parameters.review_times()[:-1]
        t = reviews[:: math.ceil(len(reviews) / sampling.times)]
    s = np.linspace(0, most, sampling.stocks + 1)[1:]
    if parameters.whole_units:
        s = np.unique(np.rint(s).clip(1))
    price = await engine.pricing.run(partial(_sample, policy, t, s, sampling))
    price = price.reshape(len(t), len(s))
    return Grid(
        policy=sampling.policy, g=sampling.g, t=t.tolist(), s=s.tolist(), price=price.tolist()
    )


def _sample(policy: Policy, t: Array, s: Array, sampling: Sampling) -> Array:
    t, s = (axis.ravel() for axis in np.meshgrid(t, s, indexing="ij"))
    others = np.full((len(s), 4), [sampling.g, sampling.current_price, None, None], dtype=float)
    return policy.decide(State(t, s, *others.T.copy()))


async def describe(engine: Engine, name: str, parameters: Parameters) -> ParameterSet:
    policy = await engine.policies.get(parameters, "optimal")
    return ParameterSet(
        name=name,
        revision=Revised.of(parameters).revision,
        read_only=name in engine.named.configured,
        parameters=parameters,
        diagnostics=policy.diagnostics,
        warnings=list(policy.warnings),
    )
