"""The files in deploy/, against the published schemas and against the service itself."""

import re

import kubernetes_validate
import pytest
import yaml

from tests.service.running import ROOT, run

COMPOSE = ROOT / "deploy/compose.yaml"
MANIFESTS = sorted((ROOT / "deploy/kubernetes").iterdir())


def load(path):
    return yaml.safe_load(path.read_bytes())


def manifest(name):
    return load(ROOT / f"deploy/kubernetes/{name}.yaml")


def test_the_compose_file_fits_its_schema():
    result = run("check-jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("path", MANIFESTS, ids=lambda path: path.stem)
def test_a_manifest_fits_its_schema_and_a_misspelt_one_does_not(path):
    resource = load(path)
    assert kubernetes_validate.validate(resource, "1.30", strict=True) == "1.30"
    resource["spec"]["selecter"] = {}
    with pytest.raises(kubernetes_validate.ValidationError):
        kubernetes_validate.validate(resource, "1.30", strict=True)


def test_the_manifests_refer_to_each_other():
    deployment = manifest("deployment")
    labels = deployment["spec"]["template"]["metadata"]["labels"]
    assert deployment["spec"]["selector"]["matchLabels"] == labels
    assert manifest("service")["spec"]["selector"] == labels
    assert manifest("disruption-budget")["spec"]["selector"]["matchLabels"] == labels
    assert (
        manifest("autoscaler")["spec"]["scaleTargetRef"]["name"] == deployment["metadata"]["name"]
    )


def test_the_probes_are_answered(client):
    (container,) = manifest("deployment")["spec"]["template"]["spec"]["containers"]
    for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
        assert client.get(container[probe]["httpGet"]["path"]).status_code == 200


def test_every_variable_that_is_set_is_in_the_manual():
    def variables(*paths):
        text = "".join(path.read_text(encoding="utf-8") for path in paths)
        return set(re.findall(r"SELLTHROUGH_\w+", text))

    used = variables(COMPOSE, ROOT / "Dockerfile", *MANIFESTS)
    assert used <= variables(ROOT / "docs/commands.md")
