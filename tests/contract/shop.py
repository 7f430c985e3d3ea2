"""Calls a service through a client generated from openapi.yaml. Usage: python shop.py URL"""

import json
import sys

from sellthrough_client import Client, models
from sellthrough_client.api.parameter_sets import get_parameter_set
from sellthrough_client.api.prices import price, prices

with Client(sys.argv[1], raise_on_unexpected_status=True) as client:
    parameters = models.Parameters(demand=models.Linear(kind="linear", q1=2, q2=1), horizon=1)
    one = price.sync(client=client, body=models.PriceRequest(parameters=parameters, t=0, s=0.25))
    batch = prices.sync(
        client=client,
        body=models.PricesRequest(
            parameter_set="paper",
            policy=models.PricesRequestPolicy.DETERMINISTIC,
            items=[models.PriceRequest(t=0, s=0.5), models.PriceRequest(t=2, s=0.5)],
        ),
    )
    paper = get_parameter_set.sync("paper", client=client)
    unknown = price.sync(client=client, body=models.PriceRequest(parameter_set="hat", t=0, s=1))

seen = {
    "price": one.price,
    "batch": [i.error.status if isinstance(i, models.Failure) else i.price for i in batch.items],
    "volatility": paper.parameters.volatility,
    "refusal": unknown.errors[0].pointer,
}
print(json.dumps(seen))
