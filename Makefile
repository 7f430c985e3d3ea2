# Each target installs what it needs into .venv, at the versions in constraints.txt.
PYTHON ?= python3
BIN := .venv/bin
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable

.PHONY: serve test test-page test-postgres test-slow lint openapi lock

serve: .venv/installed
	$(BIN)/sellthrough serve $(ARGS)

test: .venv/installed-dev
	$(PYTEST) $(ARGS)

# Needs Chromium or Chrome on the PATH.
test-page: .venv/installed-dev
	$(PYTEST) -m browser tests/service/page $(ARGS)

# The storage tests again, on a PostgreSQL cluster that they start and remove themselves.
test-postgres: .venv/installed-dev
	TEST_DATABASE=postgresql $(PYTEST) tests/service/products tests/service/storage tests/service/plans/test_uploads.py tests/service/plans/test_week.py $(ARGS)

# Generated clients, Schemathesis, killed servers and other long checks. .ci/run shows what they need.
test-slow: .venv/installed-dev
	$(PYTEST) -m slow $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict core service
	$(BIN)/lint-imports
	$(BIN)/hadolint Dockerfile

# By way of a second file, so that a failure leaves the old document whole.
openapi: .venv/installed
	$(BIN)/sellthrough openapi > .venv/openapi.yaml
	mv .venv/openapi.yaml openapi.yaml

# Needs uv. Versions that still fit are kept, unless ARGS=--upgrade.
lock:
	uv pip compile pyproject.toml --quiet --universal --all-extras --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" --output-file constraints.txt $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: name one with PYTHON=")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) '.[dev]'
	touch $@ .venv/installed
