PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

.PHONY: install demo test test-slow lint lock soak bench

install: .venv/installed

demo: .venv/installed
	@$(BIN)/toneout drill docs/drills/wildland.drill

test: .venv/installed-dev
	$(BIN)/pytest -q --numprocesses 3 --dist worksteal -m "not slow"

test-slow: .venv/installed-dev
	$(BIN)/pytest -q --numprocesses 3 --dist worksteal -m slow

# For a shorter storm, or two instances: make soak SOAK="--inputs 300 --kills 5 --postgres"
soak: .venv/installed-dev
	$(BIN)/python -m tests.soak.storm $(SOAK)

bench: .venv/installed-dev
	$(BIN)/python -m tests.benchmarks.speed $(BENCH)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The lock holds versions only, so that it works with any package index.
lock: .venv/installed-dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header \
		--no-annotate pyproject.toml --output-file requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Toneout needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/installed
