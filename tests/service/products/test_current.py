"""Whether a product's latest decision is still the one to act on."""

from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from sellthrough_service.db.database import Database
from sellthrough_service.db.schema import new_id
from sellthrough_service.decisions import queries as log
from sellthrough_service.decisions.models import Conditions, Decision
from sellthrough_service.sets.config import EXAMPLES, load_sets
from tests.service.answers import CLEARANCE, accepted, clearance
from tests.service.products.shop import Product, created, day


def ago(**time):
    return (datetime.now(UTC) - timedelta(**time)).isoformat()


@pytest.fixture
def coat(client, request):
    name = request.node.name.replace("/", "")
    created(client.put(f"/parameter-sets/{name}", json=CLEARANCE))
    coat = Product(client, parameter_set=name, starts_at=ago(days=7, hours=5))
    coat.count(ago(days=7, hours=5), 1000)
    coat.count(ago(hours=5), 970, 40)
    assert not coat.get()["advice_current"]
    coat.decide(ago(hours=4))
    assert coat.get()["advice_current"]
    yield coat
    client.delete(coat.url)
    client.delete(f"/parameter-sets/{name}")


def test_a_count_outdates_advice(coat):
    coat.count(ago(hours=1), 969, 40)
    assert not coat.get()["advice_current"]


def test_a_withdrawal_outdates_advice(client, coat):
    latest = coat.get()["latest_observation"]
    accepted(client.delete(f"{coat.url}/observations/{latest['id']}"))
    assert not coat.get()["advice_current"]
    coat.count(latest["at"], 870, 40)
    assert not coat.get()["advice_current"]


def test_a_changed_set_outdates_advice(client, coat):
    url = f"/parameter-sets/{coat.stored['parameter_set']}"
    accepted(client.put(url, json=clearance(max_step=0.15)))
    assert not coat.get()["advice_current"]


def test_only_another_price_on_the_shelf_outdates_advice(coat):
    created(coat.post("/prices", at=ago(hours=3), price=coat.get()["latest_decision"]["price"]))
    assert (coat.get()["advice_current"], coat.get()["needs_change"]) == (True, False)
    created(coat.post("/prices", at=ago(hours=2), price=12))
    assert (coat.get()["advice_current"], coat.get()["needs_change"]) == (False, True)


def test_a_review_that_is_due_outdates_advice(client):
    coat = Product(client, starts_at=ago(days=8))
    coat.count(ago(days=7, hours=23), 1000)
    coat.decide(ago(days=7, hours=22))
    assert not coat.get()["advice_current"]


def test_a_price_within_a_cent_of_the_advice_needs_no_change(client):
    coat = Product(client).counts((0, 1000))
    advised = coat.decide(day(0))["price"]
    assert not coat.counts((1, 990, advised - 0.01)).get()["needs_change"]


def test_a_slow_batch_does_not_replace_a_decision_from_newer_counts(client, database):
    coat = Product(client).counts((0, 1000), (7, 970, 40))
    older = Decision.model_validate(coat.decide(day(14)))
    asks = [log.Ask(coat.id, day(14), Conditions(None, None))]
    with closing(Database(database)) as direct:
        with direct.transaction(writing=False) as connection:
            (asked,) = log.read_cases(connection, load_sets(EXAMPLES), asks, None, "id")
        newer = coat.counts((14, 900, 40)).decide(day(14))
        with direct.transaction(writing=True) as connection:
            late = older.model_copy(update={"id": new_id()})
            log.log_decisions(connection, [(asked, late)], None)
    assert len(coat.get("/decisions")["items"]) == 3
    assert coat.get()["latest_decision"] == newer
