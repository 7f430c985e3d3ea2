"""Calls a service through a client generated from openapi.yaml. Usage: python shop.py URL"""

import io
import json
import sys

from sellthrough_client import Client, models
from sellthrough_client.api.parameter_sets import get_parameter_set
from sellthrough_client.api.prices import price, prices
from sellthrough_client.api.studies import backtest, calibrate
from sellthrough_client.types import File

ROWS = [(t, 1 + t % 2, 4000 // (1 + t % 2) ** 2 + t % 3) for t in range(30)]
CSV = "week,price,sold\n" + "".join("{},{},{}\n".format(*row) for row in ROWS)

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
    history = [models.HistoryRow(t=t, price=price, sold=sold) for t, price, sold in ROWS]
    kind = models.CalibrateRequestKind.ISOELASTIC
    fitted = calibrate.sync(client=client, body=models.CalibrateRequest(history=history, kind=kind))
    replayed = backtest.sync(client=client, body=File(io.BytesIO(CSV.encode())), horizon=4)

seen = {
    "price": one.price,
    "batch": [i.error.status if isinstance(i, models.Failure) else i.price for i in batch.items],
    "volatility": paper.parameters.volatility,
    "refusal": unknown.errors[0].pointer,
    "elasticity": fitted.series[0].diagnostics.elasticity,
    "horizon": replayed.horizon,
}
print(json.dumps(seen))
