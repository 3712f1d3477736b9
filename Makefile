PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PACKAGES := cli compare dp heuristics instances milp problem

.PHONY: install demo test test-all lint types

install: $(VENV)/installed

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@

demo: install
	$(BIN)/runwayfront compare jfk-6 --method milp --out results/jfk-6
	$(BIN)/runwayfront compare jfk-24 --method dp --out results/jfk-24

test: install
	$(BIN)/pytest --numprocesses 2 -m "not slow"

test-all: install
	$(BIN)/pytest

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy needs the installed shape, so the folders are linked into one package.
types: install
	mkdir -p build/types/runwayfront
	for folder in $(PACKAGES); do ln -sfn ../../../$$folder build/types/runwayfront/$$folder; done
	cd build/types && $(abspath $(BIN))/mypy --config-file ../../pyproject.toml -p runwayfront

fronts: install
	$(BIN)/python -m runwayfront.compare.rebuild_fronts instances/data/fronts
