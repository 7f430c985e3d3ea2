import json
import os
import shutil
import sys
from importlib.resources import files
from pathlib import Path

import pytest

from tests.service.running import ROOT, run

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
# Both prices sell the stock just in time: q1 − s. The batch's second item is after the horizon.
EXPECTED = {
    "price": pytest.approx(1.75),
    "batch": [pytest.approx(1), 422],
    "volatility": 0.1,
    "refusal": "/parameter_set",
    # Twice the price sells a quarter as much.
    "elasticity": pytest.approx(2, abs=0.01),
    "horizon": 4,
}
# The Java and C# programs also try each shape that their generator is apt to get wrong.
SHAPES = {
    "ladders": [
        [1, 1.5],
        {"min": 1, "max": 2, "step": 0.5},
        {"list_price": 2, "percent_off": [0, 25], "endings": [0.25]},
    ],
    "demands": ["linear", "table", "exponential"],
    "risk": "exponential",
    "strategies": 2,
    "seed": 2**40,
    "policy": "optimal",
    "sold": [3, {"S": 1, "M": 2}],
    "decided": ["decision", 404],
    "planned": ["7", "coat"],
}
GENERATOR = files("openapi_generator_cli") / "openapi-generator.jar"
# Beside these, the generator's own jar has Jackson and the annotations that a client needs.
DEBIAN_JARS = ["/usr/share/java/httpmime.jar", "/usr/share/java/geronimo-annotation-1.3-spec.jar"]
# These runs are too short to repay an optimising compiler.
QUICK_JVM = "-XX:TieredStopAtLevel=1"


def output(*command, **options):
    result = run(*command, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_a_generated_python_client_works(server, tmp_path):
    options = ["--meta=none", "--output-path=sellthrough_client", "--fail-on-warning"]
    document = ROOT / "openapi.yaml"
    output("openapi-python-client", "generate", "--path", document, *options, cwd=tmp_path)
    seen = output(sys.executable, HERE / "shop.py", server.url, PYTHONPATH=str(tmp_path))
    assert json.loads(seen) == EXPECTED


def test_a_generated_typescript_client_works(server, tmp_path):
    shutil.copytree(HERE / "typescript", tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "openapi.yaml", tmp_path)
    output("npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", cwd=tmp_path)
    output("npm", "run", "generate", cwd=tmp_path)
    output("npm", "run", "compile", cwd=tmp_path)
    assert json.loads(output("node", "shop.js", server.url, cwd=tmp_path)) == EXPECTED


def generate(language, folder, *options):
    command = "java", QUICK_JVM, "-jar", str(GENERATOR), "generate"
    code_only = "--global-property=apiTests=false,modelTests=false,apiDocs=false,modelDocs=false"
    output(*command, "-g", language, "-i", ROOT / "openapi.yaml", "-o", folder, code_only, *options)


def test_a_generated_java_client_works(server, tmp_path):
    options = "--additional-properties=openApiNullable=false,useSingleRequestParameter=true"
    renaming = "--model-name-mappings=Failure=BatchFailure"
    generate("java", tmp_path, "--library=native", renaming, options)
    sources = [*(tmp_path / "src/main").rglob("*.java"), HERE / "Shop.java"]
    path = os.pathsep.join([str(tmp_path), str(GENERATOR), *DEBIAN_JARS])
    options = f"-J{QUICK_JVM}", "-proc:none", "-encoding", "UTF-8"
    output("javac", *options, "-cp", path, "-d", tmp_path, *sources)
    seen = output("java", QUICK_JVM, "-cp", path, "Shop", server.url)
    assert json.loads(seen) == EXPECTED | SHAPES


def test_a_generated_csharp_client_works(server, tmp_path):
    shutil.copytree(HERE / "csharp", tmp_path, dirs_exist_ok=True)
    generate("csharp", tmp_path / "client")
    quiet = {
        "DOTNET_CLI_TELEMETRY_OPTOUT": "1",
        "DOTNET_GENERATE_ASPNET_CERTIFICATE": "false",
        "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1",
    }
    # With the folder as its only source of packages, the build needs no network.
    options = "--source", tmp_path, "--output", "out", "--disable-build-servers"
    output("dotnet", "build", "Shop.csproj", *options, cwd=tmp_path, **quiet)
    seen = output("dotnet", tmp_path / "out/Shop.dll", server.url, **quiet)
    assert json.loads(seen) == EXPECTED | SHAPES
