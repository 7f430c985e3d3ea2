import re

import pytest
import yaml

from tests.service.answers import accepted
from tests.service.plans.kept import finished
from tests.service.running import ROOT


@pytest.fixture(scope="module")
def document(client):
    return accepted(client.get("/openapi.json"))


def operations(document):
    return [(url, op) for url, methods in document["paths"].items() for op in methods.values()]


def test_the_committed_document_is_not_stale(document):
    committed = yaml.safe_load((ROOT / "openapi.yaml").read_bytes())
    assert committed == document, "run: sellthrough openapi > openapi.yaml"


def test_operation_ids_are_short_and_unique(document):
    ids = [operation["operationId"] for _, operation in operations(document)]
    assert len(set(ids)) == len(ids)
    assert [name for name in ids if not re.fullmatch("[a-z_]{1,24}", name)] == []


def test_every_error_is_documented_as_a_problem(document):
    for _, operation in operations(document):
        for status, response in operation["responses"].items():
            types = list(response.get("content", ()))
            assert (types == ["application/problem+json"]) == (status >= "400")


def test_no_model_is_split_into_input_and_output(document):
    assert [name for name in document["components"]["schemas"] if not name.isalpha()] == []


def test_every_field_that_a_caller_sends_is_described(document):
    schemas = document["components"]["schemas"]
    # Only inputs are closed. A choice among words, or a model, describes itself.
    bare = [
        f"{name}.{field}"
        for name, schema in schemas.items()
        if schema.get("additionalProperties") is False
        for field, about in schema["properties"].items()
        if not about.keys() & {"description", "const", "enum"} and "$ref" not in str(about)
    ]
    assert bare == []


def test_every_body_has_an_example_that_works(client, document):
    for url, operation in operations(document):
        if body := operation.get("requestBody"):
            method = "PUT" if operation is document["paths"][url].get("put") else "POST"
            url = url.format(id="coat-1", name="hats", run="{run}")
            if "{run}" in url:
                run = finished(client, "/plans/hats", client.post("/plans/hats/runs").json())
                url = url.format(run=run["id"])
            name = body["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]
            for example in document["components"]["schemas"][name]["examples"]:
                response = client.request(method, url, json=example)
                assert response.is_success, response.text
                assert "error" not in str(response.json().get("items"))


def test_the_example_answer_is_what_the_example_request_gets(client, document):
    def near(shown):
        if isinstance(shown, dict):
            return {name: near(value) for name, value in shown.items()}
        return pytest.approx(shown, rel=2e-3) if isinstance(shown, int | float) else shown

    schemas = document["components"]["schemas"]
    (request,), (shown,) = (schemas[name]["examples"] for name in ("PriceRequest", "Price"))
    answer = accepted(client.post("/price", json=request))
    assert answer == near(shown)


def test_the_manual_names_every_route(document):
    pages = (ROOT / f"docs/{name}.md" for name in ("api", "products", "week"))
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    manual = manual.replace("…/", "/plans/{name}/runs/{run}/")
    assert [url for url in document["paths"] if f"{url}`" not in manual] == []
