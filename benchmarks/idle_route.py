"""The baseline for the HTTP benchmarks: it validates a /price body and computes nothing."""

from fastapi import FastAPI

from sellthrough_service.pricing.requests import PriceRequest

app = FastAPI()


@app.post("/price")
async def price(body: PriceRequest) -> dict[str, float]:
    return {"price": 0.5}
